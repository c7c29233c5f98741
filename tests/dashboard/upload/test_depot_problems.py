import json

import pytest

from dashboard.upload import preview
from dashboard.upload.draft import draft
from instances import json_format
from instances.city.generator import generate_city
from instances.tables import template
from tests.dashboard.upload.test_draft import upload


def problems(text, name, form):
    made = draft(upload(text, name), form)
    assert not made.ready
    return " ".join(preview.plain(made, problem) for problem in made.problems).lower()


@pytest.mark.parametrize(
    ("count", "cause"),
    [("0", "too little depot capacity"), ("4", "4 depots must open, but it has 3 candidates")],
)
def test_a_number_of_depots_that_cannot_do_blocks_saving(count, cause):
    table = template.as_csv("depots").decode()
    assert cause in problems(table, "depots.csv", {"open_depots": count})


def test_zones_that_are_not_nested_block_saving(tmp_path):
    json_format.write(generate_city(5), path := tmp_path / "city.json")
    city = json.loads(path.read_text("utf-8"))
    city["speed_zones"][0]["east"] = 9000
    cause = "not nested: 'centre' reaches beyond 'outer city' to the east"
    assert cause in problems(json.dumps(city), "city.json", {})
