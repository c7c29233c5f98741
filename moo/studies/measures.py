"""The figures that a study can show for a plan."""

from collections import Counter

from instances.model import Instance
from instances.wording import listed
from moo.studies.study import Chart, Measure, Solved
from solvers.itinerary import drive


def _above_base(solved: Solved) -> float | None:
    base = solved.base
    return 100 * (solved.plan.cost / base.cost - 1) if base and base.cost else None


def _vehicles(solved: Solved) -> str:
    used = Counter(route.vehicle for route in solved.plan.routes)
    names = (kind.name for kind in solved.instance.vehicles)
    return ", ".join(f"{used[name]} {name}" for name in names if used[name])


def _open_depots(solved: Solved) -> str:
    return listed([solved.instance.stops[i].name for i in solved.plan.open_depots]) or "None"


def _mean_speed(solved: Solved) -> float | None:
    legs = [leg for route in solved.plan.routes for leg in drive(solved.instance, route)]
    hours = sum(leg.metres / 1000 / leg.speed_kmh for leg in legs if leg.metres)
    return solved.plan.distance_km / hours if hours else None


def _capacity_use(solved: Solved) -> float | None:
    return 100 * sum(_loads(solved)) / sum(_payloads(solved)) if solved.plan.routes else None


def _has_candidates(instance: Instance) -> bool:
    return bool(instance.candidates)


def _has_electric(instance: Instance) -> bool:
    return any(kind.electric for kind in instance.vehicles)


def _loads(solved: Solved) -> list[float]:
    stops = solved.instance.stops
    return [sum(stops[i].demand_kg for i in route.stops) for route in solved.plan.routes]


def _payloads(solved: Solved) -> list[float]:
    return [solved.instance.vehicle(route.vehicle).payload_kg for route in solved.plan.routes]


def _fills(solved: Solved) -> list[float]:
    return [100 * kg / room for kg, room in zip(_loads(solved), _payloads(solved), strict=True)]


def _use_on_the_road(solved: Solved) -> float | None:
    carried = offered = 0.0
    for route, payload in zip(solved.plan.routes, _payloads(solved), strict=True):
        for leg in drive(solved.instance, route):
            carried += leg.load_kg * leg.metres
            offered += payload * leg.metres
    return 100 * carried / offered if offered else None


VEHICLES = Measure("vehicles", "Vehicles", _vehicles, None)
DISTANCE = Measure("distance_km", "Distance (km)", lambda s: s.plan.distance_km, 0)
TIME = Measure("time_h", "Time (h)", lambda s: s.plan.time_h, 1)
FUEL = Measure("fuel_l", "Fuel (L)", lambda s: s.plan.fuel_l, 1)
CO2 = Measure("co2_kg", "CO₂ (kg)", lambda s: s.plan.fuel_l * s.instance.prices.co2_kg_per_l, 0)
FUEL_COST = Measure(
    "fuel_cost", "Fuel and carbon (¤)", lambda s: s.instance.prices.cost(s.plan.fuel_l, 0)
)
# Beside the columns for depots there is no room for two of zeros.
WAGES = Measure(
    "wages",
    "Wages (¤)",
    lambda s: s.instance.prices.cost(0, s.plan.time_h),
    applies=lambda i: not i.candidates or i.prices.wage_per_h > 0,
)
DAILY_COSTS = Measure(
    "vehicle_cost",
    "Daily costs (¤)",
    lambda s: s.plan.vehicle_cost,
    applies=lambda i: not i.candidates or any(kind.net_daily_cost for kind in i.vehicles),
)
SPEED = Measure("mean_speed_kmh", "Mean speed (km/h)", _mean_speed, 1)
OPEN_DEPOTS = Measure("open_depots", "Candidates opened", _open_depots, None, _has_candidates)
DEPOT_COST = Measure("depot_cost", "Depots (¤)", lambda s: s.plan.depot_cost, 2, _has_candidates)
ZONE_COST = Measure(
    "zone_cost", "Zone fees (¤)", lambda s: s.plan.zone_cost, 2, lambda i: i.fee_zone is not None
)
ELECTRICITY_COST = Measure(
    "electricity_cost",
    "Electricity (¤)",
    lambda s: s.instance.prices.cost(0, 0, s.plan.electricity_kwh),
    applies=_has_electric,
)
COST = Measure("cost", "Total (¤)", lambda s: s.plan.cost)
ABOVE_BASE = Measure("above_base_pct", "Above base (%)", _above_base)
CAPACITY = Measure("capacity_kg", "Capacity (kg)", lambda s: sum(_payloads(s)), 0)
LOAD = Measure("load_kg", "Load (kg)", lambda s: sum(_loads(s)), 0)
CAPACITY_USE = Measure("capacity_use_pct", "Capacity use (%)", _capacity_use, 1)
EMPTIEST = Measure(
    "emptiest_pct", "Emptiest vehicle (%)", lambda s: min(_fills(s), default=None), 1
)
FULLEST = Measure("fullest_pct", "Fullest vehicle (%)", lambda s: max(_fills(s), default=None), 1)
ROAD_USE = Measure("road_use_pct", "Use on the road (%)", _use_on_the_road, 1)

_PARTS = (FUEL_COST, ELECTRICITY_COST, WAGES, DAILY_COSTS, DEPOT_COST, ZONE_COST)
BILL = (*_PARTS, COST, ABOVE_BASE)
COST_CHART = Chart("Total cost (¤)", _PARTS)
