import math
from dataclasses import replace
from itertools import combinations, pairwise, permutations, product

import numpy as np
import pytest

from instances import json_format, unserved
from instances.errors import InputError
from instances.formats import prplib
from instances.model import MAX_DEPOTS, MAX_STOPS, Instance, Prices, Stop, VehicleType
from instances.zones import FeeZone
from tests.instances.test_validation import causes

WEST, EAST = Stop("West", opening_cost=10.0), Stop("East", opening_cost=20.0)
A, B = Stop("A", 1000.0), Stop("B", 2000.0)


def road(west=WEST, a=A, b=B, east=EAST, **rules):
    """Four stops in a row, 45 km or half an hour apart, with a depot at each end."""
    km = 45.0 * np.arange(4)
    rules = {"depots": (0, 3), **rules}
    return Instance("road", (west, a, b, east), 1000 * abs(km[:, None] - km), **rules)


def test_the_number_to_open_must_be_possible():
    assert causes(road(open_count=2)) == ""
    assert "3 depots must open, but it has 2 candidates" in causes(road(open_count=3))
    assert "none may open" in causes(road(open_count=0))
    assert causes(road(Stop("Yard"), open_count=0)) == ""
    assert "no candidate" in causes(road(Stop("Yard"), east=Stop("Shed"), open_count=1))


def test_too_little_capacity_is_named():
    west, east = replace(WEST, capacity_kg=1000), replace(EAST, capacity_kg=2000)
    assert causes(road(west, east=east)) == ""
    assert causes(road(west, east=east, open_count=1)).endswith(
        "need 3,000 kg, but with 1 candidate open the depots can supply at most 2,000 kg. "
        "Open at least 2, or raise a capacity."
    )
    assert "at most 2,999 kg" in causes(road(replace(west, capacity_kg=999), east=east))
    heavy = causes(road(west, b=Stop("B", 2001), east=east))
    assert "(B): its demand of 2,001 kg is more than any depot can supply" in heavy


def test_a_late_customer_is_told_its_best_depot():
    assert causes(road(b=replace(B, due_s=1800))) == ""
    assert "best depot for it (East) is 1,800 s" in causes(road(b=replace(B, due_s=1799)))
    small = road(b=replace(B, due_s=1800), east=replace(EAST, capacity_kg=1999))
    assert "best depot for it (West) is 3,600 s" in causes(small)


def test_range_counts_only_vehicles_that_can_carry_the_demand():
    van = VehicleType("van", kwh_per_km=0.2, range_km=90)
    assert causes(road(vehicles=(van,))) == ""
    fleet = replace(van, range_km=89), VehicleType("car", payload_kg=1000)
    (cause,) = causes(road(vehicles=fleet)).splitlines()
    assert "(B): it is out of every vehicle's range" in cause
    assert "at least 90 km, but the longest range of those that can carry its demand is 89" in cause


def test_a_candidate_that_no_route_can_serve_may_open():
    west, east = replace(WEST, demand_kg=9000), replace(EAST, demand_kg=5, due_s=1)
    assert causes(road(west, east=east, open_count=2)) == ""
    assert causes(road(west, east=east, open_count=1)).startswith(
        "road: 2 candidates can be served only by opening them (West, East), but just 1 may open."
    )


def has_plan(instance):
    stops = instance.stops

    def drivable(route, depot, kind):
        base, legs = stops[depot].as_depot, list(pairwise((depot, *route, depot)))
        clock = base.ready_s
        for here, there in legs:
            stop = base if there == depot else stops[there]
            clock += instance.metres[here, there] / 25
            if clock > stop.due_s or clock == math.inf:
                return False
            clock = max(clock, stop.ready_s) + stop.service_s
        return (
            clock - base.ready_s <= instance.longest_shift_s
            and sum(instance.metres[leg] for leg in legs) <= 1000 * kind.range_km
            and sum(stops[i].demand_kg for i in route) <= kind.payload_kg
        )

    def fits(routes, depots):
        used = [each for each in zip(routes, depots, instance.vehicles, strict=True) if each[0]]
        return all(drivable(*each) for each in used) and all(
            sum(stops[i].demand_kg for route, home, _ in used if home == depot for i in route)
            <= stops[depot].capacity_kg
            for depot in depots
        )

    candidates, count = instance.candidates, instance.open_count
    existing = [i for i in instance.depots if i not in candidates]
    return any(
        fits((order[:cut], order[cut:]), depots)
        for size in (range(len(candidates) + 1) if count is None else [count])
        for opened in combinations(candidates, size)
        for order in permutations(set(instance.customers) - set(opened))
        for cut in range(len(order) + 1)
        for depots in product([*existing, *opened], repeat=2)
    )


