from collections import Counter

import pytest

from greenfront.cli import main
from instances import json_format
from instances.city.generator import LAYOUTS, VEHICLES, ZONES, generate_city
from instances.city.streets import zone_of
from instances.errors import InputError
from instances.reading import read


@pytest.mark.parametrize(("customers", "candidates"), [(25, 4), (50, 6), (75, 8), (100, 10)])
def test_a_city_follows_the_papers_recipe(customers, candidates):
    city = generate_city(customers, 3)
    assert (len(city.customers), len(city.candidates)) == (customers, candidates)
    assert all(100 <= city.stops[i].demand_kg <= 1100 for i in city.customers)
    for depot in (city.stops[i] for i in city.candidates):
        assert 10_000 <= depot.capacity_kg <= 15_000
        assert depot.opening_cost == (5000, 3500, 2000)[zone_of(ZONES, depot.xy)]
    assert city.prices.cost(fuel_l=1, time_h=1) == 1.4


def test_the_vehicles_are_those_of_the_papers_second_table():
    engines = [0.25 * 38.34 * 4.5, 0.23 * 37.45 * 4.5, 0.2 * 36.67 * 6.9]
    assert [kind.friction_kw for kind in VEHICLES] == pytest.approx(engines)
    assert [kind.drag_area_m2 for kind in VEHICLES] == pytest.approx([0.6 * 7, 0.64 * 7.4, 0.7 * 8])


def test_the_layout_says_where_the_customers_are():
    cities = {layout: generate_city(200, layout=layout) for layout in LAYOUTS}
    centre, suburb, anywhere = (
        Counter(zone_of(ZONES, city.stops[i].xy) for i in city.customers)
        for city in cities.values()
    )
    assert centre[0] > 140
    assert suburb[0] == 0
    assert 0 < anywhere[0] < anywhere[1] < anywhere[2]


@pytest.mark.parametrize("candidates", [1, 2, 5])
def test_few_candidates_grow_until_filling_one_after_another_serves_everybody(candidates):
    city = generate_city(150, candidates=candidates)
    waiting = [city.stops[i].demand_kg for i in city.customers]
    for room in (city.stops[i].capacity_kg for i in city.candidates):
        while waiting and waiting[-1] <= room:
            room -= waiting.pop()
    assert not waiting


def test_the_command_writes_the_city_of_its_seed(tmp_path):
    out = tmp_path / "city.json"
    line = "generate city --customers 30 --layout centre --candidates 5 --paths three --seed 2"
    assert main([*line.split(), "--out", str(out)]) == 0
    same, other = (
        generate_city(30, s, layout="centre", candidates=5, paths="three") for s in (2, 3)
    )
    assert same.fingerprint == read(out).fingerprint != other.fingerprint
    assert '"metres"' not in json_format.dumps(same)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"customers": 0}, "customers must be from 1 to 299"),
        ({"customers": 295, "candidates": 6}, "candidates must be from 1 to 5"),
        ({"layout": "ring"}, "no layout 'ring'"),
        ({"paths": "four"}, "no path rule 'four'"),
    ],
)
def test_a_city_that_cannot_be_made_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        generate_city(**options)
