"""The two moves of the iterated local search: a stop to another route, and 2-opt within one."""

import numpy as np

from solvers import sites
from solvers.budget import Budget
from solvers.curve import Goal, Timer
from solvers.jit import Floats
from solvers.problem import Problem
from solvers.tour import Route, Tour, join, split

_MOST_REVERSED = 30
"""The longest stretch that 2-opt turns round, which keeps a long route's pass short."""


class Descent:
    """Every order that it weighs gets its exact speeds."""

    def __init__(self, problem: Problem, goal: Goal) -> None:
        self._problem, self._goal, self._timer = problem, goal, Timer(problem)
        self._settled: set[tuple[int, ...]] = set()
        """Routes, each as its kind and stops, that no 2-opt move improves."""

    def improved(self, tour: Tour, random: np.random.Generator, budget: Budget) -> Tour:
        """Move one route's dearest stop to its best place in another; then 2-opt everywhere."""
        routes = self._moved(tour, random, at_random=False)
        return self._tour(tour, [self._untangled(route, budget) for route in routes])

    def perturbed(self, tour: Tour, random: np.random.Generator) -> Tour:
        return self._tour(tour, self._moved(tour, random, at_random=True))

    def _tour(self, before: Tour, routes: list[Route]) -> Tour:
        opened = sites.open_sites(self._problem, before)
        return np.append(sites.openings(self._problem, opened), join(routes))

    def _moved(self, tour: Tour, random: np.random.Generator, at_random: bool) -> list[Route]:
        """The routes of `tour` after one move, or as they were if it is infeasible."""
        routes = [(kind, list(stops)) for kind, stops in split(sites.driven(self._problem, tour))]
        if len(routes) < 2:
            return routes
        giver, taker = random.choice(len(routes), 2, replace=False).tolist()
        longest = max(range(len(routes)), key=lambda i: len(routes[i][1]))
        if len(routes[taker][1]) == 1 and longest != taker:
            giver = longest
        (kind, stops), (other, others) = routes[giver], routes[taker]
        rests = [(kind, stops[:i] + stops[i + 1 :]) for i in range(len(stops))]
        taken = random.integers(len(rests)) if at_random else self._metres(rests).argmin()
        fuller = [(other, [*others[:i], stops[taken], *others[i:]]) for i in range(len(others) + 1)]
        place = random.integers(len(fuller)) if at_random else self._metres(fuller).argmin()
        after = routes.copy()
        after[giver], after[taker] = rests[taken], fuller[place]
        on_time = np.isfinite(self._values([after[giver], after[taker]])).all()
        return [r for r in after if r[1]] if on_time and self._has_room(after, taker) else routes

    def _has_room(self, routes: list[Route], fuller: int) -> bool:
        fleet, kind = self._problem.fleet, routes[fuller][0]
        loads = np.array([self._problem.stops["demand"][stops].sum() for _, stops in routes])
        sent = loads[fleet["depot"][[kind for kind, _ in routes]] == fleet[kind].depot].sum()
        return bool(loads[fuller] <= fleet[kind].payload and sent <= fleet[kind].stock)

    def _untangled(self, route: Route, budget: Budget) -> Route:
        kind, stops = route
        while (kind, *stops) not in self._settled and not budget.over:
            orders = [stops] + [
                stops[:i] + stops[i:j][::-1] + stops[j:]
                for i in range(len(stops))
                for j in range(i + 2, min(len(stops), i + _MOST_REVERSED) + 1)
            ]
            if best := self._values([(kind, order) for order in orders]).argmin():
                stops = orders[best]
            else:
                self._settled.add((kind, *stops))
        return kind, stops

    def _values(self, routes: list[Route]) -> Floats:
        return self._timer.route_values(join(routes), self._goal)

    def _metres(self, routes: list[Route]) -> Floats:
        return self._timer.route_values(join(routes), Goal(0.0, by_distance=True))
