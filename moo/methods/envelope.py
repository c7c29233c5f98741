"""The envelope method: search for route sets, and take the lower envelope of their curves.

It sweeps a ladder of prices of time up and down, each search starting from the envelope's best
routes for its price. Then it spends the rest where the front is least certain: at the prices
where it has lately improved, and under bounds on time where it is not convex. Against cost, a
depot or a vehicle makes a step that may lie far from any rung, so it searches across steps too.
"""

import numpy as np

from moo.archive import Archive, thin
from moo.electrifying import Electrifying
from moo.job import Job
from moo.lineups import lineup_of
from moo.lower_envelope import Envelope
from moo.methods.rounds import Task, boldness, count_rounds, run_round
from solvers.alns.search import Found
from solvers.budget import Budget
from solvers.curve import Goal
from solvers.pool import Pool, Routes
from solvers.problem import price_of_share
from solvers.sites import left_out
from solvers.siting import first_sites
from solvers.tour import Tour

_RUNGS = 8
_HEATS = (0.4, 0.8, 1.0)
_BOUNDED_SHARE = 0.2
_CHORD_SHARE = 0.4
_MOST_SITINGS = 12
_KEENNESS = 0.5
"""At this share of the whole front's slope, a search takes all the electric vans that it may."""
_REGRET_A_RUNG = 0.15
"""What a pooled route's regret rises by, for each rung between its price and the one in hand."""
_UNTRIED_GAIN = 1e-3
"""The improvement that a price is assumed to hold in store, until it has been tried."""
_END_WEIGHT = 2.0
"""The two ends have neighbours on one side only to learn from, so they get more tries."""
_HARVEST = 30

Assignment = tuple[int, Task]
"""A task, and the rung whose pool takes its routes."""


