import io
import math
from contextlib import suppress
from datetime import datetime, time, timedelta

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from instances.errors import InputError, InputWarning
from instances.model import Stop, VehicleType
from instances.reading import read_bytes
from instances.settings import Settings
from instances.tables import template

HEADER = "name,lat,lon,demand_kg,ready,due,service_min"
ROWS = [
    "Leeds,53.8,-1.55,0,07:00,18:00,0",
    "Café Müller,53.96,-1.08,1200.5,09:00,13:30,20",
    "Skipton,53.961,-2.017,2400,08:00,16:00,7.5",
]
BODY = "\n".join(ROWS) + "\n"
CLEAN = f"{HEADER}\n{BODY}"
STOPS = (
    Stop("Leeds", 0, 25_200, 64_800, 0, 53.8, -1.55),
    Stop("Café Müller", 1200.5, 32_400, 48_600, 1200, 53.96, -1.08),
    Stop("Skipton", 2400, 28_800, 57_600, 450, 53.961, -2.017),
)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def with_column(heading, cell, delimiter=","):
    rows = (["lat", "lon", heading], ["53.8", "-1.55", ""], ["53.9", "-1.5", f'"{cell}"'])
    return "\n".join(delimiter.join(row) for row in rows)


def test_the_plain_form_needs_no_options_and_gives_no_warning(reader):
    instance = reader(CLEAN)
    assert instance.stops == STOPS
    assert (instance.name, instance.vehicles, instance.clock_times) == (
        "stops",
        (VehicleType(),),
        True,
    )
    assert reader.warnings == []


def test_only_the_position_is_required(reader):
    stops = reader("lat,lon\n53.8,-1.55\n53.9,-1.5\n").stops
    assert stops[1] == Stop("Stop 1", 0, 0, math.inf, 0, 53.9, -1.5)


SAME = {
    "semicolons and decimal commas": EUROPEAN,
    "windows, with a title": ("Touren, März;;\n\n" + EUROPEAN)
    .replace("\n", "\r\n")
    .encode("cp1252"),
    "tabs in utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "declared separator": "sep=;\n" + EUROPEAN,
    "spaces": CLEAN.replace(",", " , "),
    "quotes": "\n".join('"' + line.replace(",", '" , "') + '"' for line in CLEAN.splitlines()),
    "synonyms": "Customer, LATITUDE ,Lng,Weight (kg),Opens,Closes,Service Time [min]\n" + BODY,
    "camel case": "stopName,gpsLat,gpsLon,weightKg,windowStart,windowEnd,serviceMinutes\n" + BODY,
    "remarks": "Name,Lat (deg),Lon (WGS84),Weight kg (gross),From (hh:mm),To (24h),Dwell mins\n"
    + BODY,
    "empty rows": CLEAN.replace("\n", "\n,,,,,,\n\n"),
    "extra columns": "".join(f"7,{line},a;b\n" for line in CLEAN.splitlines()).replace(
        "7,n", "id,n"
    ),
    "extra columns with tempting headings": f"{HEADER},Service,Load (pallets),To\n"
    + BODY.replace("\n", ",next day,2,Ann\n"),
    "totals": CLEAN + "Total,,,3600.5,,,27.5\n",
    "wordy totals": CLEAN + "Total for Monday,,,3600.5,,,\nTotal: 2 stops\n",
    "a heading from VRPLIB": "".join(f"Dimension,{line}\n" for line in CLEAN.splitlines()),
    "unnamed totals": CLEAN + ",,,3600.5,,,\n",
    "totals of every column": CLEAN + "Total,161.721,-4.647,3600.5,,,27.5\n",
    "repeated header": "\n".join([HEADER, *ROWS[:2], HEADER, ROWS[2]]),
    "row of units": f"{HEADER}\n,-,-,kg,,,min\n{BODY}",
    "units below plain headings": "name,lat,lon,load,ready,due,service\n,deg,deg,t,,,min\n"
    + BODY.replace("1200.5", "1.2005").replace("2400", "2.4"),
    "tonnes": CLEAN.replace("_kg", " (t)").replace("1200.5", "1.2005").replace("2400", "2.4"),
    "thousands": CLEAN.replace("1200.5", '"1,200.5"').replace("2400", '"2,400"'),
    "european thousands": EUROPEAN.replace("1200,5", "1.200,5").replace("2400", "2.400"),
    "depot marked": f"{HEADER},Depot?\n{ROWS[1]},no\n{ROWS[0]},yes\n{ROWS[2]},\n",
    "depot by type": f"{HEADER},Type\n{ROWS[1]},shop\n{ROWS[2]},pub\n{ROWS[0]},Depot\n",
    "one column for the window": CLEAN.replace("ready,due", "Time window")
    .replace("07:00,", "07:00-")
    .replace("09:00,", "9 am to ")
    .replace("08:00,", "8:00 – "),
    "one column for the position": CLEAN.replace(",", ";")
    .replace("lat;lon", "Coordinates")
    .replace(";-", ", -"),
}


