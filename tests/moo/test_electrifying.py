from dataclasses import replace

import numpy as np
import pytest

from instances.fee_zone.generator import ELECTRIC, Recipe, generate_zone_fee
from moo.electrifying import Electrifying
from moo.job import Job
from moo.request import Request
from moo.run import run
from solvers.tour import join, split


@pytest.fixture
def vans():
    instance = generate_zone_fee(6)
    electric = [vehicle.electric for vehicle in instance.vehicles].index(True)
    problem = Job(instance, Request(against="cost")).problem

    def tour(count):
        return join((electric if i < count else 1 - electric, [i + 1]) for i in range(6))

    return Electrifying(instance, problem, np.random.default_rng(0)), tour, electric


def test_the_counts_lie_between_those_known(vans):
    electrifying, tour, _ = vans
    assert electrifying.counts([tour(1), tour(5), tour(3)]) == [4, 3, 2]
    assert electrifying.counts([tour(2), tour(3)]) == []


def test_a_start_loses_only_the_vans_that_are_over(vans):
    electrifying, tour, electric = vans
    start, lineup = electrifying.held_to(2, [tour(1), tour(6), tour(4)])
    assert set(split(start)) < set(split(tour(4)))
    assert (electrifying.vans(start), len(split(start))) == (2, 4)
    assert lineup[electric] == 2
    assert lineup[1 - electric] >= 6


def test_the_envelope_has_every_number_of_vans_that_the_exact_front_has():
    recipe = Recipe(side_km=120, radius_km=20, electric=replace(ELECTRIC, daily_cost=30))
    instance = generate_zone_fee(7, 1, recipe)

    def counts(result):
        return {sum(instance.vehicle(r.vehicle).electric for r in p.routes) for p in result.plans}

    exact = run(instance, Request("exact", seconds=20, against="cost"))
    assert exact.proven
    assert counts(run(instance, Request(iterations=20_000, against="cost"))) == counts(exact)
    assert len(counts(exact)) > 2
