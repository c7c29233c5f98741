"""HEA++, the hybrid evolutionary algorithm of Koç, Bektaş, Jabali and Laporte (2014).

Children are giant tours. A split gives them routes, vehicles and speeds, and the ALNS educates
them. A child starts with its mother's depots. The paper prints no parameters, so these grow with
the budget.
"""

from typing import NamedTuple

import numpy as np

from moo.job import Job
from moo.methods.alns import Incumbent
from moo.population import ELITE, Population
from solvers import giant
from solvers.alns.search import Search
from solvers.jit import Floats
from solvers.tour import Tour, split

_EDUCATION = 60
"""Iterations of the ALNS for each child and customer."""
_GENERATIONS = (8, 20_000)
_SIZES = (4, 25)
_GENERATIONS_A_MEMBER = 20
_INTENSIFICATION = 0.1
_MUTATION = 0.1
_MUTATED_SHARE = 0.1
_PATIENCE = 12
"""The population is regenerated once so many times its size have been bred with no new best."""


class Pupil(NamedTuple):
    tour: Tour
    heat: float


def search(job: Job) -> None:
    first = job.first_tour()
    best, breeder, budget = Incumbent(job, first), Breeder(job, first), job.budget.rest()
    customers, goal = len(job.problem.customers), job.goal
    generations = round(np.clip(budget.size / (_EDUCATION * max(customers, 20)), *_GENERATIONS))
    size = round(np.clip(generations * len(job.searches) / _GENERATIONS_A_MEMBER, *_SIZES))
    population = Population(size, size, job.random)
    population.add(best.value, first)
    founders, stale = size, 0

    def educate(lesson: tuple[Search, Pupil]) -> Tour:
        return lesson[0].anneal(lesson[1].tour, goal, part, heat=lesson[1].heat)

    for generation in range(generations):
        if budget.over:
            break
        part, before = budget.part(generation, generations), best.value
        pupils = [
            Pupil(first, 1.0) if founders > 0 else breeder.next(population) for _ in job.searches
        ]
        for tour in job.in_parallel(educate, zip(job.searches, pupils, strict=True)):
            if (value := best.offer(tour)) < np.inf:
                population.add(value, tour)
        founders -= len(pupils)
        stale = 0 if best.value < before else stale + len(pupils)
        if stale >= _PATIENCE * size:
            population.keep_elite()
            founders, stale = size - ELITE, 0


class Breeder:
    """Chooses who is educated next: a child, an elite plan to intensify, or a mutant."""

    def __init__(self, job: Job, fallback: Tour) -> None:
        self._job, self._fallback = job, fallback

    def next(self, population: Population) -> Pupil:
        problem, random = self._job.problem, self._job.random
        if (draw := random.random()) < _INTENSIFICATION:
            return Pupil(population.one_of(ELITE), 0.3)
        if draw < _INTENSIFICATION + _MUTATION:
            mother = population.one_of(len(population.members))
            genomes = self._genome(mother)[None]
            for _ in range(1 + int(_MUTATED_SHARE * min(len(problem.customers), 300))):
                genomes = giant.mutate(problem, genomes, random)
        else:
            mother, father = population.parents()
            parents = np.array([[self._genome(mother)], [self._genome(father)]])
            genomes = giant.cross(problem, parents, random)[0]
        decoder = giant.Decoder(problem, like=mother)
        decoded = decoder.split(genomes, self._job.goal.price, self._job.halt)
        tour = decoded.tours[0, : decoded.lengths[0]].copy()
        return Pupil(tour if decoded.points[0, 0] < np.inf else self._fallback, 0.3)

    def _genome(self, tour: Tour) -> Floats:
        """Routes in order of their bearing from the first depot, so that a slice is a region."""
        problem, routes = self._job.problem, [list(stops) for _, stops in split(tour)]
        places = problem.stops["x"] + 1j * problem.stops["y"]
        places -= places[problem.fleet[0].depot]
        routes.sort(key=lambda stops: np.angle(places[stops].sum()))
        return giant.order_of(problem, np.array([i for stops in routes for i in stops], np.int32))
