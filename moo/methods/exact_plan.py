"""The best plan with a proof: by enumeration where that reaches, or else with a MILP's bound."""

import math

from moo.job import Job
from moo.methods import milp
from solvers.enumeration import MOST_CUSTOMERS, Enumeration, Halted
from solvers.sites import every_choice


def search(job: Job) -> None:
    choices = every_choice(job.problem, job.goal.wage)
    if len(job.problem.customers) > MOST_CUSTOMERS or choices is None:
        milp.search(job)
        return
    best, bound = milp.head_started(job), math.inf
    for opened, fees in choices:
        if fees >= best.value or job.budget.over:
            bound = min(bound, fees)
            break
        enumeration = Enumeration(job.problem, job.goal, job.halt, opened)
        try:
            for tour in enumeration.ever_better(best.value):
                best.offer(tour)
        except Halted:
            bound = min(bound, enumeration.bound)
    job.proof = milp.proof(best, min(bound, best.value))
