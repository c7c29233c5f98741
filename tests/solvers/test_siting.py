import pytest

from instances.city.generator import generate_city
from solvers import sites
from solvers.axis import Axis
from solvers.budget import Budget
from solvers.curve import Goal
from solvers.problem import build
from solvers.siting import Siting
from tests.seeded_instances import candidates, hosts


def test_with_no_time_left_the_first_depots_are_still_few():
    problem = build(instance := generate_city(25, 0), axis=Axis.of_cost(instance))
    opened = Siting(problem).first(Budget(seconds=0))
    stock, demand = sites.homes(problem)["stock"][opened], problem.stops["demand"].sum()
    assert stock.sum() - stock.min() < demand <= stock.sum()


@pytest.mark.parametrize("make", [candidates, hosts])
def test_the_estimate_of_a_move_is_the_change_in_the_whole_estimate(make):
    instance = make(1)
    problem, axis = build(instance, axis=Axis.of_cost(instance)), Axis.of_cost(instance)
    siting = Siting(problem)
    siting.aim(Goal(axis.last_price))

    def estimate(opened):
        return siting.fees @ opened + siting._values[opened].min(axis=0).sum()

    opened = siting.first(Budget())
    moves = siting.moves(opened)
    changes = [estimate(moves.applied(opened, i)) - estimate(opened) for i in range(len(moves[0]))]
    assert len(changes) > 1
    assert moves.change == pytest.approx(changes)
    assert moves.change[0] >= 0
