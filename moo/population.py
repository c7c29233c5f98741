"""The plans that an evolutionary search breeds from, kept both good and different.

Fitness is the biased one of Vidal, Crainic, Gendreau and Prins: a plan's rank by value, plus a
share of its rank by how unlike its closest fellows it is.
"""

from typing import NamedTuple

import numpy as np

from solvers.jit import Floats, Integers
from solvers.tour import Tour

ELITE = 3
_CLOSEST = 3


class Member(NamedTuple):
    value: float
    tour: Tour
    onward: Integers
    """For each stop, the next on its route, or else -1."""


class Population:
    """`members` is in order of value. It grows by `brood` plans, and is then cut to `size`."""

    def __init__(self, size: int, brood: int, random: np.random.Generator) -> None:
        self.size, self._brood, self._random = size, brood, random
        self.members: list[Member] = []

    def add(self, value: float, tour: Tour) -> None:
        """Admit a plan that serves everyone, unless it is a clone."""
        if any(abs(value - member.value) <= 1e-9 * value for member in self.members):
            return
        places = np.flatnonzero(tour >= 0)
        onward = np.full(tour.max(initial=0) + 1, -1)
        onward[tour[places]] = np.append(tour, -1)[places + 1].clip(-1)
        self.members.append(Member(value, tour, onward))
        self.members.sort(key=lambda member: member.value)
        if len(self.members) >= self.size + self._brood:
            while len(self.members) > self.size:
                del self.members[1 + int(self._fitness()[1:].argmax())]

    def parents(self) -> tuple[Tour, Tour]:
        """The winners of two binary tournaments."""
        fitness = self._fitness()
        rivals = self._random.integers(len(fitness), size=(2, 2))
        mother, father = (self.members[pair[fitness[pair].argmin()]].tour for pair in rivals)
        return mother, father

    def one_of(self, best: int) -> Tour:
        """Any of the `best` first members."""
        return self.members[self._random.integers(min(best, len(self.members)))].tour

    def keep_elite(self) -> None:
        del self.members[ELITE:]

    def _fitness(self) -> Floats:
        """Lower is fitter."""
        count = len(self.members)
        onward = np.full((count, max(len(member.onward) for member in self.members)), -1)
        for row, member in zip(onward, self.members, strict=True):
            row[: len(member.onward)] = member.onward
        apart = (onward[:, None] != onward).sum(axis=2)
        unlike = np.sort(apart, axis=1)[:, 1 : 1 + _CLOSEST].sum(axis=1)
        by_difference = np.argsort(np.argsort(-unlike, kind="stable"), kind="stable")
        return np.arange(count) + max(1 - ELITE / count, 0.0) * by_difference
