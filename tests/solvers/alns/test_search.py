import math
from dataclasses import replace

import numpy as np
import pytest

from instances.model import Instance, Stop, VehicleType
from moo.archive import Archive
from solvers.alns.insertion import INSERTIONS
from solvers.alns.removal import DEPOT_CHANGE, REMOVALS, VEHICLE_CHANGE
from solvers.alns.search import OPERATORS, Search
from solvers.alns.settings import Settings, settings_for
from solvers.alns.start import lone_routes, savings
from solvers.axis import Axis
from solvers.budget import Budget
from solvers.checker import faults
from solvers.curve import Goal
from solvers.pool import Pool
from solvers.problem import build
from solvers.tour import SECONDS, split

COST = Goal(8 / 1.4 / 3600)


def start_on(instance, settings=None):
    search = Search(build(instance, axis=Axis.of_cost(instance)), settings or Settings(), 7)
    return search, search.complete(savings(search.problem), COST, Budget(5000))


def value(search, tour, goal=COST):
    return search.timer.route_values(tour, goal).sum()


def test_savings_joins_the_stops_on_each_side(tiny):
    assert sorted(sorted(stops) for _, stops in split(savings(build(tiny)))) == [[1, 2], [3, 4]]


@pytest.mark.parametrize("preset", ["default", "thesis"])
def test_the_search_finds_the_enumerated_optimum(untidy, every_tour, features, preset):
    solved = 0
    for seed, goal in enumerate([COST, Goal(0.0), Goal(1.0), Goal(0.0, by_distance=True)] * 2):
        instance = untidy(seed, 6, **features)
        if tours := every_tour(instance):
            search, start = start_on(instance, settings_for(preset, front=False))
            best = search.anneal(start, goal, Budget(3000))
            optimum = min(value(search, tour, goal) for tour in tours)
            assert value(search, best, goal) == pytest.approx(optimum)
            solved += 1
    assert solved >= 4


def test_a_bounded_search_finds_the_least_fuel_within_the_bound(untidy, every_tour):
    for seed in range(6):
        instance = untidy(seed, 6)
        (search, start), tours = start_on(instance), every_tour(instance)
        bound = 1.03 * min(search.timer.at_prices(tour, [1.0])[0, 1] for tour in tours)
        best = search.anneal(start, Goal(0.0, most_seconds=bound), Budget(3000))
        points = np.vstack([search.timer.within(t, SECONDS, [bound]) for t in [best, *tours]])
        assert points[0, 1] <= bound
        assert points[0, 0] == pytest.approx(points[np.isfinite(points[:, 2]), 0].min())


@pytest.mark.parametrize("removal", REMOVALS)
def test_every_pair_of_operators_keeps_plans_feasible_and_truly_valued(untidy, features, removal):
    instance = untidy(1, 25, **features | {"vehicles": None})
    if removal == REMOVALS[VEHICLE_CHANGE]:
        instance = untidy(1, 25, **features | {"mixed": (3, 1)})
    if removal == REMOVALS[DEPOT_CHANGE]:
        depot, _, *others = instance.stops
        stops = (depot, replace(depot, name="Second"), *others)
        instance = replace(instance, stops=stops, depots=(0, 1))
    for insertion in INSERTIONS:
        search, _ = start_on(instance, Settings({removal: 1}, {insertion: 1}))
        start, archive = lone_routes(search.problem), Archive()
        best = search.anneal(start, COST, Budget(100), collector=archive)
        assert value(search, best) < value(search, start)
        for litres, seconds, price, tour in archive.plans:
            plan = search.timer.plan(instance, tour, price)
            assert faults(instance, plan) == []
            paid_h = plan.time_h + plan.vehicle_cost / 8
            assert (litres, seconds / 3600) == pytest.approx((plan.fuel_l, paid_h))
        used = {OPERATORS[i][1] for i in np.flatnonzero(search.operators["used"])}
        assert used == {removal, insertion}


def test_many_routes_are_searched_through_their_neighbours(untidy):
    instance = untidy(0, 250)
    search, start = start_on(instance)
    pool = Pool()
    best = search.anneal(start, COST, Budget(20_000), collector=pool)
    assert len(split(best)) > 40
    assert value(search, best) < 0.95 * value(search, start)
    assert faults(instance, search.timer.plan(instance, best, COST.price)) == []
    assert set(split(best)) < set(split(pool.routes().flat))
    assert np.isfinite(search.timer.route_values(pool.routes().flat, COST)).all()


def test_a_stop_that_only_a_short_cut_reaches_in_time_is_served():
    metres = np.array([[0, 10, 90], [10, 0, 10], [math.inf, 10, 0]]) * 1000.0
    metres = np.block([[metres, np.full((3, 1), 10_000.0)], [np.full((1, 3), 10_000.0), 0]])
    stops = (Stop("Depot"), Stop("A"), Stop("B", due_s=900), Stop("C", ready_s=5000))
    search, start = start_on(Instance("short cut", stops, metres))
    assert split(search.anneal(start, COST, Budget(200))) == [(0, (1, 2, 3))]


@pytest.mark.parametrize("staying_put", [1e6, math.inf])
def test_the_matrix_s_diagonal_does_not_keep_a_route_alive(tiny, staying_put):
    search, _ = start_on(replace(tiny, metres=tiny.metres + np.diag([staying_put] * 5)))
    best = search.anneal(lone_routes(search.problem), Goal(0.0, by_distance=True), Budget(200))
    assert len(split(best)) == 2


def test_a_tight_fleet_is_met_where_savings_needs_more(untidy):
    instance = untidy(5, 40)
    fewer = len(split(savings(build(instance)))) - 2
    instance = replace(instance, vehicles=(VehicleType(count=fewer),))
    search, start = start_on(instance)
    best = search.anneal(start, COST, Budget(2000))
    assert faults(instance, search.timer.plan(instance, best, COST.price)) == []


def test_parts_of_a_budget_add_up():
    assert sum(Budget(1000).between(0.1, 1).part(i, 7).iterations for i in range(7)) == 900
    timed = Budget(seconds=10, start=100).between(0.5, 1).part(1, 2)
    assert (timed.start, timed.seconds) == (107.5, 2.5)


def test_a_search_finds_the_best_plan_within_a_lineup_or_leaves_someone_out(untidy, every_tour):
    outcomes = set()
    for seed in range(4):
        instance = untidy(seed, 6, mixed=(1, 1))
        (search, start), tours = start_on(instance), every_tour(instance)
        for lineup in ((6, 0, 0), (2, 0, 1), (1, 1, 0)):
            within = [t for t in tours if (np.bincount(-1 - t[t < 0], minlength=3) <= lineup).all()]
            offered, pool = [], Pool()
            best = search.anneal(
                start, COST, Budget(3000), collector=pool, on_best=offered.append, lineup=lineup
            )
            outcomes.add(bool(within))
            if within:
                assert value(search, best) == pytest.approx(min(value(search, t) for t in within))
            else:
                assert np.count_nonzero(best >= 0) < 6
                assert not offered
                assert not len(pool.routes().flat)
    assert outcomes == {True, False}
