import numpy as np

from moo.population import ELITE, Population
from solvers.tour import join


def tour(*routes):
    return join((0, route) for route in routes)


def test_a_clone_is_not_admitted():
    population = Population(4, 4, np.random.default_rng(0))
    for value in (5.0, 3.0, 5.0):
        population.add(value, tour([1, 2], [3]))
    assert [member.value for member in population.members] == [3.0, 5.0]
    assert population.members[0].onward.tolist() == [-1, 2, -1, -1]


def test_survivors_are_the_best_and_the_unlike():
    population = Population(8, 4, np.random.default_rng(0))
    for value in range(10, 21):
        population.add(value, tour([1, 2, 3, 4]))
    population.add(17.5, tour([4, 3], [2, 1]))
    assert [member.value for member in population.members] == [*range(10, 17), 17.5]
    population.keep_elite()
    assert len(population.members) == ELITE


def test_tournaments_favour_the_better_plans():
    population = Population(4, 4, np.random.default_rng(0))
    population.add(1.0, tour([1, 2]))
    population.add(2.0, tour([2, 1]))
    firsts = [parent[1] for _ in range(200) for parent in population.parents()]
    assert 0.68 < firsts.count(1) / len(firsts) < 0.82  # the worse wins only against itself
