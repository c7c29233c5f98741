"""Puts names on a map so that they hide neither each other nor a stop.

Positions are in pixels of the smallest map that the dashboard draws, from its centre.
"""

from collections.abc import Sequence

import numpy as np

from instances.model import Matrix

HALF_MAP = 165
_LETTER, _LINE, DOT = 5.8, 12, 5
SIDES = {
    "top center": (0, 1),
    "bottom center": (0, -1),
    "middle right": (1, 0),
    "middle left": (-1, 0),
}
_MOST_TOWNS = 16
_BETWEEN_TOWNS = (100, 40)


def sides(points: Matrix, names: Sequence[str]) -> list[str | None]:
    """The side of its point on which each name goes; None for a name that has no room."""
    boxes = [(point, np.array([DOT, DOT]) / 2) for point in points]
    chosen: list[str | None] = []
    for point, name in zip(points, names, strict=True):
        half, found = _half_size(name), None
        for side, direction in SIDES.items():
            centre = point + direction * (half + DOT)
            inside = (abs(centre) + half < HALF_MAP).all()
            if inside and not any((abs(centre - at) < half + size).all() for at, size in boxes):
                boxes.append((centre, half))
                found = side
                break
        chosen.append(found)
    return chosen


def landmarks(towns: Matrix, names: Sequence[str], stops: Matrix) -> list[int]:
    """Which of `towns`, the largest first, to name for bearings."""
    chosen: list[int] = []
    for i in np.flatnonzero((abs(towns) < HALF_MAP - _LINE).all(axis=1)).tolist():
        half = _half_size(names[i])
        hides = (abs(stops - towns[i]) < half + DOT).all(axis=1).any()
        cut_off = abs(towns[i, 0]) + half[0] > HALF_MAP
        crowds = (abs(towns[chosen] - towns[i]) < _BETWEEN_TOWNS).all(axis=1).any()
        if not (hides or crowds or cut_off) and len(chosen) < _MOST_TOWNS:
            chosen.append(i)
    return chosen


def _half_size(name: str) -> Matrix:
    return np.array([_LETTER * len(name), _LINE]) / 2
