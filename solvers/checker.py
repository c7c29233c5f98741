"""Re-drives a plan in plain Python and lists the rules that it breaks."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from instances.model import Instance, VehicleType
from instances.wording import counted
from solvers.form import between, coverage_faults, customers_of, route_faults, stop_name
from solvers.itinerary import Rates, along, departure_s, opened, rates_of, stretches, zone_fee
from solvers.plan import Plan, Route

_SLACK_S = 0.05
_SLACK_KMH = 1e-3
_SLACK_KG = 1e-6
_SLACK_M = 1e-3
_RELATIVE = 1e-5
_HALF_A_PENNY = 0.005


class _Totals(NamedTuple):
    litres: float
    seconds: float
    metres: float
    kwh: float
    load_kg: float


def faults(instance: Instance, plan: Plan, *, costs: bool = True) -> list[str]:
    """One sentence for each fault of `plan`; none if it is feasible and its totals are true.

    Without `costs`, its sums of money may be at any prices.
    """
    customers = customers_of(instance)
    open_depots = opened(instance, plan.routes, plan.open_depots)
    found = list(coverage_faults(instance, plan.routes, open_depots, customers))
    found += [*_opening_faults(instance, plan, open_depots), *_fleet_faults(instance, plan)]
    fleet = {vehicle.name: (vehicle, rates_of(vehicle)) for vehicle in instance.vehicles}
    follow, driven = _follow_streets if instance.speed_zones else _follow, []
    for number, route in enumerate(plan.routes, 1):
        problems = route_faults(instance, route, customers, fleet)
        totals = None if problems else follow(instance, route, *fleet[route.vehicle], problems)
        if totals:
            driven.append(totals)
        if problems:
            found += [f"Route {number} {problem}." for problem in problems]
    if len(driven) == len(plan.routes):
        found += _capacity_faults(instance, plan, driven)
        true = _Totals(*map(sum, zip(_Totals(0, 0, 0, 0, 0), *driven, strict=True)))
        found += _total_faults(instance, plan, true, open_depots, costs)
    return found


def _opening_faults(instance: Instance, plan: Plan, open_depots: tuple[int, ...]) -> Iterator[str]:
    candidates = set(instance.candidates)
    closed = candidates.difference(open_depots)
    for number, route in enumerate(plan.routes if closed else (), 1):
        if route.depot in closed:
            name = stop_name(instance, route.depot)
            yield f"Route {number} starts at {name}, which the plan does not open."
    if instance.open_count not in (None, count := len(candidates) - len(closed)):
        yield (
            f"The plan opens {counted(count, 'candidate depot')}, "
            f"but must open exactly {instance.open_count}."
        )


def _capacity_faults(instance: Instance, plan: Plan, driven: list[_Totals]) -> Iterator[str]:
    limits = {depot: instance.stops[depot].capacity_kg for depot in instance.depots}
    if min(limits.values()) == math.inf:
        return
    loads = dict.fromkeys(limits, 0.0)
    for route, totals in zip(plan.routes, driven, strict=True):
        loads[route.depot] += totals.load_kg
    for depot, load_kg in loads.items():
        if not load_kg <= limits[depot] + _SLACK_KG:
            yield (
                f"The routes from {stop_name(instance, depot)} deliver {load_kg:,.10g} kg, "
                f"over its capacity of {limits[depot]:,.10g} kg."
            )


def _fleet_faults(instance: Instance, plan: Plan) -> Iterator[str]:
    used = Counter(route.vehicle for route in plan.routes)
    for vehicle in instance.vehicles:
        if vehicle.count is not None and used[vehicle.name] > vehicle.count:
            yield (
                f"The plan needs {used[vehicle.name]} vehicles of type {vehicle.name!r}, "
                f"but the fleet has {vehicle.count}."
            )


def _follow(
    instance: Instance, route: Route, vehicle: VehicleType, rates: Rates, problems: list[str]
) -> _Totals | None:
    """The totals of `route`, or None if it never gets back. Its faults go into `problems`.

    This is `itinerary.drive` without a record of each leg, which would triple the time.
    """
    stops, distance, caps = instance.stops, instance.metres.item, instance.least_seconds
    slowest, fastest = instance.min_speed_kmh, instance.max_speed_kmh
    here = home = route.depot
    depot = stops[home].as_depot
    clock = left_s = depot.ready_s if route.departure_s is None else route.departure_s
    load_kg = driving_s = odometer = kg_metres = kmh2_metres = 0.0
    for there, kmh in zip((*route.stops, route.depot), route.speeds_kmh, strict=True):
        if metres := distance(here, there):
            if caps is not None:
                least_s, fastest = caps.item(here, there), instance.max_speed_kmh
                if least_s * fastest > 3.6 * metres:
                    fastest = 3.6 * metres / least_s
                slowest = min(instance.min_speed_kmh, fastest)
            if metres == math.inf:
                problems.append(f"drives {between(instance, here, there)}, where there is no road")
                return None
            if kmh <= 0.0 or not slowest - _SLACK_KMH <= kmh <= fastest + _SLACK_KMH:
                problems.append(
                    f"drives {between(instance, here, there)} at {kmh:g} km/h, "
                    f"outside that leg's limits of {slowest:g} to {fastest:g} km/h"
                )
                if kmh <= 0.0:
                    return None
            seconds = 3.6 * metres / kmh
            clock += seconds
            driving_s += seconds
            odometer += metres
            kmh2_metres += kmh * kmh * metres
        stop = depot if there == home else stops[there]
        if clock < stop.ready_s:
            clock = stop.ready_s
        if not clock <= stop.due_s + _SLACK_S:
            late = _span(clock - stop.due_s)
            problems.append(f"reaches {stop_name(instance, there)} {late} late")
        clock += stop.service_s
        load_kg += stop.demand_kg
        kg_metres += stop.demand_kg * odometer  # each delivery has ridden all the way here
        here = there
    problems += _vehicle_faults(vehicle, load_kg, odometer)
    if left_s != depot.ready_s or clock - left_s > instance.longest_shift_s:
        problems += _shift_faults(instance, depot.ready_s, left_s, clock)
    kg_metres += vehicle.curb_kg * odometer
    litres = sum(rates.litres(driving_s, kg_metres, kmh2_metres, odometer))
    return _Totals(litres, clock - left_s, odometer, rates.kwh_per_km * odometer / 1000, load_kg)


def _follow_streets(
    instance: Instance, route: Route, vehicle: VehicleType, rates: Rates, problems: list[str]
) -> _Totals:
    """The like in a city, where the path sets the speeds and nobody waits."""
    legs = pairwise((route.depot, *route.stops, route.depot))
    load_kg = driving_s = service_s = odometer = kg_metres = kmh2_metres = 0.0
    for (here, there), turns, kmh in zip(legs, route.turns or (), route.speeds_kmh, strict=True):
        metres, seconds, drag = along(stretches(instance, here, there, turns))
        if metres and abs(kmh - 3.6 * metres / seconds) > _SLACK_KMH:
            problems.append(
                f"drives {between(instance, here, there)} at {kmh:g} km/h, "
                f"but the mean speed of its path is {3.6 * metres / seconds:g} km/h"
            )
        driving_s, odometer, kmh2_metres = (
            driving_s + seconds,
            odometer + metres,
            kmh2_metres + drag,
        )
        if there != route.depot:
            stop = instance.stops[there]
            service_s, load_kg = service_s + stop.service_s, load_kg + stop.demand_kg
            kg_metres += stop.demand_kg * odometer
    left_s, day_s = departure_s(instance, route), driving_s + service_s
    opens_s = instance.stops[route.depot].as_depot.ready_s
    problems += _vehicle_faults(vehicle, load_kg, odometer)
    problems += _shift_faults(instance, opens_s, left_s, left_s + day_s)
    kg_metres += vehicle.curb_kg * odometer
    litres = sum(rates.litres(driving_s, kg_metres, kmh2_metres, odometer))
    return _Totals(litres, day_s, odometer, rates.kwh_per_km * odometer / 1000, load_kg)


def _vehicle_faults(vehicle: VehicleType, load_kg: float, metres: float) -> Iterator[str]:
    if not load_kg <= vehicle.payload_kg + _SLACK_KG:
        yield f"carries {load_kg:,.10g} kg, over its {vehicle.payload_kg:,.10g} kg payload"
    if metres > 1000 * vehicle.range_km + _SLACK_M:
        yield f"drives {metres / 1000:,.9g} km, beyond its range of {vehicle.range_km:,.9g} km"


def _shift_faults(
    instance: Instance, opens_s: float, left_s: float, back_s: float
) -> Iterator[str]:
    delay_s = left_s - opens_s
    if delay_s < -_SLACK_S:
        yield f"leaves {_span(-delay_s)} before its depot opens"
    elif delay_s > _SLACK_S and not instance.free_departure:
        yield f"leaves {_span(delay_s)} after its depot opens, but departure is not free"
    overtime_s = back_s - left_s - instance.longest_shift_s
    if overtime_s > _SLACK_S:
        yield f"runs {_span(overtime_s)} over the longest shift"


def _total_faults(
    instance: Instance, plan: Plan, true: _Totals, open_depots: tuple[int, ...], costs: bool
) -> Iterator[str]:
    # A result from elsewhere need not state its electricity, or the parts of its cost.
    figures = [
        ("fuel_l", plan.fuel_l, true.litres, 1e-9),
        ("time_h", plan.time_h, true.seconds / 3600, 1e-9),
        ("distance_km", plan.distance_km, true.metres / 1000, 1e-9),
        ("electricity_kwh", plan.electricity_kwh or true.kwh, true.kwh, 1e-9),
    ]
    if costs:
        vehicles = instance.vehicle_cost(route.vehicle for route in plan.routes)
        depots = instance.depot_cost(set(open_depots))
        fees = sum(zone_fee(instance, route) for route in plan.routes) if instance.fee_zone else 0
        running = instance.prices.cost(true.litres, true.seconds / 3600, true.kwh)
        figures += [
            ("cost", plan.cost, running + vehicles + depots + fees, _HALF_A_PENNY),
            ("vehicle_cost", plan.vehicle_cost or vehicles, vehicles, _HALF_A_PENNY),
            ("depot_cost", plan.depot_cost or depots, depots, _HALF_A_PENNY),
            ("zone_cost", plan.zone_cost or fees, fees, _HALF_A_PENNY),
        ]
    for name, reported, figure, rounding in figures:
        if not math.isclose(reported, figure, rel_tol=_RELATIVE, abs_tol=rounding):
            yield f"{name} is reported as {reported:.9g}, but is {figure:.9g}."


def _span(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds < 60 else f"{seconds / 60:,.1f} min"
