"""Areas of the map that bear on a route: a city's speed zones, and a zone with an entry fee."""

from dataclasses import dataclass

Point = tuple[float, float]
PATH_RULES = ("exact", "three", "shortest")


@dataclass(frozen=True)
class SpeedZone:
    """A rectangle of a grid city, in metres on the stops' plane, with one fixed speed.

    A street along an edge has the faster of the speeds on its two sides.
    """

    name: str
    speed_kmh: float
    west: float
    south: float
    east: float
    north: float


@dataclass(frozen=True)
class FeeZone:
    """A circle or a polygon. A route that enters it pays `fee` once, unless it is electric.

    A point is a longitude and a latitude, or an `xy` in metres where the stops are on a plane.
    A leg is taken to be the straight line between its stops.
    """

    fee: float = 0.0
    name: str = "Zone"
    centre: Point | None = None
    radius_m: float | None = None
    polygons: tuple[tuple[tuple[Point, ...], ...], ...] = ()
    """As in a GeoJSON MultiPolygon: each is an outer ring, and then its holes."""
