import math
from dataclasses import replace

import numpy as np
import pytest

from instances.errors import InputError
from instances.glrp import generate_glrp
from instances.model import Instance, Stop
from moo.run import run
from moo.studies import STUDIES
from moo.studies.findings import Answer, findings_of
from moo.studies.setup import Setup, shared_settings, usual_fleet
from solvers.checker import faults
from solvers.curve import Curve
from solvers.plan import Route

SETTINGS = replace(shared_settings(60, None, 0), method="exact")
"""The rows are compared with optima worked out by hand."""


@pytest.fixture
def sites():
    """On one road: Far at -100 km, Mid at 0, A at 10, B at 90 and Near at 100."""
    km = np.array([-100.0, 0, 10, 90, 100])
    stops = (
        Stop("Far", opening_cost=1.0),
        Stop("Mid", opening_cost=6.0),
        Stop("A", 1000, 0, 20_000),
        Stop("B", 500, 4000, 24_000),
        Stop("Near", opening_cost=8.0),
    )
    metres = 1000 * abs(km[:, None] - km)
    return Instance("sites", stops, metres, (0, 1, 4), open_count=1)


def varied(name, instance):
    return {case.name: case.instance for case in Setup(STUDIES[name], instance, SETTINGS).cases}


def solved(name, instance):
    setup = Setup(STUDIES[name], instance, SETTINGS)
    plans = [run(case.instance, case.request).plans[0] for case in setup.cases]
    assert not any(faults(c.instance, plan) for c, plan in zip(setup.cases, plans, strict=True))
    found = findings_of(setup, [Answer("done", plan) for plan in plans])
    assert found.cautions == ()
    for row in found.rows:
        parts = sum(row.values[part.key] for part in setup.study.chart.parts)
        assert parts == pytest.approx(row.values["cost"])
    return {row.name: row.values for row in found.rows}


@pytest.mark.parametrize("name", ["depots", "depot-costs", "location"])
def test_a_study_of_depots_needs_candidates(tiny, name):
    with pytest.raises(InputError, match="does not apply to tiny: it has no candidate depots"):
        varied(name, tiny)


def test_a_study_of_windows_needs_one_that_closes(tiny):
    stops = tuple(replace(stop, due_s=math.inf) for stop in tiny.stops)
    with pytest.raises(InputError, match="has a window that closes"):
        varied("windows", replace(tiny, stops=stops))


def test_columns_for_depots_show_only_where_there_are_candidates(tiny, sites):
    def keys(instance):
        return {each.key for each in Setup(STUDIES["windows"], instance, SETTINGS).study.columns}

    assert keys(sites) - keys(tiny) == {"open_depots", "depot_cost"}
    assert usual_fleet(sites) == sites.vehicles


def test_the_numbers_start_at_the_least_that_has_the_capacity(sites):
    stops = tuple(replace(s, capacity_kg=1000) if s.opening_cost else s for s in sites.stops)
    small = replace(sites, stops=stops, open_count=None)
    assert list(varied("depots", small)) == ["As many as pay", "2 open", "3 open"]


def test_windows_narrow_about_their_middle(sites):
    stop = varied("windows", sites)["30% narrower"].stops[3]
    assert (stop.ready_s, stop.due_s) == (7000, 21_000)


def test_inverse_costs_keep_their_sum(sites):
    stops = varied("depot-costs", sites)["Inversely proportional"].stops
    far, mid, near = (stops[i].opening_cost for i in sites.depots)
    assert (far + mid + near, far / mid, far / near) == pytest.approx((15, 6, 8))


def test_a_site_that_is_passed_over_stays_only_as_a_customer(tiny, sites):
    cheapest = varied("location", sites)["Cheapest sites first"]
    assert [stop.name for stop in cheapest.stops] == ["Far", "A", "B"]
    assert cheapest.metres[0].tolist() == [0, 110_000, 190_000]
    central = varied("location", generate_glrp(tiny, 2))["Central sites first"]
    assert (central.depots, central.customers) == ((0, 2), [0, 1, 2, 3])


def test_a_second_depot_saves_the_way_between_the_customers(sites):
    found = solved("depots", sites)
    assert [(row["open_depots"], row["distance_km"]) for row in found.values()] == [
        ("Mid", 180),
        ("Mid, Near", 40),
        ("Mid, Near", 40),
        ("Far, Mid, Near", 40),
    ]


def test_each_row_pays_its_own_opening_costs(sites):
    found = solved("depot-costs", sites)
    assert (found["50% cheaper"]["depot_cost"], found["Twice as dear"]["depot_cost"]) == (3, 12)


def test_deciding_apart_costs_more(sites):
    found = solved("location", sites)
    assert found["Cheapest sites first"]["open_depots"] == "Far"
    assert found["Top speed"]["mean_speed_kmh"] == pytest.approx(90)
    assert min(found[name]["above_base_pct"] for name in ("Cheapest sites first", "Top speed")) > 0


def served_from(instance, depot, opened):
    """The plan that takes both deliveries from one depot."""
    route = Route(tuple(instance.customers), (), depot)
    return Answer("done", Curve(instance, [route], open_depots=opened).at_price(0))


def test_a_row_that_must_open_more_takes_better_routes_and_the_cheapest_idle_site(sites):
    setup = Setup(STUDIES["depots"], sites, SETTINGS)
    answers = [Answer("not run")] * len(setup.cases)
    answers[0], answers[2] = served_from(sites, 1, [1]), served_from(sites, 0, [0, 4])
    one, _, two, _ = findings_of(setup, answers).rows
    assert (two.name, two.routes_from) == ("2 open", one.name)
    assert (two.values["open_depots"], two.values["distance_km"]) == ("Far, Mid", 180)
    assert not faults(setup.cases[2].instance, two.plan)


def test_routes_are_lent_between_variations_that_number_their_stops_differently(sites):
    setup = Setup(STUDIES["location"], sites, SETTINGS)
    central = setup.cases[2].instance
    assert [stop.name for stop in central.stops] == ["Mid", "A", "B"]
    answers = [Answer("not run")] * len(setup.cases)
    answers[0], answers[2] = served_from(sites, 0, [0]), served_from(central, 0, [0])
    base = findings_of(setup, answers).rows[0]
    assert (base.routes_from, base.values["open_depots"]) == ("Central sites first", "Mid")
    assert not faults(sites, base.plan)
