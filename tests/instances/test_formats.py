import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
import vrplib
from hypothesis import given, settings
from hypothesis import strategies as st

from instances import examples, json_format
from instances.errors import InputError, MissingUnitsError
from instances.formats import prplib
from instances.model import MAX_FILE_BYTES, Stop
from instances.options import Options
from instances.reading import read, read_bytes
from instances.units import Units

PRPLIB = """2

6350 3650

20 90

0 41150 25680
40660 0 51980
25010 51780 0

0 Kingston_upon_Hull 0 0 32400 0
1 Pocklington 721 2171 22139 1442
2 Brough 814 644 21053 1628
"""
SOLOMON = """R1
VEHICLE
NUMBER CAPACITY
25 200
CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
0 35 35 0 0 230 0
1 41 49 10 161 171 10
"""
VRPLIB = """NAME : three
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 100
NODE_COORD_SECTION
1 0 0
3 1 1
2 3 4
DEMAND_SECTION
1 0
2 30
3 40
DEPOT_SECTION
1
-1
EOF
"""
KM_KG_MIN = Units.parse("km,kg,min")


def test_prplib_is_read_with_its_direction_and_its_names(reader):
    instance = reader(PRPLIB, "folder/UK2.txt")
    assert instance.name == "UK2"
    assert instance.stops[:2] == (
        Stop("Kingston upon Hull", 0, 0, 32400, 0),
        Stop("Pocklington", 721, 2171, 22139, 1442),
    )
    assert (instance.metres[0, 1], instance.metres[1, 0]) == (41150, 40660)


def test_all_180_prplib_files_are_read_as_they_are(data):
    paths = list((data / "prplib").glob("*.txt"))
    assert len(paths) == 180
    for path in paths:
        instance, words = read(path, warn=pytest.fail), path.read_text().split()
        size = int(words[0]) + 1
        assert instance.metres.ravel().tolist() == list(map(float, words[5 : 5 + size * size]))
        assert [s.due_s for s in instance.stops] == list(map(float, words[9 + size * size :: 6]))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2 Brough 814 644 21053 1628\n", "", "line 12: the file ends here, before node 2"),
        (" 21053 1628", "", "line 13: expected node 2 here"),
        ("40660 0 ", "40660 ", "line 8: the distances from node 1 should be 3 numbers, not 2"),
        ("51980", "51,980", "line 8: '51,980' in the distances from node 1 is not a number"),
        ("51980", "nan", "line 8: 'nan' in the distances"),
        ("51980", "-3", "line 12 (Pocklington): its distance to Brough is -3"),
        ("721", "-721", "line 12 (Pocklington): its demand of -721 kg is negative"),
        ("721", "7210", "line 12 (Pocklington): its demand of 7,210 kg is more than the payload"),
        ("22139", "2000", "its window closes at 2,000 s, before it opens at 2,171 s"),
        ("644 21053", "644 700", "line 13 (Brough): its window closes at 700 s, but the earliest"),
        ("20 90", "90 20", "The lowest speed, 90 km/h, is above the highest"),
        ("1628\n", "1628\n3 Hull 1 2 3 4\n", "line 14: the file goes on after its 2 customers"),
        ("2\n\n6350", "99999999\n\n6350", "line 1: there are more than 5,000 stops"),
    ],
)
def test_a_fault_in_prplib_is_named_with_its_line(reader, old, new, cause):
    assert cause.lower() in reader.refusal(PRPLIB.replace(old, new)).lower()


def test_prplib_that_may_end_within_a_number_gets_a_warning(reader):
    reader(PRPLIB[:-3])
    assert "line 13: this last line has no line end" in reader.warnings[0]


def test_prplib_export_reads_back_as_the_same_instance(reader):
    instance = reader(PRPLIB)
    assert reader(prplib.dumps(instance, pytest.fail)).fingerprint == instance.fingerprint
    open_all_hours = replace(
        instance, stops=tuple(replace(s, due_s=math.inf) for s in instance.stops)
    )
    assert reader(prplib.dumps(open_all_hours, pytest.fail)).stops == open_all_hours.stops


def test_prplib_export_names_what_it_cannot_hold(tiny):
    with pytest.raises(InputError, match="cannot hold leg durations, free departure"):
        prplib.dumps(replace(tiny, free_departure=True, least_seconds=tiny.metres), pytest.fail)
    warnings = []
    prplib.dumps(examples.load("oxford-15"), warnings.append)
    assert "estimates" in warnings[0]


def test_solomon_is_kilometres_and_minutes_at_sixty(reader):
    instance = reader(SOLOMON)
    assert instance.metres[0, 1] == 15_200  # √232 = 15.23, truncated
    assert instance.stops[1] == Stop("Customer 1", 10, 9660, 10_260, 600, xy=(41, 49))
    assert (instance.min_speed_kmh, instance.max_speed_kmh, instance.vehicles[0].count) == (
        60,
        60,
        25,
    )


def test_published_solutions_have_their_published_lengths(data):
    paths = [*(data / "solomon").glob("*.txt"), *(data / "vrplib").glob("*.vrp")]
    assert len(paths) == 62
    for path in paths:
        instance = read(path, Options(units=KM_KG_MIN) if path.suffix == ".vrp" else None)
        solution = vrplib.read_solution(path.with_suffix(".sol"))
        metres = sum(instance.metres[[0, *r], [*r, 0]].sum() for r in solution["routes"])
        assert metres / 1000 == pytest.approx(solution["cost"]), path.name


