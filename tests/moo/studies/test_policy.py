from dataclasses import replace

import pytest

from instances.errors import InputError
from instances.fee_zone.generator import DIESEL, ELECTRIC, Recipe, generate_zone_fee
from instances.model import VehicleType
from moo.run import run
from moo.store import Store, home
from moo.studies import STUDIES, running
from moo.studies.findings import Answer, findings_of
from moo.studies.setup import Setup, shared_settings, usual_fleet
from solvers.checker import faults
from solvers.itinerary import plan_of
from tests.moo.policy.test_pooling import route
from tests.moo.studies.test_studies import read, work

VANS = generate_zone_fee(15, 0, Recipe(subsidy=1, tax=2))
HASTY = shared_settings(None, 200, 0)


def findings(name, instance=VANS, **options):
    setup = Setup(STUDIES[name].with_options(options), instance, HASTY)
    answers = [
        Answer("infeasible", problems=case.obstacles)
        if case.obstacles
        else Answer("done", run(case.instance, replace(case.request, seed=seed)).plans[0])
        for seed, case in enumerate(setup.cases)
    ]
    return findings_of(setup, answers)


def test_a_sweep_of_hasty_searches_still_keeps_the_laws_of_the_model():
    found = findings("policy", rates=[0, 2, 10])
    rows = {row.name: row.values for row in found.rows}
    base = rows["Baseline"]
    for case, row in zip(found.setup.cases, found.rows, strict=True):
        values = row.values
        assert faults(case.instance, row.plan) == []
        assert values["surplus_change"] == pytest.approx(base["cost"] - values["cost"], abs=1e-8)
        parts = values["surplus_change"] + values["revenue_change"] - values["external_cost_change"]
        assert values["welfare_change"] == pytest.approx(parts, abs=1e-8)
        kilometres = sum(value for key, value in values.items() if key.endswith("side_km"))
        assert kilometres == pytest.approx(row.plan.distance_km)
        assert row.plan.routes != found.rows[0].plan.routes or values["welfare_change"] == 0
    for policy in ("Subsidy", "Zone fee", "Vehicle tax"):
        assert rows[f"{policy} £0.00"] == base
    assert base["diesel_vans_entering"] > 0
    assert rows["Subsidy £10.00"]["electric_vans"] > base["electric_vans"]
    charged = rows["Zone fee £2.00"]
    litres, kwh = (
        per_km
        * sum(charged[key] - base[key] for key in (f"{kind}_inside_km", f"{kind}_outside_km"))
        for kind, per_km in (("diesel", 0.064), ("electric", 0.15))
    )
    revenue = 2 * charged["diesel_vans_entering"] + 0.802 * litres + 0.0074 * kwh
    assert charged["revenue_change"] == pytest.approx(revenue)


def test_each_case_is_compared_with_its_own_baseline():
    found = findings("policy-cases", generate_zone_fee(6))
    rows = {row.name: row for row in found.rows}
    cases = {case.name.partition(":")[0]: case.instance for case in found.setup.cases}
    assert len(rows) == 4 * len(cases) == 24
    for case in cases:
        base, taxed = rows[f"{case}: baseline"], rows[f"{case}: vehicle tax"]
        assert base.values["welfare_change"] == 0
        assert taxed.values["surplus_change"] == pytest.approx(base.plan.cost - taxed.plan.cost)
    assert not any(faults(case.instance, rows[case.name].plan) for case in found.setup.cases)
    assert cases["Longer range"].vehicles[0].range_km == pytest.approx(300)
    assert cases["Larger payload"].vehicles[0].payload_kg == 812.5
    assert cases["Smaller diesel"].vehicles[1].litres_per_km == pytest.approx(0.048)
    assert (2 * cases["Smaller city"].metres == cases["As given"].metres).all()
    assert cases["More demand"].stops[1].demand_kg == 1.2 * cases["As given"].stops[1].demand_kg


def test_without_a_zone_there_is_no_fee_and_a_subsidy_above_the_price_says_so():
    found = findings("policy", replace(VANS, fee_zone=None), rates=12)
    assert [row.name for row in found.rows] == ["Baseline", "Subsidy £12.00", "Vehicle tax £12.00"]
    assert "is more than its daily cost" in found.rows[1].problem
    assert "has no zone" in found.cautions[0]
    assert "diesel_inside_km" not in found.rows[0].values


def test_searches_that_pooling_beats_by_far_are_a_caution():
    setup = Setup(STUDIES["policy"].with_options({"rates": 1}), VANS, HASTY)

    def cautions(plans):
        return findings_of(setup, [Answer("done", plan) for plan in plans]).cautions

    alone = [route([i]) for i in VANS.customers]
    poor = [plan_of(case.instance, alone) for case in setup.cases]
    settled = findings_of(setup, [Answer("done", plan) for plan in poor])
    assert "Give the runs a larger budget" in settled.cautions[0]
    assert "larger budget" not in " ".join(cautions([row.plan for row in settled.rows]))


def test_rates_that_move_nobody_are_a_caution():
    idle, moving = (findings("policy", rates=rate).cautions for rate in (0, 11))
    assert "Every row keeps the baseline's plan" in idle[-1]
    assert "Every row keeps" not in " ".join(moving)


def test_other_accounts_need_no_new_runs():
    store, instance = Store(home()), generate_zone_fee(15)
    rates = {"rates": 0, "subsidies": 10}
    usual, dearer = (
        Setup(STUDIES["policy"].with_options(rates | more), instance, shared_settings(None, 500, 0))
        for more in ({}, {"euro_rate": 1.6})
    )
    running.submit(store, usual)
    assert work(store) == 2
    one, other = (read(store, s).rows[1].values["external_cost_change"] for s in (usual, dearer))
    assert other == pytest.approx(2 * one) != 0
    assert running.last_settings(store, instance, STUDIES["policy"]) == usual.settings


def test_the_usual_fleet_gains_the_kind_that_it_lacks(tiny):
    policy, lorry = STUDIES["policy"], VehicleType()
    assert usual_fleet(replace(VANS, vehicles=(lorry,)), policy) == (DIESEL, ELECTRIC)
    assert usual_fleet(tiny, policy) == (lorry, ELECTRIC)  # 2 t is too much for a van
    with pytest.raises(InputError, match="needs an electric type"):
        Setup(policy, tiny, HASTY)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rate": 3}, "has no option 'rate'. Choose from rates,"),
        ({"rates": []}, "but was given 0"),
        ({"rates": range(21)}, "up to 20 numbers"),
        ({"rates": "1, -2"}, "not '-2'"),
        ({"rates": [float("nan")]}, "not 'nan'"),
        ({"euro_rate": "0,85"}, "Write decimals with a point"),
        ({"euro_rate": True}, "takes one number"),
    ],
)
def test_a_wrong_option_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        STUDIES["policy"].with_options(options)
