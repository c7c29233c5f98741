"""Which legs enter an instance's fee zone, and how much of each lies inside it.

A leg is the straight line between its stops, and the zone's edge is part of the zone. On the
globe a circle is drawn by distance from its centre, and a polygon by longitude and latitude.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from instances.fee_zone.shapes import Circle, Flags, Polygons
from instances.model import Instance, Matrix
from instances.roads.straight import EARTH_RADIUS_M, on_globe
from instances.wording import amount, listed
from instances.zones import FeeZone, Point

MOST_CORNERS = 20_000
_LARGEST = 1e12
_WIDEST_ON_GLOBE_M = 5_000_000
_CIRCLE_CORNERS = 120


class _Flat(NamedTuple):
    """The zone and the stops on one plane."""

    shape: Circle | Polygons
    points: Matrix
    inside: Flags


_flats: WeakKeyDictionary[Instance, _Flat] = WeakKeyDictionary()


def holds(instance: Instance) -> Flags:
    """Whether each stop is inside."""
    return _flat(instance).inside if instance.fee_zone else np.zeros(len(instance.stops), np.bool_)


def enters(instance: Instance, i: int, j: int) -> bool:
    if not instance.fee_zone:
        return False
    shape, points, inside = _flat(instance)
    i, j = sorted((i, j))
    return bool(inside[i] or inside[j] or shape.crossed(points[:, i], points[:, j : j + 1])[0])


def entering(instance: Instance) -> Flags:
    """`enters` for every leg."""
    inside = holds(instance)
    matrix = inside[:, None] | inside
    if instance.fee_zone:
        shape, points, _ = _flat(instance)
        outside = np.flatnonzero(~inside)
        points = points.take(outside, 1)
        for k, i in enumerate(outside[:-1]):
            crossed = outside[k + 1 :][shape.crossed(points[:, k], points[:, k + 1 :])]
            matrix[i, crossed] = matrix[crossed, i] = True
    return matrix


def inside_share(instance: Instance, i: int, j: int) -> float:
    """From 0 to 1. It is 0 for a leg that does not enter."""
    if not enters(instance, i, j):
        return 0.0
    shape, points, _ = _flat(instance)
    start, end = points[:, min(i, j)], points[:, max(i, j)]
    return shape.share(start, end) if math.dist(start, end) > _LARGEST**-2 else 1.0


def outline(instance: Instance) -> list[list[Point]]:
    """Closed rings in the zone's own coordinates. Holes run clockwise, and the others not."""
    if not (zone := instance.fee_zone):
        return []
    if zone.centre is None or zone.radius_m is None:
        return [_closed(ring, k == 0) for rings in zone.polygons for k, ring in enumerate(rings)]
    angles = np.linspace(0, math.tau, _CIRCLE_CORNERS, endpoint=False)
    east, north = np.cos(angles), np.sin(angles)
    if on_globe(instance.stops):
        lat, arc = math.radians(zone.centre[1]), zone.radius_m / EARTH_RADIUS_M
        sines = math.sin(lat) * math.cos(arc) + math.cos(lat) * math.sin(arc) * north
        turns = np.arctan2(
            east * math.sin(arc) * math.cos(lat), math.cos(arc) - math.sin(lat) * sines
        )
        x, y = zone.centre[0] + np.degrees(turns), np.degrees(np.arcsin(sines.clip(-1, 1)))
    else:
        x, y = zone.centre[0] + zone.radius_m * east, zone.centre[1] + zone.radius_m * north
    return [_closed(tuple(zip(x.tolist(), y.tolist(), strict=True)), True)]


def is_astray(instance: Instance) -> bool:
    """Whether the zone lies wholly to one side of the stops, so that no leg can enter it."""
    if not instance.fee_zone:
        return False
    globe = on_globe(instance.stops)
    stops = np.array([(stop.lon, stop.lat) if globe else stop.xy for stop in instance.stops])
    zone = np.concatenate(outline(instance))
    apart = (zone.max(axis=0) < stops.min(axis=0)) | (zone.min(axis=0) > stops.max(axis=0))
    return bool(apart.any()) and not holds(instance).any()


