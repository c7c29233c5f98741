"""Driving, checking and breaking down plans with depots, streets, vans and a fee zone."""

from dataclasses import replace

import pytest

from solvers.breakdown import by_depot, by_zone
from solvers.checker import faults
from solvers.itinerary import drive, plan_of
from solvers.plan import Route
from tests.hand_worked import (
    BYPASS,
    FROM_MILL,
    FROM_OLD,
    FROM_P,
    THROUGH_AND_ROUND,
    VAN_ROUTES,
    changed,
    city,
    hosts,
    sites,
    vans,
)


def cmem_litres(km, kmh, load_kg):
    """The standard lorry, from the power equations."""
    newtons = (6350 + load_kg) * 9.81 * 0.01 + 0.5 * 1.2041 * 2.7384 * (kmh / 3.6) ** 2
    return (33 * 3600 * km / kmh + newtons * km / 0.36) / (44 * 737)


def faults_of(instance, routes, open_depots=()):
    return faults(instance, plan_of(instance, routes, open_depots))


def test_a_plan_pays_for_each_candidate_that_it_opens_even_with_no_route():
    plan = plan_of(sites(), [FROM_OLD, FROM_MILL], [1, 2])
    litres = cmem_litres(30, 60, 0) + cmem_litres(10, 60, 1000) + cmem_litres(20, 60, 1200)
    assert (plan.depot_cost, plan.cost) == pytest.approx((32, 1.4 * litres + 8 + 32))
    assert faults(sites(), plan) == []


def test_a_plan_that_lists_no_depots_opens_those_that_it_uses():
    plan = plan_of(sites(), [FROM_OLD, FROM_MILL])
    assert (plan.open_depots, plan.depot_cost) == ((1,), 25)
    bare = replace(plan, open_depots=(), depot_cost=0)
    assert faults(sites(), bare) == []
    assert faults(sites(), replace(bare, cost=plan.cost - 25))[0].startswith("cost is reported")


@pytest.mark.parametrize(
    ("open_depots", "fault"),
    [
        ((2,), "Route 2 starts at Mill (stop 1), which the plan does not open."),
        ((0, 1), "open_depots lists position 0, which is not a candidate depot."),
        ((1, 99), "open_depots lists position 99, which is not a candidate depot."),
        ((1, 1), "open_depots lists Mill (stop 1) more than once."),
    ],
)
def test_open_depots_are_the_candidates_in_use_each_once(open_depots, fault):
    plan = plan_of(sites(), [FROM_OLD, FROM_MILL], sorted(set(open_depots)))
    assert faults(sites(), replace(plan, open_depots=open_depots)) == [fault]


@pytest.mark.parametrize("count", [0, 2])
def test_exactly_so_many_candidates_open(count):
    assert faults_of(replace(sites(), open_count=count), [FROM_OLD, FROM_MILL]) == [
        f"The plan opens 1 candidate depot, but must open exactly {count}."
    ]


def test_a_depots_capacity_binds_its_routes_together():
    routes = [replace(FROM_OLD, depot=1), FROM_MILL]
    assert faults_of(sites(), routes) == [
        "The routes from Mill (stop 1) deliver 2,200 kg, over its capacity of 1,500 kg."
    ]
    assert faults_of(changed(sites(), 1, capacity_kg=2200), routes) == []


def test_a_town_that_opens_loses_its_window_its_service_and_its_demand():
    plan = plan_of(hosts(), [FROM_P], [0, 3])
    litres = cmem_litres(30, 60, 1000) + cmem_litres(30, 60, 500) + cmem_litres(60, 60, 0)
    assert (plan.time_h, plan.fuel_l, plan.depot_cost) == pytest.approx((2 + 50 / 60, litres, 23))
    assert drive(hosts(), FROM_P)[-1].finish_s == pytest.approx(10_200)
    assert faults(hosts(), plan) == []


def test_a_town_is_either_opened_or_served():
    assert faults_of(hosts(), [FROM_P], [0, 2]) == [
        "The plan opens R (stop 2), so no route may deliver there.",
        "No route serves S (stop 3).",
    ]


