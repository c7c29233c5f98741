import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from instances.echelons.generator import generate_network
from instances.echelons.model import Site
from instances.errors import InfeasibleError
from solvers.budget import Budget
from solvers.echelons.checker import faults
from solvers.echelons.decomposition import Decomposition
from solvers.echelons.solve import solve
from solvers.echelons.timetable import Duty, Task, timetable
from tests.echelon_oracle import least_cost, untidy_network
from tests.two_echelons import NETWORK, PLAN

EXTENDED = {"capacities": True, "trips": 2, "terminals": 2}


def searched(network, iterations, **settings):
    plan = solve(network, "decomposition", Budget(iterations), **settings).plan
    assert faults(network, plan) == []
    return plan


def test_the_valley_gets_the_plan_worked_by_hand():
    plan = searched(NETWORK, 1000)
    assert plan.cost == pytest.approx(PLAN.cost)
    # The van leaves 3,600 s before the farm opens, and not as soon as it is loaded.
    assert plan.secondary.trips[0].departure_s == pytest.approx(5400)
    assert [(h.left_s, h.taken_s) for h in plan.hand_overs] == [(4200, 5400), (16500, 16500)]


def test_vehicles_that_wait_for_each_other_have_no_timetable():
    stops = tuple(replace(stop, due_s=math.inf) for stop in NETWORK.stops)
    network, out, back = replace(NETWORK, stops=stops), ("delivery", (3,)), ("pickup", (4,))
    vans = [Duty(1, [[Task(3, *out), Task(4, *back)]])]
    assert timetable(network, [Duty(0, [[Task(1, *out)], [Task(1, *back)]])], vans)
    assert timetable(network, [Duty(0, [[Task(1, *back)], [Task(1, *out)]])], vans) is None


@pytest.mark.parametrize(
    ("layout", "customers", "options"),
    [("SI2", 9, {}), ("SI3", 9, {}), ("SI4", 6, {}), ("SI3", 6, EXTENDED | {"points": 2})],
)
def test_the_heuristic_finds_what_highs_proves(layout, customers, options):
    network = generate_network(layout, customers, **options)
    proof = solve(network, "exact", Budget(20_000), seed=1)
    assert proof.proven
    assert faults(network, proof.plan) == []
    assert searched(network, 100_000).cost == pytest.approx(proof.plan.cost)


def test_untidy_networks_get_sound_plans_and_mostly_the_best():
    reached = []
    for network in map(untidy_network, range(20)):
        if (least := least_cost(network)) < math.inf:
            plan = Decomposition(network, 0, 1, lambda plan: None).run(Budget(15_000))
            assert plan is None or faults(network, plan) == []
            reached.append(plan is not None and plan.cost == pytest.approx(least))
    assert len(reached) > 12
    assert np.mean(reached) >= 0.9


def test_a_point_with_no_road_straight_back_is_still_used():
    metres = NETWORK.metres.copy()
    metres[1, 0] = metres[0, 2] = math.inf
    stops = tuple(replace(stop, due_s=math.inf) for stop in NETWORK.stops)
    plan = searched(replace(NETWORK, metres=metres, stops=stops), 1000)
    assert [visit.stop for visit in plan.primary.trips[0].visits] == [1, 2]


def test_a_network_with_no_plan_that_passes_validation_is_an_error():
    # Either delivery fills a lorry, and only Mill, with its one call, is near enough for them.
    lorries = replace(NETWORK.primary, vehicle=replace(NETWORK.primary.vehicle, payload_kg=800))
    stops = (*NETWORK.stops[:4], replace(NETWORK.stops[4], due_s=10_000))
    network = replace(NETWORK, stops=stops, deliveries=(3, 4), pickups=(), primary=lorries)
    assert len(searched(network, 1000).primary.trips) == 2
    with pytest.raises(InfeasibleError, match="valley: no plan was found"):
        searched(replace(network, calls=1), 1000)


def test_one_lorry_and_one_van_each_go_twice_for_goods_that_fill_them():
    stops = tuple(replace(stop, due_s=math.inf) for stop in NETWORK.stops)
    small = replace(NETWORK.primary.vehicle, payload_kg=800)
    network = replace(
        NETWORK,
        stops=stops,
        deliveries=(3, 4),
        pickups=(),
        primary=replace(NETWORK.primary, vehicle=small, trips=2),
        secondary=replace(NETWORK.secondary, trips=2),
    )
    plan = searched(network, 3000)
    assert plan.primary.cost == pytest.approx(10 + 100 + 2 * 120)
    assert plan.secondary.cost == pytest.approx(20 + 50 + 0.5 * (60 + 90))


def test_a_dear_point_stays_closed():
    network = generate_network("SI3", 20)
    used = searched(network, 20_000).secondary.bases[0]
    points = tuple(Site(used, 1e5) if site.stop == used else site for site in network.points)
    assert used not in searched(replace(network, points=points), 20_000).secondary.bases


@pytest.mark.parametrize("options", [{}, EXTENDED])
@pytest.mark.parametrize("workers", [1, 2])
def test_iterations_and_a_seed_fix_the_plan(options, workers):
    network, seen = generate_network("SI3", 34, **options), []
    plan = searched(network, 15_000, seed=3, workers=workers, on_best=seen.append)
    assert plan == seen[-1] == searched(network, 15_000, seed=3, workers=workers)
    assert all(one.cost > other.cost for one, other in pairwise(seen))


@pytest.mark.parametrize("method", ["decomposition", "exact"])
@pytest.mark.parametrize("options", [{}, EXTENDED])
def test_cancelling_keeps_the_first_plan(method, options):
    network, budget, seen = generate_network("SI2", 34, **options), Budget(seconds=3600), []

    def cancel(plan):
        seen.append(plan)
        budget.cancel.set()

    outcome = solve(network, method, budget, on_best=cancel)
    assert seen == [outcome.plan]
    assert not outcome.proven
    assert faults(network, outcome.plan) == []
