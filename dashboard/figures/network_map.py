"""The map of a two-echelon network, with a plan's trips in one wave or both."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

import numpy as np

from dashboard import theme
from dashboard.figures.base import Figure, Trace, plain
from dashboard.figures.canvas import Canvas
from instances.echelons.model import WAVES, Network
from instances.positions import Layout
from instances.wording import clock, money
from moo.echelons.result import NetworkPlan
from moo.echelons.wording import named_trips
from solvers.echelons.emissions import ECHELONS

_DASHES = {"delivery": "solid", "pickup": "5px,4px"}
_WIDTHS = {"primary": 2.6, "secondary": 1.6}


def network_map(
    network: Network, layout: Layout, plan: NetworkPlan | None, waves: Collection[str] = WAVES
) -> Figure:
    canvas = Canvas(layout)
    lines: dict[tuple[str, str, str], list[tuple[int, int]]] = defaultdict(list)
    served: dict[int, tuple[str, str]] = {}
    for echelon in ECHELONS:
        for i, (name, legs) in enumerate(named_trips(network, plan, echelon) if plan else ()):
            vehicle, wave = getattr(plan, echelon).trips[i].vehicle, ""
            colour = theme.INK if echelon == "primary" else theme.route_colour(vehicle)
            for leg in legs:
                wave = leg.visit.wave if leg.visit else wave
                if wave in waves:
                    lines[echelon, wave, colour].append((leg.origin, leg.destination))
                if leg.visit:
                    start = clock(leg.visit.start_s, network.clock_times)
                    served[leg.destination] = colour, f"<br>{plain(name)}, at {start}"
    traces = [_line(canvas, layout, legs, *look) for look, legs in lines.items()]
    for wave in WAVES:
        stops = network.customers_in(wave)
        visits = [served.get(i, (theme.ACCENT, "")) for i in stops]
        hover = [_customer(network, i, wave) + v[1] for i, v in zip(stops, visits, strict=True)]
        colours = [colour for colour, _ in visits] if wave in waves else theme.FADED
        marker = _dot(wave, colours, 8 if len(network.stops) < 200 else 5)
        traces.append(canvas.marks(stops, marker, hover))
    opened = {*plan.primary.bases, *plan.secondary.bases} if plan else None
    traces += _sites(canvas, network, opened)
    sites = [site.stop for site in (*network.terminals, *network.points)]
    sites.sort(key=lambda site: site not in (opened or ()))
    traces += canvas.names({i: network.stops[i].name for i in sites})
    return canvas.figure(traces, network.fingerprint, _key(canvas, bool(plan)))


def _line(
    canvas: Canvas,
    layout: Layout,
    legs: list[tuple[int, int]],
    echelon: str,
    wave: str,
    colour: str,
) -> Trace:
    gaps = np.full((len(legs), 1), np.nan)
    x, y = (np.hstack([axis[np.array(legs)], gaps]).ravel() for axis in (layout.x, layout.y))
    line = {"color": colour, "width": _WIDTHS[echelon], "dash": _DASHES[wave]}
    return canvas.trace(x, y, mode="lines", line=line, hoverinfo="skip")


def _dot(wave: str, colour: object, size: int) -> dict[str, Any]:
    """Filled for a delivery and hollow for a pickup, as in the thesis."""
    fill, rim = (colour, theme.PAPER) if wave == "delivery" else (theme.PAPER, colour)
    line = {"color": rim, "width": 1 if wave == "delivery" else 1.6}
    return {"color": fill, "size": size + (wave == "delivery"), "line": line}


def _sites(canvas: Canvas, network: Network, opened: Collection[int] | None) -> list[Trace]:
    """One that stays closed is hollow, as a depot is."""
    traces = []
    for sites, role, symbol, size in (
        (network.points, "Reloading point", "triangle-up", 17),
        (network.terminals, "Terminal", "square", 13),
    ):
        fills, rims, hover = [], [], []
        for site in sites:
            closed = opened is not None and site.stop not in opened
            state = "" if opened is None else ", not opened" if closed else ", open"
            rent = money(site.opening_cost, network.prices.currency)
            fills.append(theme.PAPER if closed else theme.INK)
            rims.append(theme.MUTED if closed else theme.PAPER)
            name = plain(network.stops[site.stop].name)
            hover.append(f"<b>{name}</b><br>{role}{state}<br>{plain(rent)} a day")
        rim = {"color": rims, "width": 1.4}
        marker = {"color": fills, "symbol": symbol, "size": size, "line": rim}
        traces.append(canvas.marks([site.stop for site in sites], marker, hover))
    return traces


def _customer(network: Network, index: int, wave: str) -> str:
    stop, timed = network.stops[index], network.clock_times
    opens = clock(stop.ready_s, timed)
    window = f"{opens}–{clock(stop.due_s, timed)}" if stop.due_s < np.inf else f"from {opens}"
    load = f" of {stop.demand_kg:,.0f} kg" if stop.demand_kg else ""
    return f"<b>{plain(stop.name)}</b><br>{wave.capitalize()}{load}, open {window}"


def _key(canvas: Canvas, planned: bool) -> list[Trace]:
    def marker(symbol: str, colour: str, size: int) -> dict[str, Any]:
        return {"mode": "markers", "marker": {"symbol": symbol, "color": colour, "size": size}}

    entries = {
        "Terminal": marker("square", theme.INK, 10),
        "Reloading point": marker("triangle-up", theme.INK, 12),
    }
    for wave in WAVES:
        line = {"color": theme.MUTED, "width": 1.6, "dash": _DASHES[wave]}
        mode = "lines+markers" if planned else "markers"
        entries[wave.capitalize()] = {
            "mode": mode,
            "line": line,
            "marker": _dot(wave, theme.MUTED, 7),
        }
    if planned:
        line = {"color": theme.INK, "width": _WIDTHS["primary"]}
        entries["Primary vehicle"] = {"mode": "lines", "line": line}
        entries["Not opened"] = marker("triangle-up-open", theme.MUTED, 10)
    return [canvas.key(name, **look) for name, look in entries.items()]