def drawn(random):
    metres = random.choice([5e3, 2e4, 6e4, 2e5, math.inf], (5, 5), p=[0.4, 0.3, 0.1, 0.1, 0.1])
    np.fill_diagonal(metres, 0)
    figures = random.uniform(0, [1000, 2000, 6000, 1500], (5, 4))
    stops = [Stop("Stop", kg, ready, ready + wide, stay) for kg, ready, wide, stay in figures]
    for i in range(3):
        hours = Stop("Depot", 0, stops[i].ready_s, stops[i].due_s + 4000)
        kinds = hours, replace(hours, opening_cost=1), replace(stops[i], opening_cost=1)
        capacity = random.choice([400, 1000, math.inf])
        stops[i] = replace(kinds[random.choice([0, 1, 2, 2])], capacity_kg=capacity)
    vehicles = (
        VehicleType("near", payload_kg=1200, count=1, range_km=random.choice([30, 90])),
        VehicleType("far", payload_kg=random.choice([300, 900]), count=1),
    )
    return Instance(
        "random",
        tuple(stops),
        metres,
        (0, 1, 2),
        vehicles,
        longest_shift_s=random.choice([4000, math.inf]),
        open_count=random.choice([None, 0, 1, 1, 2]),
    )


@pytest.mark.parametrize("steps", [0, 100], ids=["depots together", "depots apart"])
def test_an_instance_with_a_plan_is_never_refused(steps, monkeypatch):
    monkeypatch.setattr(unserved, "_MOST_STEPS", steps)
    random = np.random.default_rng(steps)
    instances = [drawn(random) for _ in range(400)]
    verdicts = [(has_plan(instance), not causes(instance)) for instance in instances]
    assert (True, False) not in verdicts
    assert min(verdicts.count((True, True)), verdicts.count((False, False))) > 50


def fleet(**figures):
    return road(vehicles=(VehicleType(**figures),))


@pytest.mark.parametrize(
    ("instance", "cause"),
    [
        (road(a=replace(A, opening_cost=0.0)), r"\(A\): it has an opening cost, but is no depot"),
        (road(a=replace(A, capacity_kg=5)), r"\(A\): it has a capacity, but is no depot"),
        (road(replace(WEST, opening_cost=-1)), r"\(West\): the opening cost must be 0 or more"),
        (road(replace(WEST, capacity_kg=0)), "capacity must be above 0"),
        (road(Stop("Yard", 5)), "can have no demand"),
        (road(open_count=-1), "depots to open must be 0 or more"),
        (road(WEST, WEST, WEST, depots=(0, 1, 2, 3)), "no stop to deliver to"),
        (road(prices=Prices(electricity_per_kwh=-1)), "electricity price must be 0 or more"),
        (fleet(litres_per_km=0.1, kwh_per_km=0.2), "both in litres and in kWh"),
        (fleet(kwh_per_km=-0.2), "electricity per km must be above 0"),
        (fleet(litres_per_km=0), "fuel per km must be above 0"),
        (fleet(range_km=0), "range must be above 0"),
        (fleet(tax=-1), "tax must be 0 or more"),
        (fleet(subsidy=-1), "subsidy must be 0 or more"),
        (
            fleet(daily_cost=5, tax=2, subsidy=8),
            "subsidy, 8, is more than its daily cost and tax, 7",
        ),
    ],
)
def test_senseless_figures_are_named(instance, cause):
    with pytest.raises(InputError, match=cause):
        json_format.loads(json_format.dumps(instance))


@pytest.mark.parametrize(
    ("stops", "depots", "cause"),
    [
        (MAX_STOPS + 4, 3, "more than 5,000 stops"),
        (MAX_STOPS + 3, 3, "give either `metres`"),
        (300, MAX_DEPOTS + 1, "201 depots and candidates, but the limit is 200"),
    ],
)
def test_depots_come_on_top_of_the_limit_on_stops(stops, depots, cause):
    listed = ",".join(['{"name": "x"}'] * stops)
    with pytest.raises(InputError, match=cause):
        json_format.loads(f'{{"format": 1, "depots": {[*range(depots)]}, "stops": [{listed}]}}')


def test_json_keeps_depots_vans_and_a_fee_zone():
    instance = road(
        replace(WEST, capacity_kg=2500, opening_cost=0.0, demand_kg=7),
        open_count=1,
        vehicles=(
            VehicleType("e", daily_cost=9, kwh_per_km=0.2, range_km=150, subsidy=3),
            VehicleType("d", litres_per_km=0.1, tax=2),
        ),
        prices=Prices(electricity_per_kwh=0.3),
        fee_zone=FeeZone(5, centre=(0, 0), radius_m=900),
    )
    stops = tuple(replace(stop, xy=(45e3 * i, 0)) for i, stop in enumerate(instance.stops))
    instance = replace(instance, stops=stops)
    again = json_format.loads(json_format.dumps(instance))
    for part in ("stops", "depots", "open_count", "vehicles", "prices", "fee_zone", "fingerprint"):
        assert getattr(again, part) == getattr(instance, part)


def test_prplib_refuses_what_it_would_lose(tiny):
    depot = replace(tiny.stops[0], opening_cost=1, capacity_kg=9000)
    zoned = replace(tiny, stops=(depot, *tiny.stops[1:]), fee_zone=FeeZone())
    with pytest.raises(InputError, match="candidate depots, a depot's capacity, a fee zone"):
        prplib.dumps(zoned, print)
    with pytest.raises(InputError, match="a vehicle other than"):
        prplib.dumps(replace(tiny, vehicles=(VehicleType(range_km=500),)), print)
