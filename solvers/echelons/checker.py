"""Re-drives a plan for two echelons in plain Python, and trusts none of its figures.

It follows the rules in `instances.echelons.model`, and shares no code with the methods.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from instances.echelons.model import Fleet, Network
from instances.wording import amount, listed, moment
from solvers.echelons.plan import Echelon, EchelonPlan, HandOver, Trip

_SLACK_S = 1e-3
_SLACK_KG = 1e-6
_SLACK_SHARE = 1e-6


class _Level(NamedTuple):
    """An echelon of the plan, beside what the network says of it."""

    name: str
    echelon: Echelon
    fleet: Fleet
    rents: dict[int, float]
    """The opening cost of each site that can be a base."""
    base_word: str
    visitable: set[int]
    visit_word: str

    def trips(self) -> Iterator[tuple[str, Trip]]:
        return ((f"{self.name} trip {n}", trip) for n, trip in enumerate(self.echelon.trips, 1))


def faults(network: Network, plan: EchelonPlan) -> list[str]:
    """One line for each broken rule. Trips and hand-overs are numbered from 1."""
    terminals = {site.stop: site.opening_cost for site in network.terminals}
    points = {site.stop: site.opening_cost for site in network.points}
    point, customers = "reloading point", set(network.customers)
    levels = (
        _Level("Primary", plan.primary, network.primary, terminals, "terminal", {*points}, point),
        _Level(
            "Secondary", plan.secondary, network.secondary, points, point, customers, "customer"
        ),
    )
    # The other rules cannot be applied to what does not exist.
    if unknown := [*_strangers(levels[0]), *_strangers(levels[1]), *_loose_ends(network, plan)]:
        return unknown
    found: list[str] = []
    for level in levels:
        for label, trip in level.trips():
            found += (f"{label}: {fault}" for fault in _drive(network, level.fleet, trip))
        found += [*_vehicles(level), *_totals(network, level)]
    found += [*_customers(network, plan), *_calls(network, plan), *_loads(network, plan)]
    for number, hand_over in enumerate(plan.hand_overs, 1):
        found += (f"Hand-over {number}: {fault}" for fault in _meeting(network, plan, hand_over))
    return found


def _strangers(level: _Level) -> Iterator[str]:
    for label, trip in level.trips():
        if trip.base not in level.rents:
            yield f"{label}: Its base, stop {trip.base}, is no {level.base_word}."
        if not trip.visits:
            yield f"{label}: It makes no visit."
        for visit in trip.visits:
            if visit.stop not in level.visitable:
                yield f"{label}: Stop {visit.stop} is no {level.visit_word}."
            if visit.wave not in ("delivery", "pickup"):
                yield f"{label}: There is no wave {visit.wave!r}."


def _loose_ends(network: Network, plan: EchelonPlan) -> Iterator[str]:
    primary, customers = plan.primary.trips, set(network.customers)
    for number, each in enumerate(plan.hand_overs, 1):
        if not 0 <= each.primary < len(primary):
            yield f"Hand-over {number}: Its primary trip does not exist."
        elif not 0 <= each.call < len(primary[each.primary].visits):
            yield f"Hand-over {number}: Its primary trip makes no such call."
        if not 0 <= each.secondary < len(plan.secondary.trips):
            yield f"Hand-over {number}: Its secondary trip does not exist."
        if not each.customers or not customers.issuperset(each.customers):
            yield f"Hand-over {number}: It must list one or more customers, and nothing else."


def _drive(network: Network, fleet: Fleet, trip: Trip) -> Iterator[str]:
    def at(seconds: float) -> str:
        return moment(seconds, network.clock_times)

    def arrival(origin: int, left_s: float, destination: int, stated_s: float) -> Iterator[str]:
        name, metres = network.stops[destination].name, _metres(network, origin, destination)
        true_s = left_s + 3.6 * metres / fleet.speed_kmh
        if metres == math.inf:
            yield f"There is no road from {network.stops[origin].name} to {name}."
        elif not _same_time(stated_s, true_s):
            yield f"It reaches {name} at {at(true_s)}, not at {at(stated_s)}."

    base, here, left_s = network.stops[trip.base], trip.base, trip.departure_s
    if not _in_order(base.ready_s, left_s):
        yield f"It leaves {base.name} at {at(left_s)}, before {at(base.ready_s)}."
    for visit in trip.visits:
        stop, start_s = network.stops[visit.stop], visit.start_s
        yield from arrival(here, left_s, visit.stop, visit.arrival_s)
        if not _in_order(visit.arrival_s, start_s):
            yield f"It starts at {stop.name} at {at(start_s)}, before it arrives."
        if not _in_order(stop.ready_s, start_s):
            yield f"It starts at {stop.name} at {at(start_s)}, before {at(stop.ready_s)}."
        if not _in_order(start_s, stop.due_s):
            yield f"It starts at {stop.name} at {at(start_s)}, after {at(stop.due_s)}."
        if not _same_time(visit.departure_s, start_s + stop.service_s):
            yield f"Its service at {stop.name} does not last {amount(stop.service_s)} s."
        here, left_s = visit.stop, visit.departure_s
    yield from arrival(here, left_s, trip.base, trip.return_s)
    if not _in_order(trip.return_s, base.due_s):
        yield f"It is back at {base.name} at {at(trip.return_s)}, after {at(base.due_s)}."
    if ("pickup", "delivery") in pairwise(visit.wave for visit in trip.visits):
        yield "It makes a delivery after a pickup."


def _vehicles(level: _Level) -> Iterator[str]:
    days = defaultdict(list)
    for trip in level.echelon.trips:
        days[trip.vehicle].append(trip)
    for vehicle, trips in days.items():
        label = f"{level.name} vehicle {vehicle + 1}"
        if len(trips) > level.fleet.trips:
            yield f"{label}: It makes {len(trips)} trips, and may make {level.fleet.trips}."
        if len({trip.base for trip in trips}) > 1:
            yield f"{label}: Its trips have different bases."
        spans = sorted((trip.departure_s, trip.return_s) for trip in trips)
        if not all(_in_order(back, leaves) for (_, back), (leaves, _) in pairwise(spans)):
            yield f"{label}: It leaves on a trip before it is back from the last."


def _totals(network: Network, level: _Level) -> Iterator[str]:
    echelon, fleet, trips = level.echelon, level.fleet, level.echelon.trips
    paths = ([trip.base, *(visit.stop for visit in trip.visits), trip.base] for trip in trips)
    km = sum(_metres(network, *leg) for path in paths for leg in pairwise(path)) / 1000
    rent = sum(level.rents[base] for base in {trip.base for trip in trips})
    hire = fleet.vehicle.daily_cost * len({trip.vehicle for trip in trips})
    for what, stated, true in (
        ("distance in km", echelon.distance_km, km),
        ("opening cost", echelon.opening_cost, rent),
        ("vehicle cost", echelon.vehicle_cost, hire),
        ("driving cost", echelon.driving_cost, km * fleet.cost_per_km),
    ):
        if not math.isclose(stated, true, rel_tol=_SLACK_SHARE, abs_tol=_SLACK_SHARE):
            yield f"{level.name} echelon: Its {what} is {amount(true)}, not {amount(stated)}."


def _customers(network: Network, plan: EchelonPlan) -> Iterator[str]:
    visits = [visit for trip in plan.secondary.trips for visit in trip.visits]
    served, waves = Counter(v.stop for v in visits), {v.stop: v.wave for v in visits}
    handed = Counter(customer for each in plan.hand_overs for customer in each.customers)
    for wave, customers in (("delivery", network.deliveries), ("pickup", network.pickups)):
        for customer in customers:
            label = f"{network.stops[customer].name} (stop {customer})"
            if served[customer] != 1:
                yield f"{label} is visited {served[customer]} times, not once."
            elif waves[customer] != wave:
                yield f"{label} belongs to the {wave} wave."
            if handed[customer] != 1:
                yield f"The goods of {label} are handed over {handed[customer]} times, not once."


def _calls(network: Network, plan: EchelonPlan) -> Iterator[str]:
    busy = {(each.primary, each.call) for each in plan.hand_overs}
    calls = Counter[tuple[str, int, str]]()
    for index, trip in enumerate(plan.primary.trips):
        for call, visit in enumerate(trip.visits):
            name = network.stops[visit.stop].name
            calls[name, visit.stop, visit.wave] += 1
            if (index, call) not in busy:
                yield f"Primary trip {index + 1}: Its call at {name} hands nothing over."
    for (name, _, wave), count in calls.items():
        if count > network.call_limit:
            yield f"{name} has {count} calls in the {wave} wave, and may have {network.call_limit}."


def _loads(network: Network, plan: EchelonPlan) -> Iterator[str]:
    kg: dict[tuple[str, int, str], float] = defaultdict(float)
    for each in plan.hand_overs:
        for customer in each.customers:
            kg["Primary", each.primary, each.wave] += network.stops[customer].demand_kg
    for index, trip in enumerate(plan.secondary.trips):
        for visit in trip.visits:
            kg["Secondary", index, visit.wave] += network.stops[visit.stop].demand_kg
    for (name, index, wave), load in kg.items():
        payload = (network.primary if name == "Primary" else network.secondary).vehicle.payload_kg
        if load > payload + _SLACK_KG:
            yield (
                f"{name} trip {index + 1}: It carries {amount(load)} kg in the {wave} wave, "
                f"above its payload of {amount(payload)} kg."
            )


def _meeting(network: Network, plan: EchelonPlan, each: HandOver) -> Iterator[str]:
    call = plan.primary.trips[each.primary].visits[each.call]
    trip = plan.secondary.trips[each.secondary]
    if not each.point == call.stop == trip.base:
        yield "Its call and its secondary trip are not both at its reloading point."
    if each.wave != call.wave:
        yield f"Its call belongs to the {call.wave} wave."
    on_trip = {visit.stop for visit in trip.visits if visit.wave == each.wave}
    if others := [network.stops[i].name for i in each.customers if i not in on_trip]:
        yield f"Its secondary trip does not visit {listed(others)} in the {each.wave} wave."
    left_s, taken_s = trip.return_s, call.start_s
    if each.wave == "delivery":
        left_s, taken_s = call.departure_s, trip.departure_s
    left, taken = (moment(seconds, network.clock_times) for seconds in (left_s, taken_s))
    if not _in_order(left_s, taken_s):
        yield f"The goods are taken on at {taken}, before they are set down at {left}."
    if not (_same_time(each.left_s, left_s) and _same_time(each.taken_s, taken_s)):
        yield f"Its times are not those of its trips, which are {left} and {taken}."


def _metres(network: Network, origin: int, destination: int) -> float:
    return 0.0 if origin == destination else float(network.metres[origin, destination])


def _in_order(first_s: float, second_s: float) -> bool:
    """False for NaN, so that it counts as a fault."""
    return first_s <= second_s + _SLACK_S


def _same_time(first_s: float, second_s: float) -> bool:
    return abs(first_s - second_s) <= _SLACK_S
