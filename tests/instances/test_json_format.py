import json
import math
from dataclasses import fields, replace

import numpy as np
import pytest

from instances import examples, json_format
from instances.errors import InputError
from instances.model import Instance, Prices, Stop, VehicleType
from instances.towns import generate_towns
from tests.two_echelons import edited


def test_every_field_survives_a_round_trip(tiny):
    metres = tiny.metres / 3
    metres[1, 2] = math.inf
    odd = Stop('Åre, "Nord"', 0.1, 1 / 3, math.inf, 2, 63.4, 13.08, (1.5, -2.0))
    changes = {
        "name": "<b>x</b>",
        "stops": (*tiny.stops[:4], odd),
        "metres": metres,
        "vehicles": (VehicleType("van", count=3), VehicleType("lorry", efficiency=0.3)),
        "min_speed_kmh": 0.0,
        "max_speed_kmh": 88.5,
        "least_seconds": metres / 7,
        "prices": Prices(2.0, 0.0, 50.0, 2.5, "€"),
        "free_departure": True,
        "longest_shift_s": 30_000.0,
        "clock_times": True,
        "estimated": True,
        "distance_note": "By hand.",
        "detour": 1.5,
        "road_server": "http://127.0.0.1:5000",
    }
    instance = replace(tiny, **changes)
    again = json_format.loads(json_format.dumps(instance))
    assert again.fingerprint == instance.fingerprint
    for field in fields(Instance):
        np.testing.assert_equal(getattr(again, field.name), getattr(instance, field.name))


def test_a_matrix_that_follows_from_coordinates_is_left_out():
    instance = generate_towns(20)
    text = json_format.dumps(instance)
    assert "metres" not in json.loads(text)
    assert json_format.loads(text).fingerprint == instance.fingerprint
    edited = replace(instance, metres=instance.metres + 1)
    assert json_format.loads(json_format.dumps(edited)).fingerprint == edited.fingerprint


@pytest.mark.parametrize(("divisor", "kind"), [(10, "tenths"), (7, "float64")])
def test_a_large_matrix_is_packed_without_loss(divisor, kind):
    instance = generate_towns(320)
    instance = replace(instance, metres=instance.metres / divisor)
    instance.metres[3, 4] = math.inf
    document = json.loads(json_format.dumps(instance))
    assert document["metres"]["type"] == kind
    assert json_format.loads(json.dumps(document)).fingerprint == instance.fingerprint
    document["metres"]["zlib"] = document["metres"]["zlib"][:-400]
    with pytest.raises(InputError, match="metres: the data is damaged"):
        json_format.loads(json.dumps(document))


def test_a_file_written_by_hand_needs_only_positions(reader):
    instance = reader(
        '{"format": 1, "stops": [{"name": "A", "lat": 50, "lon": 0},'
        '{"name": "B", "lat": 51, "lon": 0, "due_s": null}]}',
        "mine.json",
    )
    assert (instance.name, instance.estimated) == ("mine", True)
    assert instance.metres[0, 1] == 144_554  # a degree is 111,195 m, times 1.3


def test_a_file_cannot_name_a_server_for_this_machine_to_call(reader, tiny):
    text = json_format.dumps(replace(tiny, road_server="http://127.0.0.1:5000"))
    assert reader(text).road_server == ""


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format": 1', '"format": 2', "its format is 2, but this greenfront reads format 1"),
        ('"format": 1', '"plans": []', "this is a result file"),
        ('"format": 1,', "", 'it lacks "format": 1'),
        ('"demand_kg": 2000', '"demand": 2000', "stops[1].demand: there is no such field"),
        (
            '"demand_kg": 2000',
            '"demand_kg": "2000"',
            "stops[1].demand_kg: the text '2000' should be",
        ),
        ('"demand_kg": 2000', '"demand_kg": true', "stops[1].demand_kg: 'True' should be a valid"),
        ('"demand_kg": 2000', '"demand_kg": NaN', "should be a finite number"),
        (
            '"demand_kg": 2000',
            '"demand_kg": -1',
            "stops[1] (East1): its demand of -1 kg is negative",
        ),
        ('"demand_kg": 2000', '"demand_kg": 1, "demand_kg": 2', "'demand_kg' is given twice"),
        ('"depots": [0]', '"depots": [7]', "the depots must be distinct positions"),
        ('"efficiency": 0.36', '"efficiency": 0', "the efficiency must be above 0"),
        ("[0, 30000, ", "[0, ", "metres[0]: there must be 5 numbers"),
        ("[0, 30000, ", '[0, "far", ', "metres[0][1]: 'far' is not a number"),
        ("\n ]\n}\n", "", "the JSON ends too soon"),
        ('"name": "tiny"', '"name": ' + "[" * 100_000, "nested too deeply"),
    ],
    ids=lambda text: text[:24],
)
def test_a_fault_is_named_with_its_path(reader, tiny, old, new, cause):
    assert cause in reader.refusal(json_format.dumps(tiny).replace(old, new, 1), "tiny.json")


def test_a_failed_write_names_the_path(tiny, tmp_path):
    with pytest.raises(InputError, match=r"tiny\.json: cannot be written"):
        json_format.write(tiny, tmp_path / "absent" / "tiny.json")


@pytest.mark.parametrize(
    ("example", "path", "value", "problem"),
    [
        ("city-50", "speed_zones.0.speed_kmh", -1, "in.json: the speed in zone 'Centre' must be"),
        ("depots-40", "depots", [0, 99], "in.json: the depots must be distinct positions"),
        ("city-50", "vehicles.0.count", -1, "in.json: the count of vehicle 'L1' must be above 0"),
    ],
)
def test_one_slip_gives_one_problem(reader, example, path, value, problem):
    text = json.dumps(edited(json.loads(examples.content(example)), path, value))
    (found,) = reader.refusal(text, "in.json").splitlines()
    assert found.startswith(problem)


def test_the_stop_without_a_position_is_named(reader):
    stops = [{"name": "Leeds", "lat": 53.8, "lon": -1.5}, {"name": "York"}]
    refusal = reader.refusal(json.dumps({"format": 1, "stops": stops}), "in.json")
    assert refusal.endswith("\nin.json, stops[1] (York): it has no `lat` and `lon`.")
