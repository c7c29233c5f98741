"""The studies of Koç, Bektaş, Jabali and Laporte (2015), section 5.3, and one of paths."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import mean

from instances.city.plane import taxicab_metres
from instances.city.streets import point_in
from instances.model import Instance, Stop
from moo.studies import city_measures as city
from moo.studies import measures as m
from moo.studies.study import Chart, Study, Variation

_RULES = {"exact": "Exact paths", "three": "Three-path rule", "shortest": "Shortest paths"}


def _no_city(instance: Instance) -> str | None:
    if not instance.speed_zones:
        return "it is no city with speed zones. `greenfront generate city` makes one"
    return "it has only one speed zone" if len(instance.speed_zones) == 1 else None


def _no_depot_to_move(instance: Instance) -> str | None:
    fixed = "each of its depots is a customer too, and cannot move alone"
    return _no_city(instance) or (None if _only_depots(instance) else fixed)


def _no_customer_to_move(instance: Instance) -> str | None:
    fixed = "each of its customers is a candidate depot too, and cannot move alone"
    return _no_city(instance) or (None if _only_customers(instance) else fixed)


def _only_depots(instance: Instance) -> list[int]:
    return [i for i in instance.depots if not instance.stops[i].also_a_customer]


def _only_customers(instance: Instance) -> list[int]:
    return [i for i in instance.customers if i not in instance.depots]


def _moved(instance: Instance, movers: Sequence[int], zone: int) -> list[Stop]:
    """All stops, with those of `movers` that lie elsewhere at random points of `zone`."""
    stops, draw = list(instance.stops), random.Random(zone)
    for i in movers:
        if city.zone_at(instance, i) != zone:
            stops[i] = replace(stops[i], xy=point_in(instance.speed_zones, zone, draw))
    return stops


def _all_in(instance: Instance, zone: int, stops: Sequence[Stop]) -> Variation:
    moved = replace(instance, stops=tuple(stops), metres=taxicab_metres(stops))
    return Variation(f"All in {instance.speed_zones[zone].name}", moved)


def _depot_zones(instance: Instance) -> Iterator[Variation]:
    yield Variation("As given", instance)
    for zone in range(len(instance.speed_zones)):
        stops = _moved(instance, _only_depots(instance), zone)
        local = [i for i in instance.candidates if city.zone_at(instance, i) == zone]
        for i in instance.candidates if local else ():
            if stops[i].xy != instance.stops[i].xy:
                usual = mean(instance.depot_cost([other]) for other in local)
                stops[i] = replace(stops[i], opening_cost=usual)
        yield _all_in(instance, zone, stops)


def _customer_zones(instance: Instance) -> Iterator[Variation]:
    yield Variation("As given", instance)
    for zone in range(len(instance.speed_zones)):
        yield _all_in(instance, zone, _moved(instance, _only_customers(instance), zone))


def _path_rules(instance: Instance) -> Iterator[Variation]:
    for rule, name in _RULES.items():
        same = rule == instance.path_rule
        yield Variation(name, instance if same else replace(instance, path_rule=rule))


_FINE_CO2 = m.CO2._replace(decimals=2)
_COLUMNS = (city.DEPOTS_BY_ZONE, m.DISTANCE, m.SPEED, _FINE_CO2, city.CO2_ABOVE_BASE, *m.BILL)
_CO2_CHART = Chart("CO₂ (kg)", (_FINE_CO2,))

DEPOT_ZONES = Study(
    "depot-zones",
    "Where depots lie",
    "What would it cost and emit if every depot lay in one zone?",
    _depot_zones,
    _COLUMNS,
    m.COST_CHART,
    "A depot from another zone moves to a random point, and keeps its capacity. A candidate then "
    "costs the mean of those given in its new zone, if there are any.",
    misfit=_no_depot_to_move,
)

CUSTOMER_ZONES = Study(
    "customer-zones",
    "Where customers lie",
    "What would it cost and emit if every customer lay in one zone?",
    _customer_zones,
    _COLUMNS,
    _CO2_CHART,
    "A customer from another zone moves to a random point, and keeps its demand. Depots stay.",
    misfit=_no_customer_to_move,
)

PATHS = Study(
    "paths",
    "City paths",
    "What do the exact cheapest paths save over three paths, and over the shortest?",
    _path_rules,
    (
        *(city.DETOURS, m.DISTANCE._replace(decimals=1), m.TIME._replace(decimals=2), m.SPEED),
        *(_FINE_CO2, city.CO2_ABOVE_BASE, *m.BILL),
    ),
    _CO2_CHART,
    "Depots, vehicles and routes are chosen anew for each rule. A detour is a path longer than "
    "the shortest. Short legs seldom gain by one, so the rows may be equal.",
    misfit=_no_city,
)