@pytest.mark.parametrize("form", SAME)
def test_a_file_as_people_save_it_equals_the_clean_one(reader, form):
    instance = reader(SAME[form])
    assert instance.stops == STOPS
    assert instance.fingerprint == reader(CLEAN).fingerprint


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        *(("ready", text, "ready_s", 32_400) for text in ("9:00", "09:00:00", "9 am", "9AM", "9")),
        *(("ready", text, "ready_s", 34_200) for text in ("9.30 a.m.", "9h30", "0930")),
        ("ready", "12:15 am", "ready_s", 900),
        ("ready", "12 pm", "ready_s", 43_200),
        ("ready", "2026-03-02 09:30", "ready_s", 34_200),
        ("due", "26:30", "due_s", 95_400),
        ("due", "n/a", "due_s", math.inf),
        ("ready (h)", "9.5", "ready_s", 34_200),
        ("ready_min", "570", "ready_s", 34_200),
        ("service (h)", "0.25", "service_s", 900),
        ("service_s", "90", "service_s", 90),
        ("service", "0:15", "service_s", 900),
        ("service", "1 h 30", "service_s", 5400),
        ("service_min", "2 h", "service_s", 7200),
        ("weight_lb", "100", "demand_kg", 45.359237),
        ("demand_kg", "1.2 t", "demand_kg", 1200),
        ("demand_kg", "1\u202f200", "demand_kg", 1200),
        ("weights", "5", "service_s", 0),
    ],
)
def test_a_cell_has_the_value_that_its_writer_meant(reader, heading, cell, field, value):
    assert getattr(reader(with_column(heading, cell)).stops[1], field) == value


@pytest.mark.parametrize("delimiter", ["\t", "|", ";"])
@pytest.mark.parametrize("cell", ["1.200", "1.200 kg"])
def test_points_in_coordinates_do_not_settle_a_point_in_a_demand(reader, delimiter, cell):
    text = f"lat,lon,demand_kg\n53.8,-1.5,0\n53.9,-1.1,{cell}\n".replace(",", delimiter)
    assert "could be 1200 or a little over 1" in reader.refusal(text)


@pytest.mark.parametrize(
    ("delimiter", "cell", "kg", "role"),
    [("\t", "1,200", 1200, "thousands separator"), (",", "1.200", 1.2, "decimal mark")],
)
def test_a_number_that_only_the_coordinates_settle_is_reported(reader, delimiter, cell, kg, role):
    text = "lat,lon,demand_kg\n53.8,-1.5,0\n53.9,-1.1,".replace(",", delimiter) + cell
    assert reader(text).stops[1].demand_kg == kg
    assert any(f"'{cell}' was read as having a {role}" in line for line in reader.warnings)


@pytest.mark.parametrize(
    ("heading", "cells", "hours"),
    [
        ("Opens (hrs),Closes (hrs)", "0930,1700", (9.5, 17)),
        ("Opens (h),Closes (h)", "9.5,17.25", (9.5, 17.25)),
        ("window,", "11:00-1:00 pm,", (11, 13)),
        ("window,", "01:00-5 pm,", (1, 17)),
    ],
)
def test_times_that_can_mean_one_thing_need_no_warning(reader, heading, cells, hours):
    stop = reader(f"lat,lon,{heading}\n53.8,-1.5,{cells}\n53.9,-1.1,{cells}\n").stops[1]
    assert ((stop.ready_s / 3600, stop.due_s / 3600), reader.warnings) == (hours, [])


def test_decimal_hours_that_look_like_clock_times_are_reported(reader):
    assert reader("lat,lon,ready_h\n53.8,-1.5,7\n53.9,-1.1,9.30\n").stops[1].ready_s == 33_480
    assert "9.30 were read as decimal hours, which gives 09:18" in reader.warnings[0]


