"""The cheapest policies of a scenario, found exactly."""

from oosmaint.model.scenario import Scenario
from oosmaint.model.solution import Solution, solutions
from oosmaint.optimize.branch import explore
from oosmaint.optimize.ledger import Ledger
from oosmaint.optimize.tariff import own_tariff


def ranked(scenario: Scenario, ledger: Ledger) -> list[Solution]:
    """A filled ledger's ranking, evaluated afresh."""
    policies = ledger.ranking()
    return [] if policies is None else solutions(scenario, policies)


def cheapest(scenario: Scenario, *, servicing: bool, count: int = 1) -> list[Solution]:
    """The `count` cheapest feasible integer policies, each at its best altitude and MTTR and its lowest price."""
    return ranked(scenario, explore(scenario, Ledger(scenario, own_tariff(scenario, servicing=servicing), count)))
