"""The page's parts on plans: each one's brief and details, and the list that compares them."""

import json
from typing import Any

import numpy as np

from oosmaint.report import plan_words as words
from oosmaint.report.brief.page import render_brief
from oosmaint.report.chart_spec import Each
from oosmaint.report.plan_headline import robustness
from oosmaint.report.plan_words import Answer
from oosmaint.report.results import Results
from oosmaint.report.web.scenarios import telling_columns
from oosmaint.report.web.templates import TEMPLATES
from oosmaint.report.wording import counted


def plan_parts(results: Results) -> dict[str, list[str]]:
    """Markup for each plan, by the id of the element that holds it."""
    held, labels = results.cubes.get("robustness"), json.loads(results.cubes["plan"].attrs["labels"])
    parts: dict[str, list[str]] = {"brief": [], "details": []}
    for number, answer in enumerate(results.plans):
        doubts = [] if held is None else robustness(held, number, answer)
        parts["brief"].append(render_brief(answer, labels, doubts[:1]))
        parts["details"].append(
            TEMPLATES.get_template("details.html.j2").render(
                answer=answer, labels=labels, words=words, text=_diagram(answer), doubts=doubts
            )
        )
    return parts


def comparison(results: Results) -> list[dict[str, Any]]:
    """The columns of the list of plans."""
    answers = results.plans

    def column(title: str, values: list[Any], decimals: int | None = None) -> dict[str, Any]:
        each = Each(np.array(values, object)) if decimals is None else Each(np.array(values, float), decimals)
        return {"title": title, "values": each, "numeric": decimals is not None}

    def means(metric: str) -> list[float]:
        return [words.mean(answer, metric) for answer in answers]

    options = [words.option(each["plan"]["supply"], bool(each["plan"]["max_services"])) for each in answers]
    decimals = len(words.money(max(means(words.COST))).partition(".")[2])
    return [
        *telling_columns(results, results.plan_step),
        column("Plan", [f"{name}: {words.outline(each['plan'])}" for name, each in zip(options, answers, strict=True)]),
        column("$M a year", means(words.COST), decimals),
        column("Sparing", means("sparing_cost_musd"), decimals),
        column("Availability (%)", [100 * share for share in means("worst_year_availability")], 3),
        column("Verdict", [answer["verdict"] for answer in answers]),
    ]


def _diagram(answer: Answer) -> dict[str, str]:
    plan, fleet = answer["plan"], answer["fleet"]
    level, orders = plan["plane_level"], not words.never_orders(plan)
    refill = f"kept at {counted(level, 'spare')}" if level else "refilled when a slot is vacant"
    planes = f"{counted(fleet['planes'], 'plane')} of {fleet['satellites_per_plane']:,}"
    text = {
        "planes": f"{planes} at {fleet['altitude_km']:,.0f} km",
        "plane_rule": f"{counted(plan['initial_spares'], 'spare')} at the start" if level is None else refill,
        "launch": f"{counted(plan['launch_size'], 'satellite')} a launch" if orders else "No launch after the start",
    }
    if plan["supply"] == "direct":
        text["direct"] = "straight to the plane"
    if plan["supply"] == "parking":
        text["parking"] = f"{counted(plan['parking_orbits'], 'parking orbit')} at {plan['parking_altitude_km']:,.0f} km"
        text["parking_rule"] = (
            f"order when under {plan['parking_level']}" if orders else f"{plan['initial_parked']} in each at the start"
        )
    if plan["max_services"]:
        text["servicing"] = f"Up to {counted(plan['max_services'], 'service')} a satellite"
        text["service_terms"] = f"{plan['mttr_weeks']:.1f} weeks and {answer['service_price_musd']:,.2f} $M each"
    return text
