"""The HTML report and the driver sheets. Each is one file, with no script and no link out."""

import base64
import math
from dataclasses import replace
from functools import cache, partial
from importlib.resources import files
from itertools import groupby
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from dashboard import breakdowns, theme
from dashboard.exports import charts, tables
from dashboard.exports.dossier import Dossier
from dashboard.exports.maps import route_map
from instances import wording
from instances.model import Instance
from instances.positions import layout
from moo import electric_vans, indicators, trade_offs
from solvers.breakdown import by_zone
from solvers.itinerary import drive, zone_fee

_PARTS_OF_COST = ("vehicle_cost", "depot_cost", "zone_cost")
"""Columns for which a printed page has no room. The bill has a section of its own."""
_LEG_KEYS = ("to", "distance_km", "speed_kmh", "load_kg", "arrive", "wait_min", "finish", "fuel_l")


def report(dossier: Dossier) -> bytes:
    """The case for the chosen plan: front, map and tables."""
    instance, plan = dossier.instance, dossier.plan
    places, legs = layout(instance), tables.legs_table(instance, plan)
    by_route = (legs._replace(rows=list(rows)) for _, rows in groupby(legs.rows, lambda r: r[0]))
    scores = tables.indicators_table(dossier.results, dossier.names).without("method")
    unshown = ["order", *_PARTS_OF_COST, *["vehicle"] * (len(instance.vehicles) == 1)]
    unshown += ["depot"] * (len(instance.depots) == 1)
    parts = (breakdowns.costs, breakdowns.zones, breakdowns.depots, breakdowns.vehicles)
    listings = [part(instance, plan) for part in parts]
    return _render(
        "report.html",
        dossier,
        front=charts.front_chart(dossier) if dossier.marks or dossier.savings else None,
        abatement=charts.abatement_chart(dossier),
        map=route_map(dossier, places, range(len(plan.routes)), 880, 560),
        layout=places,
        parts_of_cost=_PARTS_OF_COST,
        vans=breakdowns.Listing(
            electric_vans.TITLE, [*electric_vans.HEAD], electric_vans.rows(instance, dossier.result)
        ),
        about_front=[]
        if dossier.result.objective
        else trade_offs.remarks(instance, dossier.plane, dossier.result.plans),
        listings=list(filter(None, listings)),
        opened=breakdowns.depots_opened(instance, plan),
        routes=tables.routes_table(instance, plan).without(*unshown),
        legs=[
            table.only(*_LEG_KEYS, *["electricity_kwh"] * instance.has_electric)
            for table in by_route
        ],
        scores=scores if len(dossier.results) > 1 else None,
        indicators=indicators.INDICATORS.values(),
    )


def driver_sheets(dossier: Dossier) -> bytes:
    """A page for each route of the chosen plan, with clock times and advised speeds."""
    places = layout(dossier.instance)
    days = [
        (route, drive(dossier.instance, route), route_map(dossier, places, [i], 880, 330))
        for i, route in enumerate(dossier.plan.routes)
    ]
    return _render(
        "drivers.html",
        dossier,
        days=days,
        fee=partial(zone_fee, dossier.instance),
        zones=lambda route: by_zone(dossier.instance, replace(dossier.plan, routes=(route,))),
        range_used=breakdowns.range_used,
    )


def _render(template: str, dossier: Dossier, **parts: Any) -> bytes:
    instance = dossier.instance
    page = _environment().get_template(template)
    text = page.render(
        dossier=dossier,
        instance=instance,
        plan=dossier.plan,
        distance_note=wording.distance_note(instance),
        clock=partial(wording.clock, clock_times=instance.clock_times),
        show=partial(_shown, instance),
        **parts,
    )
    return text.encode(errors="replace")


def _shown(instance: Instance, column: tables.Column, cell: tables.Cell) -> str:
    if column.key == "vehicles":  # A line may break between types, but not after a count.
        return str(cell).replace(" × ", "\xa0×\xa0")
    if cell is None or isinstance(cell, str):
        return "–" if cell is None else cell
    if column.kind == "clock":
        return wording.clock(cell, instance.clock_times)
    return f"{cell:z,.{column.decimals}f}"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("dashboard.exports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    font, logo = (
        base64.b64encode((files("assets") / name).read_bytes()).decode()
        for name in ("fonts/inter-latin.woff2", "logo.svg")
    )
    environment.globals.update(theme=theme, wording=wording, font=font, logo=logo, inf=math.inf)
    environment.filters["figure"] = lambda value, decimals=0: f"{value:z,.{decimals}f}"
    return environment
