"""Exit statuses, and what goes to standard error."""

import logging
import sys

DONE, FAILED, BAD_INPUT, NOTHING_FEASIBLE, INTERRUPTED = 0, 1, 2, 3, 130


def complain(*problems: str) -> None:
    for problem in problems:
        print(f"Error: {problem}", file=sys.stderr)


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print(f"Note: {record.getMessage()}", file=sys.stderr)


def show_notes() -> None:
    """Print the package's warnings."""
    logger = logging.getLogger("oosmaint")
    logger.handlers, logger.propagate = [_Notes()], False
