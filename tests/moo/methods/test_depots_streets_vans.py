"""The methods where depots, streets, electric vans and the zone fee are part of the problem."""

import math
from dataclasses import replace

import numpy as np
import pytest

from instances.city.generator import generate_city
from instances.model import Instance, Stop
from moo.job import Job
from moo.request import Request
from moo.run import run
from solvers import sites
from solvers.axis import Axis
from solvers.budget import Budget
from solvers.curve import Goal, Timer
from solvers.enumeration import Enumeration
from solvers.milp.program import Program
from solvers.problem import build
from tests.plan_oracle import least_cost
from tests.seeded_instances import candidates, city, hosts, vans


@pytest.mark.parametrize("make", [candidates, hosts, city, vans])
@pytest.mark.parametrize("seed", range(3))
def test_the_search_and_the_exact_methods_find_the_cheapest_of_all_plans(make, seed):
    instance = make(seed)
    least, axis = least_cost(instance), Axis.of_cost(instance)
    (plan,) = run(instance, Request("alns", "cost", iterations=12_000)).plans
    assert plan.cost == pytest.approx(least)
    # Neither exact method gets the search's plan to start from.
    problem, goal = build(instance, axis=axis), Goal(axis.last_price)
    first = Job(instance, Request("alns", "cost", iterations=9999)).first_tour()
    value = Timer(problem).route_values(first, goal).sum()
    listed = [
        tour
        for opened, _ in sites.every_choice(problem, goal.price)
        for tour in Enumeration(problem, goal, np.zeros(1, bool), opened).ever_better(value)
    ]
    costs = [Timer(problem).plan(instance, tour, goal.price).cost for tour in listed]
    assert min(costs) == pytest.approx(least)
    if seed == 1:
        tour, bound = Program(problem, goal).solve(first, value, Budget())
        assert Timer(problem).plan(instance, tour, goal.price).cost == pytest.approx(least)
        assert bound * axis.per_litre == pytest.approx(least, rel=1e-5)


@pytest.mark.parametrize("make", [candidates, hosts, city, vans])
def test_exact_proves_its_plan_and_no_front_beats_the_exact_one(make):
    instance = make(2)
    result = run(instance, Request("exact", "cost", seconds=60))
    assert result.proven
    assert result.bound == pytest.approx(result.plans[0].cost)
    exact = run(instance, Request("exact", seconds=60, against="cost")).plans
    assert exact[-1].cost == pytest.approx(result.plans[0].cost)
    for plan in run(instance, Request(iterations=3000, against="cost")).plans:
        assert any(p.fuel_l < plan.fuel_l + 0.01 and p.cost < plan.cost + 0.01 for p in exact)


def test_without_windows_clrsoa_is_exact():
    instance = hosts(1)
    (plan,) = run(instance, Request("clrsoa", "cost", iterations=10**6)).plans
    assert plan.cost == pytest.approx(least_cost(instance))


def test_ils_reaches_the_optimum_if_its_shortlist_holds_every_candidate():
    instance = hosts(1)
    stops = (*instance.stops[:4], *(replace(s, opening_cost=None) for s in instance.stops[4:]))
    instance = replace(instance, stops=stops, depots=(0, 1, 2, 3))
    start, end = (run(instance, Request("ils", "cost", iterations=n)).plans[0] for n in (1, 900))
    assert start.cost > end.cost == pytest.approx(least_cost(instance))


def test_clrsoa_rules_out_routes_that_only_the_windows_forbid():
    """Each pair of stops can be served in time, but not all three."""
    stops = (Stop("Depot"), *(Stop(name, 100, due_s=3000, service_s=1500) for name in "ABC"))
    metres = np.where(np.eye(4), 0, 1000.0)
    metres[0, 1:] = metres[1:, 0] = 20_000
    instance = Instance("three", stops, metres)
    found, best = (run(instance, Request(m, "cost", seconds=60)) for m in ("clrsoa", "exact"))
    assert len(found.plans[0].routes) == 2
    assert found.plans[0].cost == pytest.approx(best.plans[0].cost)


@pytest.mark.parametrize("make", [candidates, hosts, city, vans])
def test_every_method_gives_checked_plans_and_repeats_them(make):
    instance = make(1)
    requests = [Request(m, iterations=1500, against="cost") for m in ("envelope", "hm", "nsga2")]
    requests += [
        Request("ecm", iterations=1500, workers=2),
        Request("hea", "cost", iterations=2000),
    ]
    requests += [Request("alns", "distance", iterations=900, preset="p-l-halns")]
    requests += [Request("ils", "cost", iterations=120)]
    for request in requests:  # `run` checks every plan
        assert run(instance, request).plans == run(instance, request).plans


def test_the_least_fuel_leaves_no_electric_van_wandering():
    instance = vans(0)
    instance = replace(instance, vehicles=(replace(instance.vehicles[0], range_km=math.inf),))
    least_fuel, least_time = (
        run(instance, Request("alns", objective, iterations=3000)).plans[0]
        for objective in ("fuel", "time")
    )
    assert least_fuel.fuel_l == 0
    assert least_fuel.distance_km == pytest.approx(least_time.distance_km)


def test_a_short_search_tries_other_depots():
    km = np.array([-100.0, 0, 10, 90, 100])
    sites = [Stop(name, opening_cost=cost) for name, cost in (("Far", 1), ("Mid", 6), ("End", 8))]
    stops = (*sites[:2], Stop("A", 1000), Stop("B", 500), sites[2])
    instance = Instance("line", stops, 1000 * abs(km[:, None] - km), (0, 1, 4))
    assert run(instance, Request("alns", "cost", iterations=300)).plans[0].open_depots == (1, 4)


def test_the_front_against_cost_reaches_the_least_fuel_however_dear_the_depots():
    instance = generate_city(6, 0, candidates=3)
    exact = run(instance, Request("exact", seconds=60, against="cost")).plans
    found = run(instance, Request(iterations=6000, against="cost")).plans
    assert len({plan.open_depots for plan in exact}) > 1
    for end in (0, -1):
        assert found[end].fuel_l == pytest.approx(exact[end].fuel_l)
        assert found[end].cost == pytest.approx(exact[end].cost)


def test_a_depot_that_no_route_leaves_is_not_paid_for():
    instance = candidates(0)
    remote = replace(instance, metres=instance.metres + 1e6 * (np.arange(9) == 0)[:, None])
    for plan in run(remote, Request(iterations=4000)).plans:
        assert set(plan.open_depots) == {route.depot for route in plan.routes} - {3}
