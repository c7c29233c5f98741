from dataclasses import replace

import pytest

from instances.model import Prices, VehicleType
from moo import batch
from moo.run import run
from moo.store import Store, home
from moo.studies import STUDIES, running
from moo.studies.findings import Answer, findings_of
from moo.studies.setup import Setup, shared_settings, usual_fleet, with_fleet
from moo.workers.duty import execute
from moo.workers.searching import search
from solvers.itinerary import plan_of

VAN = VehicleType("van", 3500, 1500, 24, 2.4, 0.3, daily_cost=10)
LORRY = VehicleType("lorry", count=2, daily_cost=20)
TRUCK = VehicleType("truck", 9000, 6000, 40, 4.0, daily_cost=35)
SETTINGS = shared_settings(None, 300, 0)


@pytest.fixture
def store():
    return Store(home())


@pytest.fixture
def mixed(tiny):
    return replace(tiny, vehicles=(VAN, LORRY, TRUCK), prices=Prices(carbon_per_t=100))


def work(store):
    """Empties the queue in this process, and says how many runs that took."""
    count = 0
    with store.roster.enlist() as worker:
        while taken := store.runs.claim(worker):
            execute(
                store, taken, lambda r, *a: search(store.instance(r.instance_id), r.request, *a)
            )
            count += 1
    return count


def read(store, setup):
    return running.findings(store, setup, running.runs_of(store, setup))


def rows(store, name, instance):
    setup = Setup(STUDIES[name], instance, SETTINGS)
    running.submit(store, setup)
    work(store)
    return {row.name: row for row in read(store, setup).rows}


def test_a_type_too_small_for_a_stop_is_a_row_that_says_so(store, mixed):
    found = rows(store, "fleet", mixed)
    assert list(found) == ["Mixed fleet", "Only van", "Only lorry", "Only truck"]
    van = found.pop("Only van")
    assert (van.status, van.plan, van.run_id, van.values) == ("infeasible", None, None, {})
    assert van.problem.startswith("Stop 1 (East1): its demand of 2,000 kg is more than")
    assert van.problem.endswith("And 1 more problem.")
    assert found["Mixed fleet"].plan.cost == pytest.approx(min(r.plan.cost for r in found.values()))
    assert found["Only lorry"].values["vehicles"] == "2 lorry"


def test_capacity_use_is_the_load_over_the_payloads(store, mixed):
    use = rows(store, "capacity", mixed)["Only lorry"].values
    assert (use["load_kg"], use["capacity_kg"]) == (6000, 2 * 3650)
    assert use["capacity_use_pct"] == use["emptiest_pct"] == pytest.approx(100 * 3000 / 3650)
    # East: 30 km with 3 t and 60 km with 1 t, of 180 km. West, where the near stop opens
    # late and comes second: 60 km with 3 t and 30 km with 2 t, of 120 km.
    assert use["road_use_pct"] == pytest.approx(100 * (150 + 240) / (3.65 * 300))


def test_each_objective_wins_its_own_column_at_the_true_prices(store, mixed):
    found = rows(store, "components", mixed)
    keys = ("cost", "distance_km", "fuel_l", "wages", "vehicle_cost")
    base = found["Least total cost"].plan.cost
    for row, key in zip(found.values(), keys, strict=True):
        assert row.values[key] == pytest.approx(min(r.values[key] for r in found.values()))
        driven = plan_of(mixed, row.plan.routes).cost
        parts = sum(row.values[part] for part in ("fuel_cost", "wages", "vehicle_cost"))
        assert (row.values["cost"], parts) == pytest.approx((driven, driven))
        assert row.values["above_base_pct"] == pytest.approx(100 * (driven / base - 1), abs=1e-6)


def test_a_fixed_speed_holds_on_every_leg_unless_it_misses_a_window(store, mixed):
    stops = list(mixed.stops)
    stops[2] = replace(stops[2], due_s=5400)  # 90 km away, so it takes 60 km/h
    found = rows(store, "speeds", replace(mixed, stops=tuple(stops)))
    assert "Stop 2 (East2): its window closes" in found["Fixed at 55 km/h"].problem
    for kmh in (65, 75, 90):
        row = found[f"Fixed at {kmh} km/h"]
        speeds = [speed for route in row.plan.routes for speed in route.speeds_kmh]
        assert speeds == pytest.approx([kmh] * len(speeds))
        assert row.values["above_base_pct"] > 0


def test_studies_share_their_runs_and_let_single_runs_go_first(store, mixed):
    fleet, capacity = (Setup(STUDIES[name], mixed, SETTINGS) for name in ("fleet", "capacity"))
    assert read(store, fleet).rows[0].status == "not run"
    run_ids = running.submit(store, fleet)
    single = store.runs.submit(mixed.fingerprint, replace(SETTINGS, seed=1))
    assert store.runs.positions([single]) == {single.id: 1}
    store.runs.cancel_batch(fleet.batch)
    assert {row.status for row in read(store, fleet).rows} == {"cancelled", "infeasible"}
    assert running.submit(store, fleet) == run_ids
    assert work(store) == 4
    assert running.submit(store, capacity) == run_ids
    assert work(store) == 0
    assert running.last_settings(store, mixed, STUDIES["fleet"]) == SETTINGS


def test_a_study_with_no_feasible_variation_starts_no_worker(store, tiny, monkeypatch):
    monkeypatch.setattr(batch.workers, "pool", None)
    setup = Setup(STUDIES["speeds"], with_fleet(tiny, [VAN]), SETTINGS)
    found = running.conduct(store, setup, 1, watch=print)
    assert {row.status for row in found.rows} == {"infeasible"}


def test_a_row_takes_a_cheaper_plan_only_if_it_could_have_chosen_it(mixed):
    def found(lorries):
        instance = replace(mixed, vehicles=(replace(LORRY, count=lorries), TRUCK))
        setup = Setup(STUDIES["fleet"], instance, SETTINGS)
        lorry, truck = (run(case.instance, case.request).plans[0] for case in setup.cases[1:])
        assert lorry.cost < truck.cost
        return findings_of(setup, [Answer("done", p) for p in (truck, lorry, truck)])

    lent, kept = found(2), found(1)
    assert [row.routes_from for row in lent.rows] == ["Only lorry", "", ""]
    assert lent.rows[0].plan.cost == pytest.approx(lent.rows[1].plan.cost)
    assert "“Mixed fleet” has those of “Only lorry”" in lent.notes
    assert "beat the search for Mixed fleet" in lent.cautions[0]
    assert (kept.cautions, kept.rows[0].plan.cost) == ((), kept.rows[2].plan.cost)


def test_an_instance_of_one_type_is_studied_with_the_catalogue(tiny, mixed):
    assert [kind.name for kind in usual_fleet(tiny)] == ["light", "medium", "heavy"]
    assert with_fleet(mixed, usual_fleet(mixed)) is mixed
