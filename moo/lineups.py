"""Which numbers of each type of vehicle a fresh start should be held to.

A spare vehicle eases the packing, so a free search seldom finds the tight plan that does without
it. A search that has no such vehicle must find that plan, or fail.
"""

from itertools import combinations_with_replacement

import numpy as np

from solvers.problem import Problem
from solvers.sites import driven, vehicle_types
from solvers.tour import Tour

Lineup = tuple[int, ...]
"""A number of vehicles for each type."""

_DOUBT = 0.06
"""One search in a tight line-up can miss its best plan by this share. More tries miss by less."""


class Lineups:
    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self._problem, self._random = problem, random
        self._tries: dict[Lineup, list[float]] = {}

    def next(self, best: Tour) -> Lineup | None:
        """An untried line-up near that of `best`, or else the most promising. None with no fees."""
        if not vehicle_types(self._problem)["fee"].any():
            return None
        near = near_lineups(self._problem, best)
        if untried := [lineup for lineup in near[1:] if lineup not in self._tries]:
            chosen = untried[self._random.integers(len(untried))]
        else:
            chosen = min(near, key=self._promise)
        self._tries.setdefault(chosen, [])
        return chosen

    def note(self, lineup: Lineup, value: float) -> None:
        """`value` is that of the plan found, or infinite."""
        self._tries[lineup].append(value)

    def _promise(self, lineup: Lineup) -> float:
        values = self._tries.get(lineup)
        return min(values) * (1 - _DOUBT / len(values)) if values else 0.0


def lineup_of(problem: Problem, tour: Tour) -> Lineup:
    routes, types = driven(problem, tour), problem.rules.types
    return tuple(np.bincount((-1 - routes[routes < 0]) % types, minlength=types).tolist())


def near_lineups(problem: Problem, tour: Tour) -> list[Lineup]:
    """The line-up of `tour`, then those with lower fees that could carry the load.

    Each gives up one or two vehicles, for at most one other.
    """
    fleet, own = vehicle_types(problem), np.array(lineup_of(problem, tour))
    load = problem.stops["demand"][tour[tour >= 0]].sum()
    ones = np.eye(len(fleet) + 1, len(fleet), dtype=np.int64)  # the last row is no vehicle
    pairs = combinations_with_replacement([*np.flatnonzero(own), len(fleet)], 2)
    near = np.unique(np.vstack([own - ones[a] - ones[b] + ones for a, b in pairs]), axis=0)
    possible = ((near >= 0) & (near <= fleet["count"])).all(axis=1)
    worthwhile = ((near - own) @ fleet["fee"] < 0) & (near @ fleet["payload"] >= load)
    return [tuple(row) for row in [own.tolist(), *near[possible & worthwhile].tolist()]]
