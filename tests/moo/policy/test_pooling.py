import random
from dataclasses import replace
from itertools import combinations, product

import pytest

from instances.fee_zone.generator import ELECTRIC, Recipe, generate_zone_fee
from instances.model import Prices, VehicleType
from moo.policy.pooling import pooled
from moo.policy.rates import Rates
from solvers.checker import faults
from solvers.itinerary import plan_of
from solvers.plan import Route

SCENARIOS = (Rates(), *(Rates(**{name: r}) for name in Rates._fields for r in (0, 1, 4, 10)))


def route(stops, vehicle="diesel-van", depot=0):
    return Route(tuple(stops), (90.0,) * (len(stops) + 1), depot, vehicle)


def poor_plans(instance, count):
    """Diesel vans that take the customers at random, in pairs."""
    chance, plans = random.Random(0), []
    for _ in range(count):
        order = chance.sample(instance.customers, len(instance.customers))
        depots = instance.depots * len(order)
        routes = [route(order[k : k + 2], depot=depots[k // 2]) for k in range(0, len(order), 2)]
        plans.append(plan_of(instance, routes))
    return tuple(plans)


@pytest.mark.parametrize("recombine", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_no_scenario_would_rather_have_another_plan(seed, recombine):
    instance = generate_zone_fee(12, seed, Recipe(side_km=160, radius_km=30, depots=1 + seed % 2))
    found = poor_plans(instance, len(SCENARIOS))
    plans = pooled(instance, SCENARIOS, found, recombine)
    for rates, plan in zip(SCENARIOS, plans, strict=True):
        ruled = rates.imposed_on(instance)
        assert faults(ruled, plan) == []
        assert plan.cost <= min(plan_of(ruled, other.routes).cost for other in found + plans) + 1e-6
        assert any(rates) or plan == plans[0]
    subsidised, charged, taxed = ([p.cost for p in plans[k : k + 4]] for k in (1, 5, 9))
    assert (subsidised, charged, taxed) == (
        sorted(subsidised)[::-1],
        sorted(charged),
        sorted(taxed),
    )


@pytest.mark.parametrize(("count", "capacity"), [(None, 10_000), (1, 10_000), (None, 950)])
def test_recombining_finds_the_best_of_all_known_routes_on_any_vehicle(count, capacity):
    electric = replace(ELECTRIC, count=count, range_km=170)
    instance = generate_zone_fee(
        6, 1, Recipe(side_km=160, radius_km=30, depots=2, electric=electric)
    )
    first = replace(instance.stops[0], capacity_kg=capacity)
    instance = replace(instance, stops=(first, *instance.stops[1:]))
    found = tuple(plan for plan in poor_plans(instance, 6) if not faults(instance, plan))
    known = {each for plan in found for each in plan.routes}
    plans = [
        plan_of(instance, [replace(r, vehicle=v.name) for r, v in zip(routes, kinds, strict=True)])
        for routes in combinations(known, 3)
        if len({stop for each in routes for stop in each.stops}) == 6
        for kinds in product(instance.vehicles, repeat=3)
    ]
    sound = [plan for plan in plans if not faults(instance, plan)]
    assert len(sound) < len(plans)
    for rates, plan in zip(SCENARIOS, pooled(instance, SCENARIOS, found, True), strict=True):
        ruled = rates.imposed_on(instance)
        assert plan.cost == pytest.approx(min(plan_of(ruled, each.routes).cost for each in sound))
    assert plan.cost < min(plan_of(ruled, each.routes).cost for each in found) - 1


def test_a_route_that_changes_to_a_lorry_gets_that_lorrys_speeds():
    fleet = (replace(ELECTRIC, daily_cost=500), VehicleType("lorry"))
    instance = replace(generate_zone_fee(1), vehicles=fleet, prices=Prices(wage_per_h=0))
    found = (plan_of(instance, [route([1], ELECTRIC.name)]),)
    ((only,),) = (plan.routes for plan in pooled(instance, (Rates(),), found, True))
    assert (only.vehicle, round(only.speeds_kmh[0])) == ("lorry", 55)


def test_foreign_plans_lend_only_the_routes_that_fit():
    instance = generate_zone_fee(8)
    singly = (plan_of(instance, [route([i]) for i in instance.customers]),)
    overloaded = plan_of(instance, [route(instance.customers)])
    foreign = (overloaded, *poor_plans(instance, 1))
    (alone,), (helped,) = (pooled(instance, (Rates(),), singly, True, f) for f in ((), foreign))
    assert helped.cost < alone.cost
    assert faults(Rates().imposed_on(instance), helped) == []
