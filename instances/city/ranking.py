"""Tells the paths that some vehicle may want from those that none does."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from instances.model import Matrix, VehicleType
from instances.zones import SpeedZone

_AIR_KG_PER_M3 = 1.2041
_GRAVITY = 9.81
_PIECE = 1e-12
"""What a straight piece adds to a path's rank, as a share of the city's size. It breaks ties."""


class Ranking:
    """Scores a path by its length, its time, and its fuel in the vehicle least fond of speed.

    Divided by its drag term, any vehicle's fuel plus any price of time, at any load, is a sum of
    the three with weights of 0 or more. So a path that another matches in all three can go.
    """

    def __init__(self, zones: Sequence[SpeedZone], vehicles: Sequence[VehicleType]) -> None:
        speeds = np.array([zone.speed_kmh / 3.6 for zone in zones])
        self.litres = np.ones(len(zones))
        """For a metre in each zone, up to a factor."""
        if terms := [_over_drag(vehicle) for vehicle in vehicles if not vehicle.flat]:
            engine, weight = np.min(terms, axis=0)
            self.litres = engine / speeds + speeds**2 + weight
        rates = np.stack([np.ones(len(zones)), 1 / speeds, self.litres])
        self._rates = rates / rates.min(axis=1, keepdims=True)
        city = zones[-1]
        self._piece = _PIECE * (city.east - city.west + city.north - city.south) * self._rates.max()

    def best(self, metres: Matrix, pieces: NDArray[np.number]) -> NDArray[np.intp]:
        """For each row of paths, the columns of those to keep, padded with -1.

        The first is a shortest. Of equal paths, the one with the fewest `pieces` stays.
        """
        scores = (self._rates @ metres.reshape(-1, metres.shape[-1]).T).reshape(3, *pieces.shape)
        kept = self._undominated(scores, pieces)
        lengths = np.where(kept < 0, np.inf, np.take_along_axis(scores[0], kept, axis=1))
        return np.take_along_axis(kept, lengths.argsort(axis=1, kind="stable"), axis=1)

    def _undominated(self, scores: Matrix, pieces: NDArray[np.number]) -> NDArray[np.intp]:
        rank = scores.sum(axis=0) + self._piece * pieces
        rows, kept = np.arange(len(rank)), []
        while (left := rank[rows, first := rank.argmin(axis=1)] < np.inf).any():
            kept.append(np.where(left, first, -1))
            bar = scores[:, rows, first, None] - 20 * self._piece
            rank[(scores >= bar).all(axis=0)] = np.inf
        return np.stack(kept, axis=1)


def _over_drag(vehicle: VehicleType) -> tuple[float, float]:
    """The CMEM model's engine term, and its weight term when empty, over its drag term."""
    drag = 0.5 * _AIR_KG_PER_M3 * vehicle.drag_area_m2
    engine = 1000 * vehicle.friction_kw * vehicle.efficiency
    return engine / drag, _GRAVITY * vehicle.rolling_resistance * vehicle.curb_kg / drag
