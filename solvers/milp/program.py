"""The mixed-integer program of Demir's thesis (3.2.3), on HiGHS.

The thesis gives each arc one of a few speeds, so its optimum is no bound on continuous speeds.
Here an arc mixes levels that lie just under the fuel curve, where its tangents meet, which
makes the bound valid. Each vehicle type at each depot has arcs of its own, as in the models of
Koç, Bektaş, Jabali and Laporte (2014) and of Dukkanci, Kara and Bektaş; in a city, so has each
path. Loads are in largest payloads, for the solver's sake.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import combinations, pairwise

import numpy as np

from solvers import sites
from solvers.budget import Budget
from solvers.curve import Goal
from solvers.fleet import NONE
from solvers.highs import apart
from solvers.highs.builder import Builder, Terms
from solvers.milp.arcs import Arc, lay_arcs
from solvers.milp.times import keep_time
from solvers.problem import Problem
from solvers.tour import Tour, join, split

_MOST_NODES = 2**31 - 1


class Program:
    """In the thesis's symbols, an arc's `used` is x, its `load` f and its mix z.

    Without `timed` it is the cumulative problem of Dukkanci et al.: no windows, and every arc at
    the best speed for an open road.
    """

    def __init__(self, problem: Problem, goal: Goal, timed: bool = True) -> None:
        self._problem, self._rows = problem, Builder()
        self._arcs = lay_arcs(self._rows, problem, goal, timed)
        toll = goal.wage
        openings = range(problem.rules.driven, len(problem.fleet))
        self._opens = {row: self._rows.binary(toll * problem.fleet[row].fee) for row in openings}
        self._hosted = {int(problem.fleet[row].guest): self._opens[row] for row in openings}
        self._into: defaultdict[tuple[int, int], list[Arc]] = defaultdict(list)
        self._out = self._into.copy()
        for arc in self._arcs:
            self._out[arc.kind, arc.origin].append(arc)
            self._into[arc.kind, arc.end].append(arc)
        self._route()
        self._locate()
        self._keep_range()
        self._charge_entry(toll)
        if timed:
            keep_time(self._rows, problem, goal, self._arcs, self._hosted)

    def solve(
        self,
        known: Tour,
        value: float,
        budget: Budget,
        on_tour: Callable[[Tour], object] | None = None,
    ) -> tuple[Tour, float]:
        """The best tour found, and a bound on any. `known` is a tour, and `value` its value.

        `on_tour` is shown every tour that HiGHS came across.
        """
        scale, nodes = max(value, 1e-9) / 1000, min(budget.iterations or _MOST_NODES, _MOST_NODES)
        options = {"mip_rel_gap": 1e-7, "mip_max_nodes": nodes, "presolve": "off"}
        program = self._rows.program(scale, self._columns_of(known), options)
        seen: list[list[int]] = []
        best, bound = apart.solve(program, lambda: budget.over, seen)
        if on_tour:
            for ones in seen:
                on_tour(self._tour(ones))
        return self._tour(best), bound * scale

    def forbid(self, kind: int, stops: Iterable[int]) -> None:
        """Rule out one route."""
        legs = self._legs(kind, stops)
        used = [(arc.used, 1.0) for arc in self._arcs if arc[:3] in legs]
        self._rows.row(0, used, len(legs) - 1)

    def _legs(self, kind: int, stops: Iterable[int]) -> set[tuple[int, int, int]]:
        depot = int(self._problem.fleet[kind].depot)
        return {(kind, *leg) for leg in pairwise((depot, *stops, depot))}

    def _sent(self, kinds: Iterable[int]) -> list[Arc]:
        return [arc for k in kinds for arc in self._out[k, self._problem.fleet[k].depot]]

    def _if_guest(self, stop: int, factor: float = 1.0) -> Terms:
        return [(self._hosted[stop], factor)] if stop in self._hosted else []

    def _route(self) -> None:
        """Everyone is entered once, left by the same kind of vehicle, and keeps their demand."""
        problem, row, kinds = self._problem, self._rows.row, range(self._problem.rules.driven)
        shares, customers = problem.stops["demand"] / problem.rules.payload, problem.customers
        # Dukkanci et al.'s inequality 3: enough vehicles for what the open depots do not host.
        hosted = [
            term for stop in customers.tolist() for term in self._if_guest(stop, shares[stop])
        ]
        fewest = shares.sum() - 1e-6 if hosted else max(math.ceil(shares.sum() - 1e-6), 1)
        row(fewest, _used(self._sent(kinds)) + hosted)
        for first, vehicle in enumerate(sites.vehicle_types(problem)):
            row(0, _used(self._sent(kinds[first :: problem.rules.types])), vehicle.count)
        for stop in customers.tolist():
            entered = [arc for kind in kinds for arc in self._into[kind, stop]]
            row(1, _used(entered) + self._if_guest(stop), 1)
            for kind in kinds:
                into, out = self._into[kind, stop], self._out[kind, stop]
                loads = [(arc.load, 1.0) for arc in into] + [(arc.load, -1.0) for arc in out]
                row(0, _used(into) + _used(out, -1), 0)
                row(0, _used(into, -shares[stop]) + loads, 0)
        # Loads forbid a loop that skips the depot, unless its stops order nothing.
        empty = [stop for stop in customers.tolist() if shares[stop] < 1e-4]
        ranks = {stop: self._rows.column(0, 0, len(empty)) for stop in empty}
        for arc in self._arcs:
            if arc.origin in ranks and arc.end in ranks:
                self._rows.row_if(arc.used, 1, [(ranks[arc.end], 1), (ranks[arc.origin], -1)])

    def _locate(self) -> None:
        """Only open depots serve, within their capacities, and as many open as are asked for."""
        problem, row, types = self._problem, self._rows.row, self._problem.rules.types
        for site, home in enumerate(sites.homes(problem)):
            kinds = range(site * types, (site + 1) * types)
            opens = self._opens.get(home.opening)
            if (stock := home.stock / problem.rules.payload) < math.inf:
                loads = [(arc.load, -1.0) for arc in self._sent(kinds)]
                row(-stock * (opens is None), loads + ([] if opens is None else [(opens, stock)]))
            for stop in problem.customers.tolist() if opens is not None else ():
                entered = [arc for kind in kinds for arc in self._into[kind, stop]]
                row(0, [*_used(entered, -1), (self._opens[home.opening], 1)])
        if (count := problem.rules.open_count) != NONE:
            row(count, [(column, 1) for column in self._opens.values()], count)
        if self._opens:  # their inequality 1.2: no loop of two customers
            between = defaultdict(list)
            for arc in self._arcs:
                between[frozenset((arc.origin, arc.end))].append(arc)
            for pair in combinations(problem.customers.tolist(), 2):
                for stop in pair:
                    row(0, _used(between[frozenset(pair)]) + self._if_guest(stop), 1)

    def _keep_range(self) -> None:
        """Each arc carries the share of the range that is spent by its end."""
        for kind in np.flatnonzero(np.isfinite(self._problem.fleet["range"])).tolist():
            most = self._problem.fleet[kind].range
            shares = {arc.used: arc.metres / most for arc in self._arcs if arc.kind == kind}
            self._carry(kind, shares, adding=True, cost=0.0)

    def _charge_entry(self, toll: float) -> None:
        """Each arc carries whether its route enters the zone (Mirhedayatian's y)."""
        for kind in np.flatnonzero(self._problem.fleet["entry"]).tolist():
            gates = {arc.used: float(arc.enters) for arc in self._arcs if arc.kind == kind}
            self._carry(kind, gates, adding=False, cost=toll * self._problem.fleet[kind].entry)

    def _carry(self, kind: int, amounts: dict[int, float], adding: bool, cost: float) -> None:
        """A flow of at most 1 along each route, which costs `cost` at the end.

        The flow on an arc is at least its amount. If `adding`, it is so much more than before.
        """
        rows, depot, flows = self._rows, self._problem.fleet[kind].depot, {}
        for arc in (arc for arc in self._arcs if arc.kind == kind):
            flows[arc.used] = flow = rows.column(cost * (arc.end == depot), 0, 1)
            rows.row(0, [(arc.used, 1), (flow, -1)])
            rows.row(0, [(flow, 1), (arc.used, -amounts[arc.used])])
        for stop in self._problem.customers.tolist():
            terms = [(flows[arc.used], -1.0) for arc in self._into[kind, stop]]
            for arc in self._out[kind, stop]:
                terms += [(flows[arc.used], 1), (arc.used, -amounts[arc.used] * adding)]
            rows.row(0, terms, 0)

    def _columns_of(self, tour: Tour) -> set[int]:
        routes = split(tour)
        legs = {leg for kind, stops in routes for leg in self._legs(kind, stops)}
        shortest = sorted((arc for arc in self._arcs if arc[:3] in legs), key=lambda a: -a.metres)
        opened = {self._opens[kind] for kind, _ in routes if kind in self._opens}
        return opened.union({arc[:3]: arc.used for arc in shortest}.values())

    def _tour(self, ones: list[int]) -> Tour:
        """`ones` are positions among the arcs and then the openings."""
        fleet, count = self._problem.fleet, len(self._arcs)
        driven = [self._arcs[i] for i in ones if i < count]
        opened = [(list(self._opens)[i - count], list[int]()) for i in ones if i >= count]
        onward = {arc.origin: arc.end for arc in driven}
        routes = [(arc.kind, [arc.end]) for arc in driven if arc.origin == fleet[arc.kind].depot]
        for kind, stops in routes:
            while onward[stops[-1]] != fleet[kind].depot:
                stops.append(onward[stops[-1]])
        return sites.without_idle(self._problem, join(opened + routes))


def _used(arcs: list[Arc], factor: float = 1.0) -> Terms:
    return [(arc.used, factor) for arc in arcs]
