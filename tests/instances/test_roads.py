import io
import math
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from instances.errors import InputError, MissingUnitsError
from instances.options import roads_from
from instances.roads.estimate import Estimate
from instances.roads.matrices import Matrices
from instances.roads.matrix_file import MatrixFile
from instances.roads.osrm import Osrm, road_shape
from instances.roads.straight import great_circle
from instances.units import Units
from tests.instances.osrm_mock import MockOsrm, metres

STOPS = "name,lat,lon\nHub,53.0,-1.0\nAsh,53.1,-1.0\nElm,53.0,-0.8\n"
METRES = [[0, 12_500, 15_000], [13_000, 0, 20_000], [15_500, 21_000, 0]]
BARE = "0,12.5,15\n13,0,20\n15.5,21,0\n"
KM = Units.parse("km")


def matrices(distances, durations=None):
    timed = durations and MatrixFile("times.csv", durations.encode())
    return Matrices(MatrixFile("roads.csv", distances.encode()), timed)


@pytest.fixture
def osrm():
    with MockOsrm() as server:
        yield server


def test_the_great_circle_crosses_the_date_line():
    assert great_circle(np.array([[0, 179.5]]), np.array([[0, -179.5]])) == pytest.approx(
        111_195, abs=1
    )


def test_the_estimate_states_its_factor(reader):
    instance = reader(STOPS, roads=Estimate(2))
    assert instance.metres[0, 1] == 22_239  # a tenth of a degree is 11,119.5 m
    assert instance.estimated
    assert "times 2." in instance.distance_note


@pytest.mark.parametrize("factor", [0.9, 11, math.nan])
def test_no_road_is_shorter_than_the_straight_line(factor):
    with pytest.raises(InputError, match="from 1 to 10"):
        Estimate(factor)


def test_an_estimate_needs_coordinates(tiny):
    with pytest.raises(InputError, match="needs a latitude and longitude"):
        Estimate().apply(tiny)


def test_roads_have_one_source():
    with pytest.raises(InputError, match="not two"):
        roads_from(detour=1.2, osrm="http://127.0.0.1:5000")
    with pytest.raises(InputError, match="needs the matrix of distances"):
        roads_from(durations="times.csv")


@pytest.mark.parametrize(
    "text",
    [
        BARE,
        BARE.replace(",", ";").replace(".", ","),
        "Road distances\n\nHub,Ash,Elm\n" + BARE,
        ",0,1,2\n0,0,12.5,15\n1,13,0,20\n2,15.5,21,0\n",
        "from/to,Elm,HUB,Ash\nAsh,20,13,\nHub,15,-,12.5\nElm,0,15.5,21\n",
        "Elm,0,15.5,21\nHub,15,0,12.5\nAsh,20,13,0\n",
        "Hub,Ash,Elm\nHub,,12.5,15\nAsh,13,,20\nElm,15.5,21,\n",
    ],
)
def test_a_matrix_may_be_bare_or_labelled_in_any_order(reader, text):
    instance = reader(STOPS, roads=matrices(text), units=KM)
    assert instance.metres.tolist() == METRES
    assert (instance.estimated, reader.warnings) == (False, [])


def test_a_bare_matrix_follows_the_table_even_when_the_depot_is_not_first(reader):
    stops = "name,depot\nAsh,\nElm,\nHub,yes\n"
    text = "0,20,13\n21,0,15.5\n12.5,15,0\n"
    assert reader(stops, roads=matrices(text), units=KM).metres.tolist() == METRES


def test_a_matrix_may_be_a_workbook(reader):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["m", "Hub", "Ash", "Elm"])
    for name, row in zip(("Hub", "Ash", "Elm"), METRES, strict=True):
        book.active.append([name, *(value or None for value in row)])
    book.save(file)
    roads = Matrices(MatrixFile("roads.xlsx", file.getvalue()))
    assert reader(STOPS, roads=roads).metres.tolist() == METRES


def test_durations_and_missing_roads_are_kept(reader):
    times = "min,Hub,Ash,Elm\nHub,0,15,0:18:30\nAsh,16,0,-\nElm,19,25,0\n"
    instance = reader(STOPS, roads=matrices(BARE, times), units=KM)
    assert instance.least_seconds[0].tolist() == [0, 900, 1110]
    assert instance.metres[1, 2] == math.inf


def test_a_matrix_must_have_a_unit(reader):
    with pytest.raises(MissingUnitsError, match="does not say its unit"):
        reader(STOPS, roads=matrices(BARE))
    assert reader(STOPS, roads=matrices("Distances (km)\n" + BARE)).metres.tolist() == METRES
    assert "is not the one" in reader.refusal(STOPS, roads=matrices("miles\n" + BARE), units=KM)


