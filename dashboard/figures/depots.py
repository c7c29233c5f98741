"""Depots on a map. One that is open is a solid square, and any other a hollow one."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from dashboard import theme
from dashboard.figures.base import Trace, plain
from dashboard.figures.canvas import Canvas
from instances.model import Instance
from instances.wording import counted, money
from solvers.itinerary import Leg

_MANY = 30


def depot_marks(
    canvas: Canvas, hover: Mapping[int, str], hollow: Collection[int], ink: str = theme.MUTED
) -> list[Trace]:
    """The depots that `hover` tells of. Those that are `hollow` are drawn in `ink`."""
    traces = []
    for solid in (False, True):
        if stops := [i for i in hover if (i not in hollow) == solid]:
            marker = _marker(canvas, solid, ink, len(stops) > _MANY)
            traces.append(canvas.marks(stops, marker, [hover[i] for i in stops]))
    return traces


def depot_key(canvas: Canvas, name: str, solid: bool, ink: str = theme.MUTED) -> Trace:
    marker = _marker(canvas, solid, ink, small=False) | {"size": 11 if solid else 8}
    return canvas.key(name, mode="markers", marker=marker)


def depot_terms(instance: Instance, depot: int) -> list[str]:
    """Its opening cost and its capacity, where it has them."""
    stop, terms = instance.stops[depot], []
    if stop.opening_cost is not None:
        terms.append(f"{money(stop.opening_cost, instance.prices.currency)} a day to open")
    if stop.capacity_kg < np.inf:
        terms.append(f"Capacity {stop.capacity_kg:,.0f} kg")
    return terms


def depot_note(
    instance: Instance, depot: int, routes: Sequence[Sequence[Leg]], closed: Collection[int]
) -> str:
    """The hover of a depot in a plan."""
    stop = instance.stops[depot]
    state = "Candidate depot, not opened" if depot in closed else "Depot"
    lines = [state, *depot_terms(instance, depot)]
    if depot not in closed:
        loads = [legs[0].load_kg for legs in routes if legs[0].origin == depot]
        limited = 0 < stop.capacity_kg < np.inf
        share = f" ({sum(loads) / stop.capacity_kg:.0%} used)" if limited else ""
        lines.append(f"{counted(len(loads), 'route')}, {sum(loads):,.0f} kg{share}")
    return "<br>".join([f"<b>{plain(stop.name)}</b>", *map(plain, lines)])


def _marker(canvas: Canvas, solid: bool, ink: str, small: bool) -> dict[str, Any]:
    size = (12 if solid else 8) - 3 * small
    if canvas.tiles:  # Street tiles have only plain dots, so size must tell them apart.
        return {"color": theme.INK, "size": 15} if solid else {"color": ink, "size": size}
    fill, rim = (theme.INK, theme.PAPER) if solid else (theme.PAPER, ink)
    line = {"color": rim, "width": 1 if solid else 1.4}
    return {"symbol": "square", "color": fill, "size": size, "line": line}
