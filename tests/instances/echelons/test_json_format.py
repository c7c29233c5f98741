import json
import math
from dataclasses import replace

import numpy as np
import pytest

from instances import reading
from instances.echelons import json_format
from instances.echelons.generator import generate_network
from instances.errors import InfeasibleError, InputError
from instances.model import Prices
from instances.options import Options
from tests.mutation import survives
from tests.two_echelons import DOCUMENT, NETWORK, edited


def read(document):
    return reading.network_in(json.dumps(document), "valley.json", Options())


ON_THE_GLOBE = DOCUMENT | {
    "stops": [
        stop | {"xy": None, "lat": 53 + i / 10, "lon": 0}
        for i, stop in enumerate(DOCUMENT["stops"])
    ]
}


def test_roles_and_positions_give_the_network():
    assert [(site.stop, site.opening_cost) for site in NETWORK.points] == [(1, 20), (2, 5)]
    assert (NETWORK.deliveries, NETWORK.pickups, NETWORK.estimated) == ((3,), (4,), False)
    assert NETWORK.metres[1, 2] == pytest.approx(60e3 * math.sqrt(2))
    globe = read(ON_THE_GLOBE)
    assert globe.estimated
    assert globe.metres[0, 1] == pytest.approx(1.3 * 11_119.5, abs=1)


@pytest.mark.parametrize(
    ("network", "has_matrix"),
    [
        (generate_network("SI2", 9, terminals=2, trips=3, capacities=True), False),
        (read(ON_THE_GLOBE), False),
        (replace(read(ON_THE_GLOBE), estimated=False), True),
        (replace(NETWORK, metres=np.where(NETWORK.metres > 1e5, np.inf, NETWORK.metres)), True),
        (replace(NETWORK, prices=Prices(co2_kg_per_l=2.3, currency="NOK")), False),
        (replace(NETWORK, calls=3, name='"kind": "other"'), False),
    ],
)
def test_a_network_comes_back_as_it_was_written(network, has_matrix):
    text = json_format.dumps(network)
    again = json_format.loads(text)
    assert (again.fingerprint, again.name) == (network.fingerprint, network.name)
    assert ("metres" in json.loads(text)) == has_matrix


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("format", 2, "reads format 1. Upgrade it."),
        ("stops.1.role", "depot", "stops[1].role: 'depot' should be 'terminal', 'point', "),
        ("stops.3.due", 5, "stops[3].due: there is no such field"),
        ("secondary.speed_kmh", None, "secondary.speed_kmh: this field is missing"),
        ("secondary.speed_kmh", 0, "speed of the secondary vehicles must be above 0"),
        ("primary.trips", 0, "number of trips of the primary vehicles must be a whole number"),
        ("calls", 0, "number of calls must be a whole number"),
        ("primary.vehicle.count", 2, "`count` of the primary vehicles has no meaning"),
        ("stops.1.due_s", 9000, "stops[1] (Mill): `due_s` has no meaning for a point"),
        ("stops.3.opening_cost", 9, "`opening_cost` has no meaning for a delivery"),
        ("stops.1.opening_cost", -1, "(Mill): the opening cost must be 0 or more"),
        ("stops.3.demand_kg", -1, "stops[3] (=Farm): its demand of -1 kg is negative"),
        ("stops.0.role", "pickup", 'no stop has the role "terminal"'),
        ("stops.4.xy", None, "give `metres`, or for every stop `xy`"),
        ("stops.3.xy", None, "stops[3] (=Farm): it has no `xy`."),
        ("prices", {"fuel_per_l": 2}, "prices: `fuel_per_l` has no meaning"),
        ("stops", [], 'no stop has the role "point"'),
        ("metres", [[-1] * 5] * 5, "its distance to Hub is -1"),
    ],
)
def test_an_error_names_the_place_and_the_cause(path, value, message):
    with pytest.raises(InputError, match=r"^valley\.json") as caught:
        read(edited(DOCUMENT, path, value))
    assert message in str(caught.value)


def test_a_customer_who_cannot_be_served_in_time_is_named():
    late = edited(edited(DOCUMENT, "stops.3.ready_s", 0), "stops.3.due_s", 7000)
    with pytest.raises(InfeasibleError, match=r"valley.json, stop 3 \(=Farm\)"):
        read(late)


@pytest.mark.parametrize("kind", [None, "two_echelon"])
def test_a_network_that_does_not_say_so_is_told_how(kind):
    with pytest.raises(InputError, match='states "kind": "two-echelon"'):
        reading.read_bytes("valley.json", json.dumps(DOCUMENT | {"kind": kind}).encode())


def test_mutated_networks():
    def is_written_whole(network):
        assert json_format.loads(json_format.dumps(network)).fingerprint == network.fingerprint

    samples = [DOCUMENT, ON_THE_GLOBE, DOCUMENT | {"metres": NETWORK.metres.tolist(), "calls": 2}]
    survives(read, samples, 300, use=is_written_whole, naming="valley.json")
