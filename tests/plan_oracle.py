"""Tries every set of depots, every sharing of the stops and every order, in plain Python."""

import math
from dataclasses import replace
from functools import cache
from itertools import combinations, permutations, product

from instances.city.paths import path_table, path_turns
from solvers.itinerary import plan_of
from solvers.plan import Route


def route_cost(instance, depot, vehicle, stops):
    route = Route(stops, (60.0,) * (len(stops) + 1), depot, vehicle.name)
    if instance.speed_zones:
        legs, count = list(zip((depot, *stops), (*stops, depot), strict=True)), range
        paths = [
            [path_turns(instance, *leg, k) for k in count(path_table(instance).shape[2])]
            for leg in legs
        ]
        route = replace(route, turns=tuple(each[0] for each in paths))
        for i, options in enumerate(paths):  # legs do not bear on each other
            trials = [(*route.turns[:i], path, *route.turns[i + 1 :]) for path in set(options)]
            routes = [replace(route, turns=turns) for turns in trials]
            route = min(routes, key=lambda route: plan_of(instance, [route]).cost)
    plan = plan_of(instance, [route])
    return plan.cost - plan.depot_cost if plan.distance_km <= vehicle.range_km else math.inf


def sharings(stops):
    if not stops:
        yield []
    for size in range(len(stops)):
        for others in combinations(stops[1:], size):
            for rest in sharings([stop for stop in stops[1:] if stop not in others]):
                yield [(stops[0], *others), *rest]


def least_cost(instance):
    @cache
    def best(depot, vehicle, group):
        if sum(instance.stops[i].demand_kg for i in group) > vehicle.payload_kg:
            return math.inf
        return min(route_cost(instance, depot, vehicle, order) for order in permutations(group))

    least, listed = math.inf, instance.candidates
    for count in range(len(listed) + 1) if instance.open_count is None else [instance.open_count]:
        for opened in combinations(listed, count):
            depots = [i for i in instance.depots if i in opened or i not in listed]
            for groups in sharings([i for i in instance.customers if i not in opened]):
                options = [
                    [(d, v, g) for d in depots for v in instance.vehicles if best(d, v, g) < least]
                    for g in groups
                ]
                for routes in product(*options):
                    cost = instance.depot_cost(opened) + sum(best(*route) for route in routes)
                    if cost < least and within_limits(instance, routes):
                        least = cost
    return least


def within_limits(instance, routes):
    def sent(depot):
        return sum(instance.stops[i].demand_kg for d, _, g in routes if d == depot for i in g)

    used = [vehicle for _, vehicle, _ in routes]
    return all(used.count(v) <= (v.count or math.inf) for v in instance.vehicles) and all(
        sent(depot) <= instance.stops[depot].capacity_kg for depot in instance.depots
    )
