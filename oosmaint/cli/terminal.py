"""Exit statuses, and how words reach the terminal."""

import io
import logging
import sys

DONE, FAILED, BAD_INPUT, NOTHING_FEASIBLE, INTERRUPTED = 0, 1, 2, 3, 130


def complain(*problems: str) -> None:
    for problem in problems:
        print(f"Error: {problem}", file=sys.stderr)


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print(f"Note: {record.getMessage()}", file=sys.stderr)


def prepare_terminal() -> None:
    """Print the package's warnings, and escape any character that the terminal's encoding lacks."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    logger = logging.getLogger("oosmaint")
    logger.handlers, logger.propagate = [_Notes()], False
