"""The day of a plan for two echelons: a row for each vehicle, and an arrow for each hand-over."""

from dashboard import theme
from dashboard.figures.base import Figure, Trace, plain
from dashboard.figures.timeline import PHASES, bars, timeline
from instances.echelons.model import WAVES, Network
from instances.wording import clock, listed
from moo.echelons.result import NetworkPlan
from moo.echelons.wording import trip_names, vehicle_name
from solvers.echelons.emissions import ECHELONS, legs

Rows = dict[tuple[str, int], int]
"""The row of each vehicle, by its echelon and its number."""

_ARROWS = {
    "delivery": ("Deliveries handed over", "solid"),
    "pickup": ("Pickups handed over", "3px,3px"),
}


def height_px(plan: NetworkPlan) -> int:
    return min(100 + 32 * (plan.primary.vehicles + plan.secondary.vehicles), 900)


def hand_over_timeline(network: Network, plan: NetworkPlan) -> Figure:
    rows: Rows = {}
    labels = []
    spans: list[list[tuple[int, float, float, str]]] = [[] for _ in PHASES]
    for echelon in ECHELONS:
        driven = zip(
            getattr(plan, echelon).trips, legs(network, plan.schedule, echelon), strict=True
        )
        for trip, trip_legs in sorted(driven, key=lambda pair: (pair[0].base, pair[0].vehicle)):
            if (echelon, trip.vehicle) not in rows:
                rows[echelon, trip.vehicle] = len(rows)
                name, base = vehicle_name(network, echelon, trip.vehicle), network.stops[trip.base]
                labels.append(plain(f"{name[:18]} · {base.name[:18]}"))
            for leg in trip_legs:
                moments = [leg.departure_s, leg.arrival_s]
                moments += [leg.visit.start_s, leg.visit.departure_s] if leg.visit else []
                row, name = rows[echelon, trip.vehicle], network.stops[leg.destination].name
                for phase, start, end in zip(spans, moments, moments[1:], strict=False):
                    phase += [(row, start, end, name)] if end - start > 0.5 else []
    timed = network.clock_times
    phases = zip(PHASES, spans, strict=True)
    drawn = timeline(timed, [bars(timed, p[0], p[-1], each, 0.5) for p, each in phases], labels)
    drawn["data"] += [_arrows(network, plan, rows, wave) for wave in WAVES]
    drawn["layout"]["uirevision"] = network.fingerprint
    return drawn


def _arrows(network: Network, plan: NetworkPlan, rows: Rows, wave: str) -> Trace:
    """From where and when the goods are set down, to where and when they are taken on."""
    names = {echelon: trip_names(network, plan, echelon) for echelon in ECHELONS}
    giver, taker = ECHELONS if wave == "delivery" else ECHELONS[::-1]
    x: list[float | None] = []
    y: list[int | None] = []
    hover = []
    for each in (each for each in plan.hand_overs if each.wave == wave):
        trips = {echelon: getattr(each, echelon) for echelon in (giver, taker)}
        x += [each.left_s / 3600, each.taken_s / 3600, None]
        y += [*(rows[e, getattr(plan, e).trips[i].vehicle] for e, i in trips.items()), None]
        source, target = (plain(names[echelon][i]) for echelon, i in trips.items())
        left, taken = (clock(s, network.clock_times) for s in (each.left_s, each.taken_s))
        goods = plain(listed([network.stops[i].name for i in each.customers], 3))
        point = plain(network.stops[each.point].name)
        words = f"Set down by {source} at {left}<br>Taken on by {target} at {taken}"
        hover += [f"<b>{point}</b><br>{words}<br>{goods}"] * 2 + [""]
    (name, dash), count = _ARROWS[wave], len(x) // 3
    marker = {"symbol": ["circle", "arrow", "circle"] * count, "size": [5, 10, 0] * count}
    marker_look = {"angleref": "previous", "color": theme.INK, "opacity": 1, "line": {"width": 0}}
    return {
        **{"type": "scatter", "mode": "lines+markers", "name": name, "x": x, "y": y},
        "line": {"color": theme.INK, "width": 1, "dash": dash},
        "marker": marker | marker_look,
        **{"hoverinfo": "text", "hovertext": hover},
    }
