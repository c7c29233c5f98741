import math
from dataclasses import replace

import pytest

from greenfront.cli import main
from instances.errors import InputError
from instances.glrp import generate_glrp
from instances.reading import read
from instances.thesis_sets import generate_thesis


def test_every_customer_becomes_a_candidate_that_costs_its_mean_distance(tiny):
    instance = generate_glrp(tiny, 2, 3)
    assert instance.customers == instance.candidates == [0, 1, 2, 3]
    assert (instance.open_count, instance.vehicles[0].count) == (2, 3)
    assert instance.prices.wage_per_h == 0
    # East1 is 60, 60 and 90 km from the others.
    assert instance.stops[0] == replace(tiny.stops[1], opening_cost=210_000 / 4 / 365)


def test_times_count_from_when_the_depot_opened(tiny):
    late = replace(tiny, stops=(replace(tiny.stops[0], ready_s=1000), *tiny.stops[1:]))
    east, _, west, _ = generate_glrp(late).stops
    assert (east.ready_s, west.ready_s, west.due_s) == (0, 2600, 35_000)


def test_selby_costs_what_the_paper_prints(data):
    selby = generate_glrp(read(data / "prplib" / "UK10_01.txt"), 1, 2).stops[2]
    assert (selby.name, round(selby.opening_cost, 2)) == ("Selby", 114.14)


def test_the_seed_draws_the_customers(tiny):
    def names(seed):
        return tuple(stop.name for stop in generate_glrp(tiny, customers=2, seed=seed).stops)

    assert names(0) == names(0)
    assert len({names(seed) for seed in range(9)}) > 2


def test_what_cannot_be_built_is_named(tiny):
    with pytest.raises(InputError, match="5 depots must open, but it has 4 candidates"):
        generate_glrp(tiny, 5)
    with pytest.raises(InputError, match="customers must be from 1 to 4"):
        generate_glrp(tiny, customers=5)
    tiny.metres[1, 2] = math.inf
    with pytest.raises(InputError, match="no road between them"):
        generate_glrp(tiny)


def test_as_roads_for_the_thesis_sets_it_lends_no_candidates(tiny):
    instance = generate_thesis(1, 1, customers=3, roads=generate_glrp(tiny))
    assert [stop.name for stop in instance.stops] == ["East1", "East2", "West1", "West2"]
    assert {stop.opening_cost for stop in instance.stops} == {None}


def test_the_command_needs_no_source(tmp_path):
    out = tmp_path / "glrp.json"
    assert main(["generate", "glrp", "--customers", "6", "--depots", "2", "--out", str(out)]) == 0
    assert (len(read(out).candidates), read(out).open_count) == (6, 2)
