"""The few paths that Koç et al. (2015, section 4.1) compare on each leg."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from instances.city.grid import Crossings, Grid
from instances.city.ranking import Ranking
from instances.model import Matrix

_POINTS = 8
"""Two stops, two points on a border, a corner on the way to each, and two of the border's own."""


def shortest(grid: Grid, ranking: Ranking) -> Iterator[Crossings]:
    """The two L-shapes, laid out as by `cheapest`."""
    for later, start in enumerate(grid.stops[:-1], 1):
        yield _best_of(grid, ranking, _l_shapes(start, grid.stops[later:]))


def three(grid: Grid, ranking: Ranking) -> Iterator[Crossings]:
    """The L-shapes, and for each inner zone the path by the nearest points of its border."""
    for later, start in enumerate(grid.stops[:-1], 1):
        yield _best_of(grid, ranking, _compared(grid, start, grid.stops[later:]))


def _compared(grid: Grid, start: Crossings, ends: Crossings) -> list[list[Crossings]]:
    paths = [shape + [ends] * (_POINTS - len(shape)) for shape in _l_shapes(start, ends)]
    for box in grid.boxes[:-1]:
        on, off = (_nearest(box, grid.points(stop)) for stop in (start, ends))
        corners = [grid.crossings(corner) for corner in _round(box, on, off)]
        ways = product(_l_shapes(start, grid.crossings(on)), _l_shapes(grid.crossings(off), ends))
        paths += [[*there, *corners, *onward] for there, onward in ways]
    return paths


def _l_shapes(start: Crossings, end: Crossings) -> list[list[Crossings]]:
    return [[start, np.where(first, end, start), end] for first in ((True, False), (False, True))]


def _nearest(box: Matrix, points: Matrix) -> Matrix:
    """The point of the box's border that is nearest to each point, inside it or outside."""
    within = np.clip(points, *box)
    side = np.abs(within[..., None, :] - box).reshape(*points.shape[:-1], 4).argmin(axis=-1)
    return np.where(side[..., None] % 2 == (0, 1), box.ravel()[side][..., None], within)


def _round(box: Matrix, on: Matrix, off: Matrix) -> list[Matrix]:
    """The two corners on the shorter way round the border, from `on` to each of `off`.

    `off` stands in for a corner that the way does not pass.
    """
    (west, south), (east, north) = box
    corners = np.array([(west, south), (east, south), (east, north), (west, north)])
    half = (box[1] - box[0]).sum()

    def anticlockwise(points: Matrix) -> Matrix:
        gone = (points - box[0]).sum(axis=-1)
        return np.where((points[..., 1] == south) | (points[..., 0] == east), gone, -gone)

    ahead = (anticlockwise(off) - anticlockwise(on)) % (2 * half)
    sense = np.where(ahead <= half, 1, -1)[:, None]
    to_corner = (sense * (anticlockwise(corners) - anticlockwise(on))) % (2 * half)
    passed = (to_corner > 0) & (to_corner < np.minimum(ahead, 2 * half - ahead)[:, None])
    order = np.where(passed, to_corner, np.inf).argsort(axis=1)
    count = passed.sum(axis=1, keepdims=True)
    return [np.where(count > nth, corners[order[:, nth]], off) for nth in (0, 1)]


def _best_of(grid: Grid, ranking: Ranking, paths: list[list[Crossings]]) -> Crossings:
    points = np.stack([np.stack(np.broadcast_arrays(*path), axis=1) for path in paths], axis=1)
    pieces = np.count_nonzero(np.diff(points, axis=2), axis=(2, 3))
    best = ranking.best(grid.metres(points), pieces)
    return points[np.arange(len(points))[:, None], best]