def test_vrplib_agrees_with_the_vrplib_package(data):
    for path in (data / "vrplib").glob("*.vrp"):
        theirs = vrplib.read_instance(path, compute_edge_weights=False)
        ours = read(path, Options(units=KM_KG_MIN))
        assert [stop.demand_kg for stop in ours.stops] == theirs["demand"].tolist()
        assert ours.vehicles[0].payload_kg == theirs["capacity"]
        if "time_window" in theirs:
            assert [[s.ready_s / 60, s.due_s / 60] for s in ours.stops] == theirs[
                "time_window"
            ].tolist()
            assert {s.service_s / 60 for s in ours.stops[1:]} == {theirs["service_time"]}


def test_vrplib_takes_the_stated_units_and_heeds_node_numbers(reader):
    instance = reader(VRPLIB, units=Units.parse("100m, 10 kg"))
    assert instance.metres[0].tolist() == [0, 500, 100]
    assert (instance.stops[1].demand_kg, instance.vehicles[0].payload_kg) == (300, 1000)
    with pytest.raises(MissingUnitsError, match="--units km,kg"):
        reader(VRPLIB)


@pytest.mark.parametrize(
    ("form", "weights"),
    [
        ("FULL_MATRIX", "9999 1 2 1\n9999 3 2 3 9999"),
        ("LOWER_ROW", "1 2 3"),
        ("UPPER_ROW", "1\n2 3"),
        ("LOWER_DIAG_ROW", "0 1 0 2 3 0"),
        ("UPPER_DIAG_ROW", "0 1 2 0 3 0"),
    ],
)
def test_every_form_of_explicit_weights_gives_the_same_matrix(reader, form, weights):
    text = VRPLIB.replace("EUC_2D", f"EXPLICIT\nEDGE_WEIGHT_FORMAT: {form}")
    text = text.replace("DEMAND_", f"EDGE_WEIGHT_SECTION\n{weights}\nDEMAND_")
    assert reader(text, units=Units.parse("m,kg")).metres.tolist() == [
        [0, 1, 2],
        [1, 0, 3],
        [2, 3, 0],
    ]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (
            "CAPACITY",
            "DISTANCE : 50\nCAPACITY",
            "line 5: 'DISTANCE' is a feature that greenfront does not",
        ),
        ("DEPOT_", "BACKHAUL_SECTION\n1 0\nDEPOT_", "'BACKHAUL_SECTION' is a feature"),
        (": CVRP", ": PDPTW", "TYPE 'PDPTW' is not supported"),
        ("EUC_2D", "GEO", "EDGE_WEIGHT_TYPE 'GEO' is not supported"),
        ("1\n-1", "1\n1\n-1", "names a node twice"),
        ("3 40\n", "", "DEMAND_SECTION has 2 rows, but DIMENSION is 3"),
        ("3 40\n", "2 40\n", "each node from 1 to 3 once"),
        ("3 40\n", "3 40\n4 1\n", "more rows here than DIMENSION allows"),
        ("DEPOT_SECTION\n1\n-1\nEOF\n", "", "it has no DEPOT_SECTION"),
        (": 3\n", ": 30001\n", "more than 5,000 stops"),
    ],
)
def test_what_vrplib_holds_and_we_do_not_model_is_refused_by_name(reader, old, new, cause):
    assert cause in reader.refusal(VRPLIB.replace(old, new), units=KM_KG_MIN)


@pytest.mark.parametrize("text", [PRPLIB, SOLOMON, VRPLIB], ids=["prplib", "solomon", "vrplib"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_every_format_takes_windows_encodings(reader, text, encoding):
    saved = text.replace("\n", " \r\n").encode(encoding)
    assert reader(saved, units=KM_KG_MIN).fingerprint == reader(text, units=KM_KG_MIN).fingerprint


@settings(max_examples=500)
@given(
    st.sampled_from([PRPLIB, SOLOMON, VRPLIB, json_format.dumps(read_bytes("x", PRPLIB.encode()))]),
    st.floats(0, 1),
    st.sampled_from([0, 1, 3, 9999]),
    st.text('0159.,:-e"\n []{}x', max_size=4),
)
def test_no_edit_to_any_format_gives_a_traceback_or_a_bad_matrix(text, share, cut, inserted):
    at = int(share * len(text))
    data = (text[:at] + inserted + text[at + cut :]).encode()
    with suppress(InputError):
        instance = read_bytes("x", data, Options(units=KM_KG_MIN), warn=lambda _: None)
        assert instance.metres.shape == (len(instance.stops),) * 2
        assert np.all(instance.metres >= 0)


def test_paths_that_are_no_file_are_refused(tmp_path):
    with pytest.raises(InputError, match="there is no such file"):
        read(tmp_path / "absent.txt")
    with pytest.raises(InputError, match="it is a folder"):
        read(tmp_path)


def test_an_oversized_file_is_refused_by_its_size_alone(tmp_path):
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="The limit is 250 MB"):
        read(tmp_path / "huge.txt")


def test_a_file_goes_before_the_example_of_its_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert len(read("oxford-15").stops) == 16
    (tmp_path / "oxford-15").write_text(PRPLIB)
    assert len(read("oxford-15").stops) == 3


def test_vrplib_may_name_several_depots(reader):
    text = VRPLIB.replace("1\n-1", "1\n3\n-1").replace("3 40", "3 0")
    instance = reader(text, units=KM_KG_MIN)
    assert (instance.depots, instance.customers, instance.candidates) == ((0, 2), [1], [])
