"""Turns the visits in a table into routes, and fills in the depots and speeds that it omits."""

import math
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from instances.errors import InfeasibleError, InputError
from instances.model import Instance
from instances.wording import quoted
from moo.current.route_table import Visit
from solvers.itinerary import drive
from solvers.plan import Route


class Day(NamedTuple):
    """A route, and what had to be assumed to make it."""

    route: Route
    speeds_assumed: bool
    depot_assumed: bool
    typed: bool
    """Whether the table states its vehicle type."""


def days_of(instance: Instance, tours: Collection[list[Visit]], source: str) -> list[Day]:
    """A day for each of `tours` that serves a stop."""
    stops, depots = instance.stops, instance.depots
    named = {depot for visits in tours for depot in _depots_named(instance, visits)}
    homes = [i for i in depots if i in named or stops[i].opening_cost is None or len(depots) == 1]
    return [
        _day(instance, visits, homes, source)
        for visits in tours
        if any(visit.stop not in homes for visit in visits)
    ]


def depots_opened(instance: Instance, routes: Sequence[Route]) -> tuple[int, ...]:
    """The candidates with routes, and those that no route serves if just so many must open."""
    used = {route.depot for route in routes}.intersection(instance.candidates)
    served = {stop for route in routes for stop in route.stops}
    alone = {i for i in instance.candidates if instance.stops[i].also_a_customer} - served
    return tuple(sorted(used | alone if len(used | alone) == instance.open_count else used))


def on_cheapest_streets(instance: Instance, routes: Sequence[Route], price: float) -> list[Route]:
    """A city's `routes` on their best paths at `price`, in litres an hour."""
    from solvers.curve import Curve, Timer
    from solvers.problem import build

    timer, best = Timer(build(instance, searchable=False)), list(routes)
    for i, route in enumerate(routes):
        with suppress(InfeasibleError):  # One that is out of range keeps its shortest paths.
            (best[i],) = Curve(instance, [route], timer).at_price(price).routes
    return best


def _depots_named(instance: Instance, visits: list[Visit]) -> list[int]:
    """A candidate that is also a customer counts only if the route ends where it began."""
    depots = instance.depots
    named = [visit.depot for visit in visits if visit.depot is not None]
    named += [
        v.stop for v in visits if v.stop in depots and not instance.stops[v.stop].also_a_customer
    ]
    last = visits[-1].stop
    if last in depots and len(visits) > 1 and last in (visits[0].stop, visits[0].origin):
        named.append(last)
    return named


def _day(instance: Instance, visits: list[Visit], homes: list[int], source: str) -> Day:
    at_depot = [visit.stop in homes for visit in visits]
    first, end = at_depot.index(False), len(visits) - at_depot[::-1].index(False)
    if any(at_depot[first:end]):
        raise InputError(
            f"{source}, row {visits[at_depot.index(True, first)].row}: the route calls at the "
            "depot on its way. Give each trip its own route name."
        )
    stops = tuple(visit.stop for visit in visits[first:end])
    named = [*_depots_named(instance, visits), *(v.stop for v in visits if v.stop in homes)]
    depot = _depot(instance, named, homes, stops, f"{source}, row {visits[0].row}")
    given = [*(visit.speed_kmh for visit in visits[first:]), None][: len(stops) + 1]
    legs = list(zip(pairwise((depot, *stops, depot)), given, strict=True))
    speeds = tuple(kmh or _top_speed(instance, *leg) for leg, kmh in legs)
    assumed = any(kmh is None and instance.metres[leg] > 0 for leg, kmh in legs)
    vehicle = next((visit.vehicle for visit in visits if visit.vehicle), None)
    route = Route(stops, speeds, depot, vehicle or instance.vehicles[0].name)
    if instance.speed_zones:
        route, assumed = _on_shortest_streets(instance, route), True
    return Day(route, assumed, not named and len(instance.depots) > 1, bool(vehicle))


def _depot(
    instance: Instance, named: list[int], homes: list[int], stops: tuple[int, ...], place: str
) -> int:
    """The one that is named, or else the nearest that is known to be open."""
    if len(set(named)) > 1:
        one, other, *_ = (quoted(instance.stops[i].name) for i in dict.fromkeys(named))
        raise InputError(
            f"{place}: the route has two depots, {one} and {other}. It must end where it began."
        )
    if not homes:
        raise InputError(
            f"{place}: the route has no depot. Name it in a column called depot, "
            "or in the route's first and last rows."
        )
    metres = instance.metres.item
    return min(named or homes, key=lambda i: metres(i, stops[0]) + metres(stops[-1], i))


def _top_speed(instance: Instance, here: int, there: int) -> float:
    metres, caps = instance.metres.item(here, there), instance.least_seconds
    least_s = 0.0 if caps is None else caps.item(here, there)
    capped_kmh = 3.6 * metres / least_s if least_s > 0 and 0 < metres < math.inf else math.inf
    return min(instance.max_speed_kmh, capped_kmh)


def _on_shortest_streets(instance: Instance, route: Route) -> Route:
    from instances.city.paths import path_turns

    legs = pairwise((route.depot, *route.stops, route.depot))
    route = replace(route, turns=tuple(path_turns(instance, *leg, 0) for leg in legs))
    return replace(route, speeds_kmh=tuple(leg.speed_kmh for leg in drive(instance, route)))
