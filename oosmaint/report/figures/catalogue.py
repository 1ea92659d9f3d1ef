"""Saving every chart of a study as a PNG and a PDF."""

from pathlib import Path

from oosmaint.report.results import Cubes


def save_figures(cubes: Cubes, folder: Path, *, dpi: int) -> None:
    folder.mkdir(parents=True, exist_ok=True)
