"""Drives a route leg by leg in plain Python, for the checker and for display.

The fuel comes straight from CMEM's power equations, and not from the coefficients that
the kernels use, so that each can expose a fault in the other.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from instances.city.streets import zone_metres
from instances.model import Instance, VehicleType
from instances.zones import Point
from solvers.plan import Plan, Route

_KJ_PER_LITRE = 44.0 * 737.0
_AIR_KG_PER_M3 = 1.2041
_GRAVITY = 9.81


class Leg(NamedTuple):
    """A drive from one stop to the next, and the wait and the service that follow it."""

    origin: int
    destination: int
    metres: float
    speed_kmh: float
    load_kg: float
    depart_s: float
    arrive_s: float
    start_s: float
    """When service starts: the arrival, or the window's opening if that is later."""
    finish_s: float
    engine_l: float
    weight_l: float
    drag_l: float
    flat_l: float = 0.0
    """A flat consumption, which stands in place of the three causes."""
    electricity_kwh: float = 0.0
    turns: tuple[Point, ...] = ()
    """In a city, the corners of its path. Its speed is then the mean."""

    @property
    def fuel_l(self) -> float:
        return self.engine_l + self.weight_l + self.drag_l + self.flat_l


class Burn(NamedTuple):
    """The litres that a vehicle burns for each unit of CMEM's three causes."""

    per_second: float
    """Engine friction."""
    per_kg_metre: float
    """Rolling resistance, on the gross mass."""
    per_metre_at_1_kmh: float
    """Air drag, which grows with the square of the speed."""


def burn(vehicle: VehicleType) -> Burn:
    litres_per_joule = 1 / (1000 * vehicle.efficiency * _KJ_PER_LITRE)
    rolling_n_per_kg = _GRAVITY * vehicle.rolling_resistance
    drag_n_at_1_kmh = 0.5 * _AIR_KG_PER_M3 * vehicle.drag_area_m2 / 3.6**2
    return Burn(
        vehicle.friction_kw / _KJ_PER_LITRE,
        rolling_n_per_kg * litres_per_joule,
        drag_n_at_1_kmh * litres_per_joule,
    )


class Rates(NamedTuple):
    """What a vehicle consumes: by CMEM's causes, or else by distance alone."""

    burn: Burn = Burn(0.0, 0.0, 0.0)
    litres_per_km: float = 0.0
    kwh_per_km: float = 0.0

    def litres(
        self, seconds: float, kg_metres: float, kmh2_metres: float, metres: float
    ) -> tuple[float, float, float, float]:
        """For the engine, the weight and the drag, and the flat consumption."""
        engine, weight, drag = self.burn
        flat_l = self.litres_per_km * metres / 1000 if self.litres_per_km else 0.0
        return engine * seconds, weight * kg_metres, drag * kmh2_metres, flat_l


def rates_of(vehicle: VehicleType) -> Rates:
    if vehicle.kwh_per_km is not None:
        return Rates(kwh_per_km=vehicle.kwh_per_km)
    if vehicle.litres_per_km is not None:
        return Rates(litres_per_km=vehicle.litres_per_km)
    return Rates(burn(vehicle))


def departure_s(instance: Instance, route: Route) -> float:
    given = route.departure_s
    return instance.stops[route.depot].as_depot.ready_s if given is None else given


def stretches(
    instance: Instance, here: int, there: int, turns: Sequence[Point]
) -> list[tuple[float, float]]:
    """The metres and the speed of a city's path in each zone. `ValueError` if it is no path."""
    zones, start, end = instance.speed_zones, instance.stops[here].xy, instance.stops[there].xy
    if start is None or end is None:
        raise ValueError("a stop has no position")
    lengths = zone_metres(zones, (start, *turns, end))
    return [(metres, zone.speed_kmh) for metres, zone in zip(lengths, zones, strict=True)]


def along(parts: Sequence[tuple[float, float]]) -> tuple[float, float, float]:
    """The metres, the seconds and the sum of metres × speed² over `stretches`."""
    seconds = sum(3.6 * metres / kmh for metres, kmh in parts)
    return sum(m for m, _ in parts), seconds, sum(kmh * kmh * m for m, kmh in parts)


