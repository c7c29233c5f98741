"""Where a plan's distance, energy and emissions arise, by zone and by depot, and its bill."""

from collections.abc import Iterator
from typing import NamedTuple

from instances.model import Instance
from instances.zones import FeeZone
from solvers import itinerary
from solvers.plan import Plan


class ZoneShare(NamedTuple):
    """All that a plan drives in one zone."""

    name: str
    distance_km: float
    driving_h: float
    fuel_l: float
    co2_kg: float
    electricity_kwh: float
    electric_km: float
    """The part of the distance that electric vehicles drive."""


class DepotShare(NamedTuple):
    """An open depot with its routes."""

    name: str
    depot: int
    routes: int
    stops: int
    load_kg: float
    capacity_kg: float
    distance_km: float
    time_h: float
    fuel_l: float
    co2_kg: float
    electricity_kwh: float
    opening_cost: float
    cost: float
    """Its routes and its opening. Over all depots, that is the plan's cost."""


def cost_parts(instance: Instance, plan: Plan) -> dict[str, float]:
    """The parts of its cost at the instance's prices, without those that are nil."""
    prices = instance.prices
    parts = {
        "Fuel": prices.fuel_per_l * plan.fuel_l,
        "Carbon": (prices.burnt_per_l - prices.fuel_per_l) * plan.fuel_l,
        "Electricity": prices.electricity_per_kwh * plan.electricity_kwh,
        "Wages": prices.wage_per_h * plan.time_h,
        "Vehicles": plan.vehicle_cost,
        "Depots": plan.depot_cost,
        "Zone fees": plan.zone_cost,
    }
    return {name: amount for name, amount in parts.items() if amount}


def zone_names(instance: Instance) -> list[str]:
    """A city's speed zones, or the two sides of the fee zone, inside first; else none."""
    if instance.fee_zone:
        name = "the zone" if instance.fee_zone.name == FeeZone.name else instance.fee_zone.name
        return [f"Inside {name}", f"Outside {name}"]
    return [zone.name for zone in instance.speed_zones]


def by_zone(instance: Instance, plan: Plan) -> list[ZoneShare]:
    """A row for each of `zone_names`. A street on an edge counts for its faster side."""
    names = zone_names(instance)
    sums = [[0.0] * (len(ZoneShare._fields) - 1) for _ in names]
    for route in plan.routes if names else ():
        vehicle = instance.vehicle(route.vehicle)
        rates = itinerary.rates_of(vehicle)
        for leg in itinerary.drive(instance, route):
            for zone, (metres, kmh) in enumerate(_parts(instance, leg)):
                if metres:
                    seconds, km = 3.6 * metres / kmh, metres / 1000
                    kg_metres = (vehicle.curb_kg + leg.load_kg) * metres
                    litres = sum(rates.litres(seconds, kg_metres, kmh * kmh * metres, metres))
                    co2_kg, kwh = litres * instance.prices.co2_kg_per_l, rates.kwh_per_km * km
                    part = (km, seconds / 3600, litres, co2_kg, kwh, km * vehicle.electric)
                    sums[zone] = [a + b for a, b in zip(sums[zone], part, strict=True)]
    return [ZoneShare(name, *row) for name, row in zip(names, sums, strict=True)]


def open_depots(instance: Instance, plan: Plan) -> list[int]:
    """The depots that exist, and the candidates that `plan` opens."""
    opened = itinerary.opened(instance, plan.routes, plan.open_depots)
    return [i for i in instance.depots if instance.stops[i].opening_cost is None or i in opened]


def by_depot(instance: Instance, plan: Plan) -> list[DepotShare]:
    """A row for each of `open_depots`, even one with no route."""
    rows = []
    for depot in open_depots(instance, plan):
        stop, routes = instance.stops[depot], [r for r in plan.routes if r.depot == depot]
        own = itinerary.plan_of(instance, routes, [depot])
        loads = [instance.stops[i].demand_kg for route in routes for i in route.stops]
        rows.append(
            DepotShare(
                *(stop.name, depot, len(routes), len(loads), sum(loads), stop.capacity_kg),
                *(own.distance_km, own.time_h, own.fuel_l),
                *(own.fuel_l * instance.prices.co2_kg_per_l, own.electricity_kwh),
                *(own.depot_cost, own.cost),
            )
        )
    return rows


def _parts(instance: Instance, leg: itinerary.Leg) -> Iterator[tuple[float, float]]:
    """The metres and the speed of `leg` in each of `zone_names`."""
    if instance.fee_zone:
        from instances.fee_zone import inside_share

        inside = leg.metres * inside_share(instance, leg.origin, leg.destination)
        yield from ((inside, leg.speed_kmh), (leg.metres - inside, leg.speed_kmh))
    else:
        yield from itinerary.stretches(instance, leg.origin, leg.destination, leg.turns)
