"""Where straight legs meet a circle or polygons on a plane. The edge belongs to the shape.

A leg is always worked out from its lower-numbered stop, by one formula, so that a whole matrix
and a single leg round alike.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from instances.model import Matrix

Flags = NDArray[np.bool_]

_CELLS = 200_000
"""How many pairs of a point and an edge are held at once."""
_MARGIN = 1e-6
"""In radians: far more than an angle's rounding."""


class Circle:
    """About the origin. Points are a row of x and a row of y."""

    def __init__(self, radius: float) -> None:
        self._square = radius * radius

    def holds(self, points: Matrix) -> Flags:
        return np.asarray(points[0] * points[0] + points[1] * points[1] <= self._square)

    def crossed(self, start: Matrix, ends: Matrix) -> Flags:
        """Whether the legs from `start` to `ends`, which are all outside, meet it."""
        x, y = start
        dx, dy = ends[0] - x, ends[1] - y
        along, length, aside = -(x * dx + y * dy), dx * dx + dy * dy, x * dy - y * dx
        return np.asarray((along > 0) & (along < length) & (aside * aside <= self._square * length))

    def share(self, start: Matrix, end: Matrix) -> float:
        """How much of a leg of some length lies inside."""
        (x, y), (dx, dy) = start.tolist(), (end - start).tolist()
        length, aside = dx * dx + dy * dy, x * dy - y * dx
        half = math.sqrt(max(self._square * length - aside * aside, 0.0))
        along = -(x * dx + y * dy)
        return float(max(min(along + half, length) - max(along - half, 0.0), 0.0) / length)


class Polygons:
    """Each is a list of rings: the outer one, and its holes. They may overlap."""

    def __init__(self, polygons: Sequence[Sequence[Matrix]]) -> None:
        edges = [
            np.hstack([np.vstack([ring, np.roll(ring, -1, axis=1)]) for ring in rings])
            for rings in polygons
        ]
        self._firsts = np.cumsum([0, *(each.shape[1] for each in edges[:-1])])
        self._edges = np.hstack(edges)
        """Rows of x and y at one end, and of x and y at the other."""

    def holds(self, points: Matrix) -> Flags:
        ax, ay, bx, by = self._edges
        found, step = [], max(1, _CELLS // len(ax))
        for first in range(0, points.shape[1], step):
            x, y = points[:, first : first + step, None]
            side = (bx - ax) * (y - ay) - (by - ay) * (x - ax)
            to_the_right = ((ay > y) != (by > y)) & ((side > 0) == (by > ay))
            within = np.logical_xor.reduceat(to_the_right, self._firsts, axis=1)
            on_edge = (side == 0) & ((ax - x) * (bx - x) <= 0) & ((ay - y) * (by - y) <= 0)
            found.append(within.any(axis=1) | on_edge.any(axis=1))
        return np.concatenate(found)

    def crossed(self, start: Matrix, ends: Matrix) -> Flags:
        """Tries a leg only against the edges that lie in its direction from `start`."""
        count = ends.shape[1]
        bearings = np.arctan2(ends[1] - start[1], ends[0] - start[0])
        order = np.argsort(bearings)
        around = np.concatenate([bearings[order] + turn * math.tau for turn in (-1, 0, 1)])
        one, other = np.arctan2(self._edges[1::2] - start[1], self._edges[::2] - start[0])
        sweep = (other - one + math.pi) % math.tau - math.pi
        half = np.where(abs(sweep) < math.pi - _MARGIN, abs(sweep) / 2, math.pi) + _MARGIN
        firsts = np.searchsorted(around, one + sweep / 2 - half)
        sizes = np.searchsorted(around, one + sweep / 2 + half) - firsts
        edges = np.repeat(np.arange(len(sizes)), sizes)
        legs = order[(np.arange(len(edges)) + (firsts + sizes - sizes.cumsum())[edges]) % count]
        crossed = np.zeros(count, dtype=np.bool_)
        crossed[legs[_meet(start, ends.take(legs, 1), self._edges.take(edges, 1))]] = True
        return crossed

    def share(self, start: Matrix, end: Matrix) -> float:
        ax, ay, bx, by = self._edges[:, _meet(start, end, self._edges)]
        dx, dy = end - start
        slant = dx * (by - ay) - dy * (bx - ax)
        reach = (ax - start[0]) * (by - ay) - (ay - start[1]) * (bx - ax)
        cuts = np.unique([0.0, 1.0, *(reach[slant != 0] / slant[slant != 0]).clip(0, 1)])
        middles = np.array([start + (a + b) / 2 * (end - start) for a, b in pairwise(cuts)])
        return min(float(np.diff(cuts)[self.holds(middles.T)].sum()), 1.0)


def _meet(start: Matrix, ends: Matrix, edges: Matrix) -> Flags:
    """Whether legs touch edges. One that runs along an edge meets the next at their corner."""
    ax, ay, bx, by = edges[0] - start[0], edges[1] - start[1], *(edges[2:] - start[:, None])
    dx, dy = ends[0] - start[0], ends[1] - start[1]
    a_side, b_side = dx * ay - dy * ax, dx * by - dy * bx
    start_side = ax * by - ay * bx
    end_side = start_side + a_side - b_side
    return np.asarray((a_side * b_side <= 0) & (a_side != b_side) & (start_side * end_side <= 0))
