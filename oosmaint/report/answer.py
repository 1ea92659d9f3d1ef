"""The answer for one scenario, in sentences that the headline and the page share."""

import math
from typing import NamedTuple

from oosmaint.report.results import STRATEGIES, Columns, Results
from oosmaint.report.wording import counted, money, yearly

SUPPLIES = {"parking": "supply through parking orbits", "direct": "direct supply"}
VERDICTS = {
    "holds": "holds",
    "unclear": "is too near a limit to tell",
    "misses": "misses a requirement",
    "not_simulated": "was too large to simulate",
}


class Choice(NamedTuple):
    """The policy to run, and what stands behind it."""

    policy: Columns
    strategy: str
    recommended: bool

    @property
    def heading(self) -> str:
        whose = "The recommended policy" if self.recommended else "The model's cheapest policy"
        return f"{whose}, {STRATEGIES[self.strategy]}"


def outcome(results: Results, scenario: int) -> str:
    status = results.summary["status"][scenario]
    can_do_without = results.summary["benchmark_status"][scenario] == "solved"
    if status == "solved":
        return "Servicing pays" if can_do_without else "Only servicing is feasible"
    if status == "not_applicable":
        return "The published model does not apply to satellites with a design life"
    if status == "does_not_pay":
        return "Servicing does not pay"
    return "Servicing is infeasible" if can_do_without else "No policy is feasible"


def costs(results: Results, scenario: int) -> str:
    """The model's least costs, the saving and the break-even price."""
    summary = results.summary
    said = [
        f"{yearly(cost)} {words}"
        for strategy, words in STRATEGIES.items()
        if math.isfinite(cost := results.optimum[strategy]["annual_cost_musd"][scenario])
    ]
    if not said:
        return ""
    text = f"In the model, maintenance costs {' and '.join(said)}"
    price = summary["break_even_price_musd"][scenario]
    if summary["status"][scenario] != "solved":
        return f"{text}. The break-even price of a service is {money(price)} $M." if price > 0 else f"{text}."
    if math.isfinite(saving := summary["saving_musd"][scenario]):
        before = summary["annual_cost_musd"][scenario] + saving
        text += f", a saving of {yearly(saving)}" + (f" ({saving / before:.1%})" if before else "")
        if not math.isclose(before, summary["benchmark_annual_cost_musd"][scenario]):
            text += f" on the reference cost of {money(before)}"
    text += f". That is at the lowest price for a service, {money(summary['service_price_musd'][scenario])} $M"
    if math.isfinite(price):
        text += f"; with this policy the break-even price is {money(price)} $M"
    return f"{text}."


def obstacles(results: Results, scenario: int) -> str:
    """Why a search found nothing."""
    whys = [results.optimum[strategy]["explanation"][scenario] for strategy in STRATEGIES]
    if whys[0] == whys[1]:
        return str(whys[0])
    return " ".join(
        why if why.startswith("Servicing") else f"{words.capitalize()}: {why}"
        for words, why in zip(STRATEGIES.values(), whys, strict=True)
        if why
    )


def cheaper_supply(results: Results, scenario: int) -> str:
    if "cheaper_supply" not in results.summary or not (cheaper := results.summary["cheaper_supply"][scenario]):
        return ""
    (dearer,) = (words for supply, words in SUPPLIES.items() if supply != cheaper)
    return f"In the model, {SUPPLIES[cheaper]} is cheaper than {dearer}."


def choice(results: Results, scenario: int) -> Choice | None:
    """The cheapest policy that holds in simulation if the study found one; otherwise the model's cheapest."""
    strategies = [name for name in STRATEGIES if results.optimum[name]["status"][scenario] == "solved"]
    found = results.recommended
    if holding := [name for name in strategies if found and found[name]["verdict"][scenario] == "holds"]:
        best = min(holding, key=lambda name: found[name]["annual_cost_musd"][scenario])
        return Choice(found[best], best, recommended=True)
    return Choice(results.optimum[strategies[-1]], strategies[-1], recommended=False) if strategies else None


