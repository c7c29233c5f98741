"""Storing, re-pricing and comparing with today where there are depots, streets and vans."""

import json
from dataclasses import replace

import pytest

from instances.errors import InputError
from instances.model import Prices
from moo import choice, repricing, result_file
from moo.audit import adopted
from moo.current import savings, today_from_bytes
from moo.result import Result
from solvers.itinerary import plan_of
from tests.hand_worked import (
    FROM_MILL,
    FROM_OLD,
    FROM_P,
    THROUGH_AND_ROUND,
    VAN_ROUTES,
    city,
    hosts,
    sites,
    vans,
)

CASES = {
    "hosts": (hosts(), [FROM_P], [0, 3]),
    "city": (city(), [THROUGH_AND_ROUND], []),
    "vans": (vans(), VAN_ROUTES, []),
}


def result_of(instance, *plan):
    return Result(instance.name, "hand", 1.0, (plan_of(instance, *plan),))


def today(instance, text):
    return today_from_bytes(instance, "today.csv", text.encode(), lambda _: None)


@pytest.mark.parametrize(
    ("case", "added"),
    [
        ("hosts", {"open_depots", "depot_cost"}),
        ("city", {"turns"}),
        ("vans", {"vehicle_cost", "zone_cost", "electricity_kwh"}),
    ],
)
def test_a_file_keeps_a_plan_and_has_only_the_fields_in_use(case, added):
    result = result_of(*CASES[case])
    content = result_file.to_bytes(result)
    assert result_file.from_bytes(content, "r.json") == result
    (plan,) = json.loads(content)["plans"]
    usual = "fuel_l time_h distance_km cost route_set routes depot vehicle stops speeds_kmh"
    assert {*plan, *plan["routes"][0]} == {*usual.split(), *added}
    assert today(CASES[case][0], content.decode()).plan == result.plans[0]


def test_a_broken_corner_is_placed():
    data = result_file.to_dict(result_of(*CASES["city"]))
    data["plans"][0]["routes"][0]["turns"][1][0] = [1, 2, 3]
    with pytest.raises(InputError, match=r"routes\[0\].turns\[1\]\[0\] must be a pair of x and y"):
        result_file.from_dict(data, "r.json")


def test_a_result_from_elsewhere_gains_the_parts_that_it_omits():
    result = result_of(*CASES["vans"])
    bare = replace(result.plans[0], cost=1, vehicle_cost=0, zone_cost=0, electricity_kwh=0)
    assert adopted(vans(), replace(result, plans=(bare,))).plans == result.plans


def test_a_route_off_the_map_is_refused_before_it_is_priced():
    result = result_of(*CASES["vans"])
    lost = replace(result.plans[0], routes=(replace(VAN_ROUTES[0], stops=(9,)), *VAN_ROUTES[1:]))
    with pytest.raises(InputError, match="does not fit vans"):
        adopted(vans(), replace(result, plans=(lost,)))


def test_a_tonne_saved_counts_electricity_and_fees():
    mixed = plan_of(vans(), VAN_ROUTES)
    diesel = plan_of(vans(), [replace(route, vehicle="diesel") for route in VAN_ROUTES])
    trade = choice.trade(mixed, diesel, vans().prices, "diesel")
    # The van costs 2 more and charges for 4, and saves 4 L at 2 and a fee of 5.
    assert trade.cost_per_t == pytest.approx(-7 / (4 * 2.67 / 1000))
    assert str(trade).endswith("charges 8.0 kWh more, takes the same time and costs £7.00 less.")
    dear = Prices(fuel_per_l=2, wage_per_h=10, electricity_per_kwh=1.5)
    assert choice.cheapest([mixed, diesel], dear) == 1


@pytest.mark.parametrize("case", CASES)
def test_cmem_gives_back_the_plans_own_fuel_and_cost(case):
    instance, plan = CASES[case][0], plan_of(*CASES[case])
    (cmem,) = (one for one in repricing.estimates(instance, [plan], plan) if one.model == "cmem")
    assert (cmem.fuel_l, cmem.cost) == pytest.approx((plan.fuel_l, plan.cost))


def test_flat_vehicles_keep_their_consumption_under_every_model():
    plan = plan_of(*CASES["vans"])
    assert [one.fuel_l for one in repricing.estimates(vans(), [plan], plan)] == pytest.approx(
        [14] * 6
    )
    (note,) = repricing.misfits_of(vans(), [plan])
    assert note.startswith("Every model keeps the stated consumption")


@pytest.mark.parametrize(
    "table",
    [
        "route,stop,depot\n1,A,Old\n2,B,mill\n",
        "route,stop\n1,Old\n1,A\n2,B\n2,Mill\n",
        "route,stops\n1,Old > A > Old\n2,Mill > B > Mill\n",
    ],
)
def test_a_table_names_each_routes_depot(table):
    found = today(sites(), table)
    assert found.plan.route_set == plan_of(sites(), [FROM_OLD, FROM_MILL]).route_set
    assert (found.faults, found.depots_assumed, found.plan.depot_cost) == ((), False, 25)


def test_a_route_with_no_depot_takes_the_nearest_that_is_open():
    def depots(table):
        found = today(sites(), table)
        assert found.depots_assumed
        return [route.depot for route in found.plan.routes]

    assert depots("route,stop\n1,A\n2,B\n") == [0, 0]
    assert depots("route,stop\n1,Mill\n1,A\n2,B\n") == [1, 1]


@pytest.mark.parametrize(
    "table",
    [
        "route,stops\n1,P > Q > R > P\n",
        "route,stop,depot,sequence\n1,R,P,2\n1,Q,P,1\n",
        "route,from,to\n1,P,Q\n1,Q,R\n1,R,P\n",
    ],
)
def test_towns_that_may_open_are_told_from_depots(table):
    found = today(hosts(), table)
    assert found.plan.route_set == plan_of(*CASES["hosts"]).route_set
    assert found.faults == ()


@pytest.mark.parametrize(
    ("instance", "table", "words"),
    [
        (sites(), "route,stops\n1,Old > A > B > Mill\n", "row 2: the route has two depots"),
        (sites(), "route,stop,depot\n1,A,Old\n2,B,Mil\n", "row 3: there is no one depot called"),
        (sites(), "route,stop\n1,depot\n1,A\n1,B\n", "row 2: there are 3 depots"),
        (hosts(), "route,stops\n1,Q > R\n", "row 2: the route has no depot"),
        (hosts(), "route,stops\n1,P > Q > P\n", "No route serves R .stop 2., S"),
    ],
)
def test_an_unclear_depot_is_refused(instance, table, words):
    with pytest.raises(InputError, match=words):
        today(instance, table)


def test_a_route_with_no_type_takes_one_that_has_the_range():
    free = replace(vans(), prices=Prices(electricity_per_kwh=0))
    found = today(free, "route,stop\n1,Inner\n2,Beyond\n3,West\n")
    assert [route.vehicle for route in found.plan.routes] == ["electric", "diesel", "electric"]


def test_todays_routes_keep_their_idle_depot_at_new_speeds():
    now = today(hosts(), "route,stops\n1,P > Q > R > P\n")
    found = savings(hosts(), now, result_of(*CASES["hosts"]))
    assert [option.plan.open_depots for option in found.options] == [(0, 3)] * 4


def test_todays_routes_in_a_city_go_round_the_slow_centre():
    now = today(city(), "route,stop\n1,Shop\n")
    assert (now.plan.distance_km, now.plan.time_h) == pytest.approx((20, 0.5))
    assert now.faults == ()
    assert "cheapest streets" in savings(city(), now, result_of(*CASES["city"])).notes[0]
