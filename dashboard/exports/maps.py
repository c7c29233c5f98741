"""The maps in the report and the driver sheets, worked out in pixels."""

from collections.abc import Sequence
from itertools import starmap
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dashboard import theme
from dashboard.exports.dossier import Dossier
from dashboard.figures import areas, courses
from dashboard.figures.outlines import mercator, outline
from instances.model import Matrix
from instances.positions import Layout
from solvers.breakdown import open_depots
from solvers.itinerary import drive

_LEAST_DEGREES = 0.02
_MOST_NAMES = 25
_MOST_LETTERS, _LETTER_WIDTH, _LINE_HEIGHT = 26, 6.2, 13


class Pin(NamedTuple):
    x: float
    y: float
    name: str
    colour: str
    number: int
    """Its place in its route; 0 for a depot."""


class Line(NamedTuple):
    path: str
    colour: str
    dash: str
    glow: str | None
    """The colour around an electric route."""


class Zone(NamedTuple):
    path: str
    area: areas.Area
    label_at: list[float] | None


class Map(NamedTuple):
    width: int
    height: int
    land: str | None
    """An SVG path; None for a schematic layout."""
    lakes: str | None
    zones: list[Zone]
    lines: list[Line]
    closed: list[Pin]
    """The candidates that stay closed."""
    pins: list[Pin]
    named: list[Pin]
    """The pins that have room for their names, depots first."""
    credit: str
    dashes: dict[str, str]
    """The pattern of each vehicle type that is drawn, in a mixed fleet."""


def route_map(
    dossier: Dossier, layout: Layout, routes: Sequence[int], width: int, height: int
) -> Map:
    """A map that fits the chosen plan's routes at the positions `routes`.

    One of all the routes also shows every depot, and the whole of a city.
    """
    instance, plan = dossier.instance, dossier.plan
    on_globe, stops = layout.kind != "schematic", instance.stops

    def projected(x: ArrayLike, y: ArrayLike) -> Matrix:
        east, north = np.asarray(x, float), np.asarray(y, float)
        if on_globe:  # Stops on both sides of the 180th meridian stay next to each other.
            east, north = layout.x[0] + (east - layout.x[0] + 180) % 360 - 180, mercator(north)
        return np.column_stack([east, north])

    at, drawn = projected(layout.x, layout.y), {i: plan.routes[i] for i in routes}
    paths = {
        i: projected(*courses.course(layout, drive(instance, route), dossier.shapes.get(i)).T)
        for i, route in drawn.items()
    }
    whole, zones = len(drawn) == len(plan.routes), areas.areas(instance, on_globe)
    homes = open_depots(instance, plan) if whole else sorted({r.depot for r in drawn.values()})
    idle = [i for i in instance.candidates if whole and not stops[i].also_a_customer]
    closed = [i for i in idle if i not in homes]
    frames = [zone.rings[0] for zone in zones if whole and zone.corner]
    seen = np.concatenate([*paths.values(), *frames, at[[*homes, *closed]]])
    size = np.array([width, height])
    centre = (seen.min(axis=0) + seen.max(axis=0)) / 2
    scale = (
        (0.94 if frames else 0.84) * size / np.maximum(np.ptp(seen, axis=0), _LEAST_DEGREES)
    ).min()

    def pixels(points: Matrix) -> Matrix:
        return np.round((points - centre) * [scale, -scale] + size / 2, 1)

    # The box overshoots the frame, so that the outlines' cut edges stay out of sight.
    box = (*(centre - 0.52 * size / scale).tolist(), *(centre + 0.52 * size / scale).tolist())
    land = _path(pixels(outline("land", *box).T), "Z") if on_globe else None
    lakes = _path(pixels(outline("lakes", *box).T), "Z") if on_globe else None
    visits = [
        (stop, theme.route_colour(i), number)
        for i, route in drawn.items()
        for number, stop in enumerate(route.stops, 1)
    ]
    visits += [(depot, theme.INK, 0) for depot in homes]

    def pin(stop: int, colour: str, number: int) -> Pin:
        x, y = pixels(at[stop]).tolist()
        return Pin(x, y, stops[stop].name, colour, number)

    def zone(area: areas.Area) -> Zone:
        path = _path(pixels(projected(*areas.joined(area.rings).T)), "Z")
        return Zone(path, area, pixels(np.array(area.corner)).tolist() if area.corner else None)

    pins, types = list(starmap(pin, visits)), [route.vehicle for route in drawn.values()]
    dashes = {
        name: dash.replace("solid", "none")
        for name, dash in courses.dashes(instance, types).items()
        if name in types and whole and len(instance.vehicles) > 1
    }
    lines = [
        Line(
            _path(pixels(path), ""),
            theme.route_colour(i),
            dashes.get(name, "none"),
            courses.ELECTRIC if instance.vehicle(name).electric else None,
        )
        for (i, path), name in zip(paths.items(), types, strict=True)
    ]
    credit = {
        "given": "Natural Earth",
        "estimated": "Positions estimated · Natural Earth, GeoNames",
    }
    words = areas.credit(instance) * whole or credit.get(
        layout.kind, "Grid city" if instance.speed_zones else "Schematic, not a map"
    )
    ground, hollow = (land, lakes, list(map(zone, zones))), [pin(i, theme.MUTED, 0) for i in closed]
    return Map(width, height, *ground, lines, hollow, pins, _named(pins), words, dashes)


def _named(pins: list[Pin]) -> list[Pin]:
    def half_width(pin: Pin) -> float:
        return _LETTER_WIDTH * min(len(pin.name), _MOST_LETTERS) / 2

    named = [pin for pin in pins if not pin.number]
    for pin in pins if len(pins) <= _MOST_NAMES else ():
        level = (other for other in named if abs(pin.y - other.y) < _LINE_HEIGHT)
        if all(abs(pin.x - other.x) > half_width(pin) + half_width(other) for other in level):
            named.append(pin)
    return named


def _path(points: Matrix, ending: str) -> str:
    """SVG path data for `points`, in which NaN parts one line from the next."""
    steps = " ".join("|" if x != x else f"{x:g},{y:g}" for x, y in points.tolist())
    return "".join(f"M{line.strip()}{ending}" for line in steps.split("|") if line.strip())
