"""The three markets and the demand curve."""

from oosmaint.decide.deals import find_deals
from oosmaint.model.scenario import Scenario
from oosmaint.study.compute.records import Record, least_cost


def compute(scenario: Scenario, needs: list[Record], threads: int) -> Record:
    return find_deals(scenario, least_cost(needs[0])).to_dict()
