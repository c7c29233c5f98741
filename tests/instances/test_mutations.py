"""Whatever is done to its input, each reader gives a usable instance or a clear error."""

import io
import json
import math
from dataclasses import asdict

import numpy as np
import pytest
from openpyxl import Workbook

from instances import fee_zone, json_format
from instances.fee_zone.files import zone_from_bytes
from instances.fee_zone.generator import generate_zone_fee
from instances.fleet import fleet_of
from instances.formats import packing
from instances.options import Options
from instances.positions import layout
from instances.reading import read_bytes
from instances.roads.matrices import Matrices
from instances.roads.matrix_file import MatrixFile
from instances.roads.osrm import Osrm
from instances.settings import Settings
from instances.tables import template
from instances.tables.vehicles import vehicles_from_bytes
from instances.units import Units
from instances.wording import clock
from tests.instances import test_fleet
from tests.instances.fee_zone.test_files import GEOJSON, VANS
from tests.instances.osrm_mock import MockOsrm
from tests.instances.test_formats import KM_KG_MIN, PRPLIB, SOLOMON, VRPLIB
from tests.mutation import survives

STOPS = b"name,lat,lon\nHub,53.0,-1.0\nAsh,53.1,-1.0\nElm,53.0,-0.8\n"
EXPLICIT = """TYPE: VRPTW
DIMENSION: 3
VEHICLES: 2
CAPACITY: 100
SERVICE_TIME: 5
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: LOWER_ROW
EDGE_WEIGHT_SECTION
4 5
6
DEMAND_SECTION
1 0
2 30
3 40
TIME_WINDOW_SECTION
1 0 900
2 10 200
3 20 300
DEPOT_SECTION
1
EOF
"""
GERMAN = """Touren März;;;;
Kunde;Coordinates;Gewicht (t);Window;Service;Depot
Düren;50,8 6,48;1,5;8:00-12:00;0:15;
Köln;50°56'N 6°57'E;0;7am-6pm;;x
Bonn;50,73 7,1;200 kg;09:00-17:30;1h 10;
Total;;1,7;;;
"""
DATED = """name\tlat\tlon\tready\tdue
Hub\t53\t-1\t2024-03-01 07:00\t2024-03-01 19:00
Ash\t53.1\t-1\t2024-03-01 08:00\t2024-03-01 12:00
"""


def read(data, name="input", **options):
    return read_bytes(name, data, Options(**options), warn=lambda doubt: doubt.encode())


def usable(instance):
    """It is saved and read again unchanged, and what is worked out from it is finite."""
    again = read(json_format.dumps(instance).encode())
    assert (again.fingerprint, again.name) == (instance.fingerprint, instance.name)
    assert instance.metres.shape == (len(instance.stops),) * 2
    assert (instance.metres >= 0).all()
    for stop in instance.stops:
        payload = max(kind.payload_kg for kind in instance.vehicles)
        assert 0 <= stop.demand_kg <= (math.inf if stop.also_a_customer else payload + 1e-6)
        assert 0 <= stop.ready_s <= stop.due_s
        assert stop.due_s == math.inf or len(clock(stop.due_s)) < 30
    assert np.isfinite(layout(instance)[:2]).all()


def workbook(rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.active.merge_cells("F1:G2")
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "texts",
    [[PRPLIB], [SOLOMON], [VRPLIB, EXPLICIT], [template.as_csv().decode(), GERMAN, DATED]],
    ids=["PRPLIB", "Solomon", "VRPLIB", "CSV"],
)
def test_mutated_text_files(texts):
    def parse(data):
        return read(data, units=KM_KG_MIN)

    assert survives(parse, [text.encode() for text in texts], 250, use=usable, naming="^input")


def test_mutated_depots():
    table = template.as_csv("depots").replace(b",20,,,", b",20,candidate,40,900")
    instance = read(table, settings=Settings(open_depots=2))
    samples = [table, json_format.dumps(instance).encode()]
    assert survives(read, samples, 150, use=usable, naming="^input")


@pytest.mark.filterwarnings("ignore:Cell .* is marked as a date")
def test_mutated_workbooks():
    rows = [line.split(",") for line in STOPS.decode().split()]
    assert survives(read, [template.as_xlsx(), workbook(rows)], 40, use=usable, naming="^input")


def test_mutated_json_instances(untidy, monkeypatch):
    full = untidy(0, 2, capped=True, free=True, shift=True, vehicles=2)
    instances = [full, read(STOPS), read(SOLOMON.encode())]
    samples = [json_format.dumps(instance).encode() for instance in instances]
    with monkeypatch.context() as patch:
        patch.setattr(packing, "_MOST_PLAIN_ROWS", 0)
        samples.append(json_format.dumps(full).encode())
    assert survives(read, samples, 500, use=usable, naming="^input")