def faults(instance: Instance) -> Iterator[str]:
    """What is wrong with the zone, if there is one."""
    if not (zone := instance.fee_zone):
        return
    globe = on_globe(instance.stops)
    if not globe and any(stop.xy is None for stop in instance.stops):
        field = "lat" if any(stop.lat is not None for stop in instance.stops) else "xy"
        names = [stop.name for stop in instance.stops if getattr(stop, field) is None]
        yield (
            "a fee zone needs a latitude and a longitude for every stop, or else an xy for each. "
            f"Add them for {listed(names)}."
        )
        return
    yield from zone_faults(zone, globe)


def zone_faults(zone: FeeZone, globe: bool) -> Iterator[str]:
    if not 0 <= zone.fee <= _LARGEST:
        yield f"the zone's fee must be from 0 to {_LARGEST:g}, not {amount(zone.fee)}."
    if not zone.name.strip():
        yield "the fee zone's name is empty."
    circular = zone.centre is not None or zone.radius_m is not None
    if circular == bool(zone.polygons) or (zone.centre is None) != (zone.radius_m is None):
        yield "a fee zone needs either a centre and a radius, or polygons."
        return
    widest = _WIDEST_ON_GLOBE_M if globe else _LARGEST
    if zone.radius_m is not None and not zone.radius_m > 0:
        yield f"the zone's radius must be above 0, not {amount(zone.radius_m)} m."
    elif zone.radius_m is not None and zone.radius_m > widest:
        yield (
            f"the zone's radius must be above 0 and at most {amount(widest / 1000)} km, "
            f"not {amount(zone.radius_m / 1000)} km."
        )
    points = [point for rings in zone.polygons for ring in rings for point in ring]
    if len(points) > MOST_CORNERS:
        yield f"the zone has {len(points):,} corners. Simplify it to at most {MOST_CORNERS:,}."
        return
    east, north = (180, 90) if globe else (_LARGEST, _LARGEST)
    for x, y in [zone.centre] if zone.centre else points:
        if not (abs(x) <= east and abs(y) <= north):
            what = "no longitude and latitude in degrees" if globe else "too far out to be real"
            yield f"the zone's point ({amount(x)}, {amount(y)}) is {what}."
            return
    for number, rings in enumerate(zone.polygons, 1):
        if not rings or any(len(set(ring)) < 3 for ring in rings):
            yield f"each ring of the zone's polygon {number} needs three or more different corners."
            return


def _closed(ring: tuple[Point, ...], anticlockwise: bool) -> list[Point]:
    points = list(ring) if ring[0] == ring[-1] else [*ring, ring[0]]
    x, y = (np.array(points) - ring[0]).T
    return points if (x[:-1] @ y[1:] > x[1:] @ y[:-1]) == anticlockwise else points[::-1]


def _flat(instance: Instance) -> _Flat:
    if instance in _flats:
        return _flats[instance]
    zone, globe = instance.fee_zone or FeeZone(), on_globe(instance.stops)
    places = [(stop.lon, stop.lat) if globe else stop.xy for stop in instance.stops]
    points = np.array(places, dtype=np.float64).T.copy()
    shape: Circle | Polygons
    if zone.centre is not None and zone.radius_m is not None:
        shape = Circle(zone.radius_m)
        points = _about(zone.centre, points) if globe else points - np.array(zone.centre)[:, None]
    else:
        shape = Polygons([[np.array(ring, float).T for ring in rings] for rings in zone.polygons])
    _flats[instance] = _Flat(shape, points, shape.holds(points))
    return _flats[instance]


def _about(centre: Point, degrees: Matrix) -> Matrix:
    """Metres east and north, true in distance and bearing from `centre`."""
    turn, lat = np.radians(degrees[0] - centre[0]), np.radians(degrees[1])
    sine, cosine = math.sin(math.radians(centre[1])), math.cos(math.radians(centre[1]))
    east = np.cos(lat) * np.sin(turn)
    north = cosine * np.sin(lat) - sine * np.cos(lat) * np.cos(turn)
    arc = np.arctan2(
        np.hypot(east, north), sine * np.sin(lat) + cosine * np.cos(lat) * np.cos(turn)
    )
    bearing = np.arctan2(north, east)
    return np.asarray(EARTH_RADIUS_M * arc * np.array([np.cos(bearing), np.sin(bearing)]))
