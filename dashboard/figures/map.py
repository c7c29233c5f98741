"""Maps of stops, and of a plan's routes."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from dashboard import theme
from dashboard.figures import areas, courses
from dashboard.figures.base import Figure, Trace, plain
from dashboard.figures.canvas import Canvas
from dashboard.figures.courses import Shapes
from dashboard.figures.depots import depot_key, depot_marks, depot_note, depot_terms
from instances.model import Instance, Matrix, Prices, Stop
from instances.positions import Layout
from instances.wording import clock, route_name
from instances.zones import FeeZone
from solvers.itinerary import Leg

_MOST_LABELS = 26
_USUAL, _CROWDED, _SINGLED, _FADED = (1.9, 8), (1.4, 6), (3.0, 10), (1.0, 6)
"""The width of a route's line, and the size of its stops."""
_GLOW = {"color": courses.ELECTRIC, "width": 7}


def stops_map(
    instance: Instance, layout: Layout, *, tiles: bool = False, flagged: Collection[int] = ()
) -> Figure:
    """An instance's stops. Those at the positions `flagged` stand out as doubtful."""
    notes = [[_described(stop, instance.clock_times)] for stop in instance.stops]
    for i in instance.depots:
        notes[i] = [*depot_terms(instance, i), *notes[i] * instance.stops[i].also_a_customer]
    names = [stop.name for stop in instance.stops]
    canvas = _canvas(instance, layout, tiles, towns=len(names) > _MOST_LABELS)
    return _points(canvas, names, notes, instance.depots, instance.candidates, flagged)


def points_map(
    layout: Layout,
    names: Sequence[str],
    depots: Collection[int] = (0,),
    *,
    notes: Sequence[str] | None = None,
    tiles: bool = False,
    flagged: Collection[int] = (),
    candidates: Collection[int] = (),
    fee_zone: FeeZone | None = None,
    currency: str = Prices.currency,
) -> Figure:
    """Named points, for stops that are not yet an instance. `notes` show on hover."""
    zones = [areas.fee_area(fee_zone, layout.kind != "schematic", currency)] if fee_zone else []
    canvas = Canvas(layout, tiles, towns=len(names) > _MOST_LABELS, areas=zones)
    lines = [[note] for note in notes] if notes else [[] for _ in names]
    return _points(canvas, names, lines, depots, candidates, flagged)


def route_map(
    instance: Instance,
    layout: Layout,
    routes: Sequence[Sequence[Leg]],
    *,
    single: int | None = None,
    dimmed: Collection[int] = (),
    tiles: bool = False,
    shapes: Shapes | None = None,
    vehicles: Sequence[str] = (),
    opened: Collection[int] = (),
) -> Figure:
    """A plan's routes, with one singled out if asked. Clicks give a route's number.

    `vehicles` are the routes' types. In a mixed fleet each has its own pattern of line.
    `opened` are the candidates that are open, beside those that routes start from.
    """
    names = [stop.name for stop in instance.stops]
    towns = single is None and len(names) > _MOST_LABELS and len(instance.depots) == 1
    canvas = _canvas(instance, layout, tiles, towns, named=False)
    electric = [i for i, name in enumerate(vehicles) if instance.vehicle(name).electric]
    vehicles = vehicles if len(instance.vehicles) > 1 else ()
    # Lines on street tiles can have no pattern.
    dashes = {} if canvas.tiles else courses.dashes(instance, vehicles)
    closed = set(instance.candidates).difference(opened, (legs[0].origin for legs in routes))
    # Each trace is slow to draw, so there is one for each look of line and one for all stops.
    alike: dict[tuple[str, float, str | None], list[Matrix]] = defaultdict(list)
    dots, glowing = [], []
    for index in sorted(range(len(routes)), key=lambda i: (i == single, i not in dimmed)):
        colour, (width, size) = theme.route_colour(index), _CROWDED if len(names) > 120 else _USUAL
        if index == single:
            width, size = _SINGLED
        elif single is not None or index in dimmed:
            colour, (width, size) = theme.FADED, _FADED
        vehicle = vehicles[index] if vehicles else ""
        course = courses.course(layout, routes[index], (shapes or {}).get(index))
        alike[colour, width, dashes.get(vehicle)].append(course)
        glowing += [course] * (index in electric and colour != theme.FADED)
        dots += [
            (leg.destination, colour, size, _visit(instance, index, vehicle, order, leg), index + 1)
            for order, leg in enumerate(routes[index][:-1], 1)
        ]
    traces = [canvas.line(glowing, _GLOW)] if glowing else []
    for (colour, width, dash), lines in alike.items():
        style = {"color": colour, "width": width} | ({"dash": dash} if dash else {})
        traces.append(canvas.line(lines, style))
    if dots:  # Where every customer opens as a depot, there is no route.
        stops, colours, sizes, hover, numbers = map(list, zip(*dots, strict=True))
        traces.append(_dots(canvas, stops, colours, sizes, hover) | {"customdata": numbers})
    # A closed candidate that takes a delivery is drawn as the customer that it is.
    sites = [i for i in instance.depots if not (i in closed and instance.stops[i].also_a_customer)]
    notes = {i: depot_note(instance, i, routes, closed) for i in sites}
    traces += depot_marks(canvas, notes, closed)
    named = {i: names[i] for i in sites if i not in closed}
    if single is not None:
        order = enumerate((leg.destination for leg in routes[single][:-1][:100]), 1)
        # A city's route keeps to a few blocks, which leaves no room for names.
        named |= {i: str(n) if instance.speed_zones else f"{n}. {names[i]}" for n, i in order}
    elif len(names) <= _MOST_LABELS:
        named |= dict(enumerate(names))
    key = [depot_key(canvas, "Open depot", True)] * bool(instance.candidates)
    key += [depot_key(canvas, "Not opened", False)] * bool(closed.intersection(sites))
    one_electric = sum(kind.electric for kind in instance.vehicles) == 1
    for name, count in sorted(Counter(vehicles).items()):
        line = {"color": theme.INK} | (
            {"width": 1.6, "dash": dashes[name]} if dashes else {"width": 0}
        )
        glows = instance.vehicle(name).electric and one_electric
        key.append(canvas.key(f"{count} × {name}", mode="lines", line=_GLOW if glows else line))
    key += [canvas.key("Electric", mode="lines", line=_GLOW)] * bool(
        electric and not (vehicles and one_electric)
    )
    return canvas.figure([*traces, *canvas.names(named)], instance.fingerprint, key)


