from dataclasses import replace

import pytest

from solvers.echelons.supply import Call, Lorry, Supplies
from tests.two_echelons import NETWORK

MILL, QUAY = 1, 2


def test_a_supply_gives_the_hours_and_the_cost_worked_by_hand():
    supply = Supplies(NETWORK).of([Lorry(0, (MILL,), (MILL,))])
    # An hour's drive and a call of 600 s, after the terminal opens and before it closes.
    assert [offer.moment for offer in supply.calls.values()] == pytest.approx([4200, 17_400])
    assert supply.cost == pytest.approx(10 + 20 + 100 + 120)
    # The ways there and back, with the farm's 300 s of service. No window loses a second.
    assert supply.strain == pytest.approx(2 * 3600 + 300 + 2 * 5400)


def test_a_late_call_adds_twice_the_window_that_it_takes_away():
    stops = list(NETWORK.stops)
    stops[3] = replace(stops[3], ready_s=0, due_s=20_000)
    supplies = Supplies(replace(NETWORK, stops=tuple(stops)))
    direct, by_quay = (supplies.of([Lorry(0, out, (MILL,))]) for out in ((MILL,), (QUAY, MILL)))
    delay = NETWORK.seconds(NETWORK.primary)[QUAY, MILL] + NETWORK.stops[QUAY].service_s
    assert by_quay.strain - direct.strain == pytest.approx(2 * delay)


def test_idle_calls_are_dropped_with_their_lorry():
    supplies, needed = Supplies(NETWORK), Lorry(0, (MILL,), (MILL,))
    supply = supplies.of([needed, Lorry(0, (QUAY,), (QUAY,))])
    used = [Call(MILL, "delivery", 0), Call(MILL, "pickup", 0)]
    assert supplies.without_idle(supply, used).lorries == (needed,)
