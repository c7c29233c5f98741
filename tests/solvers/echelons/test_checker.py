import json
import math
from dataclasses import replace

import pytest

from instances.echelons import json_format
from instances.model import Instance, Stop
from solvers.echelons.checker import faults
from solvers.echelons.emissions import footprint, legs
from solvers.echelons.plan import Echelon, EchelonPlan, HandOver, Trip, Visit
from solvers.itinerary import drive
from solvers.plan import Route
from tests.two_echelons import CALLS, DOCUMENT, NETWORK, PLAN, VISITS, edited


def network_with(path, value):
    return json_format.loads(json.dumps(edited(DOCUMENT, path, value)))


def with_trip(echelon, **changes):
    part = getattr(PLAN, echelon)
    return replace(PLAN, **{echelon: replace(part, trips=(replace(part.trips[0], **changes),))})


def with_hand_over(**changes):
    return replace(PLAN, hand_overs=(replace(PLAN.hand_overs[0], **changes), PLAN.hand_overs[1]))


def test_the_plan_worked_by_hand_is_sound():
    assert faults(NETWORK, PLAN) == []
    assert PLAN.cost == (10 + 100 + 120) + (20 + 50 + 90 * 0.5)


@pytest.mark.parametrize(
    ("path", "value", "fault"),
    [
        ("stops.0.ready_s", 1, "It leaves Hub at 0 s, before 1 s."),
        ("stops.0.due_s", 20699, "It is back at Hub at 20,700 s, after 20,699 s."),
        ("stops.3.ready_s", 9001, "It starts at =Farm at 9,000 s, before 9,001 s."),
        ("stops.4.due_s", 11099, "It starts at <i>Dairy at 11,100 s, after 11,099 s."),
        ("stops.1.service_s", 601, "Its service at Mill does not last 601 s."),
        ("stops.3.demand_kg", 801, "Secondary trip 1: It carries 801 kg in the delivery wave"),
        ("primary.vehicle.payload_kg", 699, "Primary trip 1: It carries 700 kg in the pickup"),
        ("secondary.speed_kmh", 20, "It reaches =Farm at 9,600 s, not at 7,800 s."),
        ("stops.1.opening_cost", 21, "Secondary echelon: Its opening cost is 21, not 20."),
        ("primary.vehicle.daily_cost", 99, "Primary echelon: Its vehicle cost is 99, not 100."),
        ("primary.cost_per_km", 2, "Its driving cost is 240, not 120."),
        ("stops.4.role", "delivery", "<i>Dairy (stop 4) belongs to the delivery wave."),
        ("stops.2", {"name": "Inn", "role": "pickup", "xy": [0, 0]}, "is visited 0 times"),
        ("metres", [[None] * 5] * 5, "There is no road from Hub to Mill."),
    ],
)
def test_a_network_that_is_a_little_stricter_shows_a_fault(path, value, fault):
    assert fault in " ".join(faults(network_with(path, value), PLAN))


@pytest.mark.parametrize(
    ("plan", "fault"),
    [
        (with_trip("secondary", departure_s=4199), "taken on at 4,199 s, before they are set down"),
        (with_trip("secondary", return_s=16501), "taken on at 16,500 s, before they are set down"),
        (with_trip("secondary", visits=VISITS[::-1]), "a delivery after a pickup"),
        (with_trip("primary", visits=CALLS[::-1]), "a delivery after a pickup"),
        (with_trip("secondary", visits=(*VISITS, VISITS[1])), "visited 2 times"),
        (with_trip("secondary", base=2), "not both at its reloading point"),
        (with_trip("secondary", base=0), "stop 0, is no reloading point"),
        (with_trip("primary", visits=()), "It makes no visit."),
        (with_trip("primary", visits=(replace(CALLS[0], stop=-1),)), "-1 is no reloading point"),
        (with_trip("primary", visits=(*CALLS, CALLS[1])), "Its call at Mill hands nothing over."),
        (with_trip("primary", visits=(*CALLS, CALLS[1])), "2 calls in the pickup wave"),
        (with_trip("primary", visits=(replace(CALLS[0], start_s=3599), CALLS[1])), "it arrives"),
        (with_trip("primary", departure_s=math.nan), "It reaches Mill at nan"),
        (with_hand_over(call=1), "Its call belongs to the pickup wave."),
        (with_hand_over(call=2), "makes no such call"),
        (with_hand_over(secondary=-1), "Its secondary trip does not exist."),
        (with_hand_over(customers=(3, 4)), "does not visit <i>Dairy in the delivery wave"),
        (with_hand_over(customers=(3, 4)), "handed over 2 times"),
        (with_hand_over(left_s=4000), "Its times are not those of its trips"),
        (replace(PLAN, primary=replace(PLAN.primary, distance_km=119)), "is 120, not 119"),
    ],
)
def test_a_plan_that_is_a_little_off_shows_a_fault(plan, fault):
    assert fault in " ".join(faults(NETWORK, plan))


def test_a_vehicle_makes_only_so_many_trips_and_one_at_a_time():
    def plan(second_leaves_s):
        there, back = second_leaves_s + 5400, second_leaves_s + 10800
        first = Trip(0, 1, 4200, VISITS[:1], 12900)
        second = Trip(0, 1, second_leaves_s, (Visit(4, "pickup", there, there, there),), back)
        calls = (CALLS[0], Visit(1, "pickup", 4200, back, back + 600))
        return EchelonPlan(
            replace(PLAN.primary, trips=(Trip(0, 0, 0, calls, back + 4200),)),
            Echelon((first, second), 150, 20, 50, 75),
            (PLAN.hand_overs[0], HandOver(1, "pickup", 0, 1, 1, (4,), back, back)),
        )

    once = network_with("stops.0.due_s", None)
    twice = replace(once, secondary=replace(once.secondary, trips=2))
    assert faults(twice, plan(12900)) == []
    assert faults(once, plan(12900)) == ["Secondary vehicle 1: It makes 2 trips, and may make 1."]
    assert faults(twice, plan(12899)) == [
        "Secondary vehicle 1: It leaves on a trip before it is back from the last."
    ]


def test_a_leg_burns_what_the_ordinary_model_burns_with_that_load():
    (lorry,), (van,) = (legs(NETWORK, PLAN, echelon) for echelon in ("primary", "secondary"))
    assert [(leg.metres, leg.load_kg) for leg in lorry] == [(60e3, 500), (0, 0), (60e3, 700)]
    assert [(leg.metres, leg.load_kg) for leg in van] == [(30e3, 500), (15e3, 0), (45e3, 700)]
    for leg in van:
        stops, kind = (Stop("From"), Stop("To", leg.load_kg)), NETWORK.secondary.vehicle
        ends = [leg.origin, leg.destination]
        alone = Instance("leg", stops, NETWORK.metres[ends][:, ends], vehicles=(kind,))
        out, _ = drive(alone, Route((1,), (30.0, 30.0), vehicle="van"))
        assert leg.fuel_l == pytest.approx(out.fuel_l)
    litres = sum(leg.fuel_l for leg in van)
    assert footprint(NETWORK, PLAN, "secondary") == pytest.approx(
        (litres, 2.67 * litres, 12300 / 3600)
    )
