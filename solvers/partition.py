"""Set partitioning: the best plan that can be put together from known routes.

HiGHS solves the relaxation, whose dual prices guide a depth-first search. On a large instance it
solves the whole program. Routes are taken in the pool's order, that of the best plan each was seen
in. Reduced costs choose worse: the relaxation lies over 1% below the optimum, and favours routes
that fit no plan.
"""

from typing import Any

import numpy as np

from solvers import sites
from solvers.budget import Budget
from solvers.cover import Columns, CoverSearch
from solvers.curve import Goal, Timer
from solvers.highs.program import IntegerProgram, row_duals, solve
from solvers.jit import Floats, Integers
from solvers.pool import Routes, first_of_each
from solvers.problem import Problem
from solvers.tour import Tour

_OPTIONS: dict[str, Any] = {
    "mip_max_nodes": 200,
    "mip_rel_gap": 0.0,
    # A good plan is known and the program is small, so these cost more time than they save.
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 1,
    "mip_pool_age_limit": 0,
    "mip_lp_age_limit": 0,
}
_MOST_FOR_SEARCH = 300
"""Past so many customers, branch and cut does better than a depth-first search."""
_WORK_AN_ITERATION = 1500
"""Lets that search take about half the time that its budget's iterations would."""
_WIDER = 4
"""It can weigh so many times the routes that branch and cut can."""
_GAP_SHARES = (0.5, 0.75, 1.0)
"""A better plan is quickest to find among those close to the relaxation, so they come first."""
_ROUNDING = 1e-9


def recombine(
    timer: Timer, known: Routes, tour: Tour, goal: Goal, budget: Budget, columns: int
) -> Tour:
    """`tour`, or a better one from its routes and the first `known` ones: `columns` or more.

    Its depots stay as they are.
    """
    problem = timer.problem
    opened = sites.open_sites(problem, tour)
    needy, tour = sites.to_serve(problem, opened), sites.driven(problem, tour)
    known = _usable(problem, known, opened, needy)
    small = len(needy) <= _MOST_FOR_SEARCH and not problem.rules.stocked
    columns = _WIDER * columns if small else columns
    rivals, values = _distinct(timer, known, goal, columns)
    work = _WORK_AN_ITERATION * budget.size
    # Each better plan narrows the gap, which lets the next, wider search end sooner.
    for count in (columns // 8, columns // 4, columns // 2, columns) if small else (columns,):
        if budget.over or work <= 0 or not len(values):
            break
        own = timer.route_values(tour, goal)
        routes = Routes.of(np.concatenate([tour, rivals.first(count).flat]))
        costs = np.append(own, values[:count]) * 1000 / max(own.sum(), 1e-9)
        program = _program(problem, needy, routes, costs, len(own))
        if small:
            picked, work = _search(problem, len(needy), routes, program, budget, work)
        else:
            picked = np.array(solve(program, budget.seconds_left, lambda: budget.over))
        if costs[picked].sum() < costs[: len(own)].sum() - _ROUNDING:
            tour = routes.take(picked).flat
        if count >= len(values):
            break
    return np.append(sites.openings(problem, opened), tour)


def _usable(problem: Problem, known: Routes, opened: sites.Opened, needy: Integers) -> Routes:
    """The routes that leave from open depots, and call at none."""
    if (opened.all() and len(needy) == len(problem.customers)) or not len(known.flat):
        return known
    barred = np.ones(len(problem.stops) + len(problem.fleet), np.bool_)
    barred[needy] = False
    barred[-1 - np.flatnonzero(opened.repeat(problem.rules.types))] = False  # markers are negative
    unusable = np.logical_or.reduceat(barred[known.flat], known.starts[:-1])
    return known.take(np.flatnonzero(~unusable))


def _distinct(timer: Timer, known: Routes, goal: Goal, count: int) -> tuple[Routes, Floats]:
    """The best route through each of the first `count` sets of stops, and its value."""
    routes = known.first(4 * count)
    values, keys = timer.route_values(routes.flat, goal), routes.keys(ordered=False)
    by_value = np.argsort(values, kind="stable")
    best = by_value[first_of_each(keys[by_value])]
    best = best[np.argsort(keys[best])]
    chosen = best[np.searchsorted(keys[best], keys[first_of_each(keys)[:count]])]
    return routes.take(chosen), values[chosen]


def _program(
    problem: Problem, needy: Integers, routes: Routes, costs: Floats, own: int
) -> IntegerProgram:
    """A column for each route; a row for each customer, vehicle type and depot's capacity."""
    served, columns, fleet = (
        np.ones(len(needy)),
        np.arange(len(costs)),
        sites.vehicle_types(problem),
    )
    rows = np.zeros(len(problem.stops) + len(problem.fleet), np.int64)
    rows[needy] = np.arange(len(served))
    rows[-1 - np.arange(len(problem.fleet))] = len(served) + problem.fleet["type"]
    # Left to use fractions of a vehicle, the relaxation lies much further below any plan.
    beyond = problem.stops["demand"][needy].sum() - fleet["count"] @ fleet["payload"]
    fewest = np.ceil(beyond / fleet["payload"] + fleet["count"] - 1e-6).clip(0)
    lower, upper = np.append(served, fewest), np.append(served, fleet["count"])
    starts, indices, factors = routes.starts, rows[routes.flat], np.ones(len(routes.flat))
    if problem.rules.stocked:
        stock, site = sites.homes(problem)["stock"], (-1 - routes.flat[starts[:-1]]) // len(fleet)
        indices = np.insert(indices, starts[1:], len(lower) + site)
        factors = np.insert(factors, starts[1:], routes.loads(problem))
        lower, upper = np.append(lower, np.zeros(len(stock))), np.append(upper, stock)
        starts = starts + np.arange(len(starts))
    return IntegerProgram(
        costs=costs,
        column_bounds=(np.zeros(len(costs)), np.full(len(costs), np.inf)),
        row_bounds=(lower, upper),
        by_rows=False,
        starts=starts,
        indices=indices,
        factors=factors,
        integers=columns,
        known=columns < own,
        options=_OPTIONS,
    )


def _search(
    problem: Problem,
    customers: int,
    routes: Routes,
    program: IntegerProgram,
    budget: Budget,
    work: float,
) -> tuple[Integers, float]:
    """The columns of the best plan found, and how much of `work` is left."""
    duals, costs = row_duals(program, budget.seconds_left), np.asarray(program.costs)
    rows, firsts = np.asarray(program.indices), routes.starts[:-1]
    table = Columns(
        starts=routes.starts - np.arange(len(routes.starts)),
        rows=rows[routes.flat >= 0],
        kinds=rows[firsts] - customers,
        limits=sites.vehicle_types(problem)["count"],
        costs=costs,
        reduced=(costs - np.add.reduceat(duals[rows], firsts)).clip(0),
        floor=float(duals @ np.where(duals > 0, *program.row_bounds)),
    )
    known = np.flatnonzero(program.known)
    gap = costs[known].sum() - _ROUNDING - table.floor
    for share in _GAP_SHARES:
        search = CoverSearch(table, customers, table.floor + share * gap)
        while search.advance() and search.work < work and not budget.over:
            pass
        work -= search.work
        if len(search.best):
            return search.best, work
        if work <= 0 or budget.over:
            break
    return known, work
