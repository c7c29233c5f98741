"""The chosen plan beside the plot: its figures, its map and its trade in words."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, html, no_update
from dash.development.base_component import Component

from dashboard import breakdowns, services, theme
from dashboard.components import basics
from dashboard.components.facts import figures
from dashboard.components.graph import graph
from dashboard.components.runs import named
from dashboard.figures.base import Figure
from dashboard.figures.map import route_map, stops_map
from dashboard.fronts import repriced, state
from dashboard.fronts.view import Pick, View, plan_name
from dashboard.road_shapes import road_shapes
from instances.wording import mass, money, vehicles_used
from moo import choice, trade_offs
from moo.plane import COST
from solvers.itinerary import drive
from solvers.plan import Plan


def plan_card(on_globe: bool, tiles: bool) -> Component:
    pin = dmc.Button(
        "Pin", id="plan-pin", leftSection=basics.icon("pin", 14), variant="default", size="xs"
    )
    switch = dmc.Switch(id="plan-tiles", label="Streets", checked=tiles and on_globe, size="xs")
    online = "Loads street tiles from OpenStreetMap, which then sees the area that you look at."
    streets = html.Div(
        dmc.Tooltip(switch, label=online, **basics.TIP), className="streets", hidden=not on_globe
    )
    return basics.card(
        html.Span("Plan", id="plan-title"),
        html.Div(id="plan-figures"),
        html.Div([graph("route-map", height="auto", is_map=True), streets], className="map-frame"),
        html.Div(id="plan-routes", className="vanishes"),
        actions=dmc.Tooltip(pin, label="Keep this plan, to set another beside it", **basics.TIP),
        class_name="plan",
    )


def route_buttons(routes: int, single: int | None, *, with_all: bool = True) -> Component:
    """A button in each route's colour, which singles it out."""

    def button(index: int | None) -> Component:
        number = None if index is None else index + 1
        pressed: dict[str, Any] = {"aria-pressed": str(index == single).lower()}
        return html.Button(
            number or "All",
            title=f"Route {number}" if number else "All routes",
            style={"--colour": "var(--muted)" if index is None else theme.route_colour(index)},
            **pressed,
            **basics.sends("fronts-route", number),
        )

    indices = [None, *range(routes)] if with_all else range(routes)
    return html.Div([button(index) for index in indices], className="routes")


def plan_map(view: View, pick: Pick, **options: Any) -> Figure:
    routes = [drive(view.instance, route) for route in pick.plan.routes]
    layout, shapes = services.layout(view.instance_id), road_shapes(view.instance, pick.plan)
    vehicles = [route.vehicle for route in pick.plan.routes]
    return route_map(
        view.instance,
        layout,
        routes,
        shapes=shapes,
        vehicles=vehicles,
        opened=pick.plan.open_depots,
        **options,
    )


def titled(pick: Pick) -> Component:
    source = pick.front and named(pick.front.run.request.method, pick.front.label)
    mark = pick.name if pick.name in choice.MARKS else ""
    return html.Span([pick.title, source], className=f"titled {mark}")


def totals(view: View, pick: Pick) -> list[tuple[str, str]]:
    plan, prices = pick.plan, view.prices
    return [
        ("Fuel", f"{plan.fuel_l:,.1f} L"),
        ("Time", f"{plan.time_h:,.2f} h"),
        ("Cost", money(plan.cost_at(prices), prices.currency)),
        ("CO₂", mass(plan.fuel_l * prices.co2_kg_per_l)),
        (
            "Distance, estimated" if view.instance.estimated else "Distance",
            f"{plan.distance_km:,.0f} km",
        ),
        ("Routes", f"{len(plan.routes):,}"),
        *[("Electricity", f"{plan.electricity_kwh:,.1f} kWh")] * view.instance.has_electric,
    ]


def _fleet(view: View, plan: Plan) -> Component | None:
    """The plan's depots and vehicles, where there is a choice of them or they cost something."""
    parts = [breakdowns.depots_opened(view.instance, plan, named=False)]
    if len(view.instance.vehicles) > 1 or plan.vehicle_cost:
        parts.append(vehicles_used(view.instance, (route.vehicle for route in plan.routes)))
    for amount, what in ((plan.vehicle_cost, "daily costs"), (plan.zone_cost, "zone fees")):
        parts += [f"{money(amount, view.prices.currency)} in {what}"] * bool(amount)
    words = " · ".join(filter(None, parts))
    return html.P(words, className="hint", id="plan-fleet") if words else None


def _shares(view: View, plan: Plan) -> Component | None:
    """Its CO₂ by zone and by depot. The tabs Emissions and Costs have the full tables."""
    items = []
    for what, shares in breakdowns.co2_shares(view.priced, plan).items():
        parts = [html.Span([f"{name} ", html.Strong(amount)]) for name, amount in shares]
        items += [html.Dt(what), html.Dd(parts)]
    return html.Dl(items, className="shares", id="plan-shares") if items else None


def _trade(view: View, plan: Plan) -> str | None:
    if view.objective:
        return f"This run sought one plan, of least {view.objective}. Run a method for a front."
    if not view.plans:
        return None
    said = trade_offs.remarks(view.priced, view.plane, view.plans)
    if view.plans != [plan]:
        said.insert(0, str(choice.against_baseline(plan, view.plans, view.prices, view.plane)))
    if trade_offs.telling_plane(view.instance).priced and not view.plane.priced:
        said.append(f"Try the other trade, {COST.title}.")
    return " ".join(said)


@callback(
    output=[
        Output("plan-title", "children"),
        Output("plan-figures", "children"),
        Output("route-map", "figure"),
        Output("plan-routes", "children"),
        Output("plan-trade", "children"),
        Output("plan-pin", "disabled"),
        Output("fronts-picked", "data"),
    ],
    inputs=[
        state.VIEW_INPUTS,
        Input("fronts-plan", "data"),
        Input("fronts-pin", "data"),
        Input("fronts-route", "data"),
        Input("plan-tiles", "checked"),
        State("fronts-picked", "data"),
    ],
)
def _show(
    shown: Any, name: str | None, pin: str | None, route: Any, tiles: bool, before: Any
) -> Any:
    view = state.load(shown)
    pick, pinned = view.chosen(name), view.pick(pin)
    if pick is None:
        stops = stops_map(view.instance, services.layout(view.instance_id), tiles=tiles)
        words = basics.hint("Once a run has plans, click a point to see its routes here.")
        return "Stops", words, stops, None, None, True, None
    plan = pick.plan
    single = state.route_index(route, len(plan.routes))
    # A mark moves with the prices, so pinning one keeps the plan that it marks now.
    lasting = plan_name(pick.front.run.id, plan.fuel_l) if pick.front else pick.name
    picked = {
        "name": pick.name,
        "lasting": lasting if pick.name in view.marks else pick.name,
        "buttons": [len(plan.routes), single],
        "at": view.point(plan),
        "pinnedAt": pinned and view.point(pinned.plan),
    }
    same_buttons = before and before["buttons"] == picked["buttons"]
    return (
        titled(pick),
        [
            figures(totals(view, pick)),
            *(_fleet(view, plan), _shares(view, plan), repriced.ranges(view, pick)),
        ],
        plan_map(view, pick, single=single, tiles=tiles),
        no_update if same_buttons else route_buttons(len(plan.routes), single),
        _trade(view, plan),
        False,
        picked,
    )