def instructions(policy: Columns, scenario: int) -> str:
    """A policy as orders to the operator."""

    def get(name: str) -> float:
        return float(policy[name][scenario])

    batch = counted(get("batch_size"), "satellite")
    trigger = f"when a plane is down to {counted(get('plane_reorder_point'), 'spare')}"
    if policy["supply"][scenario] == "direct":
        text = f"Launch {batch} straight to the plane {trigger}."
    else:
        text = (
            f"Keep {counted(get('parking_orbits'), 'parking orbit')} at {get('parking_altitude_km'):,.0f} km. "
            f"Reorder {batch} {trigger}, and launch {counted(get('batches_per_launch'), 'batch')} "
            f"when a parking orbit is down to {get('parking_reorder_batches'):.0f}."
        )
    if services := get("max_services"):
        text += (
            f" Service a satellite {'once at most' if services == 1 else f'up to {services:.0f} times'}, in "
            f"{get('mttr_weeks'):.1f} weeks on average, at {money(get('service_price_musd'))} $M a service."
        )
    return text


def confirmation(results: Results, scenario: int, strategy: str) -> str:
    """What simulation says of the model's cheapest policy."""
    found, subject = results.confirmed[strategy], f"The model's policy {STRATEGIES[strategy]}"
    verdict, misses = found["verdict"][scenario], found["misses"][scenario]
    measured = (
        f"{yearly(found['annual_cost_musd'][scenario])}, plane fill rate {found['plane_fill_rate'][scenario]:.2%}"
    )
    return {
        "holds": f"{subject} holds in simulation ({measured}).",
        "unclear": f"{subject} is too near a limit for simulation to tell ({measured}). Raise simulation.runs.",
        "misses": f"{subject} misses a requirement. {misses}",
        "not_simulated": f"{subject} was not simulated. {misses}",
        "no_policy": "",
        "not_applicable": "",
    }[verdict]


def in_simulation(findings: dict[str, str]) -> str:
    """One sentence from what the model's policy does under each strategy, such as "holds"."""
    told = {STRATEGIES[strategy]: what for strategy, what in findings.items() if what}
    if len(told) > len(set(told.values())):
        return f"In simulation, the model's policy {told.popitem()[1]}, both with servicing and without."
    said = "; the one ".join(f"{words} {what}" for words, what in told.items())
    return f"In simulation, the model's policy {said}." if said else ""


def recommendation(results: Results, scenario: int) -> str:
    """The simulated costs of the cheapest policies that hold."""
    held, others = [], []
    for strategy, found in results.recommended.items():
        verdict, words = found["verdict"][scenario], STRATEGIES[strategy]
        if verdict == "holds":
            held.append(f"{yearly(found['annual_cost_musd'][scenario])} {words}")
        elif verdict == "not_simulated":
            others.append(f"No policy {words} was sought by simulation. {found['misses'][scenario]}")
        elif results.optimum[strategy]["status"][scenario] == "solved":
            others.append(f"No policy {words} was found to hold in simulation.")
    subject = (
        "policies found to hold in simulation cost" if len(held) > 1 else "policy found to hold in simulation costs"
    )
    return " ".join([f"The cheapest {subject} {' and '.join(held)}."] * bool(held) + others)


def price_limits(results: Results, scenario: int) -> str:
    """Each deal whose price is set by its bound and not by the market."""
    if "deals" not in results or "price_limit" not in (deals := results["deals"]):
        return ""
    columns = deals["price_limit"], deals["service_price_musd"], deals["unbounded_price_musd"]
    said = []
    for market, end, price, unbounded in zip(deals.cube.market.values, *(c[scenario] for c in columns), strict=True):
        if end:
            bound = f"the {end} end of bounds.service_price_musd"
            cause = (
                f"the price is set by {bound}, not by the market" if math.isfinite(price) else f"{bound} is in the way"
            )
            without = f" Unbounded, it would be {money(unbounded)} $M." if math.isfinite(unbounded) else ""
            said.append(f"{market.capitalize()}: {cause}.{without}")
    return " ".join(said)
