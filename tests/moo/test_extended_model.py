"""The search where depots, streets, electric vans and the zone fee are part of the problem.

The oracle tries every set of depots, every sharing of the stops and every order, and prices each
route in plain Python.
"""

import math
from dataclasses import replace
from functools import cache
from itertools import combinations, permutations, product

import numba
import numpy as np
import pytest

from instances.city.generator import generate_city
from instances.city.paths import path_table, path_turns
from instances.model import Instance, Prices, Stop, VehicleType
from instances.zones import FeeZone
from moo.job import Job
from moo.request import Request
from moo.run import run
from solvers import sites
from solvers.alns.journal import undo
from solvers.alns.routes import refresh, take_out
from solvers.alns.search import Search
from solvers.alns.settings import Settings
from solvers.alns.slots import RUNNER_UP, best_slot
from solvers.alns.start import savings
from solvers.axis import Axis
from solvers.budget import Budget
from solvers.curve import Goal, Timer
from solvers.enumeration import Enumeration
from solvers.itinerary import plan_of
from solvers.milp.program import Program
from solvers.plan import Route
from solvers.problem import build
from solvers.siting import Siting
from solvers.tour import join, split


def scattered(seed, stops, **options):
    """One fixed speed and no windows, so that a plain drive prices a route."""
    points = np.random.default_rng(seed).uniform(-40_000, 40_000, (len(stops), 2))
    stops = tuple(replace(s, xy=tuple(xy)) for s, xy in zip(stops, points.tolist(), strict=True))
    metres = np.linalg.norm(points[:, None] - points, axis=2)
    return Instance("scattered", stops, metres, min_speed_kmh=60, max_speed_kmh=60, **options)


def customers(seed, count, heaviest):
    demands = np.random.default_rng(seed).uniform(0.3, 1, count) * heaviest
    return [Stop(f"C{i}", demand) for i, demand in enumerate(demands.tolist())]


def candidates(seed):
    depots = [Stop(f"D{i}", opening_cost=4.0 + 5 * i, capacity_kg=3000 + 900 * i) for i in range(3)]
    fleet = (VehicleType(count=2), VehicleType("van", 3500, 1800, daily_cost=3))
    stops = [*depots, Stop("Old", capacity_kg=1200), *customers(seed, 5, 1700)]
    return scattered(seed, stops, depots=(0, 1, 2, 3), vehicles=fleet)


def hosts(seed):
    stops = [replace(s, opening_cost=20.0 + i) for i, s in enumerate(customers(seed, 6, 1500))]
    count, fleet = 1 + seed % 3, (VehicleType(count=2),)
    return scattered(seed, stops, depots=tuple(range(6)), vehicles=fleet, open_count=count)


def city(seed):
    made = generate_city(4, seed, candidates=3)
    heavy = [replace(s, demand_kg=4 * s.demand_kg) for s in made.stops[3:]]
    cheap = [
        replace(s, opening_cost=s.opening_cost / 2000, capacity_kg=8000) for s in made.stops[:3]
    ]
    return replace(made, stops=(*cheap, *heavy), prices=Prices(wage_per_h=8.0 * (seed % 2)))


def vans(seed):
    fleet = (
        VehicleType("electric", payload_kg=650, kwh_per_km=0.15, range_km=110, daily_cost=3),
        VehicleType("diesel", payload_kg=1040, litres_per_km=0.064, daily_cost=4, tax=1),
    )
    stops = [Stop("A"), Stop("B"), *customers(seed, 5, 450)]
    zone, prices = FeeZone(4.0, centre=(0.0, 0.0), radius_m=15_000), Prices(wage_per_h=0)
    return scattered(seed, stops, depots=(0, 1), vehicles=fleet, fee_zone=zone, prices=prices)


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


def test_with_no_time_left_the_first_depots_are_still_few():
    problem = build(instance := generate_city(25, 0), axis=Axis.of_cost(instance))
    opened = Siting(problem).first(Budget(seconds=0))
    stock, demand = sites.homes(problem)["stock"][opened], problem.stops["demand"].sum()
    assert stock.sum() - stock.min() < demand <= stock.sum()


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


@pytest.mark.parametrize("make", [candidates, hosts])
def test_the_estimate_of_a_move_is_the_change_in_the_whole_estimate(make):
    instance = make(1)
    problem, axis = build(instance, axis=Axis.of_cost(instance)), Axis.of_cost(instance)
    siting = Siting(problem)
    siting.aim(Goal(axis.last_price))

    def estimate(opened):
        return siting.fees @ opened + siting._values[opened].min(axis=0).sum()

    opened = siting.first(Budget())
    moves = siting.moves(opened)
    changes = [estimate(moves.applied(opened, i)) - estimate(opened) for i in range(len(moves[0]))]
    assert len(changes) > 1
    assert moves.change == pytest.approx(changes)
    assert moves.change[0] >= 0


@numba.njit
def cheapest_slot(problem, state, memory, customer):
    route = state.nodes[customer].route
    take_out(state, customer)
    cost = math.nan
    if refresh(problem, state, route, False):
        cost = best_slot(problem, state, customer, RUNNER_UP, 0.0, math.inf)[1]
    undo(state, memory)
    return cost


@pytest.mark.parametrize("make", [city, vans])
def test_screening_never_hides_the_cheapest_slot(make):
    for seed in range(8):
        instance = make(seed)
        roomy = tuple(replace(stop, capacity_kg=math.inf) for stop in instance.stops)
        instance = replace(instance, stops=roomy, vehicles=instance.vehicles[-1:])
        axis = Axis.of_cost(instance)
        search, goal = Search(build(instance, axis=axis), Settings(), 1), Goal(axis.last_price)
        problem, payload = search.problem, instance.vehicles[0].payload_kg
        tour = savings(problem)
        search.anneal(tour, goal, Budget(0))

        def value(kind, stops, search=search, goal=goal, payload=payload):
            if search.problem.stops["demand"][stops].sum() > payload:
                return math.inf
            return search.timer.route_values(join([(kind, stops)]), goal)[0] if stops else 0.0

        for customer in instance.customers:
            routes = split(sites.driven(problem, tour))
            rest = [(kind, [i for i in stops if i != customer]) for kind, stops in routes]
            rest += [(kind, []) for kind in np.flatnonzero(sites.open_sites(problem, tour))]
            costs = [
                value(kind, [*stops[:i], customer, *stops[i:]]) - value(kind, stops)
                for kind, stops in rest
                for i in range(len(stops) + 1)
            ]
            found = cheapest_slot(problem, search._state, search._memory, customer)
            assert found == pytest.approx(min(costs), rel=1e-6, abs=1e-6)
