"""The streets through a city's stops and along its zones' edges, measured in bulk."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from instances.model import Matrix
from instances.zones import SpeedZone

Crossings = NDArray[np.integer]
"""The last axis holds a position among a grid's x values, and one among its y values."""

_BESIDE_M = 1.0
_TICK_M = 2.0**-32


class Grid:
    """`litres` ranks the zones by what a metre burns in them, for the vehicle least fond of speed.

    An edge has the speed of its faster side. Where the slower side burns less, the street a metre
    into that side belongs to the grid too.
    """

    def __init__(self, zones: Sequence[SpeedZone], points: Matrix, litres: Matrix) -> None:
        self.boxes = np.array([((z.west, z.south), (z.east, z.north)) for z in zones], float)
        self._rank = np.argsort(np.argsort([zone.speed_kmh for zone in zones], kind="stable"))
        through = [self._through_streets(axis, litres) for axis in (0, 1)]
        self.lines = [
            np.unique(np.concatenate([through[axis], self.boxes[-1, :, axis], points[:, axis]]))
            for axis in (0, 1)
        ]
        self.through = [np.searchsorted(self.lines[axis], through[axis]) for axis in (0, 1)]
        """For each axis, the positions of the streets that any path may want."""
        self.stops = self.crossings(points)
        cells = self._cells(self.lines)
        self._east = self._milestones(cells, self.lines[0])
        self._north = self._milestones(cells.T, self.lines[1]).swapaxes(0, 1)

    def crossings(self, points: Matrix) -> Crossings:
        return np.stack([np.searchsorted(self.lines[a], points[..., a]) for a in (0, 1)], -1)

    def points(self, crossings: Crossings) -> Matrix:
        return np.stack([self.lines[axis][crossings[..., axis]] for axis in (0, 1)], -1)

    def bent(self, start: Crossings, end: Crossings) -> Matrix:
        """The metres in each zone of going east or west first, and then north or south."""
        x0, y0, x1, y1 = start[..., 0], start[..., 1], end[..., 0], end[..., 1]
        across = np.abs(self._east[x1, y0] - self._east[x0, y0])
        return np.asarray(across + np.abs(self._north[x1, y1] - self._north[x1, y0]))

    def metres(self, paths: Crossings) -> Matrix:
        """The metres in each zone of paths whose points lie along the last axis but one."""
        return np.asarray(self.bent(paths[..., :-1, :], paths[..., 1:, :]).sum(axis=-2))

    def _cells(self, lines: Sequence[Matrix]) -> NDArray[np.intp]:
        """The zone of each block between `lines`, which include every edge."""
        cells = np.empty((len(lines[0]) - 1, len(lines[1]) - 1), np.intp)
        for zone in reversed(range(len(self.boxes))):
            spans = [slice(*np.searchsorted(lines[a], self.boxes[zone, :, a])) for a in (0, 1)]
            cells[tuple(spans)] = zone
        return cells

    def _milestones(self, cells: NDArray[np.intp], along: Matrix) -> Matrix:
        """For each crossing, the metres in each zone from the city's edge along the first axis."""
        sides = np.pad(self._rank[cells], ((0, 0), (1, 1)), mode="edge")
        faster = np.maximum(sides[:, :-1], sides[:, 1:])
        # In whole ticks every sum is exact, so that equal paths tie.
        lengths = np.diff(np.round((along - along[0]) / _TICK_M) * _TICK_M)
        blocks = (faster[..., None] == self._rank) * lengths[:, None, None]
        return np.pad(blocks.cumsum(axis=0), ((1, 0), (0, 0), (0, 0)))

    def _through_streets(self, axis: int, litres: Matrix) -> Matrix:
        edges = [np.unique(self.boxes[..., each]) for each in (0, 1)]
        cells, at = self._cells(edges).swapaxes(0, axis), edges[axis]
        before, after = cells[:-1], cells[1:]
        step = np.minimum(_BESIDE_M, np.diff(at) / 2)
        streets = [self.boxes[:-1, :, axis].ravel()]
        for side, other, shift in ((before, after, -step[:-1]), (after, before, step[1:])):
            thriftier = (self._rank[side] < self._rank[other]) & (litres[side] < litres[other])
            streets.append((at[1:-1] + shift)[thriftier.any(axis=1)])
        return np.unique(np.concatenate(streets))
