import csv
import io
import json

import numpy as np
import pytest
from openpyxl import load_workbook

from dashboard.exports import KINDS, Dossier
from moo.result import Result
from solvers.itinerary import plan_of
from tests.hand_worked import (
    FROM_MILL,
    FROM_OLD,
    FROM_P,
    THROUGH_AND_ROUND,
    VAN_ROUTES,
    changed,
    city,
    hosts,
    sites,
    vans,
)

METRES_PER_DEGREE = 111_195


def made(kind, instance, *routes):
    plan = plan_of(instance, *routes)
    result = Result(instance.name, "hand", 1.0, (plan,))
    return KINDS[kind].make(Dossier(instance, plan, [result], ["hand"]))


def rows(*case):
    return list(csv.DictReader(io.StringIO(made(*case).decode("utf-8-sig"))))


def sheets(*case):
    book = load_workbook(io.BytesIO(made("workbook", *case)))
    return {
        sheet.title: {c[0]: list(c[1:]) for c in zip(*sheet.values, strict=True)} for sheet in book
    }


def features(*case):
    found = json.loads(made("geojson", *case))["features"]
    return [(f["properties"], f["geometry"]["coordinates"]) for f in found]


def test_the_routes_and_the_openings_add_up_to_the_plan():
    book = sheets(sites(), [FROM_OLD, FROM_MILL], [1, 2])
    assert "Zones" not in book
    assert book["Front"]["Depots opened"] == ["Mill, Dock"]
    assert book["Depots"]["Capacity (kg)"] == [None, 1500, None]
    (cost,) = book["Front"]["Cost (£)"]
    assert sum(book["Routes"]["Cost (£)"]) + 32 == pytest.approx(cost)
    assert sum(book["Depots"]["Cost (£)"]) == pytest.approx(cost)
    assert "Mill (up to 1,500 kg, £25.00 a day), Dock (£7.00 a day)" in book["Settings"]["Value"]


def test_vans_add_electricity_fees_and_zones():
    book = sheets(vans(), VAN_ROUTES)
    assert "Depots" not in book
    assert book["Routes"]["Electricity (kWh)"] == pytest.approx([8, 0, 0])
    assert book["Routes"]["Of which zone fees (£)"] == [0, 5, 0]
    assert book["Legs"]["Flat rate (L)"] == pytest.approx([0, 0, 4, 4, 3, 3])
    assert book["Legs"]["Inside the zone (km)"] == pytest.approx([10, 10, 20, 20, 0, 0])
    assert book["Zones"]["Fuel (L)"] == pytest.approx([4, 10])


def test_nothing_is_delivered_to_a_town_that_opened():
    back = rows("legs", hosts(), [FROM_P], [0, 3])[-1]
    assert (back["to"], back["delivered_kg"], back["due"]) == ("P", "0", "")


def test_a_citys_legs_list_their_streets():
    back = rows("legs", city(), [THROUGH_AND_ROUND])[-1]
    assert back["path"] == "LINESTRING (9000 4000, 9000 3000, 1000 3000, 1000 4000)"
    assert back["distance_km"] == "10"


def test_a_citys_geojson_has_its_zones_and_streets_to_scale():
    (suburb, _), (centre, [[ring]]), (route, line), *_ = features(city(), [THROUGH_AND_ROUND])
    assert (suburb["name"], centre["speed_kmh"], centre["distance_km"]) == ("Suburb", 10, 4)
    km = [
        np.round(np.array(points) * METRES_PER_DEGREE / 1000, 3).tolist() for points in (ring, line)
    ]
    assert km[0] == [[3, 3], [7, 3], [7, 7], [3, 7], [3, 3]]
    assert km[1] == [[1, 4], [9, 4], [9, 3], [1, 3], [1, 4]]
    assert route["follows_roads"]


def test_geojson_draws_the_fee_zone():
    zone, [[ring]] = features(vans(), VAN_ROUTES)[0]
    assert (zone["name"], zone["fee"], zone["distance_km"]) == ("Town", 5, 60)
    radii = np.linalg.norm(np.array(ring) * METRES_PER_DEGREE - (20_000, 0), axis=1)
    assert radii == pytest.approx(10_000, abs=1)


@pytest.mark.parametrize(
    ("instance", "routes", "kinds"),
    [
        (sites(), [[FROM_OLD, FROM_MILL]], ["depot", "depot", "closed depot", "stop", "stop"]),
        (hosts(), [[FROM_P], [0, 3]], ["depot", "stop", "stop", "depot"]),
    ],
)
def test_geojson_tells_open_depots_from_closed_ones_and_stops(instance, routes, kinds):
    for i in range(len(kinds)):
        instance = changed(instance, i, lat=52.0, lon=i / 10)
    found = [facts["kind"] for facts, _ in features(instance, *routes)]
    assert [kind for kind in found if kind != "route"] == kinds
