import json

import pytest

from instances import json_format
from instances.city.generator import generate_city
from instances.city.paths import path_table
from instances.settings import Settings
from tests.instances.test_mutations import read, usable
from tests.mutation import survives

CORE = {"name": "Core", "speed_kmh": 20, "west": 400, "south": 400, "east": 600, "north": 600}
TOWN = {"name": "Town", "speed_kmh": 45, "west": 0, "south": 0, "east": 1000, "north": 1000}
YARD = {"name": "Yard", "xy": [0, 500]}
SHOP = {"name": "Shop", "xy": [700, 450], "demand_kg": 100}


def city(core=(), shop=(), **fields):
    document = {"speed_zones": [CORE | dict(core), TOWN], "stops": [YARD, SHOP | dict(shop)]}
    return json.dumps({"format": 1} | document | fields)


def test_a_city_needs_only_its_zones_and_its_stops(reader):
    town = reader(city(), "city.json")
    assert town.metres.tolist() == [[0, 750], [750, 0]]
    assert (town.min_speed_kmh, town.max_speed_kmh) == (20, 45)
    assert json_format.loads(json_format.dumps(town)).fingerprint == town.fingerprint


def test_a_zones_speed_can_be_edited_in_a_written_file(reader):
    written = json_format.dumps(reader(city(), "city.json"))
    assert reader(written.replace("45.0", "50"), "city.json").max_speed_kmh == 50


FAULTS = {
    "not nested: 'Core' reaches beyond 'Town' to the east": city({"east": 1200}),
    "List them from the innermost out": city(speed_zones=[TOWN, CORE]),
    "zone 'Core' is empty: its north edge, 300,": city({"north": 300}),
    "zone 'Town' is empty: 'Core' covers all of it": city(TOWN | {"name": "Core"}),
    "edge of zone 'Core' is too far out": city({"west": -1e300}),
    "speed in zone 'Core' must be from 1 to 300 km/h, not 0": city({"speed_kmh": 0}),
    "2 speed zones are called 'Town'": city({"name": "Town"}),
    "a speed zone has no name": city({"name": " "}),
    "may have 5 speed zones, but this one has 6": city(speed_zones=[TOWN] * 6),
    "may have 300 stops, depots included, but this one has 301": city(stops=[YARD] + [SHOP] * 300),
    "stop 1 (Shop) has no `xy`": city(shop={"xy": None}),
    "stop 1 (Shop) is at (1,001; 0), outside the outermost zone": city(shop={"xy": [1001, 0]}),
    "stop 1 (Shop) has a time window": city(shop={"due_s": 3600}),
    "no path rule 'four'. Choose from exact, three, shortest": city(path_rule="four"),
    "a path rule is for a city": city(speed_zones=[], path_rule="three", metres=[[0, 1], [1, 0]]),
    "distances are not those along a city's grid": city(metres=[[0, 702], [702, 0]]),
    "highest speed is given as 90 km/h, but the zones fix it at 45": city(max_speed_kmh=90),
    "cannot have a longest shift": city(longest_shift_s=3600),
    "cannot have a matrix of durations": city(least_seconds=[[0, 60], [60, 0]]),
    "cannot have a fee zone": city(fee_zone={"centre": [500, 500], "radius_m": 50}),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_fault_in_a_city_is_named(reader, cause):
    assert cause in reader.refusal(FAULTS[cause], "city.json")


def test_a_setting_cannot_overrule_the_zones(reader):
    refusal = reader.refusal(city(), "city.json", settings=Settings(max_speed_kmh=30))
    assert "the zones fix it at 45 km/h" in refusal


def test_mutated_cities():
    def drivable(instance):
        usable(instance)
        if instance.speed_zones:
            assert path_table(instance)[:, :, 0].sum(axis=2) == pytest.approx(instance.metres)

    samples = [city(), json_format.dumps(generate_city(2, candidates=2, paths="three"))]
    assert survives(read, [text.encode() for text in samples], 200, use=drivable, naming="^input")
