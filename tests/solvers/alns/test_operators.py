"""The search's inner kernels, each against a plain twin."""

import math
from dataclasses import replace
from itertools import pairwise

import numba
import numpy as np
import pytest

from instances.model import VehicleType
from solvers.alns import removal, roulette
from solvers.alns.journal import undo, write_tour
from solvers.alns.routes import refresh, take_out
from solvers.alns.search import Search
from solvers.alns.settings import Settings
from solvers.alns.slots import RUNNER_UP, best_slot
from solvers.alns.start import savings
from solvers.alns.strings import split_route
from solvers.budget import Budget
from solvers.curve import Goal
from solvers.problem import build
from solvers.tour import join, split


@numba.njit
def two_best_slots(problem, state, memory, customer):
    route = state.nodes[customer].route
    take_out(state, customer)
    costs = (math.nan, math.nan)
    if refresh(problem, state, route, False):
        costs = best_slot(problem, state, customer, RUNNER_UP, 0.0, math.inf)[1:]
    undo(state, memory)
    return costs


@numba.njit
def removed_by(problem, state, memory, operator):
    removal.remove(problem, state, operator)
    removed = state.pending[: state.run.pending].copy()
    undo(state, memory)
    return removed


@numba.njit
def split_at(problem, state, customer, tour):
    split_route(problem, state, customer)
    for route in state.touched[: state.run.touched]:
        refresh(problem, state, route, False)
    return tour[: write_tour(state, tour, 0)]


def started(instance, goal, **settings):
    search = Search(build(instance), Settings(**settings), 1)
    tour = search.anneal(savings(search.problem), goal, Budget(0))
    return search, [list(stops) for _, stops in split(tour)]


@pytest.mark.parametrize("goal", [Goal(0.0), Goal(6 / 3600), Goal(1.0), Goal(0.0, True)])
def test_screening_never_hides_the_two_cheapest_slots(untidy, features, goal):
    compared = 0
    for seed in range(6):
        instance = untidy(seed, 14, **features | {"vehicles": None, "mixed": None})
        search, routes = started(instance, goal)

        def value(stops, instance=instance, search=search):
            if sum(instance.stops[i].demand_kg for i in stops) > 3650:
                return math.inf
            return search.timer.route_values(join([(0, stops)]), goal)[0] if stops else 0.0

        for customer in instance.customers:
            rest = [[i for i in route if i != customer] for route in routes]
            found = two_best_slots(search.problem, search._state, search._memory, customer)
            if math.inf in map(value, rest):
                assert math.isnan(found[0])
                continue
            costs = [
                value([*route[:i], customer, *route[i:]]) - value(route)
                for route in [*filter(None, rest), []]
                for i in range(len(route) + 1)
            ]
            assert found == pytest.approx(sorted([*costs, math.inf])[:2], rel=1e-6, abs=1e-5)
            compared += 1
    assert compared > 60


def detours(instance, routes):
    legs = [list(pairwise([0, *route, 0])) for route in routes]
    return {
        into[1]: instance.metres[into] + instance.metres[out]
        for route in legs
        for into, out in pairwise(route)
    }


def lateness(instance, routes):
    late = {}
    for route in routes:
        clock = instance.stops[0].ready_s
        for here, there in pairwise([0, *route]):
            stop = instance.stops[there]
            clock = max(clock + instance.metres[here, there] / 25, stop.ready_s)
            late[there], clock = clock - stop.ready_s, clock + stop.service_s
    return late


def shortening(instance, routes):
    def mean_leg(route):
        return np.mean([instance.metres[leg] for leg in pairwise([0, *route, 0])])

    return {i: mean_leg(r) - mean_leg([j for j in r if j != i]) for r in routes for i in r}


@pytest.fixture
def removing(untidy):
    instance = untidy(4, 20)
    search, routes = started(instance, Goal(0.0), removed_range=(4, 4))
    arguments = (search.problem, search._state, search._memory)
    return instance, routes, lambda operator: removed_by(*arguments, operator).tolist(), search


