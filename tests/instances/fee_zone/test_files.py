"""A planner's own zone and vans, from files to an instance."""

import json
import math
from dataclasses import replace

import pytest

from instances import fee_zone
from instances.errors import InfeasibleError, InputError
from instances.fee_zone.files import circle_zone, zone_from_bytes
from instances.fee_zone.generator import generate_zone_fee
from instances.fleet import VEHICLES
from instances.options import Options
from instances.reading import read_bytes
from instances.settings import Settings
from instances.tables.vehicles import vehicles_from_bytes

STOPS = b"name,lat,lon\nHub,53.0,-1.0\nAsh,53.1,-1.0\nElm,53.0,-0.8\n"
RING = [[-1.05, 53.05, 12], [-0.95, 53.05, 12], [-0.95, 53.15, 9], [-1.05, 53.15, 9]]
POLYGON = {"type": "Polygon", "coordinates": [[*RING, RING[0]]]}
FEATURE = {"type": "Feature", "properties": {"NAME": "Clean air"}, "geometry": POLYGON}
POINT = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [-1, 53]}}
GEOJSON = json.dumps({"type": "FeatureCollection", "features": [FEATURE, POINT]}).encode()
VANS = """Name;Payload (kg);Daily cost;Use (kWh/100 km);L/100km;Range (mi);Subsidy;Tax (£/day)
e-van;700;12;18,5;0;100;£2,50;
van;1100;13;;7,2;unlimited;;1,25
""".encode()


def read(warn=pytest.fail, **settings):
    return read_bytes("stops.csv", STOPS, Options(settings=Settings(**settings)), warn=warn)


def zone_of(document):
    return zone_from_bytes("zone.json", json.dumps(document).encode(), pytest.fail)


def test_any_wrapping_of_a_polygon_gives_the_same_zone():
    many = {"type": "MultiPolygon", "coordinates": [POLYGON["coordinates"]]}
    mixed, doubts = {"type": "GeometryCollection", "geometries": [many]}, []
    zone = zone_from_bytes("zone.json", b"\xef\xbb\xbf" + GEOJSON, doubts.append)
    assert {zone_of(each).polygons for each in (POLYGON, FEATURE, many, mixed)} == {zone.polygons}
    assert doubts == ["zone.json: only its polygons were read, and not 1 other shape."]
    instance = read(zone=zone, zone_fee=12.5)
    assert (instance.fee_zone.name, instance.fee_zone.fee) == ("Clean air", 12.5)
    assert fee_zone.holds(instance).tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (POINT, "it holds no polygon"),
        ({"type": "Topology"}, "no type 'Topology'"),
        (POLYGON | {"coordinates": [[[430000, 433000]] * 3]}, "WGS 84"),
        (POLYGON | {"coordinates": [[[-33.9, 151.2]] * 3]}, "longitude first"),
        (POLYGON | {"coordinates": [RING[:2]]}, "three or more different corners"),
        ({"type": "FeatureCollection", "features": [FEATURE, 7]}, "feature 2: this is no GeoJSON"),
    ],
)
def test_a_file_with_no_usable_polygon_says_why(document, cause):
    with pytest.raises(InputError, match=f"^zone.json.*{cause}"):
        zone_of(document)


def test_a_new_shape_keeps_the_fee_and_a_new_fee_the_shape():
    charged = read(zone=circle_zone(53.1, -1, 2), zone_fee=8)
    assert fee_zone.holds(charged).tolist() == [False, True, False]
    assert Settings(zone=zone_of(POLYGON)).apply(charged).fee_zone.fee == 8
    assert Settings(zone_fee=0).apply(charged).fee_zone == replace(charged.fee_zone, fee=0)


def test_a_zone_that_cannot_be_meant_is_refused_or_doubted():
    doubts = []
    read(doubts.append, zone=circle_zone(-1, 53.1, 2))
    assert "may be swapped" in doubts[0]
    with pytest.raises(InputError, match="no zone to charge it in"):
        read(zone_fee=3)
    with pytest.raises(InputError, match="needs a latitude and a longitude"):
        Settings(zone=circle_zone(53, -1, 2)).apply(generate_zone_fee(3))
    with pytest.raises(InputError, match="radius must be above 0"):
        circle_zone(53, -1, 0)


def test_a_table_of_vans_states_its_own_units():
    electric, diesel = vehicles_from_bytes("vans.csv", VANS, pytest.fail)
    assert (electric.kwh_per_km, electric.litres_per_km, electric.subsidy) == (0.185, None, 2.5)
    assert (diesel.kwh_per_km, diesel.litres_per_km, diesel.tax) == (None, 0.072, 1.25)
    assert (electric.range_km, diesel.range_km) == (160.9344, math.inf)


def test_one_consumption_replaces_the_other_of_the_base():
    (van,) = vehicles_from_bytes("v.csv", b"name,based_on,Wh/km\nx,diesel-van,150", pytest.fail)
    assert van == replace(VEHICLES["diesel-van"], name="x", litres_per_km=None, kwh_per_km=0.15)
    with pytest.raises(InputError, match=r"row 2 \(x\).*Is it for 100 km"):
        vehicles_from_bytes("v.csv", b"name,litres_per_km\nx,6.4", pytest.fail)


def test_a_customer_out_of_range_is_named_with_its_row():
    with pytest.raises(InfeasibleError) as error:
        read(fleet=[replace(VEHICLES["electric-van"], range_km=32)])
    (problem,) = error.value.problems
    assert problem.startswith("stops.csv, row 4 (Elm): it is out of every vehicle's range.")
