"""One thread's search. It runs the kernels in short batches, and keeps the clock between them."""

import math
from collections.abc import Callable, Iterator, Sequence
from time import perf_counter
from typing import NamedTuple, Protocol

import numpy as np

from solvers.alns.insertion import INSERTIONS
from solvers.alns.loop import iterate
from solvers.alns.relocation import Relocation
from solvers.alns.removal import DEPOT_CHANGE, REMOVALS, VEHICLE_CHANGE
from solvers.alns.settings import Settings
from solvers.alns.state import LOG_NOTHING, LOG_PLANS, LOG_ROUTES, Staircase
from solvers.alns.workspace import Workspace
from solvers.budget import Budget
from solvers.curve import Goal
from solvers.jit import Records
from solvers.pool import Pool
from solvers.problem import Problem, usual_engine
from solvers.sites import driven, vehicle_types, without_idle
from solvers.tour import Tour

OPERATORS = [("removal", name) for name in REMOVALS] + [("insertion", name) for name in INSERTIONS]

_BATCH_WORK = 600_000
"""A few milliseconds' worth."""
_REPORT_S = 0.1
_POOL_AFTER = 0.25
_QUENCH = 0.15
"""The last share of a search, over which the temperature falls to nothing."""
_NO_POINTS = Staircase(np.zeros(0), np.zeros(0))


class Found(NamedTuple):
    """A tour, and its totals at the best speeds for a price of time."""

    litres: float
    seconds: float
    price: float
    tour: Tour


class Collector(Protocol):
    """Takes every plan that a search sees below its `staircase`."""

    @property
    def staircase(self) -> Staircase: ...

    def add(self, plans: list[Found]) -> None: ...


