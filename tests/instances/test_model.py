from dataclasses import fields, replace

import numpy as np
import pytest

from instances import examples
from instances.model import Instance, Prices, VehicleType
from instances.zones import FeeZone, SpeedZone

NO_BEARING = ("name", "distance_note", "detour", "road_server")


def test_a_fingerprint_stays_what_stores_and_result_files_hold():
    assert examples.load("leicester-200").fingerprint == "0d91d9e2084b8acf4a9fcb0966aa639f"


@pytest.mark.parametrize("name", [field.name for field in fields(Instance)])
def test_each_field_that_bears_on_a_result_changes_the_fingerprint(tiny, name):
    usual = getattr(tiny, name)
    special = {"stops": tiny.stops[::-1], "depots": (1,), "vehicles": (VehicleType(count=2),)}
    special |= {"metres": tiny.metres + 1, "least_seconds": np.ones((5, 5)), "prices": Prices(2.0)}
    special |= {"speed_zones": (SpeedZone("All", 30, 0, 0, 1, 1),), "fee_zone": FeeZone(3.0)}
    other = special.get(name, {bool: True, str: "other"}.get(type(usual), 1.5))
    assert (replace(tiny, **{name: other}).fingerprint == tiny.fingerprint) == (name in NO_BEARING)
