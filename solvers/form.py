"""What keeps routes from being a plan at all: a stop missed, or a route that is broken."""

import math
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from itertools import chain, filterfalse, pairwise

from instances.model import Instance
from solvers.itinerary import opened, stretches
from solvers.plan import Route

_MOST_NAMED = 10


def form_faults(
    instance: Instance, routes: Sequence[Route], open_depots: Sequence[int] = ()
) -> list[str]:
    """One sentence for each such fault. Windows, limits and totals are the checker's."""
    customers = customers_of(instance)
    vehicles = {vehicle.name for vehicle in instance.vehicles}
    return list(coverage_faults(instance, routes, open_depots, customers)) + [
        f"Route {number} {problem}."
        for number, route in enumerate(routes, 1)
        for problem in route_faults(instance, route, customers, vehicles)
    ]


def customers_of(instance: Instance) -> set[int]:
    """`instance.customers`, without a Python loop over every stop."""
    depots = (i for i in instance.depots if not instance.stops[i].also_a_customer)
    return set(range(len(instance.stops))).difference(depots)


def coverage_faults(
    instance: Instance, routes: Sequence[Route], open_depots: Sequence[int], customers: set[int]
) -> Iterator[str]:
    """Each customer is served once: by a route, or by opening as a depot."""
    visits = list(chain.from_iterable(route.stops for route in routes))
    if open_depots := opened(instance, routes, open_depots):
        candidates = set(instance.candidates)
        for depot, count in Counter(open_depots).items():
            if depot not in candidates:
                yield f"open_depots lists position {depot}, which is not a candidate depot."
            elif count > 1:
                yield f"open_depots lists {stop_name(instance, depot)} more than once."
        hosts = customers.intersection(candidates, open_depots)
        if visited := sorted(hosts.intersection(visits)):
            yield f"The plan opens {_names(instance, visited)}, so no route may deliver there."
        customers = customers - hosts
    if missed := customers.difference(visits):
        yield f"No route serves {_names(instance, sorted(missed))}."
    if len(visits) > len(customers) - len(missed):
        counts = Counter(visits)
        if repeated := [stop for stop in sorted(customers) if counts[stop] > 1]:
            yield f"The plan serves {_names(instance, repeated)} more than once."


def route_faults(
    instance: Instance, route: Route, customers: set[int], vehicles: Container[str]
) -> list[str]:
    """What stops `route` from being driven at all, as words to follow its name."""
    found = list(_listing_faults(instance, route, customers, vehicles))
    if instance.speed_zones:
        return found or list(_path_faults(instance, route))
    if route.turns is not None and any(route.turns):
        found.append("has turns, but the instance is not a grid city")
    return found


def stop_name(instance: Instance, stop: int) -> str:
    return f"{instance.stops[stop].name} (stop {stop})"


def between(instance: Instance, here: int, there: int) -> str:
    return f"from {stop_name(instance, here)} to {stop_name(instance, there)}"


def _listing_faults(
    instance: Instance, route: Route, customers: set[int], vehicles: Container[str]
) -> Iterator[str]:
    if route.depot not in instance.depots:
        yield f"starts at position {route.depot}, which is not a depot"
    if route.vehicle not in vehicles:
        yield f"uses the vehicle type {route.vehicle!r}, which the instance does not have"
    if not route.stops:
        yield "has no stops"
    for stop in filterfalse(customers.__contains__, route.stops):
        if stop in instance.depots:
            yield f"lists the depot {stop_name(instance, stop)} among its stops"
        else:
            yield f"visits position {stop}, but positions run from 0 to {len(instance.stops) - 1}"
    if len(route.speeds_kmh) != len(route.stops) + 1:
        yield f"has {len(route.stops) + 1} legs, but {len(route.speeds_kmh)} speeds"
    if not math.isfinite(sum(route.speeds_kmh)):
        yield "has a speed that is not a finite number"
    if route.departure_s is not None and not math.isfinite(route.departure_s):
        yield "has a departure that is not a finite number"


def _path_faults(instance: Instance, route: Route) -> Iterator[str]:
    legs = list(pairwise((route.depot, *route.stops, route.depot)))
    if route.turns is None:
        yield "has no turns, which say what streets it takes through the city"
    elif len(route.turns) != len(legs):
        yield f"has {len(legs)} legs, but turns for {len(route.turns)}"
    else:
        for leg, turns in zip(legs, route.turns, strict=True):
            try:
                stretches(instance, *leg, turns)
            except ValueError as cause:
                yield f"cannot drive {between(instance, *leg)}: {cause}"


def _names(instance: Instance, stops: list[int]) -> str:
    named = ", ".join(stop_name(instance, stop) for stop in stops[:_MOST_NAMED])
    return named if len(stops) <= _MOST_NAMED else f"{named} and {len(stops) - _MOST_NAMED} more"