@pytest.mark.parametrize(
    ("operator", "rank"),
    [
        (removal.WORST_DISTANCE, detours),
        (removal.WORST_TIME, lateness),
        (removal.NEIGHBOURHOOD, shortening),
    ],
)
def test_the_worst_are_removed_one_by_one(removing, operator, rank):
    instance, routes, remove, _ = removing
    removed = remove(operator)
    assert len(removed) >= 2
    for customer in removed:
        ranks = rank(instance, routes)
        assert ranks[customer] == pytest.approx(max(ranks.values()))
        routes = [[i for i in route if i != customer] for route in routes]


@pytest.mark.parametrize("name", ["proximity", "time", "demand", "Shaw", "node neighbourhood"])
def test_related_removal_takes_the_most_alike_next(removing, name):
    instance, routes, remove, search = removing
    stops, route_of = search.problem.stops, {i: route[0] for route in routes for i in route}

    def unlike(first, last, i):
        apart = instance.metres[last, i] / instance.metres.max()
        opening, demand = (
            abs(stops[k][i] - stops[k][last]) / stops[k].max() for k in ("ready", "demand")
        )
        rivals = -1 if route_of[i] == route_of[last] else 1
        return {
            "proximity": apart,
            "time": opening,
            "demand": demand,
            "Shaw": 0.5 * apart + 0.25 * opening + 0.15 * rivals + 0.25 * demand,
            "node neighbourhood": max(abs(stops[k][i] - stops[k][first]) for k in "xy"),
        }[name]

    for _ in range(10):
        removed = remove(removal.REMOVALS.index(name))
        for k in range(1, len(removed)):
            left = set(instance.customers) - set(removed[:k])
            least = min(unlike(removed[0], removed[k - 1], i) for i in left)
            assert unlike(removed[0], removed[k - 1], removed[k]) == pytest.approx(least)


def test_route_removal_empties_one_route_and_zone_removal_one_zone_at_a_time(removing):
    instance, routes, remove, search = removing
    zones = search.problem.stops["zone"]
    for _ in range(10):
        assert remove(removal.ROUTE) in routes
        removed = remove(removal.ZONE)
        for k in range(1, len(removed)):
            left = [zones[i] for i in instance.customers if i not in removed[:k]]
            assert zones[removed[k]] == zones[removed[k - 1]] or zones[removed[k - 1]] not in left


def test_history_removal_takes_who_is_furthest_from_their_best_place(removing):
    instance, routes, remove, search = removing
    now = detours(instance, routes)
    search._state.customers["least_detour"][list(now)] = list(now.values())
    search._state.customers["least_detour"][7] -= 1000
    assert remove(removal.HISTORY)[0] == 7


def test_weights_move_towards_the_mean_scores(removing):
    search = removing[3]
    operators = search.operators[:3]
    operators["weight"], operators["score"], operators["tries"] = (
        (0.5, 0.5, 0),
        (6, 1, 0),
        (2, 1, 0),
    )
    numba.njit(lambda run, rows: roulette.adapt(run, rows))(search._state.run, operators)
    # Their shares of the yield are 3/4 and 1/4, and they move a tenth of the way there.
    assert operators["weight"] == pytest.approx([0.525, 0.475, 0])


def test_a_split_gives_a_routes_tail_to_a_spare_vehicle_only(tiny):
    light = replace(tiny, stops=(tiny.stops[0], *(replace(s, demand_kg=1) for s in tiny.stops[1:])))
    for count, expected in ((2, [(1, 2), (3, 4)]), (1, [(1, 2, 3, 4)])):
        search = Search(build(replace(light, vehicles=(VehicleType(count=count),))), Settings(), 1)
        search.anneal(join([(0, (1, 2, 3, 4))]), Goal(0.0), Budget(0))
        tour = split_at(search.problem, search._state, 3, np.zeros(10, np.int32))
        assert [stops for _, stops in split(tour)] == expected
