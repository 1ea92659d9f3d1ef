"""The simulator at the baseline: its speed beside SimPy, on two threads, and its memory as the horizon grows."""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial

from benchmarks import simpy_model
from oosmaint.model.scenario import Scenario
from oosmaint.simulate.estimate import simulate
from oosmaint.simulate.system import system_of, warm_up_years

RUNS = 500
ROUNDS = 5


def least_seconds(*jobs: Callable[[], object]) -> list[float]:
    """The best time of each job. They take turns, so that a busy spell slows them all alike."""

    def seconds(job: Callable[[], object]) -> float:
        start = time.perf_counter()
        job()
        return time.perf_counter() - start

    return [min(times) for times in zip(*([seconds(job) for job in jobs] for _ in range(ROUNDS)), strict=True)]


def peak_kib(years: int) -> float:
    """Python and NumPy hold all the memory, since the kernels allocate none."""
    scenario = Scenario().replace({"simulation.runs": 4, "simulation.years": years})
    tracemalloc.start()
    simulate(scenario, threads=1)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1024


def main() -> None:
    scenario = Scenario().replace({"simulation.runs": RUNS})
    years, warm_up = scenario.simulation.years, warm_up_years(system_of(scenario))
    simulate(scenario.replace({"simulation.runs": 2}))  # compiles
    plain, one, two = least_seconds(
        partial(simpy_model.run, scenario, 0, warm_up=warm_up, years=years),
        partial(simulate, scenario, threads=1),
        partial(simulate, scenario, threads=2),
    )
    short, long = peak_kib(1_000), peak_kib(20_000)
    print(f"A run of {years} years: {1e3 * one / RUNS:.2f} ms, against {1e3 * plain:.0f} ms in SimPy")
    print(f"Speed over SimPy, one core:       {plain * RUNS / one:6.1f} times (target: 50)")
    print(f"Speed on two threads over one:    {one / two:6.2f} times (target: 1.7)")
    print(f"Memory at 20,000 years over 1,000: {long / short:5.2f} times ({long:,.0f} KiB; target: 1)")


if __name__ == "__main__":
    main()
