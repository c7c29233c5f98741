"""The program's windows, shifts and wages. Times are in hours, for the solver's sake."""

import numpy as np

from solvers import sites
from solvers.curve import Goal
from solvers.highs.builder import Builder, Terms
from solvers.milp.arcs import Arc
from solvers.problem import Problem


def keep_time(
    rows: Builder, problem: Problem, goal: Goal, arcs: list[Arc], hosted: dict[int, int]
) -> None:
    """In the thesis's symbols, `start` is y and `duration` s.

    `hosted` has the column that opens each customer who is a candidate too.
    """
    stops, rules, customers = problem.stops, problem.rules, problem.customers.tolist()
    depots, slowest = sites.homes(problem)["depot"], np.zeros(len(stops))
    for arc in arcs:
        slowest[arc.origin] = max(slowest[arc.origin], arc.hours[-1][1])
    ready, service = stops["ready"] / 3600, stops["service"] / 3600
    horizon = min(stops["due"][depots].max() / 3600, ready.max() + service.sum() + slowest.sum())
    due = np.maximum(np.minimum(stops["due"] / 3600, horizon), ready)
    latest = due if rules.free_departure else ready
    soonest, last = ready[depots].min(), latest[depots].max()
    wage = goal.wage * 3600
    start = {i: rows.column(0, ready[i], due[i]) for i in customers}
    departure = {i: rows.column(0, soonest, last) for i in customers}
    duration = {i: rows.column(wage, 0, min(rules.shift / 3600, horizon)) for i in customers}
    # Routes last at least as long as their driving and service: this gives the bound its bite.
    at_work: Terms = [(column, 1) for column in duration.values()]
    at_work += [(hosted[i], service[i]) for i in customers if i in hosted]
    for arc in arcs:
        i, j, drive = arc.origin, arc.end, [(level, -hours) for level, hours in arc.hours]
        at_work += drive
        if i not in start:
            rows.row_if(arc.used, 0, [(start[j], 1), (departure[j], -1)], drive)
            rows.row_if(arc.used, ready[i], [(departure[j], 1)])
            rows.row_if(arc.used, -latest[i], [(departure[j], -1)])
        elif j not in start:
            rows.row_if(arc.used, service[i] - due[j], [(start[i], -1)], drive)
            spans: Terms = [(duration[i], 1), (departure[i], 1), (start[i], -1)]
            rows.row_if(arc.used, service[i], spans, drive)
        else:
            rows.row_if(arc.used, service[i], [(start[j], 1), (start[i], -1)], drive)
            rows.row_if(arc.used, 0, [(departure[i], 1), (departure[j], -1)])
    rows.row(service.sum(), at_work)