def test_a_collection_does_not_pass_for_a_delivery(reader):
    text = "lat,lon,type\n53.8,-1.5,depot\n53.9,-1.1,Pick-up\n53.7,-1.2,delivery\n"
    assert reader.refusal(text) == (
        "stops.csv, row 3 (Stop 1): it is marked 'Pick-up', but only deliveries are modelled."
    )


def test_customers_without_a_demand_are_reported(reader):
    reader("lat,lon,kg\n53.8,-1.5,\n53.9,-1.1,n/a\n53.7,-1.2,0\n53.7,-1.3,\n")
    assert reader.warnings == ["stops.csv: these rows have no demand, and count as 0 kg: 3, 5."]


def test_hidden_rows_and_merged_cells_are_reported(reader):
    book, data = openpyxl.Workbook(), io.BytesIO()
    sheet = book.active
    sheet.append(["Monday"])
    sheet.append(["lat", "lon", "due"])
    for lat in (53.5, 53.6, 53.7, 53.8):
        sheet.append([lat, -1, "17:00"])
    for cells in ("A1:C1", "C4:C5", "D4:D5"):
        sheet.merge_cells(cells)
    sheet.row_dimensions[6].hidden = True
    book.save(data)
    assert len(reader(data.getvalue(), "stops.xlsx").stops) == 4
    hidden, merged = reader.warnings
    assert "hidden or filtered out, but were read: 6." in hidden
    assert "count for their first row alone: C4:C5." in merged


def test_angles_may_have_minutes_and_compass_letters(reader):
    stops = reader("lat;lon\n53°48′N;1°33'W\n53.9° N;−1,5\n").stops
    assert [(s.lat, s.lon) for s in stops] == [(53.8, -1.55), (53.9, -1.5)]


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("demand_kg", "1.234", "could be 1234 or a little over 1"),
        ("demand_kg", "12 pallets", "'pallets', that is unknown"),
        ("demand_kg", "nan", "is not a number"),
        ("demand_kg", "1.2.3", "is not a number"),
        ("demand (tons)", "2", "unit of column 'demand (tons)' is unknown or ambiguous"),
        ("service_m", "2", "is unknown or ambiguous"),
        ("demand_pallets", "2", "is unknown or ambiguous"),
        ("demand_kg (t)", "2", "is unknown or ambiguous"),
        ("ready", "9.30", "could be a time of day, hours, minutes or seconds"),
        ("ready", "540", "could be a time of day, hours, minutes or seconds"),
        ("Opens (hrs)", "900", "could be 900 hours or 9:00"),
        ("window", "1:00-5:00 pm", "could begin before or after noon"),
        ("window", "1-5pm", "could begin before or after noon"),
        ("ready", "9:75", "is not a time of day"),
        ("ready", "13 pm", "is not a time of day"),
        ("service_min", "15:00", "hours and minutes, or minutes and seconds"),
        ("latitude", "53.9", "both 'lat' and 'latitude' could be the lat column"),
        ("depot", "Leeds", "is neither yes nor no"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cause(reader, heading, cell, cause):
    assert cause in reader.refusal(with_column(heading, cell, ";"))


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


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ("Åre", "Málaga")),
        ("cp1250", ("Łódź Bałuty", "Białystok")),
        ("cp1251", ("Москва склад", "Нижний Новгород")),
        ("cp932", ("東京の倉庫", "よこはま支店")),
    ],
)
def test_common_code_pages_are_recognised(reader, encoding, names):
    text = "name,lat,lon\n" + "".join(f"{name},53,-1\n" for name in names)
    assert tuple(stop.name for stop in reader(text.encode(encoding)).stops) == names


def test_a_stated_encoding_is_not_guessed(reader):
    assert reader(CLEAN.encode("mac_roman"), encoding="mac_roman").stops == STOPS
    assert reader.warnings == []
    assert "no encoding 'klingon'" in reader.refusal(CLEAN, encoding="klingon")


def test_a_filling_station_named_total_is_a_stop(reader):
    assert reader(CLEAN + "Total,53.7,-1.6,3600.5,,,\n").stops[3].name == "Total"
    assert "(Total Garage): it has no latitude" in reader.refusal(CLEAN + "Total Garage,,,5,,,\n")


def test_names_stay_as_they_were_written(reader):
    names = ["=1+1", "<b>x</b>", 'Åre, "Nord"', "#7"]
    text = "name,lat,lon\n" + "".join('"' + n.replace('"', '""') + '",53,-1\n' for n in names)
    assert [stop.name for stop in reader(text).stops] == names