def test_a_citys_leg_is_driven_zone_by_zone():
    plan = plan_of(city(), [THROUGH_AND_ROUND])
    centre, suburb = cmem_litres(4, 10, 1000), cmem_litres(4, 50, 1000) + cmem_litres(10, 50, 0)
    assert (plan.distance_km, plan.time_h, plan.fuel_l) == pytest.approx(
        (18, 0.78, centre + suburb)
    )
    assert [leg.turns for leg in drive(city(), THROUGH_AND_ROUND)] == [(), BYPASS]
    assert faults(city(), plan) == []
    assert [row[:4] for row in by_zone(city(), plan)] == [
        ("Centre", pytest.approx(4), pytest.approx(0.4), pytest.approx(centre)),
        ("Suburb", pytest.approx(14), pytest.approx(0.28), pytest.approx(suburb)),
    ]


def test_fuel_at_a_paths_mean_speed_is_not_its_fuel():
    wrong = cmem_litres(8, 8 / 0.48, 1000) + cmem_litres(10, 50, 0)
    (fault,) = faults(city(), replace(plan_of(city(), [THROUGH_AND_ROUND]), fuel_l=wrong))
    assert fault.startswith("fuel_l is reported")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"turns": None}, "has no turns"),
        ({"turns": ((),)}, "has 2 legs, but turns for 1"),
        ({"turns": ((), BYPASS[:1])}, "is diagonal"),
        ({"turns": ((), ((9000, -1), (1000, -1)))}, "is outside the city"),
        ({"speeds_kmh": (30, 50)}, "at 30 km/h, but the mean speed of its path is 16.6667 km/h"),
    ],
)
def test_a_path_keeps_to_the_grid_and_its_speeds(changes, words):
    plan = plan_of(city(), [THROUGH_AND_ROUND])
    (fault,) = faults(city(), replace(plan, routes=(replace(THROUGH_AND_ROUND, **changes),)))
    assert words in fault


def test_turns_belong_in_a_city():
    assert faults_of(sites(), [replace(FROM_OLD, turns=((), BYPASS)), FROM_MILL]) == [
        "Route 1 has turns, but the instance is not a grid city."
    ]


def test_only_a_diesel_route_that_enters_pays_the_fee_and_only_once():
    plan = plan_of(vans(), VAN_ROUTES)
    assert (plan.fuel_l, plan.electricity_kwh, plan.time_h) == pytest.approx((14, 8, 3))
    assert (plan.vehicle_cost, plan.zone_cost) == (7 + 5 + 5, 5)
    assert plan.cost == pytest.approx(2 * 14 + 0.5 * 8 + 10 * 3 + 17 + 5)
    assert faults(vans(), plan) == []


def test_a_route_stays_within_its_range():
    routes = [replace(route, vehicle="electric") for route in VAN_ROUTES]
    assert faults_of(vans(), routes) == ["Route 2 drives 80 km, beyond its range of 70 km."]
    enough = replace(vans(), vehicles=(replace(vans().vehicles[1], range_km=80),))
    assert faults_of(enough, routes) == []


@pytest.mark.parametrize(
    ("name", "true"), [("depot_cost", 0), ("zone_cost", 5), ("electricity_kwh", 8)]
)
def test_a_wrong_part_is_named(name, true):
    plan = replace(plan_of(vans(), VAN_ROUTES), **{name: 3.0})
    assert faults(vans(), plan) == [f"{name} is reported as 3, but is {true}."]


def test_distance_and_energy_split_at_the_fee_zones_edge():
    inside, outside = by_zone(vans(), plan_of(vans(), VAN_ROUTES))
    assert (inside.name, outside.name) == ("Inside Town", "Outside Town")
    assert inside[1:] == pytest.approx((60, 1, 4, 4 * 2.67, 4, 20))
    assert outside[1:] == pytest.approx((120, 2, 10, 10 * 2.67, 4, 20))


def test_the_open_depots_share_out_the_whole_cost():
    plan = plan_of(sites(), [FROM_OLD, FROM_MILL], [1, 2])
    rows = by_depot(sites(), plan)
    assert [(r.name, r.routes, r.load_kg, r.distance_km, r.opening_cost) for r in rows] == [
        ("Old", 1, 1000, 20, 0),
        ("Mill", 1, 1200, 40, 25),
        ("Dock", 0, 0, 0, 7),
    ]
    assert sum(row.cost for row in rows) == pytest.approx(plan.cost)
    alone = plan_of(sites(), [Route((3, 4), (60,) * 3)])
    assert [row.name for row in by_depot(sites(), alone)] == ["Old"]
    assert by_zone(sites(), plan) == []
