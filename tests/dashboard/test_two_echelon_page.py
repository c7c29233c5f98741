import json

import pytest

from dashboard import catalog, services
from dashboard.figures.hand_overs import hand_over_timeline
from dashboard.figures.network_map import network_map
from instances import json_format, positions
from instances.model import Instance
from tests.dashboard.calls import fire
from tests.mutation import survives
from tests.two_echelons import DOCUMENT, NETWORK, RESULT

(PLAN,) = RESULT.plans
RUN = {
    "echelon-method": "exact",
    "echelon-budget": 2,
    "echelon-unit": "seconds",
    "echelon-seed": 0,
    "echelon-schemes": ["a"],
}
SIZES = {"customers": 9, "seed": 1, "points": 2, "terminals": 1, "trips": 1, "window_h": 2.5}
GENERATE = {f"network-{name}": value for name, value in (SIZES | {"layout": "SI4"}).items()}


def test_a_file_leads_to_the_page_of_its_kind(tiny):
    network = catalog.open_file(services.store(), "a.json", json.dumps(DOCUMENT).encode())
    instance = catalog.open_file(services.store(), "b.json", json_format.dumps(tiny).encode())
    assert network.address("/studies") == f"/two-echelon?network={NETWORK.fingerprint}"
    assert instance.address("/two-echelon") == f"/?instance={tiny.fingerprint}"


def test_the_map_draws_the_legs_of_the_wave_that_is_asked_for():
    layout = positions.layout(Instance("valley", NETWORK.stops, NETWORK.metres))
    traces = network_map(NETWORK, layout, PLAN, ["delivery"])["data"]
    lines = [t["x"] for t in traces if t["mode"] == "lines" and "name" not in t]
    assert lines == [[0, 60e3, None], [60e3, 90e3, None]]
    assert "<i>" not in json.dumps(traces)


def test_an_arrow_runs_from_the_vehicle_that_gives_to_the_one_that_takes():
    *_, deliveries, pickups = hand_over_timeline(NETWORK, PLAN)["data"]
    assert (deliveries["x"][:2], deliveries["y"][:2]) == ([4200 / 3600] * 2, [0, 1])
    assert (pickups["x"][:2], pickups["y"][:2]) == ([16500 / 3600] * 2, [1, 0])


def test_a_run_keeps_to_the_limits_of_the_server(app):
    values = RUN | {"echelon-network": services.store().put_instance(NETWORK)}
    (notice,) = fire(app, "echelon-run.n_clicks", values | {"echelon-budget": 3601})
    assert "at most 3,600 seconds" in json.dumps(notice)
    (notice,) = fire(app, "echelon-run.n_clicks", values | {"echelon-unit": "iterations"})
    assert "budget in seconds" in json.dumps(notice)
    assert fire(app, "echelon-run.n_clicks", values) == []
    (run,) = services.store().runs.of(NETWORK.fingerprint)
    assert (run.request.method, run.request.schemes) == ("exact", "a")


def test_a_budget_is_in_seconds_or_iterations_and_may_arrive_as_text(app):
    values = RUN | {"echelon-network": services.store().put_instance(NETWORK)}
    values |= {"echelon-method": "decomposition"}
    for unit, budget in (("seconds", "2.50"), ("iterations", 40)):
        fire(app, "echelon-run.n_clicks", values | {"echelon-unit": unit, "echelon-budget": budget})
        asked = services.store().runs.of(NETWORK.fingerprint)[0].request
        assert getattr(asked, unit) == float(budget)


@pytest.mark.parametrize(("button", "form"), [("echelon-run", RUN), ("network-generate", GENERATE)])
def test_mutated_forms(app, button, form):
    known = {"echelon-network": services.store().put_instance(NETWORK)}

    def send(values):
        return fire(app, f"{button}.n_clicks", known | (values if isinstance(values, dict) else {}))

    def no_fault(notices):
        assert "Something went wrong" not in [notice["title"] for notice in notices]

    survives(send, [form], 30, use=no_fault)
