import math
from dataclasses import replace
from itertools import permutations

import numpy as np

from instances.errors import InfeasibleError
from instances.model import Instance, Stop, VehicleType
from instances.validation import validate


def changed(instance, position, **values):
    stops = list(instance.stops)
    stops[position] = replace(stops[position], **values)
    return replace(instance, stops=tuple(stops))


def causes(instance):
    try:
        validate(instance)
    except InfeasibleError as error:
        return str(error)
    return ""


def test_a_window_may_close_at_the_very_moment_of_arrival(tiny):
    assert causes(changed(tiny, 2, due_s=3600)) == ""  # 90 km at 90 km/h
    assert causes(changed(tiny, 2, due_s=3599)).startswith(
        "tiny, stop 2 (East2): its window closes at 3,599 s, but the earliest arrival from the "
        "depot is 3,600 s."
    )


def test_a_stop_may_be_reachable_only_through_another(tiny):
    tiny.metres[0, 2] = tiny.metres[2, 0] = math.inf
    assert causes(changed(tiny, 2, due_s=4200)) == ""  # an hour's drive, and East1's service
    assert "the depot is 4,200 s" in causes(changed(tiny, 2, due_s=4199))


def test_a_stop_with_no_way_in_or_out_is_named(tiny):
    tiny.metres[[0, 1, 3, 4], 2] = tiny.metres[4, :4] = math.inf
    first, second = causes(tiny).splitlines()
    assert "(East2): no usable road leads to it" in first
    assert "(West2): no road leads from it" in second


def test_leg_durations_slow_the_earliest_arrival(tiny):
    slow = replace(changed(tiny, 2, due_s=5000), least_seconds=tiny.metres / 10)
    assert "the depot is 9,000 s" in causes(slow)


def test_the_depots_closing_is_named(tiny):
    assert "(East2): a vehicle that serves it is back at 7,800 s" in causes(
        changed(tiny, 0, due_s=7000)
    )


def test_free_departure_takes_waiting_out_of_the_shift(tiny):
    late = replace(changed(tiny, 1, ready_s=20_000), longest_shift_s=8000)
    assert "(East1): serving it takes at least 6.06 h" in causes(late)
    assert "or free departure" in causes(late)
    assert causes(replace(late, free_departure=True)) == ""


def test_too_few_vehicles_are_named_as_the_limit(tiny):
    def fleet(instance, count, payload=3650):
        return causes(replace(instance, vehicles=(VehicleType(payload_kg=payload, count=count),)))

    assert fleet(tiny, 2) == ""
    assert "need 6,000 kg, but 1 vehicle can carry 3,650 kg. Allow at least 2" in fleet(tiny, 1)
    assert "3 stops each fill more than half" in fleet(changed(tiny, 2, demand_kg=2000), 2)
    busy = changed(changed(tiny, 1, service_s=20_000), 3, service_s=20_000)
    assert "service alone takes 11.4 h" in fleet(busy, 1, 9000)
    clash = changed(changed(tiny, 1, ready_s=3600, due_s=3700), 3, due_s=3700)
    assert "at the same moment (East1, West1)" in fleet(clash, 1, 9000)


def test_a_shortcut_through_another_stop_can_undo_a_clash(tiny):
    tiny.metres[0, 2] = 150_000  # 6,000 s straight, but 4,200 s by East1
    tiny.metres[2, 3] = 1000
    stops = changed(changed(tiny, 2, due_s=6000), 3, ready_s=5900, due_s=6000)
    assert causes(replace(stops, vehicles=(VehicleType(payload_kg=9000, count=1),))) == ""


def has_plan(instance):
    def drivable(route):
        clock, here = 0.0, 0
        for there in (*route, 0):
            stop, clock = instance.stops[there], clock + instance.metres[here, there] / 25
            if clock > stop.due_s or clock == math.inf:
                return False
            clock, here = max(clock, stop.ready_s) + stop.service_s, there
        return clock <= instance.longest_shift_s

    return any(
        drivable(order[:cut]) and drivable(order[cut:])
        for order in permutations(instance.customers)
        for cut in range(len(order))
    )


def test_an_instance_with_a_plan_is_never_refused():
    random, verdicts = np.random.default_rng(0), []
    for _ in range(400):
        metres = random.choice([5e3, 2e4, 6e4, 2e5, math.inf], (5, 5), p=[0.3, 0.3, 0.2, 0.1, 0.1])
        np.fill_diagonal(metres, 0)
        times = random.uniform(0, [4000, 6000, 1500], (4, 3))
        stops = [Stop("Stop", 1, ready, ready + width, service) for ready, width, service in times]
        instance = Instance(
            "random",
            (Stop("Depot", due_s=12_000), *stops),
            metres,
            vehicles=(VehicleType(count=2),),
            longest_shift_s=random.choice([9000, math.inf]),
        )
        verdicts.append((has_plan(instance), not causes(instance)))
    assert (True, False) not in verdicts
    assert min(verdicts.count((True, True)), verdicts.count((False, False))) > 50
