"""The cheapest policy that holds in simulation."""

from oosmaint.decide.recommend import recommend_policy
from oosmaint.model.errors import InputError
from oosmaint.model.scenario import Scenario
from oosmaint.model.solution import dict_of
from oosmaint.study.compute.records import Record


def compute(scenario: Scenario, needs: list[Record], threads: int, *, servicing: bool) -> Record:
    try:
        return dict_of(recommend_policy(scenario, servicing=servicing, threads=threads)) or {"verdict": "no_policy"}
    except InputError as too_large:
        return {"verdict": "not_simulated", "misses": list(too_large.problems)}
