"""Finds the customers that no route can serve, whatever the other routes do, and says why."""

import math
from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from instances.model import Instance, Matrix
from instances.reach import SLACK, Reach, Trips
from instances.wording import amount, moment

_MOST_STEPS = 20_000
"""Past this many depots × stops, the ways through other stops are searched for all at once."""


class _Hurdle(IntEnum):
    """What a trip must clear, in order. A message is about the depot that gets furthest."""

    CAPACITY = 0
    ROAD_THERE = 1
    ROAD_BACK = 2
    RANGE = 3
    WINDOW = 4
    CLOSING = 5
    SHIFT = 6


def unserved(instance: Instance, depots: Sequence[int], reach: Reach) -> dict[int, str]:
    """The cause for each customer that none of `depots`, itself apart, can deliver to."""
    judge = _Judge(instance, depots, reach)
    doubtful = np.zeros(len(instance.stops), dtype=bool)
    doubtful[instance.customers] = True
    heavy = {i: cause for i in instance.customers if (cause := judge.too_heavy(i))}
    doubtful[list(heavy)] = False
    for depot in depots:
        if doubtful.any():
            doubtful &= (judge.excess([depot], reach.direct([depot])) > SLACK).any(axis=0)
    apart = len(depots) * len(doubtful) <= _MOST_STEPS
    nearest_miss: dict[int, tuple[tuple[int, float], Sequence[int], Trips]] = {}
    for group in [[depot] for depot in depots] if apart else [depots]:
        if not doubtful.any():
            break
        trips = reach.least(group)
        excess = judge.excess(group, trips)
        doubtful &= (excess > SLACK).any(axis=0)
        for stop in np.flatnonzero(doubtful).tolist():
            hurdle = int((excess[:, stop] > SLACK).argmax())
            miss = hurdle, -float(excess[hurdle, stop])
            if stop not in nearest_miss or miss > nearest_miss[stop][0]:
                nearest_miss[stop] = miss, group, trips
    return heavy | {
        stop: judge.cause(stop, _Hurdle(hurdle), group, trips)
        for stop, ((hurdle, _), group, trips) in nearest_miss.items()
        if doubtful[stop]
    }


class _Judge:
    def __init__(self, instance: Instance, depots: Sequence[int], reach: Reach) -> None:
        self._instance, self._depots, self._reach = instance, depots, reach
        self._demand = np.array([stop.demand_kg for stop in instance.stops])
        self._largest = max(instance.vehicles, key=lambda kind: kind.payload_kg)
        self._roomiest = max((instance.stops[i] for i in depots), key=lambda s: s.capacity_kg)
        self._range_km = np.zeros(len(self._demand))
        """For each stop, the longest range of the vehicles that can carry its demand."""
        for kind in sorted(instance.vehicles, key=lambda kind: kind.range_km):
            self._range_km[self._demand <= kind.payload_kg + SLACK] = kind.range_km

    def too_heavy(self, index: int) -> str | None:
        demand, largest, depot = self._demand[index], self._largest, self._roomiest
        if demand > largest.payload_kg + SLACK:
            whose = f" of the largest vehicle, {largest.name}" * (len(self._instance.vehicles) > 1)
            return (
                f"its demand of {amount(demand)} kg is more than the payload of "
                f"{amount(largest.payload_kg)} kg{whose}. Split it over two stops, or raise the "
                "payload."
            )
        if demand > depot.capacity_kg + SLACK:
            return (
                f"its demand of {amount(demand)} kg is more than any depot can supply: the most is "
                f"{amount(depot.capacity_kg)} kg, at {depot.name}. Split it over two stops, or "
                "raise a depot's capacity."
            )
        return None

    def excess(self, group: Sequence[int], trips: Trips) -> Matrix:
        """By how much each stop misses each hurdle."""
        instance = self._instance
        with np.errstate(invalid="ignore"):  # infinity less infinity misses nothing
            excess = np.array(
                [
                    self._demand - max(instance.stops[i].capacity_kg for i in group),
                    np.isinf(trips.arrival_s),
                    np.isinf(trips.return_s),
                    trips.metres - 1000 * self._range_km,
                    trips.arrival_s - self._reach.due,
                    trips.return_s - self._closing(group),
                    trips.shift_s - instance.longest_shift_s,
                ]
            )
        if len(group) == 1:
            excess[_Hurdle.CAPACITY, group[0]] = math.inf  # no route serves its own depot
        return excess

    def cause(self, index: int, hurdle: _Hurdle, group: Sequence[int], trips: Trips) -> str:
        instance, stop = self._instance, self._instance.stops[index]
        several = len(self._depots) > 1
        depot = "the depot"
        if several:
            depot = f"the best depot for it ({instance.stops[group[0]].name})"
            depot = depot if len(group) == 1 else "the best depot for it"
        roomy = all(instance.stops[i].capacity_kg >= stop.demand_kg for i in self._depots)
        anywhere = f"any depot{' that can supply it' * (not roomy)}" if several else depot
        match hurdle:
            case _Hurdle.CAPACITY:
                return "no other depot can supply it."
            case _Hurdle.ROAD_THERE:
                return f"no usable road leads to it from {anywhere}. Check its position."
            case _Hurdle.ROAD_BACK:
                return f"no road leads from it back to {depot}. Check its position."
            case _Hurdle.RANGE:
                able = any(kind.range_km > self._range_km[index] for kind in instance.vehicles)
                return (
                    f"it is out of every vehicle's range. A round trip from {anywhere} is at least "
                    f"{amount(math.ceil(trips.metres[index] / 10 - SLACK) / 100)} km, but the "
                    f"longest range{' of those that can carry its demand' * able} is "
                    f"{amount(self._range_km[index])} km. Add a vehicle that goes further, or a "
                    "nearer depot."
                )
            case _Hurdle.WINDOW:
                return (
                    f"its window closes at {moment(stop.due_s, instance.clock_times)}, but the "
                    f"earliest arrival from {depot} is {self._at(trips.arrival_s[index])}. Widen "
                    f"the window{', add a nearer depot' * several} or open the depot earlier."
                )
            case _Hurdle.CLOSING:
                closes = moment(self._closing(group), instance.clock_times)
                return (
                    f"a vehicle that serves it is back at {self._at(trips.return_s[index])} at the "
                    f"earliest, but {depot} closes at {closes}. "
                    "Keep the depot open longer, or serve the stop earlier."
                )
            case _Hurdle.SHIFT:
                waits = stop.ready_s > trips.arrival_s[index] and not instance.free_departure
                return (
                    f"serving it takes at least {trips.shift_s[index] / 3600:.2f} h, but the "
                    f"longest shift is {instance.longest_shift_s / 3600:g} h. Allow a longer shift"
                    f"{', or free departure' if waits else ''}."
                )

    def _closing(self, group: Sequence[int]) -> float:
        return max(self._instance.stops[depot].as_depot.due_s for depot in group)

    def _at(self, seconds: float) -> str:
        clock_times = self._instance.clock_times
        step = 60 if clock_times else 1
        return moment(step * math.ceil(seconds / step - 1e-9), clock_times)
