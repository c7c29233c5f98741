import pytest

from dashboard import services
from instances.fee_zone.generator import generate_zone_fee
from tests.dashboard.calls import fire, opened


@pytest.fixture
def form(tiny):
    fields = {"study": "fleet", "fleet": ["light", "heavy"], "budget": 1, "unit": "seconds"}
    fields |= {"seed": 0, "instance": services.store().put_instance(tiny)}
    return {f"study-{name}": value for name, value in fields.items()}


def test_a_study_queues_a_run_for_each_variation(app, form):
    assert fire(app, "study-run.n_clicks", form) == []
    assert services.store().runs.waiting() == 3
    assert opened(app, "/studies", "fleet=light,heavy&seconds=1") == []
    assert fire(app, "study-cancel.n_clicks", form) == []
    assert services.store().runs.waiting() == 0


def test_a_policy_study_takes_its_own_options_and_overlooks_the_others(app, form):
    form |= {"study-instance": services.store().put_instance(generate_zone_fee(4))}
    form |= {"study-study": "policy", "study-fleet": ["electric-van", "diesel-van"]}
    (notice,) = fire(app, "study-run.n_clicks", form | {"study-options": {"rates": "2, x"}})
    assert "rates takes up to 20 numbers" in str(notice["message"])
    options = {"rates": "2 4", "taxes": "1", "rate": "x", "euro_rate": " "}
    assert fire(app, "study-run.n_clicks", form | {"study-options": options}) == []
    assert services.store().runs.waiting() == 1 + 2 + 2 + 1


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("budget", 3601, "at most 3,600 seconds"),
        ("budget", "", "Give a number for the budget"),
        ("seed", 0.5, "seed must be a whole number"),
        ("fleet", [], "at least one vehicle type"),
        ("fleet", ["tram"], "no vehicle 'tram'"),
        ("study", ["fleet"], "There is no study"),
        ("instance", "gone", "There is no instance"),
    ],
)
def test_the_server_refuses_what_the_form_should_not_send(app, form, field, value, cause):
    (notice,) = fire(app, "study-run.n_clicks", form | {f"study-{field}": value})
    assert cause in str(notice["message"])
    assert services.store().runs.waiting() == 0
