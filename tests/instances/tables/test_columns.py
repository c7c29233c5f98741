import math

import pytest

from instances.model import Stop, VehicleType
from tests.instances.tables.samples import (
    BODY,
    CLEAN,
    EUROPEAN,
    HEADER,
    ROWS,
    STOPS,
)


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
