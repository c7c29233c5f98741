"""Turns the order of visits into a plan: the earliest times that keep the rules, and the costs."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from instances.echelons.model import Fleet, Network, Site, Wave
from solvers.echelons.plan import Echelon, EchelonPlan, HandOver, Trip, Visit

_SLACK_S = 1e-4


class Task(NamedTuple):
    """A visit without its times. A secondary vehicle's task has its stop as the one customer."""

    stop: int
    wave: Wave
    customers: tuple[int, ...]


class Duty(NamedTuple):
    """One vehicle's trips."""

    base: int
    trips: Sequence[Sequence[Task]]


def timetable(
    network: Network, lorries: Sequence[Duty], vans: Sequence[Duty]
) -> EchelonPlan | None:
    """The plan, unless it is late or its vehicles wait for one another in a circle.

    Loads are the caller's to keep. A vehicle leaves its base just in time for its first visit.
    """
    set_down = dict.fromkeys(network.customers, 0.0)
    for _ in range(sum(len(duty.trips) for duty in lorries) + 2):
        before = set_down.copy()
        primary = list(_drive(network, lorries, set_down, primary=True))
        secondary = list(_drive(network, vans, set_down, primary=False))
        if set_down == before:
            break
    else:
        return None
    times = [(trip.base, trip.return_s) for trip in primary]
    times += [(visit.stop, visit.start_s) for trip in secondary for visit in trip.visits]
    if any(time > network.stops[stop].due_s + _SLACK_S for stop, time in times):
        return None
    if not all(math.isfinite(trip.return_s) for trip in primary + secondary):
        return None
    return EchelonPlan(
        _echelon(network, network.primary, network.terminals, primary),
        _echelon(network, network.secondary, network.points, secondary),
        _hand_overs([tasks for duty in lorries for tasks in duty.trips], primary, secondary),
    )


def _drive(
    network: Network, duties: Sequence[Duty], set_down: dict[int, float], primary: bool
) -> Iterator[Trip]:
    """`set_down` is when each customer's goods reach their point: read, and brought up to date."""
    stops, metres = network.stops, network.metres
    pace = 3.6 / (network.primary if primary else network.secondary).speed_kmh
    for vehicle, (base, trips) in enumerate(duties):
        clock = max(stops[base].ready_s, 0.0) if primary else 0.0
        for tasks in trips:
            if not primary:
                clock = max([clock, *(set_down[t.stop] for t in tasks if t.wave == "delivery")])
            here, departure, visits = base, clock, list[Visit]()
            for stop, wave, customers in tasks:
                opens = 0.0 if primary else stops[stop].ready_s
                if primary and wave == "pickup":
                    opens = max(set_down[customer] for customer in customers)
                leg = pace * float(metres[here, stop]) if here != stop else 0.0
                start = max(clock + leg, opens)
                if not visits:
                    departure = clock = max(clock, start - leg)
                end = start + stops[stop].service_s
                visits.append(Visit(stop, wave, min(clock + leg, start), start, end))
                here, clock = stop, end
                if primary and wave == "delivery":
                    set_down.update(dict.fromkeys(customers, clock))
            clock += pace * float(metres[here, base])
            if not primary:
                set_down.update({task.stop: clock for task in tasks if task.wave == "pickup"})
            yield Trip(vehicle, base, departure, tuple(visits), clock)


def _echelon(network: Network, fleet: Fleet, sites: Sequence[Site], trips: list[Trip]) -> Echelon:
    paths = [(trip.base, *(visit.stop for visit in trip.visits), trip.base) for trip in trips]
    legs = [(i, j) for path in paths for i, j in pairwise(path) if i != j]
    km, bases = math.fsum(network.metres[leg] for leg in legs) / 1000, {t.base for t in trips}
    return Echelon(
        tuple(trips),
        distance_km=km,
        opening_cost=math.fsum(site.opening_cost for site in sites if site.stop in bases),
        vehicle_cost=float(fleet.vehicle.daily_cost * len({trip.vehicle for trip in trips})),
        driving_cost=fleet.cost_per_km * km,
    )


def _hand_overs(
    calls: list[Sequence[Task]], primary: list[Trip], secondary: list[Trip]
) -> tuple[HandOver, ...]:
    call_of: Mapping[int, tuple[int, int]] = {
        customer: (trip, call)
        for trip, tasks in enumerate(calls)
        for call, task in enumerate(tasks)
        for customer in task.customers
    }
    shared = defaultdict(list)
    for number, van in enumerate(secondary):
        for visit in van.visits:
            shared[*call_of[visit.stop], number].append(visit.stop)
    found = []
    for (trip, call, number), customers in shared.items():
        visit, van = primary[trip].visits[call], secondary[number]
        times = (visit.departure_s, van.departure_s)
        if visit.wave == "pickup":
            times = (van.return_s, visit.start_s)
        found.append(HandOver(visit.stop, visit.wave, trip, call, number, (*customers,), *times))
    return tuple(sorted(found, key=lambda hand_over: hand_over.left_s))
