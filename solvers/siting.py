"""A quick estimate of what a set of open depots costs, which ranks the moves worth a search.

A customer pays a share of the round trip from its nearest open depot: the share of a vehicle that
it fills (Daganzo's radial estimate). The rest of a route hardly depends on its depot.
"""

from statistics import fmean
from typing import NamedTuple

import numpy as np

from solvers.budget import Budget
from solvers.curve import Goal
from solvers.fleet import NONE
from solvers.highs.program import IntegerProgram, solve
from solvers.jit import Floats, Integers, Record
from solvers.problem import SLACK, Problem
from solvers.sites import Opened, homes, round_trips, vehicle_types

_LEAST_SHARE = 0.05
_MOST_STEPS = 400


class Moves(NamedTuple):
    """Each closes a site, opens one, or both; `NONE` stands for neither. The best come first."""

    closing: Integers
    opening: Integers
    change: Floats
    """In the estimate."""
    fees: Floats
    """The part of that which is certain: the change in opening costs."""

    def applied(self, opened: Opened, index: int) -> Opened:
        after = np.append(opened, False)
        after[self.closing[index]], after[self.opening[index]] = False, True
        return after[:-1]


class Siting:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._homes, customers = problem, homes(problem), problem.customers
        demand, guests = problem.stops["demand"], self._homes["guest"]
        self.trips = round_trips(problem)
        self._able = _within_reach(problem, self.trips)[:, customers]
        shares = (demand[customers] / problem.rules.payload).clip(_LEAST_SHARE, 1)
        self._metres = np.where(self._able, self.trips[:, customers] * shares, 0.0)
        for site in np.flatnonzero(guests != NONE):  # a guest spares its route a detour
            column, others = np.searchsorted(customers, guests[site]), problem.near[guests[site]]
            detour = self.trips[site, others[min(1, len(others) - 1)]] / 2
            self._able[site, column] = True
            self._metres[site, column] = -min(detour, problem.rules.longest)
        self._demand, self._candidate = demand[customers].sum(), self._homes["opening"] != NONE
        hosted = np.where(guests == NONE, 0.0, demand[guests])
        self._stock = np.minimum(self._homes["stock"] + hosted, self._demand)
        self.aim(Goal(0.0))

    def aim(self, goal: Goal) -> None:
        rate, price = 1.0, goal.wage
        if not goal.by_distance:
            rate = fmean(_metre(row, price) for row in vehicle_types(self._problem))
        self.fees = price * self._problem.fleet["fee"][self._homes["opening"]] * self._candidate
        values = rate * self._metres
        self._beyond = 2 * (self.fees.sum() + np.abs(values).max(axis=0).sum()) + 1
        self._values = np.where(self._able, values, self._beyond)

    def first(self, budget: Budget) -> Opened:
        """The cheapest sites that reach everyone and hold the demand, and then the best moves."""
        opened = ~self._candidate
        opened[np.flatnonzero(self._candidate)[self._cheapest_cover(budget)]] = True
        for _ in range(_MOST_STEPS):
            moves = self.moves(opened)
            if budget.over or not len(moves.change) or moves.change[0] > -1e-9 * self._beyond:
                break
            opened = moves.applied(opened, 0)
        return opened

    def moves(self, opened: Opened) -> Moves:
        """Every opening, closing and swap that the count allows and that leaves enough capacity."""
        held, shut = np.flatnonzero(opened), np.flatnonzero(~opened)
        # A last row and a last column stand for closing nothing and for opening nothing.
        nothing = np.full((1, self._values.shape[1]), self._beyond)
        own, offered = (np.vstack([self._values[sites], nothing]) for sites in (held, shut))
        nearest, (best, second) = own.argmin(axis=0), np.partition(own, 1, axis=0)[:2]
        kept = np.minimum(offered, best)
        served = nearest == np.arange(len(held) + 1)[:, None]
        change = (kept - best).sum(axis=1) + served @ (np.minimum(offered, second) - kept).T
        closing, opening = np.meshgrid(np.append(held, NONE), np.append(shut, NONE), indexing="ij")
        fees, stock = (np.append(figures, 0.0) for figures in (self.fees, self._stock))
        fees = fees[opening] - fees[closing]
        allowed = stock[held].sum() + stock[opening] - stock[closing] >= self._demand - SLACK
        allowed &= np.append(self._candidate, True)[closing] & (closing != opening)
        if self._problem.rules.open_count != NONE:
            allowed &= (closing != NONE) & (opening != NONE)
        allowed &= (opening != NONE) | (len(held) > 1)
        order = np.argsort((change + fees)[allowed], kind="stable")
        return Moves(*(part[allowed][order] for part in (closing, opening, change + fees, fees)))

    def _cheapest_cover(self, budget: Budget) -> list[int]:
        """Candidates, by their numbers among the candidates."""
        candidate, count = self._candidate, self._problem.rules.open_count
        able, stock = self._able[candidate], self._stock[candidate]
        needy = able.any(axis=0) & ~self._able[~candidate].any(axis=0)
        rows = np.vstack([np.ones(len(stock)), stock, np.unique(able[:, needy].T, axis=0)])
        lower, upper = np.ones(len(rows)), np.full(len(rows), np.inf)
        lower[:2] = candidate.all(), self._demand - self._stock[~candidate].sum() - SLACK
        if count != NONE:
            lower[0] = upper[0] = count
        costs = self.fees[candidate] + 1e-3 * self._values[candidate].mean(axis=1).clip(0)
        known = np.argsort(np.argsort(-stock, kind="stable")) < min(upper[0], len(stock))
        for site in np.argsort(-costs, kind="stable").tolist():  # this stands if time is up
            known[site] &= bool((rows @ known - rows[:, site] < lower).any())
        program = IntegerProgram(
            costs=costs / max(costs.max(), 1e-300),
            column_bounds=(np.zeros(len(stock)), np.ones(len(stock))),
            row_bounds=(lower, upper),
            by_rows=True,
            starts=np.append(0, np.count_nonzero(rows, axis=1).cumsum()),
            indices=rows.nonzero()[1],
            factors=rows[rows != 0],
            integers=np.arange(len(stock)),
            known=known,
            options={"mip_max_nodes": 200},
        )
        return solve(program, budget.seconds_left, lambda: budget.over)


