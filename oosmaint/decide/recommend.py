"""The cheapest policy that meets the requirements in simulation: screen many, race the best, confirm the winner."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain
from typing import NamedTuple

from scipy.special import ndtri

from oosmaint.decide.recommend_candidates import Family, neighbours, proposals
from oosmaint.decide.recommend_trials import Margin, Trials
from oosmaint.model.scenario import Scenario
from oosmaint.model.settings import Policy
from oosmaint.simulate.estimate import Simulated, estimates, summarise
from oosmaint.simulate.intervals import TAIL
from oosmaint.simulate.runs import Progress, sample
from oosmaint.simulate.system import check_size, system_of
from oosmaint.simulate.targets import judge

_WAVES = 4
_LEADERS = 4
_ATTEMPTS = 8
_FEWEST_RUNS = 4

_HOPEFUL = Margin(trial=-1.5, confirmation=0)
_EXPECTED = Margin(trial=0, confirmation=4)
_CAUTIOUS = Margin(trial=1, confirmation=3)


class _Heat(NamedTuple):
    families: int
    runs: int


class _Plan(NamedTuple):
    wave: _Heat
    heats: list[_Heat]
    confirmation_runs: int

    @property
    def runs(self) -> int:
        """In all, if the first confirmation passes."""
        return sum(map(math.prod, [self.wave] * _WAVES + self.heats)) + self.confirmation_runs


def _plan(runs: int) -> _Plan:
    """About 30 times `simulation.runs`, spread evenly over the stages."""

    def heat(families: int, share: float) -> _Heat:
        return _Heat(min(families, max(runs // 2, 6)), max(round(runs * share), _FEWEST_RUNS))

    return _Plan(heat(32, 0.04), [heat(32, 0.125), heat(12, 0.4), heat(5, 1), heat(2, 2.5)], 5 * runs)


def recommend_policy(
    scenario: Scenario, *, servicing: bool, threads: int | None = None, progress: Progress | None = None
) -> Simulated | None:
    """The cheapest policy found that holds in simulation, with the figures of its confirmation; None if none does."""
    plan, report = _plan(scenario.simulation.runs), progress or (lambda fraction: None)
    confirmed = None
    if proposed := proposals(scenario, servicing=servicing, count=plan.wave.families):
        trials = Trials(scenario, servicing=servicing, confirmation_runs=plan.confirmation_runs, threads=threads)
        check_size(system_of(trials.scenario_of(next(iter(proposed.values())))), plan.runs, scenario.simulation.years)
        for runs in accumulate(chain(_screen(scenario, trials, proposed, plan.wave), _race(trials, plan.heats))):
            report(runs / plan.runs)
        confirmed = _confirm(trials, plan.confirmation_runs, threads)
    report(1.0)
    return confirmed


def _screen(scenario: Scenario, trials: Trials, proposed: dict[Family, Policy], wave: _Heat) -> Iterator[int]:
    """Try families briefly, each wave guided by the last and looking around its leaders. Yields the runs spent."""
    pool = list(proposed)
    yield trials.run(list(proposed.values())[: wave.families], wave.runs)
    for _ in range(_WAVES - 1):
        pool += neighbours(scenario, _best(trials, list(trials.latest), _LEADERS))
        if untried := [family for family in dict.fromkeys(pool) if family not in trials.latest]:
            yield trials.run(trials.settings(_best(trials, untried, wave.families), _EXPECTED), wave.runs)


def _race(trials: Trials, heats: list[_Heat]) -> Iterator[int]:
    """Retune ever fewer families and try them for ever longer. Yields the runs spent."""
    field = list(trials.latest)
    for heat in heats:
        field = _best(trials, field, heat.families)
        yield trials.run(trials.settings(field, _EXPECTED), heat.runs)


def _best(trials: Trials, families: Sequence[Family], count: int) -> list[Family]:
    """In turn, the cheapest that will surely hold and the cheapest that still might."""
    pairs = zip(trials.ranked(families, _CAUTIOUS), trials.ranked(families, _HOPEFUL), strict=True)
    return list(dict.fromkeys(chain.from_iterable(pairs)))[:count]


def _confirm(trials: Trials, runs: int, threads: int | None) -> Simulated | None:
    """Test the favourite on streams that the search has not seen, until one passes.

    Each attempt gets half the last one's chance of passing a policy that falls short, so all of them together have no
    more than one side of a 95% interval.
    """
    for attempt in range(1, _ATTEMPTS + 1):
        tail = TAIL / 2**attempt
        needed = -ndtri(tail)
        # A family with an even chance is worth the first try. Its altitude and MTTR buy more safety than that cheaply.
        favourite = _favourite(trials, Margin(trial=attempt - 1, confirmation=needed))
        if favourite is None:
            return None
        (policy,) = trials.settings([favourite], Margin(trial=attempt + 0.5, confirmation=needed + 1))
        scenario = trials.scenario_of(policy)
        system, settings = system_of(scenario), scenario.simulation
        drawn = sample(system, runs=runs, years=settings.years, seed=settings.seed, instance=attempt, threads=threads)
        verdict, _ = judge(scenario, estimates(scenario, system, drawn.totals, tail))
        if verdict == "holds":
            return summarise(scenario, system, drawn)
        trials.record(policy, drawn, runs)
    return None


def _favourite(trials: Trials, margin: Margin) -> Family | None:
    """The cheapest of the best-tried families that should pass; failing that, the likeliest that might."""
    if passing := trials.promising(list(trials.latest), margin):
        most_runs = max(trials.latest[family].runs for family in passing)
        return trials.ranked([family for family in passing if trials.latest[family].runs == most_runs], margin)[0]
    possible = trials.promising(list(trials.latest), _HOPEFUL)
    return trials.ranked(possible, margin)[0] if possible else None
