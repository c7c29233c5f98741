"""CLRSOA, from Dukkanci, Kara and Bektaş: locate and route without windows, then set speeds.

HiGHS solves their cumulative problem (CumLRP'), and each plan that it comes across gets exact
speeds. They widen that pool with three strategies of CPLEX. Here, routes that prove late are ruled
out instead, and the program is solved again.
"""

import numpy as np

from moo.job import Job
from moo.methods.alns import Incumbent
from moo.methods.milp import require_few_arcs
from solvers.curve import Timer
from solvers.milp.program import Program
from solvers.tour import split

_MOST_ROUNDS = 30


def search(job: Job) -> None:
    require_few_arcs(job)
    best, timer = Incumbent(job, job.first_tour()), Timer(job.problem)
    program = Program(job.problem, job.goal, timed=False)
    for _ in range(_MOST_ROUNDS):
        tour, _ = program.solve(best.tour, best.value, job.budget, best.offer)
        late = np.flatnonzero(np.isinf(timer.route_values(tour, job.goal))).tolist()
        if job.budget.over or not late:
            break
        for route in late:
            program.forbid(*split(tour)[route])
