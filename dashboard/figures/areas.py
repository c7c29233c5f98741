"""Zones as maps show them: a city's speed zones, and the zone with a fee."""

from typing import NamedTuple

import numpy as np

from instances.model import Instance, Matrix
from instances.roads.straight import EARTH_RADIUS_M
from instances.wording import money
from instances.zones import FeeZone, SpeedZone

_SPEED, _FEE = "102,133,170", "213,94,0"


class Area(NamedTuple):
    label: str
    rings: list[Matrix]
    """Closed, and in the layout's coordinates. A hole winds against the ring around it."""
    fill: str
    edge: str
    corner: tuple[float, float] | None = None
    """Where its label starts; None if that belongs in the legend."""


def areas(instance: Instance, on_globe: bool, named: bool = True) -> list[Area]:
    """The outermost first. Their washes add up, so a city is darkest at its centre.

    Unless `named`, a speed zone is labelled with its speed alone.
    """
    found = [_speed_area(zone, named) for zone in reversed(instance.speed_zones)]
    if instance.fee_zone:
        found.append(fee_area(instance.fee_zone, on_globe, instance.prices.currency))
    return found


def fee_area(zone: FeeZone, on_globe: bool, currency: str) -> Area:
    rings = [
        _wound(np.array([*ring, ring[0]]), clockwise=index > 0)
        for polygon in zone.polygons
        for index, ring in enumerate(polygon)
    ]
    if zone.centre and zone.radius_m:
        turn = np.linspace(0, 2 * np.pi, 97)
        offsets = zone.radius_m * np.column_stack([np.cos(turn), np.sin(turn)])
        if on_globe:
            offsets = np.degrees(offsets / EARTH_RADIUS_M) / [np.cos(np.radians(zone.centre[1])), 1]
        rings.append(offsets + zone.centre)
    label = f"{zone.name}, {money(zone.fee, currency)}"
    return Area(label, rings, f"rgba({_FEE},0.1)", f"rgba({_FEE},0.7)")


def joined(rings: list[Matrix]) -> Matrix:
    """Points as rows, with NaN after each ring."""
    return np.concatenate([part for ring in rings for part in (ring, np.full((1, 2), np.nan))])


def filled(rings: list[Matrix]) -> Matrix:
    """One outline that goes back to its start after each ring, so that holes stay open."""
    return np.concatenate([part for ring in rings for part in (ring, rings[0][:1])])


def credit(instance: Instance) -> str:
    """What a city's map says in its corner; empty for any other."""
    if not instance.speed_zones:
        return ""
    city = instance.speed_zones[-1]
    return f"{(city.east - city.west) / 1000:.3g} × {(city.north - city.south) / 1000:.3g} km"


def _speed_area(zone: SpeedZone, named: bool) -> Area:
    west, south, east, north = zone.west, zone.south, zone.east, zone.north
    ring = np.array([(west, south), (east, south), (east, north), (west, north), (west, south)])
    label = f"{zone.name} " * named + f"{zone.speed_kmh:g} km/h"
    return Area(label, [ring], f"rgba({_SPEED},0.09)", f"rgba({_SPEED},0.5)", (west, north))


def _wound(ring: Matrix, clockwise: bool) -> Matrix:
    x, y = ring.T
    return ring[::-1] if (x[:-1] @ y[1:] < x[1:] @ y[:-1]) != clockwise else ring