def test_columns_can_be_chosen_by_heading_or_by_number(reader):
    text = "Who,Y,X,Goods,A,B,C\n" + BODY.replace("1200.5", "1.2005").replace("2400", "2.4")
    chosen = {"name": "who", "lat": "Y", "lon": "X", "demand_t": "Goods"}
    chosen |= {"ready": 5, "due": "6", "service_min": "C"}
    assert reader(text, columns=chosen).stops == STOPS
    assert reader(CLEAN, columns={"demand": ""}).stops[1].demand_kg == 0
    assert "no column 'Z'" in reader.refusal(CLEAN, columns={"lat": "Z"})
    assert "no field 'colour'" in reader.refusal(CLEAN, columns={"colour": "lat"})
    assert "chosen for two fields" in reader.refusal(CLEAN, columns={"lat": 2, "lon": 2})


def test_a_table_without_a_header_loses_no_row(reader):
    (problem,) = reader.refusal(BODY).splitlines()
    assert ("no column is headed lat or lon" in problem, reader.warnings) == (True, [])
    stops = reader(BODY, columns={"name": 1, "lat": 2, "lon": 3}).stops
    assert [stop.name for stop in stops] == [stop.name for stop in STOPS]


def test_a_swapped_row_is_pointed_out_and_can_be_swapped_back(reader):
    text = CLEAN + "Otley,-1.69,53.9,10,,,\n"
    assert "row 5 (Otley): a vehicle that serves it is back at" in reader.refusal(text)
    assert "Swapping its latitude and longitude" in reader.warnings[0]
    assert reader(text, swapped_rows=frozenset({5})).stops[3].lat == 53.9
    assert reader.warnings == []


def test_settings_decide_what_is_too_heavy(reader):
    text = CLEAN.replace("2400", "9000")
    assert reader(text, settings=Settings(vehicle="heavy")).stops[2].demand_kg == 9000


EXCEL_ROWS = [
    ["Monday's round"],
    [],
    [None, *HEADER.split(",")],
    [None, "Leeds", 53.8, -1.55, None, time(7), datetime(2026, 3, 2, 18), None],
    [None, "Café Müller", "53,96", -1.08, 1200.5, "9 am", timedelta(hours=13.5), time(0, 20)],
    [None, "Skipton", 53.961, -2.017, 2400, time(8), time(16), 7.5],
    [None, "Total", None, None, "=SUM(E4:E6)"],
]


def test_a_workbook_with_time_cells_equals_the_clean_file(reader):
    assert reader(workbook(Notes=[["Read me"]], Stops=EXCEL_ROWS), "any.name").stops == STOPS


def test_a_second_sheet_of_stops_is_mentioned_and_can_be_chosen(reader):
    data = workbook(Monday=EXCEL_ROWS, Tuesday=EXCEL_ROWS[:5])
    assert len(reader(data).stops) == 3
    assert "'Monday', 'Tuesday' all hold stops" in reader.warnings[0]
    assert len(reader(data, sheet="tuesday").stops) == 2
    assert "no sheet 'Friday'" in reader.refusal(data, sheet="Friday")


@pytest.mark.parametrize(
    ("cell", "cause"), [("=2*3", "formula with no result"), (datetime(2026, 5, 1), "is a date")]
)
def test_a_cell_that_only_looks_like_a_number_is_refused(reader, cell, cause):
    rows = [["lat", "lon", "demand_kg"], [53, -1], [53, -1, cell]]
    assert cause in reader.refusal(workbook(Stops=rows))


def test_both_templates_hold_the_same_stops_and_give_no_warning(reader):
    assert reader(template.as_csv()).fingerprint == reader(template.as_xlsx()).fingerprint
    assert reader.warnings == []


@settings(max_examples=300)
@given(st.integers(0, len(CLEAN)), st.integers(0, 12), st.text('0159.,;:-e"\n\t (°=az', max_size=6))
def test_no_edit_to_a_table_gives_a_traceback_or_an_unsound_stop(at, cut, inserted):
    text = CLEAN[:at] + inserted + CLEAN[at + cut :]
    with suppress(InputError):
        for stop in read_bytes("stops.csv", text.encode(), warn=lambda _: None).stops:
            assert 0 <= stop.demand_kg <= 3650
            assert 0 <= stop.ready_s <= stop.due_s