def drive(instance: Instance, route: Route) -> list[Leg]:
    """The legs of `route`, the return included. Nothing is checked here."""
    vehicle, stops = instance.vehicle(route.vehicle), instance.stops
    rates, clock = rates_of(vehicle), departure_s(instance, route)
    load = sum(stops[stop].demand_kg for stop in route.stops)
    paths = route.turns if instance.speed_zones else None
    here, legs = route.depot, list[Leg]()
    for there, kmh in zip((*route.stops, route.depot), route.speeds_kmh, strict=True):
        stop = stops[there].as_depot if there == route.depot else stops[there]
        if paths:
            turns = paths[len(legs)]
            metres, seconds, kmh2_metres = along(stretches(instance, here, there, turns))
            kmh = 3.6 * metres / seconds if seconds else kmh
        else:
            turns, metres = (), instance.metres.item(here, there)
            seconds, kmh2_metres = 3.6 * metres / kmh if metres else 0.0, kmh * kmh * metres
        start = max(clock + seconds, stop.ready_s)
        times = (clock, clock + seconds, start, start + stop.service_s)
        litres = rates.litres(seconds, (vehicle.curb_kg + load) * metres, kmh2_metres, metres)
        kwh = rates.kwh_per_km * metres / 1000 if rates.kwh_per_km else 0.0
        legs.append(Leg(here, there, metres, kmh, load, *times, *litres, kwh, turns))
        here, clock, load = there, start + stop.service_s, max(load - stop.demand_kg, 0.0)
    return legs


def opened(
    instance: Instance, routes: Sequence[Route], open_depots: Sequence[int] = ()
) -> tuple[int, ...]:
    """`open_depots` or, if none is stated, the candidates that `routes` start from."""
    if open_depots or not (candidates := instance.candidates):
        return tuple(open_depots)
    return tuple(sorted({route.depot for route in routes}.intersection(candidates)))


def zone_fee(instance: Instance, route: Route) -> float:
    """What `route` pays for entering the fee zone."""
    if not instance.fee_zone or instance.vehicle(route.vehicle).electric:
        return 0.0
    from instances.fee_zone import enters

    legs = pairwise((route.depot, *route.stops, route.depot))
    return instance.fee_zone.fee if any(enters(instance, *leg) for leg in legs) else 0.0


def plan_of(instance: Instance, routes: Sequence[Route], open_depots: Sequence[int] = ()) -> Plan:
    """`routes` as they are, with the totals that driving them gives."""
    days = [drive(instance, route) for route in routes]
    litres = sum(leg.fuel_l for legs in days for leg in legs)
    hours = sum(legs[-1].arrive_s - legs[0].depart_s for legs in days) / 3600
    km = sum(leg.metres for legs in days for leg in legs) / 1000
    return priced(instance, litres, hours, km, routes, open_depots)


def priced(
    instance: Instance,
    fuel_l: float,
    time_h: float,
    distance_km: float,
    routes: Sequence[Route],
    open_depots: Sequence[int] = (),
) -> Plan:
    """The plan with those totals, at the prices, daily costs and fee of `instance`."""
    electric = {vehicle.name for vehicle in instance.vehicles if vehicle.electric}
    charged = (drive(instance, route) for route in routes if route.vehicle in electric)
    kwh = math.fsum(leg.electricity_kwh for legs in charged for leg in legs)
    open_depots = opened(instance, routes, open_depots)
    vehicles = instance.vehicle_cost(route.vehicle for route in routes)
    depots = instance.depot_cost(open_depots)
    fees = math.fsum(zone_fee(instance, route) for route in routes) if instance.fee_zone else 0.0
    cost = instance.prices.cost(fuel_l, time_h, kwh) + (vehicles + depots + fees)
    totals = (fuel_l, time_h, distance_km, cost)
    return Plan(*totals, tuple(routes), vehicles, open_depots, depots, fees, kwh)
