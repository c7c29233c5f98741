"""Mixed fleets and daily costs, through whole runs."""

import csv
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from instances.errors import InfeasibleError, InputError
from instances.model import Instance, Prices, Stop, VehicleType
from instances.reading import read
from instances.settings import Settings
from moo.audit import result_faults
from moo.methods import FRONT_METHODS, SOLVE_METHODS
from moo.request import Request
from moo.result_file import from_dict, to_dict, write_result
from moo.run import run
from solvers.checker import faults
from solvers.curve import Timer
from solvers.problem import build

SMALL = VehicleType("small", payload_kg=3000, daily_cost=10)
THOROUGH = ("alns", "hea", "exact")
"""These soon reach a small optimum. The papers' heuristics need not, and the MILP is slow."""


def vehicles(result):
    return sorted(route.vehicle for route in result.plans[0].routes)


@pytest.mark.parametrize("method", [*THOROUGH, "milp", "clrsoa"])
@pytest.mark.parametrize(("daily_cost", "sent"), [(15, ["big"]), (60, ["small", "small"])])
def test_daily_costs_decide_between_one_big_vehicle_and_two_small(tiny, method, daily_cost, sent):
    # Both plans drive 300 km. Hauling one side's load through the other's 120 km costs about £4.
    big = VehicleType("big", payload_kg=6000, daily_cost=daily_cost)
    stops = tuple(replace(stop, ready_s=0) for stop in tiny.stops)
    instance = replace(tiny, stops=stops, vehicles=(SMALL, big))
    result = run(instance, Request(method, "cost", iterations=500))
    (plan,) = result.plans
    assert vehicles(result) == sent
    assert plan.vehicle_cost == min(daily_cost, 20)
    assert plan.cost == pytest.approx(1.4 * plan.fuel_l + 8 * plan.time_h + plan.vehicle_cost)
    assert result.history[-1].points == (pytest.approx((plan.fuel_l, plan.time_h)),)


@pytest.mark.parametrize("prices", [Prices(wage_per_h=0), Prices(fuel_per_l=0), Prices(3, 40, 90)])
@pytest.mark.parametrize("method", [*THOROUGH, "milp"])
def test_the_least_cost_is_the_enumerated_one_at_any_prices(untidy, every_tour, method, prices):
    instance = replace(untidy(1, 5, mixed=(1, 1)), prices=prices)
    timer, price = Timer(build(instance)), prices.wage_per_h / 3600 / (prices.burnt_per_l or 1e-9)
    least = min(timer.plan(instance, tour, price).cost for tour in every_tour(instance))
    found = run(instance, Request(method, "cost", iterations=2000)).plans[0]
    assert found.cost == pytest.approx(least)


def test_the_shortest_routes_get_their_cheapest_vehicles(tiny):
    dear = replace(SMALL, name="dear", daily_cost=99)
    result = run(replace(tiny, vehicles=(dear, SMALL)), Request("alns", "distance", iterations=200))
    assert vehicles(result) == ["small", "small"]


@pytest.mark.parametrize("method", SOLVE_METHODS)
def test_a_fleet_with_no_room_to_spare_is_packed(method):
    demands = [4000, 1000, 1500, 1500, 900, 900, 500, 500]
    stops = (Stop("Depot"), *(Stop(f"S{i}", kg) for i, kg in enumerate(demands)))
    places = np.random.default_rng(0).uniform(0, 30_000, (len(stops), 2))
    sizes = {"a": 1000, "b": 1800, "c": 3000, "d": 5000}
    fleet = tuple(VehicleType(name, payload_kg=kg, count=1) for name, kg in sizes.items())
    metres = np.linalg.norm(places[:, None] - places, axis=2)
    instance = Instance("full", stops, metres, vehicles=fleet)
    assert vehicles(run(instance, Request(method, "cost", iterations=5000))) == list(sizes)


