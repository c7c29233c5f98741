import math
from dataclasses import replace
from itertools import pairwise, permutations

import pytest

from instances.echelons.generator import generate_network
from instances.errors import InputError
from solvers.budget import Budget
from solvers.echelons.checker import faults
from solvers.echelons.milp import Program
from solvers.echelons.plan import Options
from solvers.echelons.solve import solve
from solvers.highs import apart, program
from tests.echelon_oracle import least_cost, untidy_network


@pytest.fixture
def in_this_process(monkeypatch):
    """Starting a process for HiGHS takes longer than these programs do."""

    def solved(integer_program, stop):
        highs = program.load(integer_program)
        highs.run()
        if not highs.getSolution().value_valid:
            return [], 0.0
        chosen = program.ones(integer_program, highs.getSolution().col_value)
        return chosen, highs.getInfo().mip_dual_bound

    monkeypatch.setattr(apart, "solve", solved)


def optimum(network, options):
    plan, bound = Program(network, options).solve(None, Budget())
    if plan is None:
        return math.inf
    assert faults(network, plan) == []
    assert bound == pytest.approx(plan.cost, abs=1e-4)
    return plan.cost


@pytest.mark.usefixtures("in_this_process")
@pytest.mark.parametrize("seed", range(40))
def test_the_program_agrees_with_trying_every_plan(seed):
    network = untidy_network(seed)
    assert optimum(network, Options()) == pytest.approx(least_cost(network))


def keeps_to(network, options, vans):
    metres, customers = network.metres, network.customers
    points = [site.stop for site in network.points]
    legs = [leg for p in points for c in customers for leg in ((p, c), (c, p))]
    legs += [
        (i, j)
        for i, j in permutations(customers, 2)
        if not (i in network.pickups and j in network.deliveries)
    ]
    longest = max(metres[leg] for leg in legs if metres[leg] < math.inf)
    paths = [(base, *(c for c, _ in trip), base) for base, trips in vans for trip in trips]
    on = {c: path for path in paths for c in path[1:-1]}
    close = [(i, j) for i, j in permutations(on, 2) if 0 < metres[i, j] < options.close * longest]
    far = {c for c in on if metres[on[c][0], c] > options.far * longest}
    return {
        "a": all(metres[leg] <= options.far * longest for path in paths for leg in pairwise(path)),
        "b": all(on[i][0] == on[j][0] for i, j in close),
        "c": all(on[i] == on[j] for i, j in close if {i, j} & far),
    }[options.schemes]


@pytest.mark.usefixtures("in_this_process")
@pytest.mark.parametrize(
    "options", [Options("a", 0.6), Options("b", 1, 0.9), Options("c", 0.3, 0.7)]
)
def test_a_scheme_cuts_off_just_the_plans_that_break_it(options):
    dearer = 0
    for network in map(untidy_network, range(16)):
        least = least_cost(network, lambda vans, n=network: keeps_to(n, options, vans))
        assert optimum(network, options) == pytest.approx(least)
        dearer += least > least_cost(network) + 1e-6
    assert dearer > 0


def test_a_known_plan_survives_a_search_that_ends_at_once():
    network = generate_network("SI2", 12, capacities=True, trips=2, terminals=2, points=2)
    known = solve(network, "decomposition", Budget(iterations=5000)).plan
    plan, _ = Program(network, Options()).solve(known, Budget(seconds=0))
    assert plan.cost == pytest.approx(known.cost)
    assert faults(network, plan) == []


def test_the_exact_method_proves_and_a_scheme_never_does():
    network = generate_network("SI2", 5, points=2)
    proof, cut = (solve(network, "exact", Budget(2000), options=Options(s)) for s in ("", "abc"))
    assert proof.proven
    assert proof.bound == pytest.approx(proof.plan.cost)
    assert not cut.proven
    assert cut.bound <= cut.plan.cost


def test_a_network_too_large_for_the_program_is_refused():
    network = replace(generate_network(customers=150), name="big")
    with pytest.raises(InputError, match="big is too large for the exact method"):
        solve(network, "exact", Budget(10))
