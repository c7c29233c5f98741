"""The pinned plan beside the chosen one."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from dashboard import breakdowns
from dashboard.components import basics
from dashboard.components.basics import unseen
from dashboard.components.graph import graph
from dashboard.components.table import table
from dashboard.fronts.plan_card import plan_map, titled, totals
from dashboard.fronts.view import Pick, View
from instances.wording import counted, money
from moo import choice
from solvers.plan import Plan


def side_by_side(view: View, pick: Pick, pinned: Pick | None) -> list[Component]:
    if pinned is None:
        words = "Press Pin above the map, and then click another point on the plot."
        return [basics.empty("pin", "Pin a plan to compare it with another", words)]
    shared = {key for key in pick.plan.route_set & pinned.plan.route_set if key[2]}  # with stops
    if pick.plan == pinned.plan:
        words = "This plan is pinned. Click another point on the plot to set it beside this one."
    else:
        words = str(choice.trade(pick.plan, pinned.plan, view.prices, "the pinned plan"))
        if depots := breakdowns.depots_changed(view.instance, pinned.plan, pick.plan):
            words += f" {depots}"
        if pick.plan.route_set == pinned.plan.route_set:
            varied = "streets" if view.instance.speed_zones else "speeds"
            words += f" The routes are the same: only the {varied} differ."
        elif shared:
            words += f" They share {counted(len(shared), 'route')}, drawn in grey."
    maps = []
    for name, shown in (("pinned-map", pinned._replace(title="Pinned plan")), ("chosen-map", pick)):
        same = [
            index
            for index, route in enumerate(shown.plan.routes)
            if (route.depot, route.vehicle, route.stops) in shared
        ]
        drawn = plan_map(view, shown, dimmed=same if len(same) < len(shown.plan.routes) else ())
        parts = [html.H3(titled(shown)), graph(name, drawn, 340, is_map=True)]
        maps.append(html.Div(parts, className="stack tight"))
    before, after = totals(view, pinned), totals(view, pick)
    rows: list[list[Any]] = [
        ["Pinned plan", *(value for _, value in before)],
        [pick.title, *(value for _, value in after)],
        [html.Strong(cell) for cell in ("Difference", *_differences(view, pinned.plan, pick.plan))],
    ]
    unpin = basics.row_button("pinned-off", "Unpin", "fronts-pin", None)
    return [
        html.Div([html.Span(words), unpin], className="callout"),
        table([unseen("Plan"), *(label for label, _ in before)], rows, id="differences"),
        html.Div(maps, className="columns"),
    ]


def _differences(view: View, before: Plan, after: Plan) -> list[str]:
    litres, hours = after.fuel_l - before.fuel_l, after.time_h - before.time_h
    kwh = after.electricity_kwh - before.electricity_kwh
    cost = after.cost_at(view.prices) - before.cost_at(view.prices)
    return [
        f"{litres:+z,.1f} L",
        f"{hours:+z,.2f} h",
        ("+" if round(cost, 2) >= 0 else "") + money(cost, view.prices.currency),
        f"{litres * view.prices.co2_kg_per_l:+z,.1f} kg",
        f"{after.distance_km - before.distance_km:+z,.0f} km",
        f"{len(after.routes) - len(before.routes):+d}",
        *[f"{kwh:+z,.1f} kWh"] * view.instance.has_electric,
    ]
