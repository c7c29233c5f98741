"""How soon each stop can be served and left behind, at top speed, and by how short a route.

Real distances break the triangle inequality, so the best way to a stop may lead through other
stops. `direct` is quick, and shows what can be done. `least` searches those ways, and shows what
cannot.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from instances.model import Instance, Matrix

SLACK = 1e-6
_Legs = tuple[int | slice, int | slice]
_ALL = slice(None)


class Trips(NamedTuple):
    """For each stop, the figures of a route that serves it."""

    arrival_s: Matrix
    return_s: Matrix
    shift_s: Matrix
    metres: Matrix


class Reach:
    """Trips from a group of depots. Each figure is the best that any of the group can do."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        figures = [(stop.ready_s, stop.due_s, stop.service_s) for stop in instance.stops]
        self.ready, self.due, self.service = np.array(figures, dtype=np.float64).T
        self._on_the_way = set(instance.customers)

    def direct(self, depots: Sequence[int]) -> Trips:
        """Straight there and back."""
        return self._trips(depots, lambda labels, _through: labels)

    def least(self, depots: Sequence[int]) -> Trips:
        """Figures that no route can better."""
        return self._trips(depots, self._settle)

    def _trips(self, depots: Sequence[int], improve: Callable[..., Matrix]) -> Trips:
        instance, seconds, service = self._instance, self._seconds, self.service
        opens = np.array([instance.stops[depot].as_depot.ready_s for depot in depots])
        metres = instance.metres

        def onward(stop: int, arrival: float) -> Matrix | None:
            if arrival > self.due[stop] + SLACK:
                return None
            return max(arrival, self.ready[stop]) + service[stop] + seconds((stop, _ALL))

        def both_ways(lengths: Callable[[_Legs], Matrix], stay: Matrix) -> list[Matrix]:
            out = np.min([lengths((depot, _ALL)) for depot in depots], axis=0)
            home = np.min([lengths((_ALL, depot)) for depot in depots], axis=0)
            return [
                improve(out, lambda i, so_far: so_far + stay[i] + lengths((i, _ALL))),
                improve(home, lambda i, so_far: so_far + stay[i] + lengths((_ALL, i))),
            ]

        straight = opens[:, None] + [seconds((depot, _ALL)) for depot in depots]
        arrival = improve(straight.min(axis=0), onward)
        outward, homeward = both_ways(seconds, service)
        back = np.maximum(arrival, self.ready) + service + homeward
        shift = outward + service + homeward
        if not instance.free_departure:
            shift = np.maximum(shift, back - opens.max())
        length = np.zeros(len(service))
        if any(kind.range_km < np.inf for kind in instance.vehicles):
            length = np.add(*both_ways(metres.__getitem__, length))
        return Trips(arrival, back, shift, length)

    def _seconds(self, legs: _Legs) -> Matrix:
        instance = self._instance
        metres = instance.metres[legs]
        driving = metres / (instance.max_speed_kmh / 3.6)
        if instance.least_seconds is None:
            return driving
        return np.where(metres > 0, np.maximum(driving, instance.least_seconds[legs]), 0.0)

    def _settle(self, labels: Matrix, through: Callable[[int, float], Matrix | None]) -> Matrix:
        """Dijkstra's algorithm. `through` gives the labels that are possible by way of a stop."""
        labels, settled = labels.copy(), np.zeros(len(labels))
        for _ in range(len(labels)):
            waiting = labels + settled
            stop = int(waiting.argmin())
            if waiting[stop] == np.inf:
                break
            settled[stop] = np.inf
            if stop in self._on_the_way and (offers := through(stop, labels[stop])) is not None:
                np.minimum(labels, offers, out=labels)
        return labels