def test_a_fleet_too_small_is_named(tiny):
    one_each = (VehicleType("van", payload_kg=1500, count=1), replace(SMALL, count=1))
    with pytest.raises(
        InfeasibleError, match=r"over 1,500 kg need 4,000 kg.*\(small\) carry 3,000"
    ):
        run(replace(tiny, vehicles=one_each), Request(iterations=10))
    too_few = (VehicleType("van", payload_kg=2000, count=1), replace(SMALL, count=1))
    with pytest.raises(InfeasibleError, match="a fleet of 1 van and 1 small can carry 5,000 kg"):
        run(replace(tiny, vehicles=too_few), Request(iterations=10))
    vans = (VehicleType("van", payload_kg=1500), VehicleType("bike", payload_kg=100))
    with pytest.raises(InfeasibleError, match="1,500 kg of the largest vehicle, van"):
        run(replace(tiny, vehicles=vans), Request(iterations=10))


@pytest.mark.parametrize("method", FRONT_METHODS)
def test_each_method_finds_a_front_against_cost(untidy, method):
    instance = untidy(2, 8 if method == "exact" else 25, mixed=(3, 2))
    result = run(instance, Request(method, iterations=3000, against="cost"))
    assert result.points == [(plan.fuel_l, plan.cost) for plan in result.plans]
    assert len(result.plans) > 1
    assert all(a[0] < b[0] and a[1] > b[1] for a, b in pairwise(result.points))
    assert result.history[-1].points[-1] == pytest.approx(result.points[-1])
    assert result_faults(instance, result) == []
    assert from_dict(to_dict(result), "stored") == result


@pytest.mark.parametrize("method", ["exact", "envelope"])
def test_no_enumerated_plan_beats_a_small_front_against_cost(untidy, every_tour, method):
    for seed in range(3):
        instance = untidy(seed, 5, mixed=(1, 1))
        request = Request(method, iterations=1 if method == "exact" else 20_000, against="cost")
        found = np.array(run(instance, request).points)
        timer, prices = Timer(build(instance)), np.linspace(0, 8 / 1.4 / 3600, 7)
        plans = [timer.plan(instance, t, price) for t in every_tour(instance) for price in prices]
        for plan in plans:
            assert (found <= np.multiply((plan.fuel_l, plan.cost), 1.0005)).all(axis=1).any()
        assert found[-1, 1] == pytest.approx(min(plan.cost for plan in plans))


def test_a_single_plan_has_no_second_objective():
    with pytest.raises(InputError, match="Only a front has a second"):
        Request("alns", "cost", against="cost")


def test_a_plan_that_hides_its_daily_costs_fails_the_check(tiny):
    instance = replace(tiny, vehicles=(SMALL,))
    (plan,) = run(instance, Request("alns", "cost", iterations=50)).plans
    assert faults(instance, replace(plan, vehicle_cost=0.0)) == []
    assert "cost is reported" in faults(instance, replace(plan, cost=plan.cost - 20))[0]
    assert "vehicle_cost is reported as 5," in faults(instance, replace(plan, vehicle_cost=5))[0]


@pytest.mark.parametrize("method", THOROUGH)
def test_the_proven_mixed_optima_of_uk10_are_found(data, tmp_path, method):
    with (data / "fleet-optima.csv").open() as table:
        optima = {row["instance"]: float(row["least_cost"]) for row in csv.DictReader(table)}
    assert len(optima) == 10
    for name, optimum in optima.items():
        path = data / "prplib" / f"{name}.txt"
        instance = Settings(fleet=("light", "medium", "heavy")).apply(read(path))
        result = run(instance, Request(method, "cost", iterations=10_000))
        assert round(result.plans[0].cost, 2) == optimum, name
    if (referee := data.parent / "referee.py").exists():
        write_result(result, out := tmp_path / "result.json")
        assert subprocess.run([sys.executable, referee, path, out]).returncode == 0
