"""Tells the paths that some vehicle may want from those that none does."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from instances.model import Matrix, VehicleType
from instances.zones import SpeedZone

_AIR_KG_PER_M3 = 1.2041
_GRAVITY = 9.81
_PIECE = 1e-13
"""What a straight piece adds to a path's scores, as a share of the city's size. It breaks ties."""
_SLACK = 50
"""A path has to beat the others by more than so many pieces add."""
_BLEND = 1e-7
"""How much of the other scores each holds, so that the thriftiest of the shortest paths wins."""


class Ranking:
    """Scores a path by its length, its time, and its fuel in the vehicle least fond of speed.

    Divided by its drag term, any vehicle's fuel plus any price of time, at any load, is a sum of
    the three with weights of 0 or more. So only paths that win under some weights count.
    """

    def __init__(self, zones: Sequence[SpeedZone], vehicles: Sequence[VehicleType]) -> None:
        speeds = np.array([zone.speed_kmh / 3.6 for zone in zones])
        self.litres = np.ones(len(zones))
        """For a metre in each zone, up to a factor."""
        if terms := [_over_drag(vehicle) for vehicle in vehicles if not vehicle.flat]:
            engine, weight = np.min(terms, axis=0)
            self.litres = engine / speeds + speeds**2 + weight
        rates = np.stack([np.ones(len(zones)), 1 / speeds, self.litres])
        rates /= rates.max(axis=1, keepdims=True)
        self._rates = rates + _BLEND * rates.sum(axis=0)
        city = zones[-1]
        self._piece = _PIECE * (city.east - city.west + city.north - city.south)

    def best(self, metres: Matrix, pieces: NDArray[np.number]) -> NDArray[np.intp]:
        """For each row of paths, the columns of those that win under some weights.

        The first is a shortest, and pads its row. Of equal paths, the one of fewest `pieces` wins.
        """
        scores = (metres.reshape(-1, metres.shape[-1]) @ self._rates.T).reshape(*pieces.shape, 3)
        scores += self._piece * pieces[..., None]
        kept = _winners(scores, _SLACK * self._piece)
        lengths = np.where(kept < 0, np.inf, np.take_along_axis(scores[..., 0], kept, axis=1))
        kept = np.take_along_axis(kept, lengths.argsort(axis=1, kind="stable"), axis=1)
        return np.where(kept < 0, kept[:, :1], kept)


def _winners(scores: Matrix, slack: float) -> NDArray[np.intp]:
    """The least score so far is piecewise linear in the weights. So if no other path beats it at
    a vertex, none beats it anywhere. Rows are padded with -1."""
    kept = _distinct(scores.argmin(axis=1))
    rows = np.flatnonzero((kept[:, 1:] >= 0).any(axis=1))
    while len(rows):
        own = np.where(kept[rows, :, None] < 0, np.nan, scores[rows[:, None], kept[rows]])
        weights = _vertices(own, slack)
        values = weights @ scores[rows].swapaxes(1, 2)
        rival = values.argmin(axis=2)
        least = np.nanmin(weights @ own.swapaxes(1, 2), axis=2)
        beats = np.take_along_axis(values, rival[..., None], axis=2)[..., 0] < least - slack
        found = np.full((len(kept), rival.shape[1]), -1)
        found[rows] = np.where(beats, rival, -1)
        kept, rows = _distinct(np.hstack([kept, found])), rows[beats.any(axis=1)]
    return kept


def _vertices(scores: Matrix, slack: float) -> Matrix:
    """For each row, the weights at which two winners tie on the border of all weights, or three
    tie within it. A score that is NaN is padding."""
    count = scores.shape[1]
    owner, one, other = _triples(count)
    sides = np.broadcast_to(np.eye(3), (len(scores), 3, 3))
    planes = np.hstack([scores, sides])
    normals = [
        planes[:, tied] - planes[:, owner] * (tied < count)[:, None] for tied in (one, other)
    ]
    weights = np.cross(*normals)
    with np.errstate(divide="ignore", invalid="ignore"):
        weights /= weights.sum(axis=2, keepdims=True)
        values = weights @ scores.swapaxes(1, 2)
        wins = values[:, np.arange(len(owner)), owner] <= np.fmin.reduce(values, axis=2) + slack
    real = wins & (weights > -1e-9).all(axis=2) & np.isfinite(values[..., 0])
    order = np.argsort(~real, axis=1)[:, : max(real.sum(axis=1).max(), 1)]
    rows = np.arange(len(scores))[:, None]
    return np.where(real[rows, order, None], weights[rows, order], 1 / 3)


@cache
def _triples(count: int) -> NDArray[np.intp]:
    """Three paths, or two paths and one of the three sides that follow them."""
    return np.array([each for each in combinations(range(count + 3), 3) if each[1] < count]).T


def _distinct(columns: NDArray[np.intp]) -> NDArray[np.intp]:
    """Each row without its repeats, padded with -1."""
    columns = np.sort(columns, axis=1)
    columns[:, 1:][columns[:, 1:] == columns[:, :-1]] = -1
    return np.sort(columns, axis=1)[:, ::-1][:, : (columns >= 0).sum(axis=1).max()]


def _over_drag(vehicle: VehicleType) -> tuple[float, float]:
    """The CMEM model's engine term, and its weight term when empty, over its drag term."""
    drag = 0.5 * _AIR_KG_PER_M3 * vehicle.drag_area_m2
    engine = 1000 * vehicle.friction_kw * vehicle.efficiency
    return engine / drag, _GRAVITY * vehicle.rolling_resistance * vehicle.curb_kg / drag