class Search:
    def __init__(self, problem: Problem, settings: Settings, seed: int) -> None:
        self._space = space = Workspace(problem, len(OPERATORS))
        self.problem, self.settings, self.timer = problem, settings, space.timer
        self._state, self._memory, rules = space.state, space.memory, problem.rules
        self._relocation = None
        if len(problem.fleet) > rules.driven:
            self._relocation = Relocation(space, settings, seed)
        self._run = run = self._state.run
        run.random = seed
        for name in set(vars(settings)) & set(run.dtype.names):  # those that kernels read
            run[name] = getattr(settings, name)
        run.new_best_score, run.improved_score, run.accepted_score = settings.scores
        removed = np.multiply(settings.removed_shares, len(problem.customers)).round()
        run.fewest_removed, run.most_removed = removed.clip(*settings.removed_range)
        run.most_removed = max(run.most_removed, 4)
        removals = dict(settings.removals)
        if rules.types == 1:
            removals.pop(REMOVALS[VEHICLE_CHANGE], None)
        if rules.types == rules.driven:
            removals.pop(REMOVALS[DEPOT_CHANGE], None)
        for row, (kind, name) in zip(self.operators, OPERATORS, strict=True):
            weights = removals if kind == "removal" else settings.insertions
            row.weight = weights.get(name, 0.0) / sum(weights.values())

    @property
    def iterations(self) -> int:
        return int(self._run.iterations)

    @property
    def operators(self) -> Records:
        """A row of counts for each of `OPERATORS`."""
        return self._memory.operators

    @property
    def best(self) -> Tour:
        """The best tour since the search last started from one."""
        return without_idle(self.problem, self._space.best)

    def refitted(self, tour: Tour, price: float) -> Tour:
        """The routes of `tour`, each on the cheapest kind of vehicle that is spare."""
        self._start(tour, Goal(price))
        return self.best

    def complete(self, tour: Tour, goal: Goal, budget: Budget) -> Tour:
        """Search until nobody is left out, or else return the tour that leaves out fewest."""
        self._start(tour, goal)
        self._run.logging, self._run.temperature = LOG_NOTHING, 0.0
        if self._run.absent:
            for _ in self._batches(budget, None):
                if not self._run.best_absent:
                    break
        return self.best

    def anneal(
        self,
        tour: Tour,
        goal: Goal,
        budget: Budget,
        *,
        heat: float = 1.0,
        collector: Collector | Pool | None = None,
        on_best: Callable[[Tour], object] | None = None,
        lineup: Sequence[int] | None = None,
    ) -> Tour:
        """The best tour found from `tour`, starting at `heat` times the usual temperature.

        A `Pool` as the `collector` takes good routes, and any other takes plans. A `lineup` limits
        the vehicles of each type, and the tour that it gives may then leave customers out.
        """
        run, settings, pool = self._run, self.settings, None
        if isinstance(collector, Pool):
            pool, collector = collector, None
        self._start(tour, goal, lineup)
        hottest = max(settings.hottest * heat, settings.coldest)
        fall = max(settings.coldest / hottest, settings.deepest_fall)
        run.temperature, run.cooling = hottest * self._space.typical_leg(), 1.0
        if settings.fixed_cooling:
            multiple, run.cooling = settings.fixed_cooling
            run.temperature = multiple * abs(run.current)
        run.logging = LOG_PLANS if collector else LOG_NOTHING
        unit, reported, seen = self._space.typical_leg(), run.best, Pool()
        report_due = 0.0
        for progress in self._batches(budget, collector):
            if run.logging == LOG_ROUTES:
                routes, entries = self._drain()
                seen.add(routes, entries["value"])
            elif pool is not None and progress > _POOL_AFTER:
                run.logging = LOG_ROUTES
            if run.bounded:
                self._follow_multiplier()
                unit = self._space.typical_leg()
            if not settings.fixed_cooling:
                quench = min((1 - progress) / _QUENCH, 1.0)
                run.temperature = unit * hottest * fall**progress * quench
            if (
                on_best
                and run.best < reported
                and not run.best_absent
                and perf_counter() > report_due
            ):
                reported, report_due = run.best, perf_counter() + _REPORT_S
                on_best(self.best)
        if pool is not None and not run.best_absent:
            routes = driven(self.problem, self.best)
            seen.add(routes, np.full(np.count_nonzero(routes < 0), run.best))
            pool.absorb(seen, run.best, unit)
        return self.best

    def _batches(self, budget: Budget, collector: Collector | None) -> Iterator[float]:
        """Run batch after batch, and yield the share of `budget` that is spent."""
        began, first, seconds = perf_counter(), self.iterations, budget.seconds_left
        total = 2**62 if budget.iterations is None else budget.iterations
        # The temperature changes between batches, so even a short search needs a few dozen.
        work = _BATCH_WORK if seconds > 0.1 else _BATCH_WORK // 8
        if self._relocation:
            self._relocation.restart(budget.iterations)
        while (left := total - (self.iterations - first)) > 0 and not budget.over:
            known = collector.staircase if collector else _NO_POINTS
            count = min(left, max(total // 32, 20))
            if moves := self._relocation:
                if self.iterations >= moves.due:
                    moves.advance()
                count = min(count, int(moves.due) - self.iterations)
            iterate(self.problem, self._state, self._memory, known, count, work)
            if collector and self._run.logged:
                log, entries = self._drain()
                tours = np.split(log, entries["end"][:-1])
                rows = zip(entries.tolist(), tours, strict=True)
                collector.add([Found(row[1], row[2], row[3], tour.copy()) for row, tour in rows])
            spent = max((self.iterations - first) / total, (perf_counter() - began) / seconds)
            yield min(spent, 1.0)

    def _drain(self) -> tuple[Tour, Records]:
        entries = self._memory.entries[: self._run.logged].copy()
        self._run.logged = 0
        return self._memory.log[: entries["end"].max(initial=0)].copy(), entries

    def _start(self, tour: Tour, goal: Goal, lineup: Sequence[int] | None = None) -> None:
        run, rules, load = self._run, self.problem.rules, self._space.load
        self._state.kinds["allowed"][: run.types] = lineup or vehicle_types(self.problem)["count"]
        run.by_distance, run.bounded = goal.by_distance, goal.most_seconds < math.inf
        run.base_price = max(goal.price, rules.least_price)
        run.most_seconds = goal.most_seconds if run.bounded else 0.0
        load(tour, goal.price, as_best=True)
        if run.bounded:
            load(tour, min(run.multiplier, 2 * rules.top_price), as_best=True)

    def _follow_multiplier(self) -> None:
        """Under a bound, move the price that guides insertion towards the bound's own."""
        run, space, engine = self._run, self._space, usual_engine(self.problem)
        ratio = (engine + run.multiplier) / (engine + run.price)
        if not 0.8 < ratio < 1.25:
            space.load(space.current, (engine + run.price) * ratio**0.15 - engine, as_best=False)
