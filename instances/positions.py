"""Where to draw each stop.

PRPLIB names its towns but gives no coordinates. Scaling its distances gives their shape;
the names that the gazetteer knows then pin that shape to the map.
"""

import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from instances import gazetteer
from instances.embedding import plane, scaling
from instances.model import Instance, Matrix
from instances.roads.straight import EARTH_RADIUS_M, lat_lon, on_globe

Points = NDArray[np.complex128]
"""Metres east and north, as complex numbers: turning and scaling them is one product."""

_LANDMARKS = 400
_TRIALS = 300
_NEAR_M = 15_000
"""Roads round estuaries and hills bend the scaled shape by about this much."""
_ROAD_TO_CROW = (0.45, 1.1)
_NEIGHBOURS = 4
_METRES_PER_DEGREE = EARTH_RADIUS_M * math.pi / 180
_MERIDIAN = -2.0


class Layout(NamedTuple):
    """Longitude and latitude, or else, when `kind` is "schematic", points on a plane."""

    x: Matrix
    y: Matrix
    kind: Literal["given", "estimated", "schematic"]
    note: str


def layout(instance: Instance) -> Layout:
    stops = instance.stops
    if instance.speed_zones:
        x, y = np.array([stop.xy for stop in stops], dtype=np.float64).T
        return Layout(x, y, "schematic", "A grid city, drawn to scale.")
    if on_globe(stops):
        lat, lon = lat_lon(stops).T
        return Layout(lon, lat, "given", "Stops are at their given coordinates.")
    if all(stop.xy is not None for stop in stops):
        x, y = plane(instance).T
        return Layout(x, y, "schematic", "Schematic: the file's coordinates are on a plane.")
    shape = scaling(instance.metres, _LANDMARKS)
    if placed := _on_map(shape.view(np.complex128)[:, 0], [stop.name for stop in stops]):
        points, matched = placed
        note = f"Positions are estimated: {matched} of {len(stops)} names match UK towns (GeoNames)"
        rest = "." if matched == len(stops) else ", and the distances place the rest."
        lat = points.imag / _METRES_PER_DEGREE
        lon = points.real / _METRES_PER_DEGREE / np.cos(np.radians(lat)) + _MERIDIAN
        return Layout(lon, lat, "estimated", note + rest)
    x, y = shape.T / 1000
    return Layout(x, y, "schematic", "Schematic: stops are laid out to fit their distances.")


def _on_map(shape: Points, names: list[str]) -> tuple[Points, int] | None:
    """Each stop's place, and how many were found by name. None if the names fit no map."""
    pairs = [(stop, town) for stop, name in enumerate(names) for town in gazetteer.named(name)]
    owners = np.array([stop for stop, _ in pairs], dtype=int)
    known = len(set(owners.tolist()))
    if known < 3:
        return None
    lat, lon = np.array([(town.lat, town.lon) for _, town in pairs]).T
    towns = _METRES_PER_DEGREE * ((lon - _MERIDIAN) * np.cos(np.radians(lat)) + 1j * lat)
    points = _aligned(shape, owners, towns)
    if points is None:
        return None
    anchors = _nearest_namesakes(points, owners, towns, _NEAR_M)
    if len(anchors) < max(3, known / 2):
        return None
    # Nearby stops share their error, so the matched ones show how to correct the others.
    for reach in (2 * _NEAR_M, None):
        stops, errors = owners[anchors], towns[anchors] - points[owners[anchors]]
        gaps = np.abs(points[:, None] - points[stops])
        nearest = np.argsort(gaps, axis=1)[:, :_NEIGHBOURS]
        weights = 1 / (np.take_along_axis(gaps, nearest, axis=1) + 1000) ** 2
        corrected = points + (weights * errors[nearest]).sum(axis=1) / weights.sum(axis=1)
        corrected[stops] = towns[anchors]
        if reach:
            anchors = _nearest_namesakes(corrected, owners, towns, reach)
    return corrected, len(anchors)


def _aligned(shape: Points, owners: np.ndarray, towns: Points) -> Points | None:
    """`shape` moved, turned, scaled and perhaps mirrored onto the towns that agree on it.

    A name can be shared or mistaken, so pairs of towns each propose a fit (RANSAC).
    """
    first, second = np.random.default_rng(0).integers(len(owners), size=(2, _TRIALS))
    apart = np.abs(shape[owners[first]] - shape[owners[second]]) > 1.0
    first, second = first[apart], second[apart]
    best, best_score = None, 0.0
    for points in (shape, shape.conj()):
        own = points[owners]
        turn = (towns[first] - towns[second]) / (own[first] - own[second])
        misses = np.abs(turn[:, None] * (own - own[first, None]) + towns[first, None] - towns)
        plausible = (np.abs(turn) > _ROAD_TO_CROW[0]) & (np.abs(turn) < _ROAD_TO_CROW[1])
        scores = plausible * np.maximum(1 - (misses / _NEAR_M) ** 2, 0).sum(axis=1)
        if scores.max(initial=0.0) > best_score:
            best_score, agree = scores.max(), misses[scores.argmax()] < _NEAR_M
            source, target = own[agree] - own[agree].mean(), towns[agree] - towns[agree].mean()
            fit = np.vdot(source, target) / np.vdot(source, source)
            best = fit * (points - own[agree].mean()) + towns[agree].mean()
    return best


def _nearest_namesakes(
    points: Points, owners: np.ndarray, towns: Points, reach: float
) -> np.ndarray:
    """For each stop, the index of the nearest town of its name, if one is within `reach`."""
    misses = np.abs(points[owners] - towns)
    order = np.argsort(misses, kind="stable")
    order = order[misses[order] < reach]
    return order[np.unique(owners[order], return_index=True)[1]]
