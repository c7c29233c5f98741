"""The good routes that searches have seen, kept for set partitioning."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.chance import scramble
from solvers.jit import Floats, Integers, entry
from solvers.problem import Problem
from solvers.tour import Tour

_CAPACITY = 6000
_UNSORTED = 2_000_000


class Routes(NamedTuple):
    """Any number of routes, written one after another as in a tour."""

    flat: Tour
    starts: Integers
    """Where each route's marker is, and then the length of `flat`."""

    @classmethod
    def of(cls, flat: Tour) -> "Routes":
        return cls(flat, np.append(np.flatnonzero(flat < 0), len(flat)))

    def take(self, chosen: NDArray[np.integer]) -> "Routes":
        lengths = self.starts[chosen + 1] - self.starts[chosen]
        starts = np.append(0, np.cumsum(lengths))
        shifts = np.repeat(self.starts[chosen] - starts[:-1], lengths)
        return Routes(self.flat[np.arange(starts[-1]) + shifts], starts)

    def first(self, count: int) -> "Routes":
        starts = self.starts[: count + 1]
        return Routes(self.flat[: starts[-1]], starts)

    def loads(self, problem: Problem) -> Floats:
        demands = np.where(self.flat < 0, 0.0, problem.stops["demand"][self.flat.clip(0)])
        return np.add.reduceat(demands, self.starts[:-1]) if len(self.flat) else np.zeros(0)

    def keys(self, ordered: bool) -> NDArray[np.uint64]:
        """A hash of each route's kind and stops: of their order too, if `ordered`."""
        keys = np.zeros(len(self.starts) - 1, np.uint64)
        _hash(self.flat, self.starts, ordered, keys)
        return keys


class Pool:
    """Each route has a regret: how far above its search's best was the best plan it was in."""

    def __init__(self) -> None:
        self._flats: list[Tour] = [np.zeros(0, np.int32)]
        self._regrets: list[Floats] = [np.zeros(0)]
        self._added = 0

    def add(self, routes: Tour, regrets: Floats) -> None:
        self._flats.append(routes)
        self._regrets.append(regrets)
        self._added += len(routes)
        if self._added > _UNSORTED:
            self.routes()

    def absorb(
        self, other: "Pool", zero: float = 0.0, unit: float = 1.0, most: int = _CAPACITY
    ) -> None:
        """Take the `most` best routes of `other`, whose regrets count from `zero` in `unit`s."""
        self.add(other.routes().first(most).flat, (other._regrets[0][:most] - zero) / unit)

    def routes(self) -> Routes:
        """The distinct routes, least regret first. Past the pool's capacity the rest are lost."""
        if not self._added:
            return Routes.of(self._flats[0])
        routes, regrets = Routes.of(np.concatenate(self._flats)), np.concatenate(self._regrets)
        # Of routes with equal regret, the newest come first.
        order = len(regrets) - 1 - np.argsort(regrets[::-1], kind="stable")
        kept = order[first_of_each(routes.keys(ordered=True)[order])[:_CAPACITY]]
        routes = routes.take(kept)
        self._flats, self._regrets, self._added = [routes.flat], [regrets[kept]], 0
        return routes


def first_of_each(keys: NDArray[np.uint64]) -> Integers:
    """Where each distinct key first stands, in rising order."""
    order = np.argsort(keys)
    starts = np.flatnonzero(np.append(True, np.diff(keys[order]) != 0))
    return np.sort(np.minimum.reduceat(order, starts)) if len(keys) else order


@entry
def _hash(flat: Tour, starts: Integers, ordered: bool, keys: NDArray[np.uint64]) -> None:
    for route in range(len(keys)):
        for i in range(starts[route], starts[route + 1]):
            key = keys[route] + scramble(np.uint64(flat[i] + 0x5BD1E995))
            keys[route] = scramble(key) if ordered else key
