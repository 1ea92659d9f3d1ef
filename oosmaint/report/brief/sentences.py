"""What the brief says beyond the terminal's sentences."""

from oosmaint.report import plan_words as words
from oosmaint.report.charts.plans import own_place
from oosmaint.report.plan_words import COST, Answer
from oosmaint.report.wording import counted, roughly


def decision(answer: Answer) -> str:
    if answer["verdict"] == "misses":
        goal = "keeps to the budget" if COST in words.limits(answer) else "meets the requirement"
        return f"No plan found {goal}: this is the nearest" if answer["searched"] else "This plan falls short"
    plan, parts = answer["plan"], []
    orbits = counted(plan["parking_orbits"] or 0, "parking orbit")
    if answer["at_start"]:
        satellites, _ = words.deployed(answer)
        spares = satellites - answer["fleet"]["planes"] * answer["fleet"]["satellites_per_plane"]
        parts.append(f"Launch {counted(satellites, 'satellite')}, {f'{spares:,}' if spares else 'none'} of them spare")
    else:
        parts.append(f"Keep {counted(plan['plane_level'] or 0, 'spare')} in each plane")
    if plan["max_services"]:
        parts.append("have failures serviced")
    supply = {"none": "order no more", "direct": "resupply by direct launch", "parking": f"refill from {orbits}"}
    return f"{', '.join(parts)}, and {supply[plan['supply']]}"


def more_and_less(answer: Answer) -> str:
    """What the nearest other plan on each side of the curve would cost."""
    points, own = answer.get("curve") or [], own_place(answer)
    if own is None:
        return ""
    others = [(place, point) for place, point in enumerate(points) if point["plan"] != answer["plan"]]
    stricter = [point for place, point in others if place > own][:1]
    laxer = [point for place, point in others if place < own][-1:]
    said = []
    for point in stricter + laxer:
        change = words.mean(point, COST) - words.mean(answer, COST)
        verb = "adds" if change > 0 else "saves"
        said.append(f"{100 * point['required']:.6g}% {verb} {roughly(abs(change))} $M a year")
    return f"Requiring {'; '.join(said)}." if said else ""


def why_no_curve(answer: Answer) -> str:
    if not answer["searched"]:
        return "Every key of this plan was held, so no other was sought."
    if "curve" not in answer:
        return "This study left the curve out. Set study.plan.curve=true."
    return "Too few plans were confirmed near this requirement to draw a curve."


def meaning(answer: Answer) -> str:
    """Of the share that is drawn by year."""
    if answer["share"] == "worst_year_full_strength_share":
        return "The share of the time when no slot is vacant."
    return "The share of slots with a working satellite."


def intervals(answer: Answer) -> str:
    """What chance in the simulation leaves open, and each other share that is required or usual."""
    share, limits = answer["share"], words.limits(answer)
    low = words.percent(answer["simulated"][share]["low"], like=limits.get(share))
    one = "generation" if answer["years"] else "year"
    said = [f"With 95% confidence, the mean {words.SHARES[share]} is at least {low}; any one {one} may do worse."]
    for other, name in words.SHARES.items():
        if other != share and (other in limits or other == "worst_year_availability"):
            required = f" ({words.exact_percent(limits[other])} required)" if other in limits else ""
            said.append(f"{name.capitalize()} is {words.percent(words.mean(answer, other))}{required}.")
    return " ".join(said)


def not_options(answer: Answer) -> str:
    if not answer["searched"]:
        return "No other plan was sought."
    missing = [words.SUPPLIES[supply].lower() for supply in words.supplies_without_plan(answer)]
    return f"Ruled out: {'; '.join(missing)}." if missing else ""


def terms(answer: Answer) -> str:
    sparing = "Sparing is all that is spent beyond building and launching the working satellites. "
    left_out = "operations" if answer["years"] else "the first deployment and operations"
    return (
        f"{sparing * bool(answer['years'])}Costs are in millions of US dollars, undiscounted, and leave out {left_out}."
    )
