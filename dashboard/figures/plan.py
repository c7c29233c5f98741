"""Inside a plan: its emissions, and the speed and load along its routes."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from dashboard import theme
from dashboard.figures.base import Figure, Trace, axis, blank, figure, level, plain
from instances.city.streets import in_order
from instances.model import Instance
from instances.wording import route_name
from solvers.itinerary import Leg

Routes = Sequence[Sequence[Leg]]

_MOST_LETTERS = 90
"""That fit side by side under the bars."""


class Cause(NamedTuple):
    label: str
    explanation: str
    colour: str


CAUSES = {
    "engine_l": Cause("Engine", "Friction, for every second that it drives.", "#0078bb"),
    "weight_l": Cause("Weight", "Rolling the vehicle and its load.", "#3f9e8f"),
    "drag_l": Cause("Air drag", "Grows with the square of the speed.", "#bf8400"),
    "flat_l": Cause("Flat rate", "The same for each km, at any speed and load.", "#8a7fb5"),
}
"""The fields of `Leg` that add up to its fuel."""


def causes(instance: Instance) -> dict[str, Cause]:
    """Those of `CAUSES` that its vehicles have."""
    flat = {vehicle.flat for vehicle in instance.vehicles if not vehicle.electric}
    return {field: cause for field, cause in CAUSES.items() if (field == "flat_l") in flat}


def emissions_by_route(instance: Instance, routes: Routes, vehicles: Sequence[str] = ()) -> Figure:
    """`vehicles` are the routes' types, to be named."""
    bars = _stacked(instance, routes, route_labels(routes, vehicles))
    if not vehicles or len(routes) * max(len(name[:12]) + 2 for name in vehicles) > _MOST_LETTERS:
        return _bar_figure(bars, axis("Route", dtick=1 + len(routes) // 25, tick0=1))
    ticks = [f"{number}<br>{plain(name[:12])}" for number, name in enumerate(vehicles, 1)]
    numbers = list(range(1, len(routes) + 1))
    return _bar_figure(bars, axis("Route and vehicle", tickvals=numbers, ticktext=ticks))


def route_labels(routes: Routes, vehicles: Sequence[str]) -> list[str]:
    return [plain(route_name(i, vehicles[i] if vehicles else "")) for i in range(len(routes))]


def emissions_by_leg(instance: Instance, legs: Sequence[Leg]) -> Figure:
    bars = _stacked(instance, [[leg] for leg in legs], [_leg_name(instance, leg) for leg in legs])
    if len(legs) > 30:
        return _bar_figure(bars, axis("Leg"))
    ticks = [plain(instance.stops[leg.destination].name[:20]) for leg in legs]
    return _bar_figure(bars, axis("Leg to", tickvals=list(range(1, len(legs) + 1)), ticktext=ticks))


def speed_and_load(instance: Instance, legs: Sequence[Leg], route: int) -> Figure:
    """Two steps over the distance driven, under the names of the stops."""
    km = [0.0, *accumulate(leg.metres / 1000 for leg in legs)]
    driven = [(leg, *piece) for leg in legs for piece in _pieces(instance, leg) if piece[0] > 0]
    if not driven:
        return blank("This route covers no distance")
    colour = theme.route_colour(route)
    spans = pairwise([0.0, *accumulate(metres / 1000 for _, metres, _ in driven)])
    shared = {
        "type": "scatter",
        "mode": "lines",
        "x": [at for start, end in spans for at in (start, (start + end) / 2, end)],
        "line": {"color": colour, "width": 2.2},
        "hoverinfo": "text",
        "hovertext": [
            f"<b>{_leg_name(instance, leg)}</b><br>{kmh:.1f} km/h, {leg.load_kg:,.0f} kg"
            for leg, _, kmh in driven
            for _ in range(3)
        ],
    }
    speed = {"y": [kmh for _, _, kmh in driven for _ in range(3)]}
    load = {"y": [leg.load_kg for leg, _, _ in driven for _ in range(3)], "yaxis": "y2"}
    names, named_at = [], -math.inf
    for leg, at in zip(legs[:-1], km[1:], strict=False):
        roomy = at - named_at > km[-1] / 45  # Names that would overlap are left to the hover.
        names.append(plain(instance.stops[leg.destination].name[:18]) if roomy else "")
        named_at = at if roomy else named_at
    stops = {"overlaying": "x", "matches": "x", "side": "top", "anchor": "y", "tickangle": -35}
    ticks = {"tickvals": km[1:-1], "ticktext": names}
    top = instance.max_speed_kmh
    zones = [level(zone.speed_kmh, plain(zone.name)) for zone in instance.speed_zones]
    distance = "Estimated distance" if instance.estimated else "Distance"
    return figure(
        [
            shared | speed | {"xaxis": "x2"},
            shared | load | {"fill": "tozeroy", "fillcolor": _wash(colour)},
        ],
        xaxis=axis(f"{distance} along the route (km)", anchor="y2", showgrid=False),
        xaxis2=axis() | stops | ticks,
        yaxis=axis("Speed (km/h)", domain=[0.5, 1], range=[0, 1.1 * top]),
        yaxis2=axis("Load (kg)", domain=[0, 0.42], rangemode="tozero"),
        shapes=zones or [level(top, "Speed limit")],
        showlegend=False,
    )


def _pieces(instance: Instance, leg: Leg) -> list[tuple[float, float]]:
    """The metres and the speed of each stretch of a leg, in driving order."""
    start, end = instance.stops[leg.origin].xy, instance.stops[leg.destination].xy
    if not (instance.speed_zones and start and end):
        return [(leg.metres, leg.speed_kmh)]
    zones = instance.speed_zones
    return [(m, zones[zone].speed_kmh) for zone, m in in_order(zones, (start, *leg.turns, end))]


def _wash(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},0.14)"


def _stacked(instance: Instance, groups: Routes, names: Sequence[str]) -> list[Trace]:
    per_litre = instance.prices.co2_kg_per_l
    return [
        {
            "type": "bar",
            "name": cause.label,
            "x": list(range(1, len(groups) + 1)),
            "y": [per_litre * sum(getattr(leg, field) for leg in legs) for legs in groups],
            "hovertext": list(names),
            "marker": {"color": cause.colour},
            "hovertemplate": "<b>%{hovertext}</b><br>%{data.name}: %{y:,.1f} kg<extra></extra>",
        }
        for field, cause in causes(instance).items()
    ]


def _bar_figure(bars: list[Trace], xaxis: dict[str, object]) -> Figure:
    if not any(any(bar["y"]) for bar in bars):
        return blank("No CO₂ leaves a tailpipe here")
    return figure(
        bars,
        barmode="stack",
        bargap=0.35,
        xaxis=xaxis | {"showgrid": False},
        yaxis=axis("CO₂ (kg)"),
    )


def _leg_name(instance: Instance, leg: Leg) -> str:
    return plain(f"{instance.stops[leg.origin].name} to {instance.stops[leg.destination].name}")