def test_a_wrong_unit_is_noticed(reader):
    reader(STOPS, roads=matrices(BARE), units=Units.parse("m"))
    assert "do not fit the coordinates" in reader.warnings[0]
    reader(STOPS, roads=matrices(BARE, BARE), units=Units.parse("km,s"))
    assert "a usual speed of 3,600.0 km/h" in reader.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,12.5,15\n13,0,20\n", "it has 2 rows of values, but there are 3 stops"),
        (BARE + "1,2,3\n", "row 4: this row is one too many"),
        ("0,1,2,3\n" * 4, "row 1: it has 4 values, but there are 3 stops"),
        (BARE.replace("12.5", ""), "the cell from Hub to Ash is empty"),
        (BARE.replace("20", "-20"), "row 2, value 3: '-20' is negative"),
        (BARE.replace("20", "nan"), "row 2, value 3: 'nan' is not a number"),
        ("0\t1.250\t15\n13\t0\t20\n15\t21\t0\n", "could be 1250 or a little over 1"),
        ("Hub,Ash,Oak\n" + BARE, "none of the 3 stops is named 'Oak'"),
    ],
)
def test_a_fault_in_a_matrix_is_named(reader, text, cause):
    assert cause in reader.refusal(STOPS, roads=matrices(text), units=KM)


@pytest.mark.parametrize(
    ("stops", "limit", "requests"), [(3, 100, 1), (101, 100, 4), (7, 3, 2 + 16)]
)
def test_osrm_tables_are_split_to_the_servers_limit(reader, osrm, stops, limit, requests):
    osrm.max_table_size = limit
    points = [(round(-1 + n % 10 / 100, 2), round(53 + n / 1000, 3)) for n in range(stops)]
    text = "lon,lat\n" + "".join(f"{lon},{lat}\n" for lon, lat in points)
    instance = reader(text, roads=Osrm(osrm.url + "/"))
    expected = np.array([[metres(here, there) for there in points] for here in points])
    assert np.array_equal(instance.metres, expected)
    assert np.allclose(instance.least_seconds, expected / 20, atol=0.05)
    assert (len(osrm.requests), instance.estimated) == (requests, False)


def test_osrm_keeps_depots_and_candidates(reader, osrm):
    text = "lon,lat,depot\n-1,53,\n-1,53.1,yes\n-0.8,53,candidate\n"
    instance = reader(text, roads=Osrm(osrm.url))
    assert (instance.depots, instance.candidates) == ((0, 1), [1])
    assert instance.metres[1, 2] == metres((-0.8, 53), (-1, 53))


def test_a_stop_that_osrm_cannot_reach_is_named(reader, osrm):
    refusal = reader.refusal(STOPS + "Lerwick,60.1,-1.1\n", roads=Osrm(osrm.url))
    assert "row 5 (Lerwick): no usable road leads to it" in refusal
    assert "knows no road near Ice" in reader.refusal(STOPS + "Ice,80,0\n", roads=Osrm(osrm.url))


def test_a_stop_far_from_any_road_is_pointed_out(reader, osrm):
    osrm.off_road_m = 2500
    reader(STOPS, roads=Osrm(osrm.url))
    assert "row 3 (Ash): the nearest road that the server knows is 2.5 km" in reader.warnings[1]


@pytest.mark.parametrize(
    ("canned", "cause"),
    [
        ((502, b"<html>"), "HTTP 502, and not as OSRM does"),
        ((302, b""), "HTTP 302"),
        ((429, b""), "limiting requests"),
        ((400, {"code": "NoTable", "message": "No table found"}), "'NoTable': 'No table found'"),
        ((400, {"code": "TooBig"}), "refuses even the smallest request"),
        ((200, {"code": "Ok", "durations": [[0]]}), "lacks a full table"),
        ((200, {"code": "Ok", "durations": [[0]], "distances": [[0]]}), "lacks a full table"),
    ],
)
def test_a_failing_server_gets_a_plain_message(reader, osrm, canned, cause):
    osrm.canned = canned
    assert cause in reader.refusal(STOPS, roads=Osrm(osrm.url))
    assert "/moved" not in osrm.requests


def test_a_silent_server_times_out(reader, osrm):
    osrm.awake.clear()
    assert "did not answer within 0.1 s" in reader.refusal(STOPS, roads=Osrm(osrm.url, 0.1))


def test_a_server_that_has_stopped_cannot_be_reached(reader):
    with MockOsrm() as server:
        roads = Osrm(server.url)
    assert "cannot be reached" in reader.refusal(STOPS, roads=roads)


@pytest.mark.parametrize(
    "url", ["localhost:5000", "ftp://localhost", "http://", "http://localhost:x"]
)
def test_an_address_must_be_http(url):
    with pytest.raises(InputError, match="must look like"):
        Osrm(url)


def test_road_shapes_come_from_the_named_server_alone(reader, osrm):
    instance = reader(STOPS, roads=Osrm(osrm.url))
    assert road_shape(instance, [1, 2]) == [(-1.0, 53.1), (-0.8, 53.1), (-0.8, 53.0)]
    assert road_shape(replace(instance, road_server=""), [1, 2]) is None
    assert len(osrm.requests) == 2


def test_a_long_route_is_drawn_in_joined_parts(reader, osrm):
    stops = reader(STOPS).stops * 50
    points = Osrm(osrm.url).shape(stops)
    assert (len(osrm.requests), len(points)) == (2, 2 * 149 + 2)
