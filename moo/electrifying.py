"""Starts for a search that is held to a number of electric vans.

Each further van saves about as much as the last, for about as much. So the front against cost is
nearly straight, and any price of time finds one of its ends sooner than the plans between.
"""

import numpy as np

from instances.model import Instance
from moo.lineups import Lineup, lineup_of
from solvers.problem import Problem
from solvers.sites import vehicle_types
from solvers.tour import Tour, join, split

_MOST_COUNTS = 24


class Electrifying:
    def __init__(self, instance: Instance, problem: Problem, random: np.random.Generator) -> None:
        self._problem, self._random = problem, random
        self._electric = np.array([vehicle.electric for vehicle in instance.vehicles])

    def vans(self, tour: Tour) -> int:
        return int(self._electric @ lineup_of(self._problem, tour))

    def counts(self, tours: list[Tour]) -> list[int]:
        """The numbers of vans between the fewest and the most that `tours` have, most first."""
        known = list(map(self.vans, tours))
        between = np.arange(max(known) - 1, min(known), -1)
        spread = np.linspace(0, len(between) - 1, min(len(between), _MOST_COUNTS))
        return between[spread.round().astype(np.int64)].tolist()

    def held_to(self, count: int, tours: list[Tour]) -> tuple[Tour, Lineup]:
        """The nearest of `tours` with at least so many vans, less the routes of those over.

        Its line-up allows no more vans, and any of the other vehicles.
        """
        nearest = min(
            tours, key=lambda tour: (self.vans(tour) < count, abs(self.vans(tour) - count))
        )
        routes, rules = split(nearest), self._problem.rules
        vans = [
            i
            for i, (kind, _) in enumerate(routes)
            if kind < rules.driven and self._electric[kind % rules.types]
        ]
        dropped = set(self._random.permutation(vans)[count:].tolist())
        tour = join(route for i, route in enumerate(routes) if i not in dropped)
        own, limits = lineup_of(self._problem, tour), vehicle_types(self._problem)["count"]
        return tour, tuple(np.where(self._electric, own, limits).tolist())
