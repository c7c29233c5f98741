"""The figures that a study can show for depots, and for a plan in a city."""

import math
from collections import Counter

from instances.city.streets import zone_of
from instances.model import Instance
from moo.studies.study import Measure, Solved
from solvers.breakdown import by_depot, open_depots
from solvers.itinerary import drive

_DETOUR_M = 0.5


def is_city(instance: Instance) -> bool:
    return bool(instance.speed_zones)


def zone_at(instance: Instance, stop: int) -> int:
    return zone_of(instance.speed_zones, instance.stops[stop].xy or (0.0, 0.0))


def _depots_by_zone(solved: Solved) -> str:
    instance = solved.instance
    counts = Counter(zone_at(instance, depot) for depot in open_depots(instance, solved.plan))
    return ", ".join(f"{counts[i]} {instance.speed_zones[i].name}" for i in sorted(counts))


def _has_depot_capacity(instance: Instance) -> bool:
    return any(instance.stops[i].capacity_kg < math.inf for i in instance.depots)


def _depot_use(solved: Solved) -> float | None:
    limited = [d for d in by_depot(solved.instance, solved.plan) if d.capacity_kg < math.inf]
    room = sum(depot.capacity_kg for depot in limited)
    return 100 * sum(depot.load_kg for depot in limited) / room if room else None


def _co2_above_base(solved: Solved) -> float | None:
    base = solved.base
    return 100 * (solved.plan.fuel_l / base.fuel_l - 1) if base and base.fuel_l else None


def _detours(solved: Solved) -> float:
    instance = solved.instance
    legs = (leg for route in solved.plan.routes for leg in drive(instance, route))
    return sum(
        leg.metres > instance.metres.item(leg.origin, leg.destination) + _DETOUR_M for leg in legs
    )


DEPOTS_BY_ZONE = Measure("depots_by_zone", "Open depots by zone", _depots_by_zone, None, is_city)
DEPOT_USE = Measure("depot_use_pct", "Depot use (%)", _depot_use, 1, _has_depot_capacity)
CO2_ABOVE_BASE = Measure("co2_above_base_pct", "CO₂ above base (%)", _co2_above_base, 2, is_city)
DETOURS = Measure("detours", "Legs with a detour", _detours, 0)
