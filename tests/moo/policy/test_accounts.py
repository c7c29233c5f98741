from dataclasses import replace

import pytest

from benchmarks.policy_table import BASELINE, SCENARIOS
from instances.model import Prices
from moo.policy.accounts import Accounts, Outcome, change
from moo.policy.traffic import Activity, Traffic

IDLE = Traffic(0, 0, 0, 0, 0, 0)


@pytest.mark.parametrize("scenario", SCENARIOS.values(), ids=SCENARIOS)
def test_the_fleets_and_distances_of_table_7_4_give_its_revenue_and_costs(scenario):
    found = scenario.worked_out(Accounts())
    assert found.revenue == pytest.approx(scenario.printed.revenue, abs=0.02)
    assert found.surplus == pytest.approx(scenario.printed.surplus, abs=0.02)
    assert scenario.outcome.cost == pytest.approx(scenario.cost, abs=0.02)
    assert BASELINE.outcome.cost == pytest.approx(BASELINE.cost, abs=0.02)


def test_welfare_adds_up_as_it_does_in_table_7_4():
    welfare = [scenario.printed.welfare for scenario in SCENARIOS.values()]
    assert welfare == pytest.approx([2.23, 5.83, 0], abs=0.011)


def test_the_printed_external_costs_need_far_dearer_congestion_in_the_zone():
    stated, dearer = Accounts(), Accounts(zone_congestion_eur_per_km=0.25)
    for scenario in (SCENARIOS["subsidy"], SCENARIOS["zone fee"]):
        printed = scenario.printed.external_cost
        assert scenario.worked_out(stated).external_cost > printed + 10
        assert scenario.worked_out(dearer).external_cost == pytest.approx(printed, abs=0.1)


def test_external_cost_by_hand():
    activity = Activity(Traffic(1, 0, 10, 20, 2, 4), Traffic(1, 1, 100, 200, 10, 20))
    euros = 0.0129 * (1.5 * 2 + 4) + 0.4201 * (1.5 * 10 + 20) + 0.015 * 110 + 0.01 * 220
    assert Accounts(euro_rate=1).external_cost(activity) == pytest.approx(euros)
    assert Accounts().external_cost(activity) == pytest.approx(0.8 * euros)


def test_taxes_and_a_carbon_price_are_transfers():
    prices = Prices(fuel_per_l=1.5, carbon_per_t=100)
    burning = Activity(IDLE, Traffic(1, 1, 0, 0, 0, 10))
    before = Outcome(Activity(IDLE, IDLE), 0, 0)
    after = Outcome(burning, prices.cost(10, 0) + 7, 7)
    found = change(before, after, replace(Accounts(), euro_rate=0), prices)
    assert found.welfare == pytest.approx(-10 * (1.5 - 0.802))
