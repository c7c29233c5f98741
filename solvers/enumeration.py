"""Proofs for a few customers, by dynamic programming over their subsets.

Without windows, Held and Karp's recursion gives each subset's least value as one route, and a
second recursion the least value of sharing any subset among routes. These bounds leave few
orders of stops to be walked and priced exactly.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solvers import sites
from solvers.curve import Goal
from solvers.jit import Floats, Records, records
from solvers.problem import SLACK, Problem
from solvers.subsets import ROUTE, STEP, Tables, add_a_route, bound_routes, list_routes
from solvers.tour import Tour, join, scratch

MOST_CUSTOMERS = 15

_MOST_LISTED = 200_000


class Halted(Exception):
    """The budget ended, or too many routes tie, before the proof was complete."""


Spare = tuple[int, ...]
"""How many vehicles of each type are left."""
_Chosen = list[tuple[int, int]]
"""The kinds and orders of routes."""


class Enumeration:
    """The least value of `goal` with the sites `opened`, and the plans near it.

    Each instance serves for one limit.
    """

    def __init__(
        self,
        problem: Problem,
        goal: Goal,
        halt: NDArray[np.bool_],
        opened: sites.Opened | None = None,
    ) -> None:
        opened = np.ones(len(sites.homes(problem)), np.bool_) if opened is None else opened
        self._problem = problem = problem._replace(customers=sites.to_serve(problem, opened))
        self._halt, self._openings, size = (
            halt,
            sites.openings(problem, opened),
            len(problem.customers),
        )
        self._fees = goal.wage * problem.fleet["fee"][-1 - self._openings].sum()
        members = (np.arange(2**size)[:, None] >> np.arange(size)) & 1
        stops, price = problem.stops[problem.customers], float(goal.price)
        self._loads = members @ stops["demand"]
        sums = (self._loads, members @ stops["service"] * goal.wage)
        space = (records(size + 1, STEP), scratch(problem), halt)
        self._values: dict[int, Floats] = {}
        """For each kind at an open depot, each subset's least value as one route."""
        self._tables = []
        for kind in np.flatnonzero(opened.repeat(problem.rules.types)).tolist():
            onward, toll = np.full((2**size, size), np.inf), goal.wage * problem.fleet[kind].fee
            self._tables.append(Tables(kind, price, goal.by_distance, toll, *sums, onward, *space))
            self._values[kind] = np.full(2**size, np.inf)
            bound_routes(problem, self._tables[-1], self._values[kind])
        self._fleet = tuple(
            min(int(count), size) for count in sites.vehicle_types(problem)["count"]
        )
        self._covers: dict[Spare, Floats] = {}
        self.bound = self._fees + float(self._cover(self._fleet)[-1])
        """No plan has a lower value. It ignores the depots' capacities, and the windows too until
        plans have been asked for."""

    def plans_within(self, limit: float, every_order: bool) -> Iterator[Tour]:
        """The plans whose value is at most `limit`, with each route in its best order or in any.

        Unless a depot's capacity rules it out, the best of all comes first.
        """
        limit = limit * (1 + 1e-9) - self._fees
        for chosen, _ in self._whole(self._routes(limit, every_order), limit):
            yield self._tour(chosen)

    def ever_better(self, limit: float) -> Iterator[Tour]:
        """Plans within `limit`, each better than the one before. The last is the best."""
        limit = limit * (1 + 1e-9) - self._fees
        routes = self._routes(limit, every_order=False)
        while found := next(self._whole(routes, limit), None):
            yield self._tour(found[0])
            limit -= found[1] + 1e-9 * (limit + self._fees) + 1e-12

    def _routes(self, limit: float, every_order: bool) -> Records:
        """The routes that a plan within `limit` can have."""
        if self.bound > limit + self._fees:
            return records(0, ROUTE)
        routes, self._covers = self._list(limit, every_order=False), {}
        for kind, values in self._values.items():
            own, values[:] = routes[routes["kind"] == kind], np.inf
            values[own["subset"]] = own["value"]
        self.bound = self._fees + min(float(self._cover(self._fleet)[-1]), limit)
        return self._list(limit, every_order=True) if every_order else routes

    def _whole(self, routes: Records, limit: float) -> Iterator[tuple[_Chosen, float]]:
        stock = sites.homes(self._problem)["stock"]
        return self._share(routes, len(self._loads) - 1, self._fleet, stock, limit)

    def _without(self, spare: Spare, kind: int) -> Spare:
        """A type with a vehicle for every customer never runs out."""
        column = kind % len(spare)
        taken = spare[column] < len(self._problem.customers)
        return (*spare[:column], spare[column] - taken, *spare[column + 1 :])

    def _least(self, types: list[int]) -> Floats:
        """Each subset's least value as one route of any of those types, from any depot."""
        rows = [row for kind, row in self._values.items() if kind % len(self._fleet) in types]
        return np.min([*rows, np.full(len(self._loads), np.inf)], axis=0)

    def _cover(self, spare: Spare) -> Floats:
        """Each subset's least value, shared among the `spare` vehicles."""
        if spare not in self._covers:
            size = len(self._problem.customers)
            if limited := [column for column, count in enumerate(spare) if 0 < count < size]:
                before = self._cover(self._without(spare, limited[0]))
                alike, after = np.count_nonzero(spare) == 1, before.copy()
                add_a_route(self._least(limited[:1]), before, after, alike)
            else:
                after = np.append(0.0, np.full(2**size - 1, np.inf))
                add_a_route(self._least(np.flatnonzero(spare).tolist()), after, after, True)
            self._covers[spare] = after
        return self._covers[spare]

    def _list(self, limit: float, every_order: bool) -> Records:
        routes, count = records(_MOST_LISTED, ROUTE), 0
        for tables, values in zip(self._tables, self._values.values(), strict=True):
            limits = limit - self._cover(self._without(self._fleet, tables.kind))[::-1]
            subsets = np.flatnonzero((values <= limits) & np.isfinite(values))
            rest = routes[count:]
            count += list_routes(self._problem, tables, subsets, limits, every_order, rest)
            if self._halt[0] or count == len(routes):
                raise Halted
        return routes[:count]

    def _share(
        self, routes: Records, left: int, spare: Spare, stock: Floats, limit: float
    ) -> Iterator[tuple[_Chosen, float]]:
        """Each way to serve the subset `left`, and by how much it keeps within `limit`."""
        if self._halt[0]:
            raise Halted
        if not left:
            yield from [([], limit)] if limit >= 0 else []
            return
        roomy = self._loads[routes["subset"]] <= stock[routes["kind"] // len(spare)] + SLACK / 2
        routes = routes[roomy & (routes["subset"] & ~left == 0)]
        firsts = routes[routes["subset"] & left & -left != 0]
        totals = np.full(len(firsts), np.inf)
        for column in np.flatnonzero(spare).tolist():
            own, rest = (
                firsts["kind"] % len(spare) == column,
                self._cover(self._without(spare, column)),
            )
            totals[own] = firsts["value"][own] + rest[left ^ firsts["subset"][own]]
        ranked = np.argsort(totals, kind="stable")[: np.count_nonzero(totals <= limit)]
        for kind, subset, order, value in firsts[ranked].tolist():
            fewer, less = self._without(spare, kind), stock.copy()
            less[kind // len(spare)] -= self._loads[subset]
            for others, margin in self._share(routes, left ^ subset, fewer, less, limit - value):
                yield [(kind, order), *others], margin

    def _tour(self, chosen: _Chosen) -> Tour:
        routes = join((kind, self._stops_of(order)) for kind, order in chosen)
        return sites.without_idle(self._problem, np.append(self._openings, routes))

    def _stops_of(self, order: int) -> list[int]:
        return [self._problem.customers[int(digit, 16) - 1] for digit in f"{order:x}"]
