from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from instances.errors import InputError, InputWarning
from instances.reading import read_bytes
from instances.settings import Settings
from instances.tables import template
from tests.instances.tables.samples import CLEAN, HEADER, ROWS, with_column


def test_a_collection_does_not_pass_for_a_delivery(reader):
    text = "lat,lon,type\n53.8,-1.5,depot\n53.9,-1.1,Pick-up\n53.7,-1.2,delivery\n"
    assert reader.refusal(text) == (
        "stops.csv, row 3 (Stop 1): it is marked 'Pick-up', but only deliveries are modelled."
    )


def test_customers_without_a_demand_are_reported(reader):
    reader("lat,lon,kg\n53.8,-1.5,\n53.9,-1.1,n/a\n53.7,-1.2,0\n53.7,-1.3,\n")
    assert reader.warnings == ["stops.csv: these rows have no demand, and count as 0 kg: 3, 5."]


def test_all_problems_are_listed_at_once_in_the_order_of_their_rows(reader):
    rows = [
        "Heavy,53.9,-1.5,9000,,,",
        "Negative,53.9,-1.5,-5,,,",
        "Backwards,53.9,-1.5,5,12:00,09:00,",
        "Lost,,,5,,,",
        "Early,54.8,-1.55,5,07:00,07:30,",
        "Pole,153.9,-1.5,x,,,",
    ]
    problems = reader.refusal("\n".join(["Monday", "", HEADER, ROWS[0], *rows])).splitlines()
    expected = [
        "row 5 (Heavy): its demand of 9,000 kg is more than the payload of 3,650 kg",
        "row 6 (Negative): its demand of -5 kg is negative",
        "row 7 (Backwards): its window closes at 09:00, before it opens at 12:00",
        "row 8 (Lost): it has no latitude and longitude",
        # One degree is 111.2 km, or 144.6 km by road: 96.4 minutes at 90 km/h.
        "row 9 (Early): its window closes at 07:30, but the earliest arrival from the depot "
        "is 08:37",
        "row 10 (Pole): 'x' in column 'demand_kg' is not a number",
        "row 10 (Pole): its latitude of 153.9 is not between -90 and 90",
    ]
    for problem, start in zip(problems, expected, strict=True):
        assert problem.startswith(f"stops.csv, {start}")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        (" \n\n", "the file is empty"),
        (bytes(range(256)) * 4, "binary file"),
        (CLEAN.replace("Skip", "Sk\0ip"), "line 4: it holds the control character"),
        (
            CLEAN.encode() + b"\xe9,53,-1\n",
            "line 5: the file is UTF-8, but a character here is not",
        ),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "old xls workbook"),
        (template.as_xlsx()[:900], "damaged or cut short"),
        ("Dear all,\nsee attached.\n", "neither a table of stops"),
        (HEADER, "no stops below the header"),
        (f"{HEADER}\n{ROWS[0]}", "a row for the depot, and one for each stop"),
        (CLEAN.replace("Skipton", '"Skipton'), "row 4: a quotation mark opens a cell"),
        (CLEAN.replace("1200.5", "1200,5"), "row 3 (Café Müller): it has 8 cells"),
        ("name,postcode,weight\nA,LS1,0\nB,YO1,5\n", "no column is headed lat or lon"),
        (f"{HEADER}\n{ROWS[1]}\n{ROWS[2]}", "this is the depot, which can have no demand"),
        ("lat,lon,depot\n53,-1,x\n53,-1,x\n", "there are depots, but no stop to deliver to"),
        ("lat,lon,due\n53,-1,1/3/26 9:00\n53,-1,2/3/26 9:00\n", "Plan one day at a time"),
        ("lat,lon\n" + "53,-1\n" * 5002, "more than 5,000 stops"),
        ("lat,lon\n" + "53,-1\n" * 500_000, "more than 5,000 stops"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_a_bad_file_is_refused_with_its_place_and_cause(reader, content, cause):
    refusal = reader.refusal(content)
    assert refusal.startswith("stops.csv")
    assert cause in refusal


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (CLEAN.encode("cp1252"), "read as cp1252, which gives 'Café'"),
        (CLEAN.replace("demand_kg", "demand"), "'demand' states no unit, so it was read as kg"),
        (CLEAN.replace("demand_kg", "pickup"), "these columns are not used: 'pickup'"),
        (CLEAN + "Total,,,3600.5\n", "row 5: this row was left out as a total"),
        (CLEAN[:-11], "row 4: this last row is short"),
        (CLEAN.replace("07:00", ""), "hours count from midnight"),
        (CLEAN.replace("Skipton", "Depot"), "row 4: this is named like a depot"),
        (with_column("due", "17"), "times such as 17 were read as hours of the day"),
    ],
    ids=range(8),
)
def test_an_assumption_is_never_silent(reader, content, warning):
    reader(content)
    assert [note for note in reader.warnings if warning in note]


def test_warnings_go_to_python_when_nobody_else_takes_them():
    with pytest.warns(InputWarning, match="cp1252"):
        read_bytes("stops.csv", CLEAN.encode("cp1252"))


def test_a_filling_station_named_total_is_a_stop(reader):
    assert reader(CLEAN + "Total,53.7,-1.6,3600.5,,,\n").stops[3].name == "Total"
    assert "(Total Garage): it has no latitude" in reader.refusal(CLEAN + "Total Garage,,,5,,,\n")


def test_names_stay_as_they_were_written(reader):
    names = ["=1+1", "<b>x</b>", 'Åre, "Nord"', "#7"]
    text = "name,lat,lon\n" + "".join('"' + n.replace('"', '""') + '",53,-1\n' for n in names)
    assert [stop.name for stop in reader(text).stops] == names


def test_a_swapped_row_is_pointed_out_and_can_be_swapped_back(reader):
    text = CLEAN + "Otley,-1.69,53.9,10,,,\n"
    assert "row 5 (Otley): a vehicle that serves it is back at" in reader.refusal(text)
    assert "Swapping its latitude and longitude" in reader.warnings[0]
    assert reader(text, swapped_rows=frozenset({5})).stops[3].lat == 53.9
    assert reader.warnings == []


def test_settings_decide_what_is_too_heavy(reader):
    text = CLEAN.replace("2400", "9000")
    assert reader(text, settings=Settings(vehicle="heavy")).stops[2].demand_kg == 9000


@settings(max_examples=300)
@given(st.integers(0, len(CLEAN)), st.integers(0, 12), st.text('0159.,;:-e"\n\t (°=az', max_size=6))
def test_no_edit_to_a_table_gives_a_traceback_or_an_unsound_stop(at, cut, inserted):
    text = CLEAN[:at] + inserted + CLEAN[at + cut :]
    with suppress(InputError):
        for stop in read_bytes("stops.csv", text.encode(), warn=lambda _: None).stops:
            assert 0 <= stop.demand_kg <= 3650
            assert 0 <= stop.ready_s <= stop.due_s