@pytest.mark.parametrize("role", ["distances", "durations"])
def test_mutated_matrix_files(role):
    def parse(data):
        plain = MatrixFile("other", b"0,9,9\n9,0,9\n9,9,0")
        files = {"distances": plain, role: MatrixFile("input", data)}
        return read(STOPS, "stops", roads=Matrices(**files), units=KM_KG_MIN)

    samples = [b"0 ,12.5,15\n13,0,-\n15.5,21,0", b";Elm;Hub;Ash\nAsh;1,5;2;\nHub;3;;4\nElm;;5;6"]
    samples *= 5
    samples.append(workbook([[0, 1, 2], [3, 0, 4.5], [5, 6, 0]]))
    assert survives(parse, samples, 200, use=usable, naming="^(input|stops)")


def test_mutated_settings(tiny):
    numbers = (3000, 6000, 4, 30, 80, 9.5, True, 0, 1.5, 12, 50, 0.2)
    stated = dict(zip(asdict(Settings()), ("heavy", *numbers, "€", None, None, None), strict=True))
    data = json_format.dumps(tiny).encode()

    def parse(values):
        known = {k: v for k, v in values.items() if k in stated} if isinstance(values, dict) else {}
        return read(data, settings=Settings(**known))

    assert survives(parse, [stated], 250, use=usable)
    assert survives(parse, [{"fleet": ["heavy:2", "light"], "wage_per_h": 12}], 50, use=usable)


def test_mutated_units():
    def positive(units):
        assert all(factor is None or 0 < factor < math.inf for factor in asdict(units).values())

    def parse(data):
        return Units.parse(data.decode(errors="replace"))

    assert survives(parse, [b"100m, 0.5t,min"], 200, use=positive)


@pytest.mark.parametrize("service", ["table", "route"])
def test_mutated_osrm_replies(service, monkeypatch):
    with MockOsrm() as mock:
        query = "annotations=distance,duration&geometries=geojson"
        _, reply = mock.answer(f"/{service}/v1/driving/-1,53;-1,53.1;-0.8,53?{query}")
    osrm, stops = Osrm(mock.url), read(STOPS).stops

    def parse(body):
        monkeypatch.setattr(Osrm, "_get", lambda *_: (200, body))
        return read(STOPS, roads=osrm) if service == "table" else osrm.shape(stops)

    def on_the_globe(points):
        assert all(abs(lon) <= 180 and abs(lat) <= 90 for lon, lat in points)

    refusal = {"code": "NoSegment", "message": "No segment for coordinate 1"}
    use = usable if service == "table" else on_the_globe
    assert survives(
        parse, [json.dumps(refusal | reply).encode()], 250, use=use, naming="^(OSRM|input)"
    )


def test_mutated_tables_of_vehicles(tiny):
    def parse(data):
        return vehicles_from_bytes("input", data, lambda doubt: doubt.encode())

    def saved_unchanged(fleet):
        instance = Settings(fleet=fleet).apply(tiny)
        assert json_format.loads(json_format.dumps(instance).encode(), "saved").vehicles == fleet

    texts = [template.as_csv("vehicles"), test_fleet.GERMAN.encode(), VANS]
    assert survives(parse, texts, 250, use=saved_unchanged, naming="^input")
    assert survives(parse, [template.as_xlsx("vehicles")], 20, use=saved_unchanged, naming="^input")


def measurable(instance):
    usable(instance)
    legs = np.argwhere(fee_zone.entering(instance)).tolist()
    assert all(0 <= fee_zone.inside_share(instance, i, j) <= 1 for i, j in legs)
    assert all(np.isfinite(ring).all() for ring in fee_zone.outline(instance))


def test_mutated_geojson_zones():
    def parse(data):
        zone = zone_from_bytes("input", data, lambda doubt: doubt.encode())
        return read(STOPS, settings=Settings(zone=zone, zone_fee=5))

    assert survives(parse, [GEOJSON], 300, use=measurable, naming="^input")


def test_mutated_instances_with_a_fee_zone():
    zone = zone_from_bytes("zone", GEOJSON, str)
    instances = [generate_zone_fee(3), read(STOPS, settings=Settings(zone=zone))]
    samples = [json_format.dumps(instance).encode() for instance in instances]
    assert survives(read, samples, 300, use=measurable, naming="^input")


def test_mutated_lists_of_vehicles():
    def parse(data):
        return fleet_of(data.decode(errors="surrogateescape"))

    def counted(fleet):
        assert all(kind.count is None or kind.count >= 1 for kind in fleet)

    assert survives(parse, [b"light:3,medium,heavy:unlimited"], 200, use=counted)
