import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from instances import examples, gazetteer
from instances.errors import InputError
from instances.towns import generate_towns
from instances.validation import validate


def test_the_seed_alone_decides_the_instance():
    assert generate_towns(30, 4).fingerprint == generate_towns(30, 4).fingerprint
    assert generate_towns(30, 4).fingerprint != generate_towns(30, 5).fingerprint


@settings(max_examples=30)
@given(st.integers(1, 60), st.integers(0, 999), st.floats(0, 9), st.floats(1, 200), st.floats(0, 1))
def test_a_lorry_of_its_own_can_serve_each_stop(customers, seed, window_h, length, fill):
    instance = generate_towns(customers, seed, window_h=window_h, stops_per_route=length, fill=fill)
    depot, *stops = instance.stops
    assert len(stops) == customers
    for stop, drive in zip(stops, instance.metres[0, 1:] / 25, strict=True):
        assert stop.demand_kg <= 3650
        assert depot.ready_s + drive <= stop.due_s
        assert max(depot.ready_s + drive, stop.ready_s) + stop.service_s + drive <= depot.due_s


def test_the_options_shape_windows_and_loads():
    stops = generate_towns(400, window_h=0.5, stops_per_route=25, fill=0.5).stops[1:]
    assert {stop.due_s - stop.ready_s for stop in stops} == {1800}
    assert 25 * np.mean([stop.demand_kg for stop in stops]) == pytest.approx(1825, rel=0.06)


def test_stops_are_real_towns_until_those_run_out():
    for stop in generate_towns(15, 2).stops:
        assert (stop.lat, stop.lon) in [town[1:3] for town in gazetteer.named(stop.name)]
    stops = generate_towns(1500, depot="Derby").stops
    assert len({stop.name for stop in stops}) == 1501


@pytest.mark.parametrize(
    "values",
    [{"customers": 0}, {"customers": 5001}, {"seed": -1}, {"fill": math.nan}, {"depot": "Oz"}],
)
def test_bad_options_are_refused(values):
    with pytest.raises(InputError, match=r"must be from|no UK town"):
        generate_towns(**{"customers": 5} | values)


@pytest.mark.parametrize("name", examples.names())
def test_an_example_is_what_its_name_says_and_admits_its_estimate(name):
    instance = examples.load(name)
    validate(instance)
    kinds = {
        "city": instance.speed_zones,
        "depots": instance.candidates,
        "electric": instance.has_electric and instance.fee_zone,
    }
    kind = next((kind for kind, has in kinds.items() if has), instance.stops[0].name.lower())
    assert name == instance.name == f"{kind}-{len(instance.customers)}"
    estimate = "great-circle distance times 1.3" in instance.distance_note
    assert instance.estimated == estimate == (kind != "city")
