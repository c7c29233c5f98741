"""Says which zone a point or a street of a city lies in."""

import random
from collections.abc import Iterator, Sequence
from itertools import pairwise

from instances.wording import amount
from instances.zones import Point, SpeedZone


def holds(zone: SpeedZone, point: Point) -> bool:
    return zone.west <= point[0] <= zone.east and zone.south <= point[1] <= zone.north


def zone_of(zones: Sequence[SpeedZone], point: Point) -> int:
    """The position of the innermost zone that holds `point`, edges included."""
    for index, zone in enumerate(zones):
        if holds(zone, point):
            return index
    raise ValueError(f"{point_words(point)} is outside the city")


def zone_metres(zones: Sequence[SpeedZone], points: Sequence[Point]) -> list[float]:
    """The metres at each zone's speed of the path through `points`.

    A street along an edge counts for its faster side. Raises `ValueError` if a piece is diagonal
    or leaves the city.
    """
    for point in points:
        zone_of(zones, point)
    metres = [0.0] * len(zones)
    for start, end in pairwise(points):
        if start[0] != end[0] and start[1] != end[1]:
            raise ValueError(
                f"the street from {point_words(start)} to {point_words(end)} is diagonal"
            )
        for zone, length in _stretches(zones, start, end):
            metres[zone] += length
    return metres


def in_order(zones: Sequence[SpeedZone], points: Sequence[Point]) -> Iterator[tuple[int, float]]:
    """The zone and the metres of each part of a sound path, as they are driven."""
    for start, end in pairwise(points):
        yield from list(_stretches(zones, start, end))[:: 1 if start < end else -1]


def point_in(zones: Sequence[SpeedZone], index: int, draw: random.Random) -> Point:
    """A random point of one zone, outside those within it, and mostly in whole metres."""
    zone = zones[index]
    blocks = [(zone.west, zone.south, zone.east, zone.north)]
    if index:
        inner = zones[index - 1]
        blocks = [
            (zone.west, zone.south, zone.east, inner.south),
            (zone.west, inner.north, zone.east, zone.north),
            (zone.west, inner.south, inner.west, inner.north),
            (inner.east, inner.south, zone.east, inner.north),
        ]
    areas = [(east - west) * (north - south) for west, south, east, north in blocks]
    [(west, south, east, north)] = draw.choices(blocks, areas)
    x, y = draw.uniform(west, east), draw.uniform(south, north)
    whole = float(round(x)), float(round(y))
    return whole if holds(zone, whole) and zone_of(zones, whole) == index else (x, y)


def point_words(point: Point) -> str:
    return f"({amount(point[0])}; {amount(point[1])})"


def _stretches(zones: Sequence[SpeedZone], start: Point, end: Point) -> Iterator[tuple[int, float]]:
    """The zone and the length of each part of a straight street."""
    axis = int(start[0] == end[0])
    spans = [((zone.west, zone.east), (zone.south, zone.north)) for zone in zones]
    (low, high), line = sorted((start[axis], end[axis])), start[1 - axis]
    cuts = {low, high, *(edge for span in spans for edge in span[axis] if low < edge < high)}
    for near, far in pairwise(sorted(cuts)):
        beside = [
            (index, *span[1 - axis])
            for index, span in enumerate(spans)
            if span[axis][0] <= near and far <= span[axis][1]
        ]
        sides = [index for index, first, last in beside if first <= line < last][:1]
        sides += [index for index, first, last in beside if first < line <= last][:1]
        yield max(sides, key=lambda index: (zones[index].speed_kmh, index)), far - near
