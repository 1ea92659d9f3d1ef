"""Saving every chart of a study as a PNG and a PDF."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import matplotlib.style
from matplotlib.figure import Figure

from oosmaint.report.charts.catalogue import OF_A_SCENARIO, OF_THE_MODEL, OF_THE_SEARCH, OF_THE_STUDY, charts
from oosmaint.report.figures.fonts import legible
from oosmaint.report.figures.layout import lay_out
from oosmaint.report.marks import Chart, of_scenario, pruned
from oosmaint.report.results import Cubes, Results

_STYLE = Path(__file__).with_name("paper.mplstyle")


def save_figures(cubes: Cubes, folder: Path, *, dpi: int) -> None:
    """The same cubes give the same bytes, whatever the user's own matplotlib settings."""
    folder.mkdir(parents=True, exist_ok=True)
    for chart, figure in figures(cubes):
        figure.savefig(folder / f"{chart.name}.png", dpi=dpi)
        figure.savefig(folder / f"{chart.name}.pdf", metadata={"Title": chart.title, "CreationDate": None})


def figures(cubes: Cubes) -> Iterator[tuple[Chart, Figure]]:
    """Draw each figure before asking for the next: our style is in force only until the last."""
    cubes, fonts = legible(cubes)
    with matplotlib.style.context(["default", _STYLE, {"font.family": fonts}]):
        for chart in _charts(Results(cubes)):
            yield chart, lay_out(chart)


def _charts(results: Results) -> Iterator[Chart]:
    scenario = results.first_solved
    for chart in charts(OF_A_SCENARIO + OF_THE_SEARCH, results):
        if shown := pruned(of_scenario(chart, scenario)):
            yield replace(shown, note=f"{results.showing(scenario)} {chart.note}".strip())
    yield from charts(OF_THE_STUDY + OF_THE_MODEL, results)
