import threading

import numpy as np
import pytest

from solvers import partition
from solvers.alns.search import Search
from solvers.alns.settings import Settings
from solvers.alns.start import savings
from solvers.budget import Budget
from solvers.curve import Goal, Timer
from solvers.partition import recombine
from solvers.pool import Pool, Routes
from solvers.problem import build
from solvers.tour import join, split


def routes(*stops):
    return join((0, route) for route in stops)


@pytest.mark.parametrize("most_for_search", [0, 6])
def test_recombining_all_routes_gives_the_optimum(
    untidy, every_tour, features, monkeypatch, most_for_search
):
    monkeypatch.setattr(partition, "_MOST_FOR_SEARCH", most_for_search)
    goal, instance = Goal(5.7 / 3600), untidy(2, 6, **features)
    timer, tours = Timer(build(instance)), every_tour(instance)
    values = [timer.route_values(tour, goal).sum() for tour in tours]
    pool = Pool()
    pool.add(flat := np.concatenate(tours), np.zeros(np.count_nonzero(flat < 0)))
    found = recombine(timer, pool.routes(), tours[np.argmax(values)], goal, Budget(), 100)
    assert min(values) < max(values)
    assert timer.route_values(found, goal).sum() == pytest.approx(min(values))
    assert sorted(found[found >= 0]) == instance.customers


@pytest.mark.parametrize("seed", range(3))
def test_the_depth_first_search_agrees_with_branch_and_cut(untidy, monkeypatch, seed):
    problem, goal, pool = build(untidy(seed, 70)), Goal(5.7 / 3600), Pool()
    search, first = Search(problem, Settings(), seed), savings(problem)
    for _ in range(3):
        search.anneal(first, goal, Budget(300), collector=pool)
    monkeypatch.setitem(partition._OPTIONS, "mip_max_nodes", 10**6)
    values = []
    for most_for_search in (0, 70):
        monkeypatch.setattr(partition, "_MOST_FOR_SEARCH", most_for_search)
        found = recombine(search.timer, pool.routes(), first, goal, Budget(), 1000)
        assert sorted(found[found >= 0]) == list(problem.customers)
        values.append(search.timer.route_values(found, goal).sum())
    assert values[1] == pytest.approx(values[0])
    assert values[1] < search.timer.route_values(first, goal).sum()


def test_a_cancelled_recombination_keeps_its_plan(tiny):
    known, tour = Routes.of(routes([1, 2], [3, 4])), routes([1], [2], [3], [4])
    cancel, timer = threading.Event(), Timer(build(tiny))
    assert len(split(recombine(timer, known, tour, Goal(0.0), Budget(cancel=cancel), 9))) == 2
    cancel.set()
    assert split(recombine(timer, known, tour, Goal(0.0), Budget(cancel=cancel), 9)) == split(tour)


def test_a_pool_ranks_each_route_by_its_least_regret():
    pool, other = Pool(), Pool()
    pool.add(routes([1, 2], [2, 1], [3], [1, 2]), np.array([5.0, 3, 4, 1]))
    other.add(routes([4], [3]), np.array([14.0, 30]))
    pool.absorb(other, zero=10, unit=2)
    assert [stops for _, stops in split(pool.routes().flat)] == [(1, 2), (4,), (2, 1), (3,)]


def test_only_an_ordered_key_tells_orders_apart():
    some = Routes.of(routes([1, 2, 3], [3, 2, 1], [2, 4]))
    assert len(set(some.keys(ordered=True))) == 3
    assert some.keys(ordered=False)[0] == some.keys(ordered=False)[1] != some.keys(ordered=False)[2]
