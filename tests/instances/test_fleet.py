import math
from dataclasses import replace

import pytest

from instances.errors import InputError
from instances.fleet import VEHICLES, fleet_of
from instances.model import VehicleType
from instances.settings import Settings
from instances.tables import template
from instances.tables.vehicles import vehicles_from_bytes

VAN = VehicleType("van", 2100, 1400, 16, 1.9, 0.3, count=2, daily_cost=35)
GERMAN = """Fuhrpark;;;;;
Vehicle type;Based on;Payload (t);Kerb weight;Cost per day (€);Efficiency;Colour
Kühlwagen;Medium;4,5;7.200;1.080,50 €;21%;weiß
Total;;4,5;;;
"""


def read(text, warn=lambda doubt: None):
    return vehicles_from_bytes("own.csv", text.encode(), warn)


@pytest.mark.parametrize(
    "fleet", ["light:3,heavy", " Light : 3, HEAVY:unlimited,", ["light:3", "heavy"]]
)
def test_a_fleet_is_names_with_optional_counts(tiny, fleet):
    expected = (replace(VEHICLES["light"], count=3), VEHICLES["heavy"])
    assert Settings(fleet=fleet).apply(tiny).vehicles == expected


def test_own_types_keep_their_count_unless_given_one_and_hide_the_catalogues():
    own = (VAN, replace(VAN, name="light"))
    assert fleet_of("van,light:5", own) == (VAN, replace(VAN, name="light", count=5))
    assert fleet_of("van:unlimited", own)[0].count is None


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"fleet": "light,bus"}, "no vehicle 'bus'. Choose from standard, light"),
        ({"fleet": "light=3"}, "A count follows a colon"),
        ({"fleet": "light:0"}, "number of 'light' vehicles must be a whole number from 1"),
        ({"fleet": "light:1.5"}, "not '1.5'"),
        ({"fleet": ""}, "fleet is empty"),
        ({"fleet": "light,light:2"}, "2 vehicle types are called 'light'"),
        ({"fleet": [replace(VAN, efficiency=30)]}, "efficiency of vehicle 'van' is a share"),
        ({"fleet": [replace(VAN, payload_kg=math.nan)]}, "payload of vehicle 'van' must be"),
        ({"fleet": "light", "vehicle": "heavy"}, "vehicle 'heavy' or a fleet, not both"),
        ({"fleet": "light,heavy", "payload_kg": 900}, "payload in kg is a setting for one"),
        ({"fleet": "light:2", "vehicle_count": 3}, "'light' vehicles is given twice"),
    ],
)
def test_a_bad_fleet_is_named(tiny, values, cause):
    with pytest.raises(InputError, match=cause):
        Settings(**values).apply(tiny)


def test_a_fleet_picks_among_the_instances_own_types_before_the_catalogues(tiny):
    dear = replace(VEHICLES["electric-van"], daily_cost=99)
    instance = replace(tiny, vehicles=(VAN, dear))
    picked = Settings(fleet="electric-van:2,van,heavy").apply(instance).vehicles
    assert picked == (replace(dear, count=2), VAN, VEHICLES["heavy"])


def test_one_vehicle_replaces_a_mixed_fleet_but_one_payload_does_not_fit_it(tiny):
    mixed = Settings(fleet="light:1,heavy").apply(tiny)
    assert Settings(vehicle="medium").apply(mixed).vehicles == (VEHICLES["medium"],)
    with pytest.raises(InputError, match="the fleet has 2: light, heavy"):
        Settings(payload_kg=900).apply(mixed)


@pytest.mark.parametrize("write", [template.as_csv, template.as_xlsx])
def test_the_template_reads_without_a_doubt(write):
    van, box, hired, electric = vehicles_from_bytes("own", write("vehicles"), pytest.fail)
    assert van == VAN
    assert box == replace(
        VEHICLES["light"], name="box truck", count=3, payload_kg=2800, daily_cost=48.5
    )
    assert hired == replace(VEHICLES["medium"], name="hired", daily_cost=110)
    assert (electric.kwh_per_km, electric.range_km, electric.payload_kg) == (0.24, 220, 900)


def test_a_spreadsheets_habits_are_understood_and_an_unread_column_is_named():
    doubts = []
    figures = {"payload_kg": 4500, "curb_kg": 7200, "daily_cost": 1080.5, "efficiency": 0.21}
    assert read(GERMAN, doubts.append) == (
        replace(VEHICLES["medium"], name="Kühlwagen", **figures),
    )
    assert [doubt[:35] for doubt in doubts] == ["own.csv, row 2: not read: 'Colour'."]


def test_a_type_without_a_base_says_what_it_borrows():
    doubts = []
    van, heavy = read("name,payload_kg,curb_kg\nvan,1400,2100\nheavy,,\n", doubts.append)
    assert (van, heavy) == (VehicleType("van", 2100, 1400), VEHICLES["heavy"])
    (doubt,) = doubts
    assert doubt.endswith("standard lorry's: daily cost, engine friction, drag area, efficiency.")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,lat,lon\nHub,53,-1", "own.csv: no header of vehicle types"),
        ("name,count\n", "row 1: there are no vehicle types"),
        ("name,payload (tons)\nvan,2", r"column 'payload \(tons\)' is unknown"),
        ("name,payload,capacity\nvan,1,2", "both 'payload' and 'capacity'"),
        ("name,payload\nvan,1,400", "row 2: it has more cells than the header"),
        ("name,payload\nvan,1.400", r"row 2 \(van\): the payload, '1.400', could be 1400"),
        ("name,payload\nvan,-5", r"row 2 \(van\): the payload must be above 0"),
        ("name,count\nvan,0", "the count, '0', must be a whole number"),
        ("name,based_on\nvan,bus", r"row 2 \(van\): there is no vehicle 'bus'"),
        ("name,count\nvan,1\nVan,2", r"row 3 \(Van\): an earlier type"),
        ("name,count\nvan,1\nAs of May", r"row 3 \(As of May\): it has no figures"),
        ("name,count\n,1", "row 2: the type has no name"),
        ("name,count\n" + "".join(f"v{n},1\n" for n in range(99)), "more than 30 vehicle types"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_table_of_vehicles_is_named_with_its_row(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