def _canvas(
    instance: Instance, layout: Layout, tiles: bool, towns: bool, named: bool = True
) -> Canvas:
    zones = areas.areas(instance, layout.kind != "schematic", named)
    return Canvas(layout, tiles, towns, zones, areas.credit(instance))


def _points(
    canvas: Canvas,
    names: Sequence[str],
    notes: Sequence[Sequence[str]],
    depots: Collection[int],
    candidates: Collection[int],
    flagged: Collection[int],
) -> Figure:
    def hover(i: int, *role: str) -> str:
        return "<br>".join([f"<b>{plain(names[i])}</b>", *role, *map(plain, notes[i])])

    sound = [i for i in range(len(names)) if i not in depots and i not in flagged]
    traces = [
        _dots(canvas, stops, colour, size if len(stops) < 500 else 5, [hover(i) for i in stops])
        for stops, colour, size in ((sound, theme.ACCENT, 8), (list(flagged), theme.WARNING, 13))
    ]
    roles = {i: hover(i, "Candidate depot" if i in candidates else "Depot") for i in depots}
    traces += depot_marks(canvas, roles, candidates, theme.INK)
    named = [i for i in depots if i not in candidates or len(depots) <= _MOST_LABELS]
    named += [*list(flagged)[:_MOST_LABELS], *(sound if len(names) <= _MOST_LABELS else ())]
    key = []
    if candidates:
        key += [depot_key(canvas, "Depot", True)] * (len(depots) > len(candidates))
        key.append(depot_key(canvas, "Candidate depot", False, theme.INK))
        dot = {"color": theme.ACCENT, "size": 7}
        key += [canvas.key("Customer", mode="markers", marker=dot)] * bool(sound)
    traces += canvas.names({i: names[i] for i in named})
    return canvas.figure(traces, f"{canvas.layout.x.sum()} {canvas.layout.y.sum()}", key)


def _dots(canvas: Canvas, stops: list[int], colour: Any, size: Any, hover: list[str]) -> Trace:
    rim = {} if canvas.tiles else {"line": {"color": theme.PAPER, "width": 1}}
    return canvas.marks(stops, {"color": colour, "size": size, **rim}, hover)


def _visit(instance: Instance, route: int, vehicle: str, order: int, leg: Leg) -> str:
    stop = instance.stops[leg.destination]
    lines = [
        f"{route_name(route, vehicle)}, stop {order}, "
        f"arrives {clock(leg.arrive_s, instance.clock_times)}",
        _described(stop, instance.clock_times),
    ]
    if stop.also_a_customer:
        lines += ["Candidate depot, not opened", *depot_terms(instance, leg.destination)]
    return "<br>".join([f"<b>{plain(stop.name)}</b>", *map(plain, lines)])


def _described(stop: Stop, clock_times: bool) -> str:
    opens, load = clock(stop.ready_s, clock_times), f"{stop.demand_kg:,.0f} kg"
    if stop.due_s < np.inf:
        return f"{load}, open {opens}–{clock(stop.due_s, clock_times)}"
    return f"{load}, open from {opens}" if stop.ready_s else load
