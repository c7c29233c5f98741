"""The default search for one plan: rounds of annealing, recombined by set partitioning."""

import threading

import numpy as np

from moo.job import Job
from moo.lineups import Lineups
from moo.methods.rounds import Task, boldness, count_rounds, run_round
from solvers.budget import Budget
from solvers.curve import Timer
from solvers.pool import Pool
from solvers.sites import left_out
from solvers.tour import Tour

_HEATS = (1.2, 0.6)
_FRESH_SHARES = ((100, 250), (0.85, 0.0))
"""From one number of customers to the other, the share of the rounds in which every other search
starts afresh. Where vehicles run full, no heat melts the way that a plan packs them."""
_FREE_EVERY = 4
"""Where vehicles have fees, one fresh start in so many is free. The rest keep to a line-up."""
_LAST_ROUND = 0.9
"""From this share of the budget on, all workers recombine, each more broadly, and then polish."""


class Incumbent:
    """The best tour that any thread has offered. It is published as it changes."""

    def __init__(self, job: Job, tour: Tour) -> None:
        self._job, self._timer, self._lock = job, Timer(job.problem), threading.Lock()
        self.tour, self.value = tour, np.inf
        self.offer(tour)

    def offer(self, tour: Tour) -> float:
        """Gives the value of `tour`, which is infinite if it leaves anyone out."""
        if len(left_out(self._job.problem, tour)):
            return np.inf
        with self._lock:
            value = float(self._timer.route_values(tour, self._job.goal).sum())
            # Ties are settled by the tours alone, so that the order of offers cannot matter.
            if (value, tour.tolist()) < (self.value, self.tour.tolist()):
                self.tour, self.value = tour, value
                self._job.publish_tour(tour)
        return value


def search(job: Job) -> None:
    first, bold = job.first_tour(), boldness(job)
    best, pool, workers = Incumbent(job, first), Pool(), range(job.request.workers)
    lineups = Lineups(job.problem, job.random)

    def play(tasks: list[Task], budget: Budget) -> None:
        if budget.over:
            return
        answers = run_round(job, tasks, budget, best.offer)
        for task, (tour, seen) in zip(tasks, answers, strict=True):
            value = best.offer(tour)
            pool.absorb(seen)
            if task.lineup:
                lineups.note(task.lineup, value)

    budget, goal = job.budget.rest(), job.goal
    if not job.settings.recombine:
        play([Task(best.tour, goal, 1.0) for _ in workers], budget)
        return
    rounds = count_rounds(job, budget, keenness=3, fewest=1)
    fresh_rounds = rounds * np.interp(len(job.problem.customers), *_FRESH_SHARES)
    for i in range(rounds):
        fresh = Task(first, goal, _HEATS[0] if fresh_rounds else 1.0)
        hot, warm = (Task(best.tour, goal, bold * heat) for heat in _HEATS)
        if i < fresh_rounds:
            hot = fresh
        tasks = [(hot, warm)[(i + k) % 2] if i else fresh for k in workers]
        if i // 2 % _FREE_EVERY and not goal.by_distance:
            tasks = [t._replace(lineup=lineups.next(best.tour)) if t is fresh else t for t in tasks]
        if i % 2:
            tasks[0] = tasks[0]._replace(known=pool.routes())
        play(tasks, budget.between(0, _LAST_ROUND).part(i, rounds))
    last = [Task(best.tour, goal, 0.1, pool.routes(), breadth=4 + 3 * k) for k in workers]
    play(last, budget.between(_LAST_ROUND, 1))
