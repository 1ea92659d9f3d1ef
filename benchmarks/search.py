"""The exact search against NSGA-II, and at ten times the size."""

import resource
import statistics
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context
from typing import Any
from unittest.mock import patch

from oosmaint.model.scenario import Scenario
from oosmaint.optimize.exact import optimize

TEN_TIMES = {
    "constellation": {"planes": 80, "satellites_per_plane": 200},
    "launcher.capacity": 400,
    "bounds": {"plane_reorder_point": [1, 100], "parking_reorder_batches": [1, 100], "parking_orbits": [1, 40]},
}


def warm_seconds(work: Callable[[], object], repeats: int) -> float:
    return statistics.median(timeit.repeat(work, number=1, repeat=repeats + 1)[1:])


def exact(changes: dict[str, Any]) -> tuple[float, int, float]:
    """Seconds for the benchmark and the front, the policies that they cover, and the process's peak memory in MB."""
    scenario = Scenario().replace(changes)
    optimum = optimize(scenario)
    assert optimum.benchmark and optimum.least_cost
    covered = optimum.without_servicing.evidence.policies_covered + optimum.with_servicing.evidence.policies_covered
    return (
        warm_seconds(lambda: optimize(scenario), 15),
        covered,
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    )


def nsga2() -> tuple[float, float]:
    """Seconds for one run at the paper's settings, and those spent in decoding and evaluating policies."""
    genetic, inside = import_module("oosmaint.optimize.genetic"), []
    evaluate = genetic._Problem._evaluate

    def timed(*arguments: Any, **keywords: Any) -> None:
        inside.append(timeit.timeit(lambda: evaluate(*arguments, **keywords), number=1))

    genetic.run_nsga2(Scenario(), 925.004, seed=0, population=20, generations=3)
    with patch.object(genetic._Problem, "_evaluate", timed):
        started = time.perf_counter()
        genetic.run_nsga2(Scenario(), 925.004, seed=1, population=400, generations=200)
        return time.perf_counter() - started, sum(inside)


def main() -> None:
    seconds, covered, _ = exact({})
    whole, model = nsga2()
    print(f"Exact benchmark and front: {seconds * 1000:.1f} ms; one NSGA-II run at 400 x 200: {whole:.1f} s")
    print(f"  exact search is {whole / seconds:.0f} times faster (target: 100)")
    print(f"  the model's share of the NSGA-II run is {model / whole:.0%} (target: under 25%)")

    with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
        large_seconds, large_covered, megabytes = fresh.submit(exact, TEN_TIMES).result()
    print(f"16,000 satellites, capacity 400: {large_covered:,} policies in {large_seconds * 1000:.0f} ms")
    print(f"  {large_covered / covered:.0f} times the policies take {large_seconds / seconds:.1f} times as long")
    print(f"  peak memory {megabytes:.0f} MB (target: under 1,000)")

    command = [sys.executable, "-m", "oosmaint", "optimize"]
    start_to_end = warm_seconds(lambda: subprocess.run(command, check=True, capture_output=True), 5)
    print(f"`oosmaint optimize`, start-up included: {start_to_end:.1f} s (target: about 2)")


if __name__ == "__main__":
    main()
