"""Finds every path that can be the cheapest between two stops.

Sliding a straight piece sideways changes a path's cost linearly until the piece meets a zone's
edge. So some cheapest path keeps to the through streets, but for its first piece and its last.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from instances.city.grid import Crossings, Grid
from instances.city.ranking import Ranking
from instances.model import Matrix

_STOPS_AT_ONCE = 16


class _Paths(NamedTuple):
    """By origin, by the two streets of a junction, and by path."""

    points: Crossings
    metres: Matrix
    pieces: NDArray[np.intp]
    """How many straight pieces each has."""


def cheapest(grid: Grid, ranking: Ranking) -> Iterator[Crossings]:
    """For each stop but the last, its paths to the later stops: by stop, path and point."""
    origins = grid.stops[:-1]
    for first in range(0, len(origins), _STOPS_AT_ONCE):
        found = _to_junctions(grid, ranking, origins[first : first + _STOPS_AT_ONCE])
        for stop, parts in enumerate(zip(*found, strict=True), first):
            yield _to_stops(grid, ranking, _Paths(*parts), grid.stops[stop + 1 :])


def _to_junctions(grid: Grid, ranking: Ranking, origins: Crossings) -> _Paths:
    """To wherever the through streets and an origin's own two cross. Each round adds a piece."""
    x, y = (np.array([[*grid.through[a], own] for own in origins[:, a]]) for a in (0, 1))
    junctions = np.stack(np.broadcast_arrays(x[:, :, None], y[:, None]), axis=-1)
    origin = np.broadcast_to(origins[:, None, None], junctions.shape)
    corner = np.where((True, False), junctions, origin)
    points = np.stack([origin, corner, junctions], axis=-2)[:, :, :, None]
    paths = _Paths(points, grid.metres(points), (origin != junctions).sum(axis=-1, keepdims=True))
    for done in range(x.shape[1] * y.shape[1]):
        turned = _Paths._make(part.swapaxes(1, 2) for part in paths)
        paths = _one_piece_on(grid, ranking, turned)
        if done and (paths.points[..., -1, :] == paths.points[..., -2, :]).all():
            break
    return paths


def _one_piece_on(grid: Grid, ranking: Ranking, paths: _Paths) -> _Paths:
    """The best ways to each junction from those that differ from it in their second street."""
    *shape, width = paths.pieces.shape
    junctions = paths.points[:, :, :, 0, -1]
    start, end = junctions[:, :, None], junctions[:, :, :, None]
    moves = (start != end).any(axis=-1)[..., None]
    metres = paths.metres[:, :, None] + grid.bent(start, end)[..., None, :]
    metres = metres.reshape(np.prod(shape), -1, metres.shape[-1])
    # A path that is there already wins a tie, so that the rounds come to an end.
    pieces = (paths.pieces[:, :, None] + 1.5 * moves).reshape(len(metres), -1)
    best, rows = ranking.best(metres, pieces), np.arange(len(metres))[:, None]
    origin, street, _, _ = np.indices((*shape, 1), sparse=True)
    points = paths.points[origin, street, *np.divmod(best.reshape(*shape, -1), width)]
    last = np.broadcast_to(junctions[:, :, :, None, None], (*points.shape[:-2], 1, 2))
    return _Paths(
        np.concatenate([points, last], axis=-2),
        metres[rows, best].reshape(*points.shape[:-2], -1),
        pieces[rows, best].reshape(*shape, -1).astype(np.intp),
    )


def _to_stops(grid: Grid, ranking: Ranking, paths: _Paths, stops: Crossings) -> Crossings:
    """The best ways to each stop by one of a single origin's `paths` and an L-shape."""
    real = (paths.metres != paths.metres[:, :, :1]).any(axis=-1)
    real[:, :, 0] = True
    points, counts = paths.points[real], real.sum(axis=-1).ravel()
    start, end = paths.points[:, :, 0, -1].reshape(-1, 2), stops[:, None]
    shapes = np.stack([grid.bent(start, end), grid.bent(end, start)], axis=1)
    metres = shapes.repeat(counts, axis=2) + paths.metres[real]
    pieces = (start != end).sum(axis=-1).repeat(counts, axis=1) + paths.pieces[real]
    best = ranking.best(metres.reshape(len(stops), 2 * len(points), -1), np.tile(pieces, 2))
    upright, before = np.divmod(best, len(points))
    start, end = np.broadcast_arrays(points[before, -1], end)
    corner = np.where(upright[..., None] == (0, 1), end, start)
    return np.concatenate([points[before], corner[:, :, None], end[:, :, None]], axis=2)
