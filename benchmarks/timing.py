"""Timing for ratios, on a machine whose speed may wander."""

import statistics
import timeit
from collections.abc import Callable
from functools import partial


def in_turns(*measures: Callable[[], float], rounds: int) -> list[float]:
    """The median of each measurement. They take turns, so that a busy spell slows them all alike."""
    readings = [[measure() for measure in measures] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*readings, strict=True)]


def timed(work: Callable[[], object], calls: int = 1) -> Callable[[], float]:
    """A measurement of the mean seconds of a call, with garbage collection on as it is in real use."""
    total = partial(timeit.timeit, work, setup="gc.enable()", number=calls)
    return lambda: total() / calls
