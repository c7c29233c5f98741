"""One echelon's part of the mixed-integer program: its arcs, and what flows along them.

The thesis gives each vehicle arcs of its own and ties times to them with big-M rows. Here each base
has arcs, and times, loads and trip numbers are flows, which gives far higher bounds. Times are in
hours and loads in payloads, for the solver's sake.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from instances.echelons.model import Fleet, Network, Site, Wave
from instances.echelons.reach import SLACK, in_time
from instances.model import Matrix
from solvers.highs.builder import Builder, Terms

BASE = -1
"""Stands for an arc's base, in place of a node."""
_INSTANT_H = 1e-3
_NEIGHBOURS = 8

Vehicle = tuple[int, list[list[int]]]
"""The stop of its base, and the nodes on each of its trips."""


class Node(NamedTuple):
    """A customer, or a call that may be made."""

    stop: int
    wave: Wave


class Arc(NamedTuple):
    base: int
    tail: int
    head: int
    reloads: bool = False
    """Whether it goes by way of the base, ending one trip and starting the next."""


class Arcs:
    """Bases and nodes are known by their position in the lists given.

    `windows` has the earliest and latest second at which each base can start to serve each node.
    `banned` tells the legs, from stop to stop, that nobody may drive.
    """

    def __init__(
        self,
        builder: Builder,
        network: Network,
        fleet: Fleet,
        sites: Sequence[Site],
        nodes: Sequence[Node],
        windows: tuple[Matrix, Matrix],
        banned: Callable[[int, int], bool] = lambda origin, destination: False,
    ) -> None:
        self._builder, self._fleet, self.sites, self.nodes = builder, fleet, sites, nodes
        self.earliest, self.latest = windows[0] / 3600, windows[1] / 3600
        self.service = [network.stops[node.stop].service_s / 3600 for node in nodes]
        self.opened = [builder.binary(site.opening_cost) for site in sites]
        self.used: dict[Arc, int] = {}
        self.into: defaultdict[int, list[Arc]] = defaultdict(list)
        self.out: defaultdict[int, list[Arc]] = defaultdict(list)
        self._hours: dict[Arc, float] = {}
        self._leaves: dict[Arc, int] = {}
        possible = in_time(*windows)
        for base in range(len(sites)):
            ends = [BASE, *possible[base].nonzero()[0].tolist()]
            for arc in self._allowed(base, ends):
                legs = [(i, j) for i, j in pairwise(self._path(arc)) if i != j]
                if not any(banned(*leg) for leg in legs):
                    self._add(arc, sum(network.metres[leg] for leg in legs) / 1000)
        self._join()
        self._at_least = self._count_vehicles()
        self._forbid_instant_loops()
        self._enter_neighbourhoods(network.metres)
        if 1 < fleet.trips < len(nodes):
            self._count_trips()

    def among(self, arcs: Iterable[Arc], factor: float = 1.0) -> Terms:
        return [(self.used[arc], factor) for arc in arcs]

    def visits(self, node: int, base: int | None = None, factor: float = 1.0) -> Terms:
        """`factor` if the node is visited, from `base` if one is given."""
        return self.among((arc for arc in self.into[node] if base in (None, arc.base)), factor)

    def start(self, node: int, factor: float = 1.0) -> Terms:
        """`factor` times the hour at which service starts, or nothing if there is none."""
        return [(self._leaves[arc], factor) for arc in self.out[node]]

    def onward(self) -> dict[tuple[int, int], list[Arc]]:
        """For each pair of nodes, the arcs that put them next to each other on one trip."""
        pairs = defaultdict(list)
        for arc in self.used:
            if not arc.reloads and BASE not in (arc.tail, arc.head):
                pairs[arc.tail, arc.head].append(arc)
        return pairs

    def limit_loads(self, wave: Wave, payloads: dict[int, Terms]) -> None:
        """Keep each trip's goods in `wave` within the payload. `payloads` are those of its nodes.

        Deliveries flow along the arcs into their nodes, and pickups along the arcs out of theirs.
        """
        full, past = (self.into, self.out) if wave == "delivery" else (self.out, self.into)
        aboard = {arc: self._flow(arc, 0, 1) for node in payloads for arc in full[node]}
        for node, goods in payloads.items():
            rest = [(aboard[arc], 1.0) for arc in past[node] if arc in aboard and not arc.reloads]
            self._builder.row(0, [*goods, *rest, *((aboard[arc], -1) for arc in full[node])], 0)

    def columns_of(self, vehicles: Sequence[Vehicle]) -> Iterator[int | None]:
        """The columns that `vehicles` set to 1, with None for an arc that is missing."""
        yield from self._at_least[: len(vehicles)]
        for stop, trips in vehicles:
            base, tail = [site.stop for site in self.sites].index(stop), BASE
            for trip in trips:
                for place, head in enumerate(trip):
                    yield self.used.get(Arc(base, tail, head, place == 0 and tail != BASE))
                    tail = head
            yield from (self.used.get(Arc(base, tail, BASE)), self.opened[base])

    def vehicles(self, chosen: set[int]) -> Iterator[Vehicle]:
        """Read from the columns that are 1."""
        driven = [arc for arc, column in self.used.items() if column in chosen]
        onward = {arc.tail: arc for arc in driven}
        for arc in (first for first in driven if first.tail == BASE):
            trips: list[list[int]] = [[]]
            while arc.head != BASE:
                trips += [[]] if arc.reloads else []
                trips[-1].append(arc.head)
                arc = onward[arc.head]
            yield self.sites[arc.base].stop, trips

    def _allowed(self, base: int, ends: list[int]) -> Iterator[Arc]:
        for tail, head in product(ends, ends):
            inner = BASE not in (tail, head)
            waves = (self.nodes[tail].wave, self.nodes[head].wave)
            if tail != head and not (inner and waves == ("pickup", "delivery")):
                yield Arc(base, tail, head)
            if tail != head and inner and self._fleet.trips > 1:
                yield Arc(base, tail, head, reloads=True)

    def _path(self, arc: Arc) -> list[int]:
        home = self.sites[arc.base].stop
        tail, head = (home if end == BASE else self.nodes[end].stop for end in arc[1:3])
        return [tail, home, head] if arc.reloads else [tail, head]

    def _add(self, arc: Arc, km: float) -> None:
        """Unless the arc cannot be driven in time. Its flow is when service starts at its tail."""
        base, tail, head, _ = arc
        hours = km / self._fleet.speed_kmh + (0.0 if tail == BASE else self.service[tail])
        least, most = (0.0, math.inf)
        if tail != BASE:
            least, most = self.earliest[base, tail], self.latest[base, tail]
        if head != BASE:
            most = min(most, self.latest[base, head] - hours)
        if km == math.inf or least > most + SLACK / 3600:
            return
        fee = self._fleet.vehicle.daily_cost * (tail == BASE)
        self.used[arc] = self._builder.binary(fee + km * self._fleet.cost_per_km)
        self._hours[arc] = hours
        self.out[tail].append(arc)
        self.into[head].append(arc)
        if tail != BASE:
            self._leaves[arc] = self._flow(arc, least, max(least, most))

    def _flow(self, arc: Arc, least: float, most: float) -> int:
        """A column that lies between the two if the arc is used, and is 0 if not."""
        column = self._builder.column(0, 0, most)
        self._builder.row(0, [(self.used[arc], most), (column, -1)])
        if least > 0:
            self._builder.row(0, [(column, 1), (self.used[arc], -least)])
        return column

    def _join(self) -> None:
        """Whoever comes to a node leaves it later, and belongs to a base that is open."""
        for base, node in product(range(len(self.sites)), range(len(self.nodes))):
            into, out = (
                [a for a in arcs[node] if a.base == base] for arcs in (self.into, self.out)
            )
            self._builder.row(0, self.among(into) + self.among(out, -1), 0)
            self._builder.row(0, [(self.opened[base], 1), *self.among(into, -1)])
            passed = [(self._leaves[arc], -1.0) for arc in into if arc.tail != BASE]
            passed += [(self.used[arc], -self._hours[arc]) for arc in into]
            self._builder.row(0, [*((self._leaves[arc], 1) for arc in out), *passed])

    def _count_vehicles(self) -> list[int]:
        """Whether there are at least 1, 2, 3… vehicles: the columns that pay best to branch on."""
        at_least = [self._builder.binary(0) for _ in self.nodes]
        self._builder.row(0, self.among(self.out[BASE]) + [(count, -1) for count in at_least], 0)
        for fewer, more in pairwise(at_least):
            self._builder.row(0, [(fewer, 1), (more, -1)])
        return at_least

    def _forbid_instant_loops(self) -> None:
        """Time forbids a loop that skips the base, unless the loop takes next to none."""
        count = len(self.nodes)
        ranks = [self._builder.column(0, 0, count) for _ in self.nodes]
        for arc, hours in self._hours.items():
            if hours < _INSTANT_H and BASE not in (arc.tail, arc.head):
                rise = [(ranks[arc.head], 1.0), (ranks[arc.tail], -1.0)]
                self._builder.row(-count, rise + self.among([arc], -count - 1))

    def _enter_neighbourhoods(self, metres: Matrix) -> None:
        """Whoever visits a node has come from beyond its nearest ones. This raises the bound."""
        rows: dict[tuple[frozenset[int], int], None] = {}
        for node, (stop, wave) in enumerate(self.nodes):
            others = [k for k, other in enumerate(self.nodes) if other.wave == wave and k != node]
            others.sort(key=lambda k: metres[stop, self.nodes[k].stop])
            for size in range(1, min(len(others), _NEIGHBOURS) + 1):
                rows[frozenset([node, *others[:size]]), node] = None
        for group, node in rows:
            within = [arc for k in group for arc in self.into[k] if arc.tail in group]
            rest = [term for k in group if k != node for term in self.visits(k)]
            self._builder.row(0, rest + self.among(within, -1))

    def _count_trips(self) -> None:
        """The flow out of a node is how often its vehicle has reloaded so far."""
        reloads = {arc: self._flow(arc, 0, self._fleet.trips - 1) for arc in self._leaves}
        for node in range(len(self.nodes)):
            before = [(reloads[arc], -1.0) for arc in self.into[node] if arc.tail != BASE]
            before += self.among((arc for arc in self.into[node] if arc.reloads), -1)
            self._builder.row(0, [*((reloads[arc], 1) for arc in self.out[node]), *before], 0)
