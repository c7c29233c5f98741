from dataclasses import replace

import pytest

from instances.city.generator import ZONES, generate_city
from instances.city.plane import speed_limits, taxicab_metres
from instances.city.streets import zone_of
from instances.errors import InputError
from instances.model import Instance, Prices, Stop
from instances.zones import SpeedZone
from moo.run import run
from moo.studies import STUDIES
from moo.studies.findings import Answer, findings_of
from moo.studies.setup import Setup, shared_settings
from solvers.checker import faults

SETTINGS = replace(shared_settings(60, None, 0), method="exact")
"""The rows are compared with optima worked out by hand."""
CITY = generate_city(6, 1, candidates=3)


def town(zones, *stops, **more):
    prices, limits = Prices(wage_per_h=0), speed_limits(zones)
    metres = taxicab_metres(stops)
    return Instance("town", stops, metres, prices=prices, speed_zones=zones, **limits, **more)


def solved(name, instance):
    setup = Setup(STUDIES[name], instance, SETTINGS)
    plans = [run(case.instance, case.request).plans[0] for case in setup.cases]
    return {row.name: row for row in findings_of(setup, [Answer("done", p) for p in plans]).rows}


def zones_of(instance, stops):
    return {zone_of(ZONES, instance.stops[i].xy) for i in stops}


@pytest.mark.parametrize("name", ["depot-zones", "customer-zones", "paths"])
def test_a_study_of_zones_needs_several(tiny, name):
    with pytest.raises(InputError, match="does not apply to tiny: it is no city"):
        Setup(STUDIES[name], tiny, SETTINGS)
    with pytest.raises(InputError, match="it has only one speed zone"):
        Setup(STUDIES[name], town(ZONES[2:], *CITY.stops[:1], *CITY.stops[3:]), SETTINGS)


def test_a_city_has_no_speed_to_fix():
    with pytest.raises(InputError, match="its zones fix every speed"):
        Setup(STUDIES["speeds"], CITY, SETTINGS)


def test_depots_move_into_a_zone_and_cost_what_is_usual_there():
    _, *cases = Setup(STUDIES["depot-zones"], CITY, SETTINGS).cases
    for zone, (case, cost) in enumerate(zip(cases, (5000, 3500, 2000), strict=True)):
        moved = case.instance
        assert zones_of(moved, moved.depots) == {zone}
        assert [(s.opening_cost, s.capacity_kg) for s in moved.stops[:3]] == [
            (cost, s.capacity_kg) for s in CITY.stops[:3]
        ]
        assert moved.stops[3:] == CITY.stops[3:]
    found = solved("depot-zones", CITY)["All in Centre"].values
    assert (found["depots_by_zone"], found["depot_cost"]) == ("1 Centre", 5000)


def test_customers_move_into_a_zone_and_depots_stay():
    _, *cases = Setup(STUDIES["customer-zones"], CITY, SETTINGS).cases
    for zone, case in enumerate(cases):
        assert zones_of(case.instance, CITY.customers) == {zone}
        assert case.instance.stops[:3] == CITY.stops[:3]
        assert [s.demand_kg for s in case.instance.stops] == [s.demand_kg for s in CITY.stops]
    assert len(cases) == 3


def test_a_detour_round_a_slow_centre_shows_as_a_saving():
    zones = (SpeedZone("Core", 5, 1000, 1000, 3000, 3000), SpeedZone("Ring", 40, 0, 0, 4000, 4000))
    city = town(zones, Stop("Yard", xy=(0, 1200)), Stop("Shop", 100, xy=(4000, 1200)))
    exact, _, shortest = (row.values for row in solved("paths", city).values())
    # Along the core's south edge is 200 m further at each end.
    assert (exact["distance_km"], exact["detours"]) == (pytest.approx(8.8), 2)
    assert (shortest["distance_km"], shortest["detours"]) == (8, 0)
    assert shortest["time_h"] == pytest.approx(4 / 5 + 4 / 40)
    assert shortest["co2_above_base_pct"] == pytest.approx(
        100 * (shortest["co2_kg"] / exact["co2_kg"] - 1)
    )
    assert shortest["co2_above_base_pct"] > 100


def test_each_part_of_a_citys_bill_is_least_in_its_own_row_at_the_given_costs():
    """Two cheap depots need a vehicle each. The dear one holds both deliveries."""
    sites = [
        Stop(f"Site {i}", xy=(1000.0 * i, 0), opening_cost=cost, capacity_kg=kg)
        for i, (cost, kg) in enumerate([(10, 1000), (10, 1000), (30, 2000)])
    ]
    shops = [Stop(f"Shop {i}", 1000, xy=(1000.0 * i, 500)) for i in range(2)]
    city = town(ZONES, *sites, *shops, depots=(0, 1, 2), vehicles=CITY.vehicles)
    found = solved("components", city)
    bills = {name: (row.plan.vehicle_cost, row.plan.depot_cost) for name, row in found.items()}
    assert bills["Least daily costs"] == bills["Least total cost"] == (42, 30)
    assert bills["Least depot costs"] == (84, 20)
    assert "Least time" in found
    assert not any(faults(city, row.plan) for row in found.values())


def test_depot_use_is_the_load_over_the_open_depots_capacity():
    row = solved("capacity", CITY)["Mixed fleet"]
    room = sum(CITY.stops[i].capacity_kg for i in row.plan.open_depots)
    demand = sum(stop.demand_kg for stop in CITY.stops)
    assert row.values["depot_use_pct"] == pytest.approx(100 * demand / room)


def test_the_exact_paths_are_the_base_whatever_the_files_rule():
    cases = Setup(STUDIES["paths"], replace(CITY, path_rule="three"), SETTINGS).cases
    assert [case.instance.path_rule for case in cases] == ["exact", "three", "shortest"]
