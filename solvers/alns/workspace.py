"""The kernels' state, as Python puts plans into it and reads them back."""

import numpy as np

from solvers import sites
from solvers.alns import start
from solvers.alns.state import LOG_NOTHING, allocate
from solvers.curve import Goal, Timer
from solvers.jit import Integers
from solvers.pool import Routes
from solvers.problem import Problem
from solvers.tour import Tour


class Workspace:
    def __init__(self, problem: Problem, operators: int) -> None:
        self.problem, self.timer = problem, Timer(problem)
        self.state, self.memory = allocate(problem, operators)
        self.run = self.state.run
        self._goal, self._valued = Goal(-1.0), set[int]()
        """The goal by which `State.alone` is filled in, and for which home rows."""
        self._needy = problem.customers

    @property
    def best(self) -> Tour:
        return self.memory.best[: self.run.best_length].copy()

    @property
    def current(self) -> Tour:
        return self.memory.tour[: self.run.length].copy()

    def load(self, tour: Tour, price: float, as_best: bool) -> None:
        """Make `tour` the current plan, with insertions guided by `price`."""
        problem, run = self.problem, self.run
        run.price = max(price, run.base_price)
        self._open(sites.open_sites(problem, tour))
        self.focus()
        logging, run.logging = run.logging, LOG_NOTHING
        start.load(problem, self.state, self.memory, sites.driven(problem, tour), as_best)
        run.logging = logging

    def focus(self, customers: Integers | None = None) -> None:
        """Start every removal from one of `customers`, or from any."""
        seeds = self._needy if customers is None else customers
        if not len(seeds):
            seeds = self.problem.customers
        self.state.customers["seed"][: len(seeds)], self.run.seeds = seeds, len(seeds)

    def typical_leg(self) -> float:
        """The value of a leg of the mean length, which sets the scale of temperatures."""
        run, kinds = self.run, self.state.kinds
        legs = len(self.problem.customers) + run.used
        metres = max(self.state.routes["metres"][: run.routes].sum() / legs, 1e-3)
        rate = kinds["rate"] @ kinds["used"] / run.used if run.used else kinds[0].rate
        return float(metres * rate)

    def _open(self, opened: sites.Opened) -> None:
        problem, state, run = self.problem, self.state, self.run
        homes, openings = run.types * np.flatnonzero(opened), sites.openings(problem, opened)
        state.kinds["open_home"][: len(homes)], run.homes = homes, len(homes)
        state.kinds["opening"][: len(openings)], run.openings = openings, len(openings)
        self._needy = sites.to_serve(problem, opened)
        state.customers["guest"] = True
        state.customers["guest"][self._needy] = False
        state.customers["remote"] = problem.metres[problem.fleet["depot"][homes]].min(axis=0)
        if (goal := Goal(run.price, bool(run.by_distance))) != self._goal:
            self._goal, self._valued = goal, set()
        for home in set(homes.tolist()) - self._valued:
            lone = Routes.of(start.lone_routes(problem))
            values = start.values_by_type(self.timer, lone, home, goal)
            state.alone[problem.customers, home : home + run.types] = values
            self._valued.add(home)
