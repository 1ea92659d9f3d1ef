"""Simulating the policy that an exact search chose."""

from oosmaint.model.errors import InputError
from oosmaint.model.scenario import Scenario
from oosmaint.model.settings import Policy
from oosmaint.simulate.estimate import simulate
from oosmaint.simulate.history import stock_history
from oosmaint.study.compute.records import Record


def compute(scenario: Scenario, needs: list[Record], threads: int) -> Record:
    if not (found := needs[0]["solutions"]):
        return {"verdict": "no_policy"}
    scenario = scenario.replace({"policy": {key: found[key][0] for key in Policy.model_fields}})
    try:
        return simulate(scenario, threads=threads).to_dict() | {"history": stock_history(scenario)}
    except InputError as too_large:
        return {"verdict": "not_simulated", "misses": list(too_large.problems)}
