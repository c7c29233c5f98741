"""The tabs that look inside the chosen plan."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from dashboard import breakdowns, theme
from dashboard.components.basics import hint
from dashboard.components.graph import graph
from dashboard.components.table import column, grid, table
from dashboard.exports.tables import legs_table
from dashboard.figures import plan as plots
from dashboard.figures.timeline import day_of_plan, day_of_route, has_window
from dashboard.fronts.plan_card import route_buttons
from dashboard.fronts.view import Pick, View
from instances.wording import clock, mass, money, route_name
from solvers.breakdown import cost_parts
from solvers.itinerary import Leg, drive

_LEG_COLUMNS = (
    *("route", "vehicle", "from", "to", "distance_km", "speed_kmh", "load_kg"),
    *("depart", "arrive", "wait_min", "fuel_l", "co2_kg"),
)
_WIDTHS = {"distance_km": 92, "electricity_kwh": 86, "speed_kmh": 68, "load_kg": 66}


def emissions(view: View, pick: Pick, single: int | None) -> list[Component]:
    routes = _routes(view, pick)
    burning = (i for i, legs in enumerate(routes) if any(leg.fuel_l for leg in legs))
    focus = next(burning, 0) if single is None else single
    causes = [html.H3("By cause"), *_causes(view, routes)]
    vehicles = _vehicles(view, pick)
    bars = plots.emissions_by_route(view.instance, routes, vehicles)
    by_route = graph("emissions-by-route", bars, 250)
    return [
        _columns(causes, [html.H3("By route"), by_route], class_name="columns narrow-wide"),
        *_listed(breakdowns.zones(view.priced, pick.plan), "by-zone"),
        *_listed(breakdowns.depots(view.priced, pick.plan), "by-depot"),
        *_listed(breakdowns.vehicles(view.priced, pick.plan), "by-vehicle"),
        _route_heading(f"By leg, on {_route(view, pick, focus)}", len(routes), focus),
        graph("emissions-by-leg", plots.emissions_by_leg(view.instance, routes[focus]), 280),
    ]


def costs(view: View, pick: Pick, _single: int | None) -> list[Component]:
    parts, currency = cost_parts(view.priced, pick.plan), view.prices.currency
    total = pick.plan.cost_at(view.prices)
    bars = [
        _bar(name, money(v, currency), v / (total or 1), theme.ACCENT) for name, v in parts.items()
    ]
    return [
        html.H3(f"{money(total, currency)} in its parts, at your prices"),
        html.Div(bars, className="cost-parts", id="cost-parts"),
        *_listed(breakdowns.depots(view.priced, pick.plan), "by-depot"),
        *_listed(breakdowns.vehicles(view.priced, pick.plan), "by-vehicle"),
    ]


def profile(view: View, pick: Pick, single: int | None) -> list[Component]:
    focus = single or 0
    legs = drive(view.instance, pick.plan.routes[focus])
    return [
        _route_heading(f"Along {_route(view, pick, focus)}", len(pick.plan.routes), focus),
        graph("speed-and-load", plots.speed_and_load(view.instance, legs, focus), 420),
    ]


def timeline(view: View, pick: Pick, single: int | None) -> list[Component]:
    routes, focus = _routes(view, pick), single or 0

    def height(rows: int) -> int:
        return min(max(320, 90 + 20 * rows), 900)

    day = day_of_plan(view.instance, routes, _vehicles(view, pick))
    whole = graph("timeline", day, height(len(routes)))
    one = graph(
        "route-timeline", day_of_route(view.instance, routes[focus]), height(len(routes[focus]))
    )
    stops = (view.instance.stops[i] for i in pick.plan.routes[focus].stops)
    what = "windows" if any(map(has_window, stops)) else "day"
    heading = _route_heading(f"The {what} of {_route(view, pick, focus)}", len(routes), focus)
    every = html.Div(html.H3("All routes"), className="route-heading")
    return [_columns([heading, one], [every, whole])]


def legs(view: View, pick: Pick, single: int | None) -> list[Component]:
    keys = [key for key in _LEG_COLUMNS if key != "vehicle" or _vehicles(view, pick)]
    if view.instance.has_electric:  # There is room for one more figure, and CO₂ stands for fuel.
        keys[keys.index("fuel_l")] = "electricity_kwh"
    listed = legs_table(view.instance, pick.plan).only(*keys)
    rows: list[dict[str, Any]] = [
        dict(zip(keys, row, strict=True))
        for row in listed.rows
        if single is None or row[0] == single + 1
    ]
    columns = []
    for key, label, decimals, kind in listed.columns:
        if kind == "text":
            columns.append(column(key, label, flex=1 if key == "vehicle" else 2, minWidth=94))
        elif kind == "number":
            columns.append(column(key, label, decimals, minWidth=_WIDTHS.get(key, 60)))
        else:
            columns.append(column(key, label, type="rightAligned", minWidth=64))
            for row in rows:
                row[key] = clock(row[key], view.instance.clock_times)
    title = "All legs" if single is None else f"Legs of {_route(view, pick, single)}"
    heading = _route_heading(title, len(pick.plan.routes), single, with_all=True)
    return [heading, grid("legs", columns, rows, 480)]


def _routes(view: View, pick: Pick) -> list[list[Leg]]:
    return [drive(view.instance, route) for route in pick.plan.routes]


def _vehicles(view: View, pick: Pick) -> list[str]:
    """The type of each route; none where the fleet leaves no choice."""
    return [route.vehicle for route in pick.plan.routes] * (len(view.instance.vehicles) > 1)


def _route(view: View, pick: Pick, position: int) -> str:
    vehicles = _vehicles(view, pick)
    return route_name(position, vehicles[position] if vehicles else "").replace("R", "r", 1)


def _listed(listing: breakdowns.Listing | None, table_id: str) -> list[Component]:
    if listing is None:
        return []
    return [html.H3(listing.title), table(listing.head, listing.rows, id=table_id)]


def _causes(view: View, routes: list[list[Leg]]) -> list[Component]:
    causes = plots.causes(view.instance)
    litres = {f: sum(getattr(leg, f) for legs in routes for leg in legs) for f in causes}
    parts: list[Component] = []
    for field, (label, explanation, colour) in causes.items():
        amount = f"{mass(litres[field] * view.prices.co2_kg_per_l)} CO₂"
        share = litres[field] / (sum(litres.values()) or 1)
        parts.append(_bar(label, amount, share, colour, hint(explanation)))
    tailpipe = hint("CO₂ is counted at the tailpipe, so electric routes emit none.")
    return parts + [tailpipe] * view.instance.has_electric


def _bar(label: str, amount: str, share: float, colour: str, *more: Component) -> Component:
    fill = html.Div(style={"width": f"{min(max(share, 0), 1):.1%}", "background": colour})
    row = [html.Strong(label), html.Span(f"{amount} · {share:.0%}")]
    return html.Div([*row, html.Div(fill, className="progress"), *more], className="cause")


def _columns(*columns: list[Component], class_name: str = "columns") -> Component:
    return html.Div([html.Div(c, className="stack tight") for c in columns], className=class_name)


def _route_heading(
    title: str, routes: int, single: int | None, *, with_all: bool = False
) -> Component:
    buttons = route_buttons(routes, single, with_all=with_all)
    return html.Div([html.H3(title), buttons], className="route-heading")
