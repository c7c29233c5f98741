import numpy as np
import pytest

from solvers.axis import Axis
from solvers.budget import Budget
from solvers.curve import Goal, Timer
from solvers.enumeration import Enumeration, Halted
from solvers.milp.program import Program
from solvers.problem import build
from solvers.tour import split

GOALS = [Goal(0.0), Goal(5.7 / 3600), Goal(40 / 3600), Goal(0.0, by_distance=True)]


def cases(untidy, every_tour, features, size, seeds):
    for seed in range(seeds):
        instance, goal = untidy(seed, size, **features), GOALS[seed % len(GOALS)]
        if tours := every_tour(instance):
            timer = Timer(build(instance, axis=Axis.of_cost(instance)))
            values = np.array([timer.route_values(tour, goal).sum() for tour in tours])
            yield timer, goal, tours, values


def test_enumeration_lists_just_the_plans_within_a_limit(untidy, every_tour, features):
    checked = 0
    for timer, goal, tours, values in cases(untidy, every_tour, features, 6, 8):
        limit = 1.1 * values.min()
        enumeration = Enumeration(timer.problem, goal, np.zeros(1, bool))
        assert enumeration.bound <= values.min() * (1 + 1e-9)
        listed = list(enumeration.plans_within(limit, every_order=True))
        expected = [tour for tour, value in zip(tours, values, strict=True) if value <= limit]
        assert sorted(sorted(split(t)) for t in listed) == sorted(
            sorted(split(t)) for t in expected
        )
        assert timer.route_values(listed[0], goal).sum() == pytest.approx(values.min())
        assert enumeration.bound == pytest.approx(values.min())
        checked += 1
    assert checked >= 4


def test_a_halted_enumeration_claims_nothing(tiny):
    enumeration = Enumeration(build(tiny), Goal(0.0), np.ones(1, bool))
    with pytest.raises(Halted):
        next(enumeration.plans_within(1e9, every_order=False))


def test_the_milp_bounds_the_optimum_closely_from_below(untidy, every_tour, features):
    checked = 0
    for timer, goal, tours, values in cases(untidy, every_tour, features, 5, 4):
        worst = values.argmax()
        tour, bound = Program(timer.problem, goal).solve(tours[worst], values[worst], Budget())
        assert values.min() * 0.997 <= bound <= values.min() * (1 + 1e-6)
        assert timer.route_values(tour, goal).sum() == pytest.approx(values.min(), rel=2e-3)
        checked += 1
    assert checked >= 2
