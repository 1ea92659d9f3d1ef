"""One run of the GA, without servicing."""

from oosmaint.model.scenario import Scenario
from oosmaint.optimize.genetic import run_ga
from oosmaint.study.compute.records import Record, columns


def compute(scenario: Scenario, needs: list[Record], threads: int, **size: int) -> Record:
    return {"solutions": columns(run_ga(scenario, **size).best[:1])}