def search(job: Job) -> None:
    ladder, budget, bold = Ladder(job), job.budget.rest(), boldness(job)
    workers = range(job.request.workers)
    ladder.sweep(budget.between(0, 0.02), heat=0.3)
    # Where fresh starts do not pay, one long search lays the ground for all prices.
    grounded = 0.02 + 0.6 * (1 - bold)
    rungs = [(2 * k + 1) * _RUNGS // (2 * len(workers)) for k in workers]
    ladder.play([ladder.priced(rung, 1.0) for rung in rungs], budget.between(0.02, grounded))
    budget = budget.between(grounded, 1)
    by_vans = job.axis.costed and job.instance.has_electric
    swept = 0.3 if by_vans else 0.5
    ladder.sweep(budget.between(0, swept / 2), bold, downwards=True)
    ladder.sweep(budget.between(swept / 2, swept), 0.8 * bold, recombine=True)
    budget = budget.between(swept, 1)
    if by_vans and ladder.count_vans(budget.between(0, 0.65), bold):
        budget = budget.between(0.65, 1)
    rounds = count_rounds(job, budget, keenness=4, fewest=6)
    for i in range(rounds):
        ladder.play([ladder.least_certain() for _ in workers], budget.part(i, rounds))


class Ladder:
    """The envelope and, for each price on the ladder, its routes and how settled it is."""

    def __init__(self, job: Job) -> None:
        self._job, self._first = job, job.first_tour()
        self._envelope = Envelope(job.problem, [self._first], job.axis)
        self._prices = price_of_share(job.problem, np.linspace(0, 1, _RUNGS), job.axis)
        self._pools = [Pool() for _ in range(_RUNGS)]
        self._gains, self._visits = np.zeros(_RUNGS), np.zeros(_RUNGS)
        if job.instance.candidates:
            self._try_other_sites(job.budget.rest().between(0, 0.1))
        job.publish(self._envelope.sample(job.most_plans))

    def _try_other_sites(self, budget: Budget) -> None:
        """Start from the depots that suit either end of the front, and then its widest steps."""
        job, tried = self._job, set[float]()
        while len(tried) < _MOST_SITINGS and not budget.over:
            chords, areas = self._envelope.chords()
            prices = [*self._prices[[0, -1]], *chords[np.argsort(-areas, kind="stable")]]
            if (price := next((float(p) for p in prices if p not in tried), None)) is None:
                return
            tried.add(price)
            tour = job.tour_from(first_sites(job.problem, Goal(price), budget), price)
            if tour is not None:
                self._envelope.add([tour])

    def sweep(
        self, budget: Budget, heat: float, downwards: bool = False, recombine: bool = False
    ) -> None:
        """Search at every price. Each worker walks its own stretch of the ladder."""
        workers = self._job.request.workers
        steps = -(-_RUNGS // workers)
        for step in range(steps):
            rungs = [(k * _RUNGS // workers + step) % _RUNGS for k in range(workers)]
            rungs = [_RUNGS - 1 - rung for rung in rungs] if downwards else rungs
            assignments = [self.priced(rung, heat, recombine) for rung in rungs]
            self.play(assignments, budget.part(step, steps))

    def count_vans(self, budget: Budget, heat: float) -> bool:
        """Search with each number of electric vans in turn, if any lies between those known.

        One search has a price at which vans pay, and the next seeks that fleet's cheapest plan.
        """
        job, workers, envelope = self._job, self._job.request.workers, self._envelope
        electrifying = Electrifying(job.instance, job.problem, job.random)
        if not (counts := electrifying.counts(envelope.tours)):
            return False
        seconds, litres, _ = envelope.outline
        keen = Goal(_KEENNESS * float(np.ptp(litres) / np.ptp(seconds)))
        steps, tours = -(-len(counts) // workers), list[Tour]()
        for step in range(steps):
            own, share = (counts * workers)[step * workers :][:workers], budget.part(step, steps)
            starts = [electrifying.held_to(count, tours + envelope.tours) for count in own]
            tasks = [Task(tour, keen, heat, lineup=lineup) for tour, lineup in starts]
            found = self.play([(_RUNGS // 2, task) for task in tasks], share.between(0, 0.6))
            tours = found or tours
            lineups = [(tour, lineup_of(job.problem, tour)) for tour in (found * workers)[:workers]]
            tasks = [Task(tour, job.goal, 0.5 * heat, lineup=lineup) for tour, lineup in lineups]
            self.play([(_RUNGS - 1, task) for task in tasks], share.between(0.6, 1))
        return True

    def priced(
        self, rung: int, heat: float, recombine: bool = False, offset: float = 0.0
    ) -> Assignment:
        """A search at a rung's price. At full heat it starts afresh."""
        share = np.clip((rung + offset) / (_RUNGS - 1), 0, 1)
        price = float(price_of_share(self._job.problem, share, self._job.axis))
        if heat >= 1:
            # Where vehicles run full, no heat melts the way that a plan packs them.
            return rung, Task(self._first, Goal(price), heat)
        known = self._routes_near(rung) if recombine else None
        return rung, Task(self._envelope.best_at(price), Goal(price), heat, known, breadth=2)

    def least_certain(self) -> Assignment:
        random, bold = self._job.random, boldness(self._job)
        if random.random() < _BOUNDED_SHARE:
            bounds, depths = self._envelope.pockets()
            if depths.sum() > 0:
                goal = Goal(0.0, most_seconds=float(random.choice(bounds, p=depths / depths.sum())))
                tour = self._envelope.best_within(goal.most_seconds)
                return 0, Task(tour, goal, 0.3 * bold, collector=Harvest(self._envelope))
        if self._job.axis.costed and random.random() < _CHORD_SHARE:
            prices, areas = self._envelope.chords()
            if areas.sum() > 0:
                price = float(random.choice(prices, p=areas**0.5 / np.sum(areas**0.5)))
                tour = self._envelope.best_at(price * random.choice([0.999, 1.001]))
                rung = int(np.argmin(np.abs(self._prices - price)))
                return rung, Task(tour, Goal(price), _HEATS[0] * bold, self._routes_near(rung), 2)
        promise = (self._gains + _UNTRIED_GAIN) / (1 + self._visits)
        promise[[0, -1]] *= _END_WEIGHT
        rung = int(np.argmax(promise))
        self._visits[rung] += 1
        self._gains[rung] /= 2
        heat = random.choice(_HEATS) * bold
        return self.priced(rung, heat, recombine=heat < 1, offset=random.uniform(-0.5, 0.5))

    def play(self, assignments: list[Assignment], budget: Budget) -> list[Tour]:
        """Gives the tours found. One held to a line-up may have failed, and is left out."""
        if budget.over or not budget.size or not assignments:
            return []
        before, tours = self._envelope.values(self._prices), []
        answers = run_round(self._job, [task for _, task in assignments], budget)
        for (rung, task), (tour, pool) in zip(assignments, answers, strict=True):
            if task.lineup and len(left_out(self._job.problem, tour)):
                continue
            self._pools[rung].absorb(pool)
            tours.append(tour)
            if isinstance(task.collector, Harvest):
                tours += task.collector.tours()
        if tours:
            self._envelope.add(tours)
        gains = 1 - self._envelope.values(self._prices) / np.maximum(before, 1e-12)
        self._gains = 0.8 * self._gains + np.clip(gains, 0, 3 * _UNTRIED_GAIN)
        self._job.publish(self._envelope.sample(self._job.most_plans))
        return tours

    def _routes_near(self, rung: int) -> Routes:
        pool = Pool()
        for other, routes in enumerate(self._pools):
            pool.absorb(routes, zero=-_REGRET_A_RUNG * abs(other - rung), most=1500)
        return pool.routes()


class Harvest(Archive):
    """Collects the plans that a search passes on its way, where they beat the envelope."""

    def __init__(self, envelope: Envelope) -> None:
        super().__init__()
        seconds, litres, _ = envelope.outline
        nothing = np.zeros(0, np.int32)
        self.add([Found(a, b, 0.0, nothing) for a, b in zip(litres, seconds, strict=True)])

    def tours(self) -> list[Tour]:
        return [plan.tour for plan in thin([p for p in self.plans if len(p.tour)], _HARVEST)]
