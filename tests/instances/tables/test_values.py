import math

import pytest

from tests.instances.tables.samples import (
    with_column,
)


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
