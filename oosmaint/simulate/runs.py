"""Many runs, each on its own random stream, shared among threads."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numpy.random import SFC64, Generator, SeedSequence

from oosmaint.simulate.engine import play
from oosmaint.simulate.system import System, check_size, warm_up_years
from oosmaint.simulate.world import GLIMPSE, TALLY, Array, new_world

Progress = Callable[[float], None]

# Runs are pooled in groups, and each group keeps few single years, so memory grows with neither runs nor years.
_MAX_GROUPS = 50
_SINGLE_YEARS_PER_GROUP = 500


class Sample(NamedTuple):
    """Tallies by independent group of runs, as rows of floats in the order of `world.TALLY`."""

    totals: Array
    single_years: list[Array]


class Runner:
    """Plays runs of one system, one after another, in the same arrays."""

    def __init__(self, system: System, stops: Array) -> None:
        self.world, self._room = new_world(system), 1
        self._start, self._stops = -warm_up_years(system), stops
        self._tallies = np.zeros(len(stops), TALLY)
        self.glimpses: Array = np.zeros(len(stops), GLIMPSE)

    def run(self, seed: int, instance: int, run: int) -> Array:
        """The tally between each stop and the next, as rows of floats."""
        while True:
            fate, rng = (Generator(SFC64(SeedSequence(seed, spawn_key=(instance, run, part)))) for part in range(2))
            if play(self.world, self._start, self._stops, self._tallies, self.glimpses, fate, rng):
                return np.diff(self._tallies.view(np.float64).reshape(len(self._stops), -1), axis=0)
            self._room *= 2
            self.world = new_world(self.world.system, self._room)


def available_cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def sample(
    system: System,
    *,
    runs: int,
    years: int,
    seed: int,
    instance: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Sample:
    """Simulate. Runs with the same seed, instance and number meet the same failures under any policy."""
    check_size(system, runs, years)
    groups, single = min(runs, _MAX_GROUPS), min(years, _SINGLE_YEARS_PER_GROUP)
    stops = np.unique(np.append(np.arange(single + 1.0), years))

    def play_group(group: int) -> tuple[Array, Array]:
        runner, total = Runner(system, stops), 0.0
        kept: list[Array] = []
        for run in range(group, runs, groups):
            periods = runner.run(seed, instance, run)
            total += periods.sum(axis=0)
            if (len(kept) + 1) * single <= _SINGLE_YEARS_PER_GROUP:
                kept.append(periods[:single])
        return total, np.concatenate(kept)

    results = []
    for result in _in_order(play_group, groups, threads or available_cores()):
        results.append(result)
        if progress:
            progress(len(results) / groups)
    totals, single_years = zip(*results, strict=True)
    return Sample(np.array(totals), list(single_years))


def _in_order(work: Callable[[int], tuple[Array, Array]], count: int, threads: int) -> Iterator[tuple[Array, Array]]:
    if threads == 1:
        yield from map(work, range(count))
        return
    with ThreadPoolExecutor(min(threads, count)) as pool:
        yield from pool.map(work, range(count))
