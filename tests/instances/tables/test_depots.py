import math
from dataclasses import replace

import pytest

from instances.errors import InputError
from instances.roads.matrices import Matrices
from instances.roads.matrix_file import MatrixFile
from instances.settings import Settings
from instances.tables import template, writing
from instances.units import Units

TABLE = """name,lat,lon,demand_kg,depot,opening_cost,depot_capacity_kg
Shop,53.9,-1.1,500,,,
Yard,53.8,-1.5,,yes,,2000
Site,53.7,-1.2,,candidate,1250.5,
"""
READ = [("Yard", None, 2000), ("Site", 1250.5, math.inf)]


def depots(instance):
    stops = (instance.stops[i] for i in instance.depots)
    return [(stop.name, stop.opening_cost, stop.capacity_kg) for stop in stops]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"opening_cost": "Opening cost (£ per day)", "1250.5": '"£1,250.50"'},
        {"opening_cost": "Daily rent EUR", "depot_capacity_kg": "Capacity (t)", "2000": "2"},
        {"depot,": "Type,", "yes": "Warehouse", "candidate": "Potential site", "500,": "500,shop"},
        {"500,,,": "500,no,0,0", "yes,,": "yes,0,", "1250.5,": "1250.5,unlimited"},
        {"candidate": "x"},
    ],
)
def test_depots_may_be_marked_in_many_ways(reader, changes):
    text = TABLE
    for old, new in changes.items():
        text = text.replace(old, new)
    assert depots(reader(text)) == READ
    assert reader.warnings == []


def test_without_marks_an_opening_cost_makes_a_candidate(reader):
    text = "name,lat,lon,demand_kg,opening_cost\nA,53.9,-1.1,{},\nB,53.8,-1.5,7,9\nC,53.7,-1,5,\n"
    instance = reader(text.format(5))
    assert depots(instance) == [("B", 9, math.inf)]
    assert len(instance.customers) == 3
    assert [name for name, *_ in depots(reader(text.format(0)))] == ["A", "B"]
    assert "row 2: this first row was read as a depot" in reader.warnings[0]


def test_with_one_depot_a_plain_cost_or_capacity_is_not_the_depots(reader):
    instance = reader("lat,lon,depot,cost,capacity\n53.8,-1.5,x,3,4\n53.9,-1.1,,5,6\n")
    assert depots(instance) == [("Depot", None, math.inf)]
    assert "not used: 'cost', 'capacity'" in reader.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("1250.5", "", "candidates with no opening cost, so they open free: 4"),
        ("yes,", "yes,80", "they too are candidates, and may stay closed: 3"),
        ("2000", "0", "a capacity of 0 was read as no limit: 3"),
    ],
)
def test_an_assumption_about_depots_is_never_silent(reader, old, new, warning):
    assert 1 in reader(TABLE.replace(old, new)).candidates
    assert warning in reader.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("500,,", "500,,9", "row 2 (Shop): it has an opening cost, but is no depot"),
        ("1250.5", "lots", "row 4 (Site): 'lots' in column 'opening_cost' is not a number"),
        ("opening_cost", "Opening cost per year", "Use a cost for one day"),
        ("depot_capacity_kg", "Capacity (pallets)", "Use kg, t or lb"),
        ("candidate", "perhaps", "row 4: 'perhaps' in column 'depot' is neither"),
    ],
)
def test_a_bad_depot_is_refused_with_its_place_and_cause(reader, old, new, cause):
    (problem,) = reader.refusal(TABLE.replace(old, new)).splitlines()
    assert cause in problem


def test_a_bare_matrix_follows_the_rows_of_the_file(reader):
    matrix = MatrixFile("roads.csv", b"0,1,2\n3,0,4\n5,6,0\n")
    instance = reader(TABLE, roads=Matrices(matrix), units=Units(metres=1))
    assert instance.metres.tolist() == [[0, 4, 3], [6, 0, 5], [1, 2, 0]]


def test_the_number_to_open_is_a_setting(reader):
    instance = reader(TABLE, settings=Settings(open_depots=1))
    assert instance.open_count == 1
    assert Settings(open_depots=math.inf).apply(instance).open_count is None
    assert "has 1 candidate" in reader.refusal(TABLE, settings=Settings(open_depots=2))
    with pytest.raises(InputError, match="depots to open must be a whole number"):
        Settings(open_depots=1.5)


@pytest.mark.parametrize("write", [writing.to_csv, lambda rows: writing.to_xlsx(rows, "Stops")])
def test_a_written_table_reads_back_the_same(reader, write):
    instance = reader(template.as_csv("depots"))
    assert (instance.depots, instance.candidates) == ((0, 1, 2, 3), [1, 2, 3])
    odd = replace(instance.stops[-1], name="Café, Süd", demand_kg=1.234, service_s=7, due_s=9e4)
    instance = replace(instance, stops=(*instance.stops[:-1], odd))
    assert reader(write(writing.stop_rows(instance, pytest.fail))).stops == instance.stops
    assert reader.warnings == []


def test_a_written_table_says_what_it_loses_and_holds_no_formula(reader):
    warnings, instance = [], reader(TABLE.replace("Shop", "=1+1"), settings=Settings(open_depots=0))
    rows = writing.stop_rows(instance, warnings.append)
    assert warnings[0].endswith("would also keep the number of depots to open.")
    assert b"\n'=1+1," in writing.to_csv(rows)
    assert reader(writing.to_xlsx(rows, "Stops")).stops[2].name == "=1+1"
