"""The studies of Koç, Bektaş, Jabali and Laporte (2014), sections 5.3 and 5.4.

On a city they are also those of their paper of 2015, sections 5.2 and 5.5.
"""

from collections.abc import Iterator
from dataclasses import replace

from instances.model import Instance
from moo.studies import city_measures as city
from moo.studies import measures as m
from moo.studies.study import Chart, Study, Variation

_TIE_BREAK = 1e-3
"""The share of their prices at which the other costs only choose among equally dear plans."""
_SHARES_OF_TOP_SPEED = (0.6, 0.7, 0.85)
"""The paper fixes 70, 85 and 100 km/h, under a limit of 100."""


def _single_types(instance: Instance) -> Iterator[Variation]:
    mixed = len(instance.vehicles) > 1
    yield Variation("Mixed fleet" if mixed else "The given fleet", instance)
    for kind in instance.vehicles if mixed else ():
        alone = replace(instance, vehicles=(replace(kind, count=None),))
        yield Variation(f"Only {kind.name}", alone)


def _fixed_speeds(instance: Instance) -> Iterator[Variation]:
    yield Variation("Optimised speeds", instance)
    top = instance.max_speed_kmh
    for kmh in sorted({top, *(5.0 * round(share * top / 5) for share in _SHARES_OF_TOP_SPEED)}):
        if kmh and instance.min_speed_kmh <= kmh <= top:
            fixed = replace(instance, min_speed_kmh=kmh, max_speed_kmh=kmh)
            yield Variation(f"Fixed at {kmh:g} km/h", fixed)


def _objectives(instance: Instance) -> Iterator[Variation]:
    yield Variation("Least total cost", instance)
    yield Variation("Least distance", instance, "distance")
    yield Variation("Least fuel and CO₂", instance, "fuel")
    yield Variation("Least wages" if instance.prices.wage_per_h else "Least time", instance, "time")
    daily = max(kind.daily_cost for kind in instance.vehicles)
    opening = max((instance.depot_cost([i]) for i in instance.candidates), default=0.0)
    if daily:
        slight = _TIE_BREAK * daily / max(daily, opening)
        yield Variation("Least daily costs", _weighted(instance, slight, 1.0, slight))
    if opening:
        slight = _TIE_BREAK * opening / max(daily, opening)
        yield Variation("Least depot costs", _weighted(instance, slight, slight, 1.0))


def _weighted(instance: Instance, running: float, daily: float, opening: float) -> Instance:
    """With its prices, its vehicles' daily costs and its opening costs at these shares."""
    names = ("fuel_per_l", "wage_per_h", "carbon_per_t")
    prices = {name: running * getattr(instance.prices, name) for name in names}
    vehicles = (
        replace(v, daily_cost=daily * v.daily_cost, tax=daily * v.tax, subsidy=daily * v.subsidy)
        for v in instance.vehicles
    )
    stops = (
        replace(stop, opening_cost=opening * stop.opening_cost) if stop.opening_cost else stop
        for stop in instance.stops
    )
    return replace(
        instance,
        prices=replace(instance.prices, **prices),
        vehicles=tuple(vehicles),
        stops=tuple(stops),
    )


def _speeds_are_fixed(instance: Instance) -> str | None:
    return "its zones fix every speed" if instance.speed_zones else None


FLEET = Study(
    "fleet",
    "Fleet mix",
    "What does a mixed fleet save against each single type of vehicle?",
    _single_types,
    (m.VEHICLES, m.DISTANCE, m.FUEL, m.CO2, m.CAPACITY_USE, *m.BILL),
    m.COST_CHART,
    "A single type has as many vehicles as it needs.",
)

CAPACITY = Study(
    "capacity",
    "Capacity use",
    "How full do the vehicles run, mixed and of each single type?",
    _single_types,
    (
        *(m.VEHICLES, m.LOAD, m.CAPACITY, m.CAPACITY_USE),
        *(m.EMPTIEST, m.FULLEST, m.ROAD_USE, city.DEPOT_USE, m.COST, m.ABOVE_BASE),
    ),
    Chart("Capacity use on leaving the depot (%)", (m.CAPACITY_USE,)),
    "Capacity use is the load over the payload on leaving the depot. Use on the road is the "
    "same share over every kilometre, the empty returns included.",
)

SPEEDS = Study(
    "speeds",
    "Fixed speeds",
    "What does choosing each leg's speed save against one fixed speed?",
    _fixed_speeds,
    (m.VEHICLES, m.DISTANCE, m.TIME, m.FUEL, m.CO2, *m.BILL),
    m.COST_CHART,
    "Routes and vehicles are chosen anew for each speed.",
    misfit=_speeds_are_fixed,
)

COMPONENTS = Study(
    "components",
    "Cost components",
    "What does it cost to minimise one part of the bill, and not the whole?",
    _objectives,
    (m.VEHICLES, m.DISTANCE, m.TIME, m.FUEL, m.CO2, *m.BILL),
    m.COST_CHART,
    "The shortest routes get their cheapest vehicles and speeds.",
    given_depot_costs=True,
)
