"""When each site and customer can be visited at all, given the time that goods take to travel.

Real distances break the triangle inequality, so the quickest way may lead through other stops.
The times here allow for that, so no plan can beat them.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from instances.echelons.model import Fleet, Network
from instances.model import Matrix

SLACK = 1e-6
"""The seconds or kilograms by which rounding may carry a sum past its limit."""


class Ways(NamedTuple):
    """The least seconds between bases (rows) and the stops that their vehicles visit (columns)."""

    outward: Matrix
    """From the departure to the arrival."""
    homeward: Matrix
    """From the start of service to the return."""


class Reach:
    """Terminals, points and customers are counted as the network lists them."""

    def __init__(self, network: Network) -> None:
        terminals = [site.stop for site in network.terminals]
        points, customers = [site.stop for site in network.points], list(network.customers)
        figures = [(max(s.ready_s, 0.0), s.due_s, s.service_s) for s in network.stops]
        ready, due, service = np.array(figures, np.float64).T
        self.lorries = _ways(network, network.primary, terminals, points, service)
        self.vans = _ways(network, network.secondary, points, customers, service)
        self.ready, self.due = ready[customers], due[customers]
        self.delivered = np.arange(len(customers)) < len(network.deliveries)
        self.first_call = ready[terminals, None] + self.lorries.outward
        """By terminal and point, the earliest start of a call."""
        self.last_call = _before(due[terminals, None], self.lorries.homeward)
        served = in_time(self.first_call, self.last_call)
        self.supplied = self.first_call.min(axis=0, where=served, initial=np.inf) + service[points]
        """By point, the earliest end of a delivery call."""
        self.collected = self.last_call.max(axis=0, where=served, initial=-np.inf)
        """By point, the latest start of a pickup call."""

    def windows(self, supplied: Matrix, collected: Matrix) -> tuple[Matrix, Matrix]:
        """By point and customer, the earliest and latest start of service, given those calls."""
        leaves = np.where(self.delivered, supplied[:, None], 0.0)
        back = np.where(self.delivered, np.inf, collected[:, None])
        earliest = np.maximum(leaves + self.vans.outward, self.ready)
        return earliest, np.minimum(_before(back, self.vans.homeward), self.due)

    def servable(self, supplied: Matrix, collected: Matrix) -> NDArray[np.bool_]:
        """By point and customer, whether those calls leave time for a visit."""
        return in_time(*self.windows(supplied, collected))


def horizon(network: Network) -> float:
    """A second by which any plan is over, if its vehicles never wait without need."""
    slowest = min(network.primary, network.secondary, key=lambda fleet: fleet.speed_kmh)
    seconds, stops = network.seconds(slowest), network.stops
    visit = 2 * seconds.max(where=np.isfinite(seconds), initial=0) + max(s.service_s for s in stops)
    return max(0.0, *(stop.ready_s for stop in stops)) + 2 * len(network.customers) * visit


def in_time(earliest: Matrix, latest: Matrix) -> NDArray[np.bool_]:
    return np.isfinite(earliest) & (earliest <= latest + SLACK)


def _before(deadline: Matrix, seconds: Matrix) -> Matrix:
    """So long before the deadline. No road means never, even if the deadline is infinite."""
    passable = np.isfinite(seconds)
    return np.where(passable, deadline - np.where(passable, seconds, 0.0), -np.inf)


def _ways(
    network: Network, fleet: Fleet, bases: Sequence[int], stops: Sequence[int], service: Matrix
) -> Ways:
    seconds, stay = network.seconds(fleet), service[list(stops)]
    between = stay[:, None] + seconds[np.ix_(stops, stops)]
    outward = [_shortened(seconds[base, stops], between) for base in bases]
    homeward = [_shortened(stay + seconds[stops, base], between.T) for base in bases]
    return Ways(np.array(outward), np.array(homeward))


def _shortened(labels: Matrix, between: Matrix) -> Matrix:
    """Bellman and Ford's shortest paths. Most networks need only the one pass."""
    while True:
        offers = (labels[:, None] + between).min(axis=0, initial=np.inf)
        if not (offers < labels).any():
            return labels
        labels = np.minimum(labels, offers)
