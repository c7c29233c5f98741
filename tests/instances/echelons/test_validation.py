import math
from dataclasses import replace

import pytest

from instances.echelons.validation import validate
from instances.errors import InfeasibleError
from tests.echelon_oracle import least_cost, untidy_network
from tests.two_echelons import NETWORK


def changed(stop, **values):
    stops = list(NETWORK.stops)
    stops[stop] = replace(stops[stop], **values)
    return replace(NETWORK, stops=tuple(stops))


def problems(network):
    with pytest.raises(InfeasibleError) as error:
        validate(network, "valley.json")
    return error.value.problems


def test_a_delivery_that_no_point_can_make_in_time_is_named():
    # 3,600 s to Mill, 600 s to reload, and 3,600 s on to the farm.
    validate(changed(3, ready_s=0, due_s=7800))
    assert problems(changed(3, ready_s=0, due_s=7799)) == (
        "valley.json, stop 3 (=Farm): no reloading point can serve it in time. Its window closes "
        "at 7,799 s, but the earliest arrival, from Mill, is 7,800 s. Widen the window, open a "
        "terminal earlier or add a nearer point.",
    )


def test_a_pickup_that_misses_the_last_call_is_named():
    # The terminal closes at 21,600 s, so the call at Mill starts by 17,400 s, 5,400 s away.
    validate(changed(4, ready_s=12_000))
    (problem,) = problems(replace(changed(4, ready_s=12_001), clock_times=True))
    assert "stop 4 (<i>Dairy): no reloading point can serve it in time" in problem
    assert "reach Mill at 04:51 at the earliest" in problem
    assert "must start by 04:50" in problem


def test_a_customer_without_roads_and_one_too_heavy_are_both_named():
    metres = NETWORK.metres.copy()
    metres[:4, 4] = math.inf
    heavy, cut_off = problems(replace(changed(3, demand_kg=801), metres=metres))
    assert "(=Farm): its goods weigh 801 kg, more than the van's payload of 800 kg" in heavy
    assert "(<i>Dairy): no road leads there and back" in cut_off


def test_a_day_too_short_for_any_point_blames_the_terminal():
    (problem,) = problems(changed(0, due_s=7199))
    assert "no primary vehicle can get to a reloading point and back" in problem


def test_too_few_calls_for_a_wave_are_reported():
    lorries = replace(NETWORK.primary, vehicle=replace(NETWORK.primary.vehicle, payload_kg=800))
    both = replace(NETWORK, points=NETWORK.points[:1], deliveries=(3, 4), pickups=())
    validate(replace(both, primary=lorries))
    (problem,) = problems(replace(both, primary=lorries, calls=1))
    assert "the delivery wave weighs 1,200 kg, but 1 call at each of 1 reloading point" in problem


def test_only_networks_without_a_plan_are_refused():
    refused = []
    for network in map(untidy_network, range(150)):
        try:
            validate(network)
        except InfeasibleError:
            refused.append(least_cost(network))
    assert len(refused) > 10
    assert set(refused) == {math.inf}
