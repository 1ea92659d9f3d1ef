"""The exact search without servicing."""

from oosmaint.model.scenario import Scenario
from oosmaint.optimize.exact import search_benchmark
from oosmaint.study.compute.records import Record, columns


def compute(scenario: Scenario, needs: list[Record], threads: int) -> Record:
    search = search_benchmark(scenario)
    return search.to_dict() | {"solutions": columns(search.evidence.ranking[:1])}
