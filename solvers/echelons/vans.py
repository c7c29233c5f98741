"""The vans' days under every rule: both loads, several trips, and the calls that goods go with."""

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby, pairwise, permutations
from typing import NamedTuple

import numpy as np

from instances.echelons.model import Network, Wave
from instances.echelons.reach import SLACK
from solvers.echelons.supply import Chain
from solvers.echelons.timetable import Duty, Task

_MOST_JOINED = 250


class Day(NamedTuple):
    path: Chain
    """From its point and back. The point in between ends one trip and starts another."""
    cost: float
    leaves: list[float]
    """For each stop of the path, the earliest departure."""
    latest: list[float]
    """For each stop of the path, the latest arrival."""
    loads: list[dict[Wave, float]]
    """For each leg, the goods of its trip."""


class Days:
    """Works out days. Python reads its memory views much faster than it does arrays."""

    def __init__(self, network: Network) -> None:
        self.fleet, self.stops = network.secondary, network.stops
        self.wave: dict[int, Wave] = dict.fromkeys(network.deliveries, "delivery")
        self.wave |= dict.fromkeys(network.pickups, "pickup")
        metres = network.metres.astype(np.float64, order="C")
        metres[np.ix_(network.pickups, network.deliveries)] = math.inf
        np.fill_diagonal(metres, 0)
        self.metres: list[memoryview[float]] = [row.data.cast("B").cast("d") for row in metres]
        self.pace, self.per_metre = 3.6 / self.fleet.speed_kmh, self.fleet.cost_per_km / 1000

    def of(self, path: Chain, moments: Mapping[int, float]) -> Day | None:
        """None if it breaks a rule. `moments` are those of the customers' calls."""
        stops, metres, wave, pace, point = self.stops, self.metres, self.wave, self.pace, path[0]
        clock, length, leaves, limits, loads = 0.0, 0.0, [], [math.inf], []
        for trip in trips_of(path):
            load: dict[Wave, float] = {"delivery": 0.0, "pickup": 0.0}
            deadline, here = math.inf, point
            for stop in trip:
                load[wave[stop]] += stops[stop].demand_kg
                if wave[stop] == "delivery":
                    clock = max(clock, moments[stop])
                else:
                    deadline = min(deadline, moments[stop])
            leaves.append(clock)
            for stop in trip:
                leg, customer, here = metres[here][stop], stops[stop], stop
                clock, length = max(clock + pace * leg, customer.ready_s), length + leg
                if clock > customer.due_s + SLACK:
                    return None
                clock += customer.service_s
                leaves.append(clock)
                limits.append(customer.due_s)
            clock, length = clock + pace * metres[here][point], length + metres[here][point]
            if (
                clock > deadline + SLACK
                or max(load.values()) > self.fleet.vehicle.payload_kg + SLACK
            ):
                return None
            limits.append(deadline)
            loads += [load] * (len(trip) + 1)
        if length == math.inf or path.count(point) - 1 > self.fleet.trips:
            return None
        for k in range(len(path) - 2, 0, -1):
            stay = stops[path[k]].service_s * (path[k] != point)
            limits[k] = min(limits[k], limits[k + 1] - pace * metres[path[k]][path[k + 1]] - stay)
        cost = self.fleet.vehicle.daily_cost + self.per_metre * length
        return Day(path, cost, leaves, limits, loads)

    def remains(self, path: Chain, moments: Mapping[int, float]) -> list[Day]:
        """The day of those on `path` who are in `moments`, if it has any and keeps the rules."""
        path = tuple(stop for stop, _ in groupby(s for s in path if s == path[0] or s in moments))
        return [day] if len(path) > 1 and (day := self.of(path, moments)) else []

    def joined(self, given: list[Day], moments: Mapping[int, float]) -> list[Day]:
        """Vans go on to one another's days, straight or by way of their point, where that saves."""
        if len(given) > _MOST_JOINED:
            return given
        days, metres, joins = dict(enumerate(given)), self.metres, []
        for (k, one), (m, other) in permutations(days.items(), 2):
            (last, point), (home, first) = one.path[-2:], other.path[:2]
            if point == home and one.leaves[-1] <= other.latest[1] + SLACK:
                detour = metres[last][first] - metres[last][point] - metres[point][first]
                joins += [(detour, k, m, -1), (0.0, k, m, None)][: self.fleet.trips]
        ending = {k: k for k in days}  # which day now ends as the given one did
        for _, k, m, end in sorted(joins, key=lambda join: join[0]):
            if k in ending and m in days and (a := ending[k]) != m:
                day = self.of(days[a].path[:end] + days[m].path[1:], moments)
                if day and day.cost < days[a].cost + days[m].cost:
                    del days[m], ending[k]
                    days[a], ending = day, {i: a if j == m else j for i, j in ending.items()}
        return list(days.values())

    def slots(self, day: Day, customer: int) -> Iterator[tuple[float, int, Chain]]:
        """What it adds to put a piece with `customer` after a place, where that may be in time."""
        metres, pace, stop, point = self.metres, self.pace, self.stops[customer], day.path[0]
        wave, room = self.wave[customer], self.fleet.vehicle.payload_kg + SLACK - stop.demand_kg
        reloads, onward = day.path.count(point) <= self.fleet.trips, metres[customer]
        ready, due = stop.ready_s, stop.due_s + SLACK
        for k, (i, j) in enumerate(pairwise(day.path)):
            leave, latest = day.leaves[k], day.latest[k + 1] + SLACK - stop.service_s
            if leave > due:
                return
            if latest < ready:
                continue
            there, back = metres[i][customer], onward[j]
            ways: list[tuple[float, float, Chain]] = []
            if day.loads[k][wave] <= room:
                ways.append((there, back, (customer,)))
            if reloads and i != point:
                ways.append((metres[i][point] + metres[point][customer], back, (point, customer)))
            if reloads and j != point:
                ways.append((there, onward[point] + metres[point][j], (customer, point)))
            for there, back, piece in ways:
                start = max(leave + pace * there, ready)
                if start <= due and start + pace * back <= latest and there + back < math.inf:
                    yield self.per_metre * (there + back - metres[i][j]), k, piece

    def trips(self, paths: Iterable[Chain], mixed: bool) -> list[Chain]:
        """A path for each trip or, unless `mixed`, for each wave of each trip."""
        return [
            (path[0], *stops, path[0])
            for path in paths
            for trip in trips_of(path)
            for _, stops in groupby(trip, lambda stop: mixed or self.wave[stop])
        ]

    def duty(self, path: Chain) -> Duty:
        trips = [[Task(stop, self.wave[stop], (stop,)) for stop in trip] for trip in trips_of(path)]
        return Duty(path[0], trips)


def trips_of(path: Chain) -> list[Chain]:
    return [tuple(stops) for at_home, stops in groupby(path, path[0].__eq__) if not at_home]
