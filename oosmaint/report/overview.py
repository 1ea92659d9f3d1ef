"""The answer for a study of many scenarios, in sentences that the headline and the page share."""

from collections import Counter

import numpy as np

from oosmaint.report.answer import SUPPLIES, obstacles, supply_verdict
from oosmaint.report.results import STRATEGIES, Array, Results
from oosmaint.report.wording import counted, listed, money, span, yearly

HANDFUL = 12
"""The most scenarios or cases that get a line each."""

_VERDICTS = {
    "holds": "holds in",
    "unclear": "is too near a limit to tell in",
    "misses": "misses a requirement in",
    "not_simulated": "was too large to simulate in",
}


def title(results: Results) -> str:
    if "uncertainty" in results:
        chances = results.cubes["uncertainty"].chance_servicing_pays.values
        ends = dict.fromkeys(map(_chance, (chances.min(), chances.max())))
        return f"The chance that servicing pays is {' to '.join(ends)}"
    pays = int((results.summary["status"] == "solved").sum())
    share = "all" if pays == results.count > 2 else "none of" if not pays else f"{pays:,} of"
    return f"Servicing pays in {share} {counted(results.count, 'scenario')}"


def ranges(results: Results) -> list[str]:
    """What the model finds over all the scenarios."""
    if "uncertainty" in results:
        return _spreads(results)
    summary, said = results.summary, []
    pays = summary["status"] == "solved"
    costs = [
        f"{span(values)} $M a year {words}"
        for strategy, words in STRATEGIES.items()
        if _any(values := results.optimum[strategy]["annual_cost_musd"])
    ]
    if costs:
        said.append(f"In the model, maintenance costs {' and '.join(costs)}.")
    if _any(savings := summary["saving_musd"][pays]):
        prices = summary["break_even_price_musd"][pays]
        even = f", and a service breaks even at {span(prices)} $M" if _any(prices) else ""
        said.append(f"Where servicing pays, it saves {span(savings)} $M a year{even}.")
    return said + supplies(results)


def supplies(results: Results) -> list[str]:
    """The cheaper supply, counted once for each pair of scenarios that differ in nothing else."""
    if "cheaper_supply" not in results.summary:
        return []
    cheaper = results.summary["cheaper_supply"]
    wins = Counter(cheaper[cheaper == results.setting("policy.supply")])
    if len(wins) == 1:
        return [supply_verdict(next(iter(wins)))]
    counts = [f"{SUPPLIES[supply]} cheaper in {counted(count, 'comparison')}" for supply, count in wins.items()]
    return [f"The model finds {listed(counts)}."] if wins else []


def failures(results: Results) -> list[str]:
    """How many scenarios have no answer of some kind, with the first one's reason."""
    status, said = results.summary["status"], []
    for words, where in {
        "Servicing does not pay": status == "does_not_pay",
        "No policy with servicing is feasible": status == "infeasible",
        "No policy without servicing is feasible": results.summary["benchmark_status"] == "infeasible",
    }.items():
        if where.any():
            first = int(where.argmax())
            said.append(
                f"{words} in {counted(where.sum(), 'scenario')}, such as {results.name(first)}. "
                + obstacles(results, first)
            )
    return said


def verdicts(results: Results) -> list[str]:
    """What simulation finds over all the scenarios."""
    said = []
    for strategy, found in results.confirmed.items():
        counts = Counter(found["verdict"])
        if parts := [f"{words} {counted(counts[key], 'scenario')}" for key, words in _VERDICTS.items() if counts[key]]:
            said.append(f"In simulation, the model's policy {STRATEGIES[strategy]} {listed(parts)}.")
    for strategy, found in results.recommended.items():
        holds = found["verdict"] == "holds"
        cost = f", at {span(found['annual_cost_musd'][holds])} $M a year" if holds.any() else ""
        said.append(f"A policy {STRATEGIES[strategy]} was found to hold in {counted(holds.sum(), 'scenario')}{cost}.")
    return said


def _spreads(results: Results) -> list[str]:
    cube, said = results.cubes["uncertainty"], []
    cases = cube.case.values
    for index, name in enumerate(cases[:HANDFUL]):
        case = cube.isel(case=index)
        parts = [f"{name}: the chance is {_chance(case.chance_servicing_pays.item())}."] * (len(cases) > 1)
        if np.isfinite(mean := case.saving_mean_musd.item()):
            low, high = case.saving_quantile_musd.sel(quantile=[0.05, 0.95]).values
            parts.append(
                f"Over {cube.attrs['independent_samples']:,} samples of the model the saving averages {yearly(mean)}, "
                f"and nine in ten lie between {money(low)} and {money(high)}."
            )
        if _any(totals := case.total.values):
            most = case.input_label.values[np.nanargmax(totals)]
            parts.append(f"{most} matters most, with a total Sobol index of {np.nanmax(totals):.2f}.")
        said.append(" ".join([*parts, case.explanation.item()]).strip())
    if len(cases) > HANDFUL:
        said.append(f"uncertainty.nc has the other {counted(len(cases) - HANDFUL, 'case')}.")
    return said


def _chance(share: float) -> str:
    """Never rounded to certainty."""
    return f"{share:.0%}" if share in (0, 1) else f"{min(max(share, 0.001), 0.999):.1%}"


def _any(values: Array) -> bool:
    return bool(np.isfinite(values).any())
