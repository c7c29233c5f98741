"""Opening, closing and swapping depots, between a search's batches.

Such a move spoils the routes around it, so it cannot be judged at once. It goes on trial: the
search mends those routes in ever longer stages, for as long as the plan keeps catching up.
"""

import math
from dataclasses import dataclass

import numpy as np

from solvers.alns.rehoming import rehomed
from solvers.alns.settings import Settings
from solvers.alns.workspace import Workspace
from solvers.curve import Goal
from solvers.fleet import NONE
from solvers.sites import Opened, open_sites
from solvers.siting import Moves, Siting
from solvers.tour import Tour

_TWO_MOVES = 0.15
"""The chance of a second move on top, which gets past a set that is dear or too small."""
_CATCHING_UP = 0.75
"""A trial goes on while each stage cuts its lag to this share."""
_PATIENCE = 40
"""The iterations for each customer that the first depots get, to serve everyone."""
_MOST_REMEMBERED = 200
_FEWEST_PAUSES = 16
"""A short search pauses for less between trials, so that it has some."""


@dataclass
class _Trial:
    before: Tour
    absent: int
    threshold: float
    began: int
    length: int
    stage: int = 0
    lag: float = math.inf


class Relocation:
    """`advance` is to be called once the search's iterations reach `due`."""

    def __init__(self, space: Workspace, settings: Settings, seed: int) -> None:
        self._space, self._settings, self._run = space, settings, space.run
        self._siting, self._random = Siting(space.problem), np.random.default_rng(seed)
        self._trial: _Trial | None = None
        self._moves: dict[bytes, Moves] = {}
        self.due, self._pause = 0, settings.between_moves

    def restart(self, iterations: int | None) -> None:
        """Begin a search of so many `iterations`, if that is known."""
        run, self._trial, self._moves = self._run, None, {}
        self._pause = self._settings.between_moves
        if iterations is not None:
            self._pause = min(self._pause, iterations // _FEWEST_PAUSES + 1)
        self._siting.aim(Goal(run.price, bool(run.by_distance)))
        patience = _PATIENCE * len(self._space.problem.customers) if run.absent else 0
        self.due = run.iterations + max(self._pause, patience)

    def advance(self) -> None:
        if self._trial is None:
            self._begin()
        else:
            self._judge(self._trial)

    def _begin(self) -> None:
        space, run, before = self._space, self._run, self._space.current
        opened = after = open_sites(space.problem, before)
        for _ in range(1 + (self._random.random() < _TWO_MOVES)):
            after = self._moved(after)
        self.due = run.iterations + self._pause
        if np.array_equal(opened, after):
            return
        threshold = run.current - run.temperature * math.log(1 - self._random.random())
        goal = Goal(run.price, bool(run.by_distance))
        tour, affected = rehomed(space.timer, self._siting.trips, before, after, goal)
        length = max(round(self._settings.mending * len(affected)), 1)
        self._trial = _Trial(before, run.absent, threshold, run.iterations, length)
        space.load(tour, run.price, as_best=False)
        space.focus(affected)
        self.due = run.iterations + length

    def _judge(self, trial: _Trial) -> None:
        run, lag = self._run, self._run.current - trial.threshold
        accepted = run.absent <= trial.absent and (trial.absent > 0 or lag <= 0)
        hopeful = run.absent > 0 or lag < _CATCHING_UP * trial.lag
        if not accepted and hopeful and trial.stage < self._settings.mending_stages:
            trial.stage, trial.lag = trial.stage + 1, math.inf if run.absent else lag
            self.due = run.iterations + (trial.length << trial.stage)
            return
        if accepted:
            self._space.focus()
        else:
            self._space.load(trial.before, run.price, as_best=False)
        self._trial = None
        self.due = run.iterations + max(run.iterations - trial.began, self._pause)

    def _moved(self, opened: Opened) -> Opened:
        """After one move. The chance of each falls with its rank by the estimate."""
        if (key := opened.tobytes()) not in self._moves:
            if len(self._moves) == _MOST_REMEMBERED:
                self._moves.clear()
            self._moves[key] = self._siting.moves(opened)
        moves = self._moves[key]
        if self._run.absent:
            useful = np.flatnonzero(moves.opening != NONE)
        elif self._run.bounded:
            useful = np.arange(len(moves.fees))
        else:  # no depot can save more than all the routes cost
            useful = np.flatnonzero(moves.fees <= self._run.value - self._siting.fees @ opened)
        if not len(useful):
            return opened
        return moves.applied(opened, useful[int((len(useful) + 1) ** self._random.random()) - 1])
