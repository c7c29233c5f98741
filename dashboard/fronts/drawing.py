"""The plot of the ticked runs' fronts."""

from collections.abc import Sequence, Set
from typing import Any

from dashboard import services
from dashboard.components import runs as shown_as
from dashboard.figures.base import Figure, blank
from dashboard.figures.front import Measure, Series, front_figure
from dashboard.fronts.view import View, plan_name
from instances.wording import counted
from moo import electric_vans
from moo.methods import FRONT_METHODS
from moo.plane import Point
from moo.result_file import route_set_numbers
from moo.store import Run

_MOST_EXPLAINED = 7


def searching(runs: Sequence[Run]) -> bool:
    """Marks wait for the end of a search, since the plans behind them lag its points."""
    return any(run.status == "running" for run in runs)


def drawing(view: View, runs: Sequence[Run], axis: str) -> dict[str, Any]:
    """The plot, and what the browser needs to put the moving marks on it."""
    upright = ("CO₂", "kg", view.prices.co2_kg_per_l) if axis == "co2" else ("Fuel", "L", 1.0)
    measure = Measure(*upright, view.plane, view.prices.currency)
    marked = [] if searching(runs) or view.objective else view.plans
    return {
        "figure": _figure(view, runs, measure),
        "perLitre": measure.per_litre,
        "plans": [
            (*view.point(plan), plan.time_h, plan.electricity_kwh, plan.fixed_cost)
            for plan in marked
        ],
    }


def _figure(view: View, runs: Sequence[Run], measure: Measure) -> Figure:
    results = {front.run.id: front.result for front in view.fronts}
    series = []
    for run, label in zip(runs, shown_as.labels(runs), strict=True):
        points, route_sets, method = services.store().runs.points(run.id), None, run.request.method
        if view.prices != view.instance.prices:
            points = []  # Live points are at the instance's prices, so the snapshot stands in.
        notes: list[str] = []
        if not points and run.id in results:
            plans = results[run.id].plans
            points = list(map(view.point, plans))
            if view.instance.has_electric:
                counts = (electric_vans.vans(view.instance, plan) for plan in plans)
                notes = [counted(count, "electric van") for count in counts]
            if method in FRONT_METHODS and FRONT_METHODS[method].curve:
                route_sets = route_set_numbers(plans)
        if points:
            names = [plan_name(run.id, litres) for litres, _ in points]
            series.append(Series(label, method, points, names, route_sets, notes))
    if not series and not view.savings:
        return blank(_why_blank({run.status for run in runs}))
    # Where marks share a plan, the ends' labels win. The browser places the cheapest.
    unmarked = searching(runs) or view.objective or not view.marks
    ends = [] if unmarked else ["knee", "thriftiest", view.plane.baseline]
    at = {view.point(view.marks[name].plan): name.capitalize() for name in ends}
    now = [view.savings.today.plan, *view.savings.curve] if view.savings else []
    today = list(map(view.point, now))
    marks = {title: point for point, title in at.items() if title != "Cheapest"}
    tags = {} if unmarked else _van_tags(view)
    return front_figure(series, measure, view.instance_id, marks, today, tags)


def _van_tags(view: View) -> dict[Point, list[str]]:
    tags = {}
    for position, count, trade in view.electric_steps:
        bought = [electric_vans.bought(trade, view.prices.currency)] if trade else []
        roomy = len(view.electric_steps) <= _MOST_EXPLAINED
        tags[view.point(view.plans[position])] = [f"{count:,} electric", *bought * roomy]
    return tags


def _why_blank(statuses: Set[str]) -> str:
    if "running" in statuses:
        return "The first plans are on their way…"
    return "Waiting for a free worker…" if "queued" in statuses else "Run a method, or tick a run"
