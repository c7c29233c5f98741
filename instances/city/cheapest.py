"""Finds every path that can be the cheapest from one stop to the others.

Sliding a straight piece sideways changes a path's cost linearly until the piece meets a zone's
edge. So some cheapest path keeps to the edges, but for its first piece and its last.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from instances.city.grid import Crossings, Grid
from instances.city.ranking import Ranking
from instances.model import Matrix


class _Paths(NamedTuple):
    points: Crossings
    metres: Matrix
    pieces: NDArray[np.intp]
    """How many straight pieces each has."""


def cheapest(grid: Grid, ranking: Ranking, start: Crossings, ends: Crossings) -> Crossings:
    """The paths to each of `ends`, by end, path and point. Each end's first path pads its rest."""
    streets = [np.union1d(grid.through[axis], start[axis]) for axis in (0, 1)]
    junctions = np.stack(np.meshgrid(*streets), axis=-1).reshape(-1, 2)
    paths = _Paths(start[None, None], np.zeros((1, len(grid.boxes))), np.zeros(1, np.intp))
    for _ in junctions:
        longer, kept = _extended(grid, ranking, paths, junctions)
        if (longer.points[kept, -3] == longer.points[kept, -1]).all():
            break
        paths = _Paths(*(part[kept] for part in longer))
    return _extended(grid, ranking, paths, ends)[0].points


def _extended(
    grid: Grid, ranking: Ranking, paths: _Paths, ends: Crossings
) -> tuple[_Paths, NDArray[np.bool_]]:
    """The best ways to each end by one of `paths` and an L-shape, and which are not padding."""
    last, end = paths.points[None, :, -1], ends[:, None]
    added = (last[..., 0] != end[..., 0]).astype(np.intp) + (last[..., 1] != end[..., 1])
    metres = np.concatenate(
        [paths.metres + grid.bent(last, end), paths.metres + grid.bent(end, last)], axis=1
    )
    pieces = np.tile(paths.pieces + added, 2)
    # A path that is there already wins a tie, so that the search for better ones ends.
    best = ranking.best(metres, pieces + np.tile(added > 0, 2) / 2)
    chosen = np.where(best < 0, best[:, :1], best)
    north_first, before = np.divmod(chosen, len(paths.pieces))
    points = paths.points[before]
    last, end = np.broadcast_arrays(points[:, :, -1], end)
    corner = np.where(north_first[..., None] == (0, 1), end, last)
    points = np.concatenate([points, corner[:, :, None], end[:, :, None]], axis=2)
    rows = np.arange(len(ends))[:, None]
    return _Paths(points, metres[rows, chosen], pieces[rows, chosen]), best >= 0
