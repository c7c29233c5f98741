"""The iterated local search of Dukkanci, Kara and Bektaş (their Algorithm 1).

They fix the number of starts; here starts go on until the budget ends. An iteration is one local
search.
"""

import numpy as np

from moo.job import Job
from moo.methods.alns import Incumbent
from solvers import sites
from solvers.descent import Descent
from solvers.fleet import NONE
from solvers.tour import Tour

_PATIENCE = 50
"""MaxIterNI: the iterations without improvement that end a start."""
_SPARE_CANDIDATES = 2
"""k: a start draws its p depots from the p + k most central."""
_NEAREST_SHARE = 0.4
"""δ: in this first share of the budget customers start at their nearest depot, then at any."""


def search(job: Job) -> None:
    first = job.first_tour()
    best, budget, descent = Incumbent(job, first), job.budget.rest(), Descent(job.problem, job.goal)
    total, starts = budget.iterations or np.inf, 0
    while not budget.over and job.evaluations < total:
        spent = job.evaluations / total
        if budget.iterations is None:
            spent = 1 - budget.seconds_left / budget.seconds
        kept = tour = _start(job, first, starts == 0, scattered=spent > _NEAREST_SHARE)
        least, stale, starts = best.offer(tour), 0, starts + 1
        while stale < _PATIENCE and not budget.over and job.evaluations < total:
            tour = descent.improved(tour, job.random, budget)
            if (value := best.offer(tour)) < least:
                kept, least, stale = tour, value, 0
            tour, stale = descent.perturbed(kept, job.random), stale + 1
            job.evaluations += 1


def _start(job: Job, first: Tour, central: bool, scattered: bool) -> Tour:
    """Savings from as many candidates as `first` opens. If they cannot serve everyone, `first`."""
    problem, random = job.problem, job.random
    opened = sites.homes(problem)["opening"] == NONE
    count = np.count_nonzero(sites.open_sites(problem, first) & ~opened)
    remoteness = sites.round_trips(problem)[:, problem.customers].mean(axis=1)
    ranked = np.flatnonzero(~opened)[np.argsort(remoteness[~opened], kind="stable")]
    shortlist = ranked if central else random.permutation(ranked[: count + _SPARE_CANDIDATES])
    opened[shortlist[:count]] = True
    tour = job.tour_from(opened, job.goal.price, random if scattered else None)
    return first if tour is None else tour