def first_sites(problem: Problem, goal: Goal, budget: Budget) -> Opened:
    if problem.rules.driven == len(problem.fleet):
        return np.ones(len(homes(problem)), np.bool_)
    siting = Siting(problem)
    siting.aim(goal)
    return siting.first(budget)


def _metre(vehicle: Record, price: float) -> float:
    """About what an empty metre is worth."""
    burnt = vehicle.engine * vehicle.thrifty + vehicle.drag / vehicle.thrifty**2 + vehicle.burn
    return burnt + vehicle.weight * vehicle.curb + price * (vehicle.thrifty + vehicle.running)


def _within_reach(problem: Problem, trips: Floats) -> Opened:
    """Whether each site could serve each stop by a route of its own."""
    rules, stops, depots = problem.rules, problem.stops, homes(problem)["depot"]
    out, back = problem.metres[depots] * rules.fastest, problem.inward[depots] * rules.fastest
    if rules.capped:
        out, back = np.fmax(out, problem.least[depots]), np.fmax(back, problem.least[:, depots].T)
    start = np.maximum(stops["ready"][depots, None] + out, stops["ready"])
    able = start <= stops["due"] + SLACK
    able &= start + stops["service"] + back <= stops["due"][depots, None] + SLACK
    able &= out + stops["service"] + back <= rules.shift + SLACK
    able &= stops["demand"] <= homes(problem)["stock"][:, None] + SLACK
    return able & (trips <= problem.fleet["range"][: rules.types].max() + SLACK)
