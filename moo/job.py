"""One run as its method sees it: the problem, the budget, the threads, and where plans go."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from instances.errors import InfeasibleError
from instances.model import Instance
from instances.wording import fleet_words
from moo.archive import thin
from moo.request import DEFAULT_SECONDS, Request
from moo.result import Point
from solvers.alns.search import Found, Search
from solvers.alns.settings import settings_for
from solvers.alns.start import savings
from solvers.axis import HOURS, TIME_FIRST, Axis
from solvers.budget import Budget
from solvers.curve import Goal, Timer
from solvers.problem import build
from solvers.sites import Opened, left_out, vehicle_types
from solvers.siting import first_sites
from solvers.tour import Tour

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_REPAIR = 20
"""Iterations for each customer."""
_FEWEST_TRIES = 5000
_MOST_PLANS = 300
_MOST_VISITS = 300_000
"""Keeps a large instance's result quick to check, store and open."""


class Proof(NamedTuple):
    """What an exact method has shown. The bound is on the goal's value."""

    proven: bool
    bound: float | None = None


class Job:
    def __init__(self, instance: Instance, request: Request) -> None:
        seconds = request.seconds or (np.inf if request.iterations else DEFAULT_SECONDS)
        self.budget = Budget(request.iterations, seconds)
        self.instance, self.request = instance, request
        costed = request.objective in ("cost", "distance") or request.against == "cost"
        self.axis = Axis.of_cost(instance) if costed else HOURS
        self.problem = build(instance, axis=self.axis, shortest=request.objective == "distance")
        self.settings = settings_for(request.preset, front=request.objective is None)
        seeds = np.random.SeedSequence(request.seed).generate_state(request.workers + 1, np.uint64)
        own, *others = (seeds >> np.uint64(1)).tolist()
        self.random = np.random.default_rng(own)
        self.searches = [Search(self.problem, self.settings, seed) for seed in others]
        self.most_plans = min(_MOST_PLANS, _MOST_VISITS // len(instance.stops))
        self.evaluations = 0
        """Iterations made by other means than `searches`."""
        self.proof = Proof(proven=False)
        self.halt = np.zeros(1, np.bool_)
        """Turns true once the budget is over, for kernels that cannot work in batches."""
        self._published: dict[int, list[Found]] = {}

    @property
    def goal(self) -> Goal:
        """What `solve` minimises; the least cost for a front."""
        objective = self.request.objective
        if objective in ("fuel", "time"):
            return Goal(self.problem.rules.least_price if objective == "fuel" else TIME_FIRST)
        return Goal(Axis.of_cost(self.instance).last_price, by_distance=objective == "distance")

    @property
    def iterations(self) -> int:
        return self.evaluations + sum(search.iterations for search in self.searches)

    def first_tour(self) -> Tour:
        """Routes that serve everyone: by savings and, where that falls short, by search."""
        start = savings(
            self.problem, self.goal.price, first_sites(self.problem, self.goal, self.budget)
        )
        budget = self.budget
        if budget.iterations is not None:  # an iteration of HiGHS or the ILS is worth far more
            budget = replace(budget, iterations=max(budget.iterations, _FEWEST_TRIES))
        tour = self.searches[0].complete(start, Goal(self.axis.last_price), budget)
        if unserved := left_out(self.problem, tour).tolist():
            raise InfeasibleError(self._why_no_plan(unserved))
        return tour

    def tour_from(
        self, opened: Opened, price: float, scatter: np.random.Generator | None = None
    ) -> Tour | None:
        """Savings from the sites `opened`, briefly mended. None if that leaves anyone out."""
        tour, budget = savings(self.problem, price, opened, scatter), self.budget.rest()
        repair = Budget(_REPAIR * len(self.problem.customers), budget.seconds, cancel=budget.cancel)
        tour = self.searches[0].complete(tour, Goal(price), repair)
        return None if len(left_out(self.problem, tour)) else tour

    def in_parallel(self, task: Callable[[Item], Answer], items: Iterable[Item]) -> list[Answer]:
        if self.request.workers == 1:
            return [task(item) for item in items]
        with ThreadPoolExecutor(self.request.workers) as threads:
            return list(threads.map(task, items))

    def publish(self, plans: list[Found], source: int = 0) -> None:
        """Replace what `source` has found so far."""
        self._published[source] = plans

    def publish_tour(self, tour: Tour) -> None:
        """Make `tour`, at the best speeds for the goal, the one plan found."""
        litres, seconds, price = Timer(self.problem).at_prices(tour, [self.goal.price])[0].tolist()
        self.publish([Found(litres, seconds, price, tour)])

    def findings(self) -> list[Found]:
        published = dict(self._published)
        plans = [plan for source in sorted(published) for plan in published[source]]
        return thin(plans, self.most_plans, self.axis)

    def point(self, plan: Found) -> Point:
        """Where `plan` lies in the plane that users see."""
        if self.request.against == "cost":
            return plan.litres, self.axis.of(plan.litres, plan.seconds)
        seconds = plan.seconds
        if self.axis.costed:
            fleet = self.problem.fleet.copy()
            fleet["fee"] = fleet["running"] = fleet["entry"] = 0.0
            timer = Timer(self.problem._replace(fleet=fleet))
            seconds = timer.at_prices(plan.tour, [plan.price])[0, 1]
        return plan.litres, float(seconds / 3600)

    def settle_vehicles(self) -> None:
        """Distance is the same on any vehicle, so the shortest routes get the cheapest ones."""
        if self.goal.by_distance and self.problem.rules.types > 1:
            for plan in self.findings():
                self.publish_tour(self.searches[0].refitted(plan.tour, self.goal.price))

    def _why_no_plan(self, unserved: list[int]) -> str:
        instance, names = self.instance, [self.instance.stops[i].name for i in unserved]
        listed = ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")
        limits = {}
        if vehicle_types(self.problem)["count"].min() < len(instance.customers):
            limits[f" with {fleet_words(instance.vehicles)}"] = "allow more vehicles"
        if self.problem.rules.stocked:
            limits[" within the depots' capacities"] = "raise the capacities"
        if instance.open_count is not None:
            limits[f" with {instance.open_count} of the candidates open"] = "open more"
        remedies = ", ".join(limits.values()) or "widen their windows or the shift"
        return (
            f"{instance.name}: no plan was found{','.join(limits)}. The best try left out "
            f"{listed}. {remedies.capitalize()}, or search for longer."
        )
