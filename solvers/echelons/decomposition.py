"""The thesis's heuristic: choose reloading points, assign the customers, and route both echelons.

Where the thesis draws further configurations at random, this tries small changes to the best first
echelons, the most promising first. Between such stretches, the best few get longer searches.
"""

import heapq
import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count
from random import Random
from typing import NamedTuple

from instances.echelons.model import WAVES, Network
from solvers.budget import Budget
from solvers.echelons.configurations import chained, configurations, there_and_back
from solvers.echelons.ledger import Ledger, Trial
from solvers.echelons.loading import Fit, Loader
from solvers.echelons.moves import neighbours
from solvers.echelons.plan import EchelonPlan
from solvers.echelons.routes import Router
from solvers.echelons.supply import Lorries, Supplies, Supply, duties, tidied
from solvers.echelons.timetable import timetable
from solvers.echelons.vans import Days

_FIRST_SHARE = 0.1
_ROUNDS = ((0.25, 0.4, 8), (0.52, 0.67, 5), (0.75, 0.87, 3), (0.92, 1.0, 1))
"""The shares of the budget at which exploring ends and refining ends, and how many are refined."""
_SKETCH_A_CUSTOMER = 40
"""The iterations of a supply's first search."""
_SET_UP, _A_NEIGHBOUR = 400, 15
"""What the work around a search, and a look at a neighbour, count for in iterations."""
_MOST_CHANGED = 4
"""The lorries among which one set of neighbours is made."""
_JITTED_SHARE = 0.25
_NOTHING = Fit(0, 0.0, (), {})


class _Errand(NamedTuple):
    supply: Supply
    start: Fit
    seed: int


class Decomposition:
    def __init__(
        self, network: Network, seed: int, workers: int, on_best: Callable[[EchelonPlan], object]
    ) -> None:
        self._network, self._workers, self._on_best = network, workers, on_best
        self._supplies, self._days, self._ledger = Supplies(network), Days(network), Ledger()
        self._random, self._tickets = Random(seed), count()
        self._queue: list[tuple[float, int, Trial, Supply | None]] = []
        """Supplies to try, each with its parent. With no supply, the trial's own neighbours."""
        self._seen: set[Lorries] = set()
        self._bulky = max(map(network.goods_kg, WAVES)) > network.secondary.vehicle.payload_kg
        self._plain = not (self._bulky or self._supplies.tight or network.secondary.trips > 1)
        """Whether the jitted search knows every rule that matters."""
        self._sketch = _SKETCH_A_CUSTOMER * len(network.customers) * (1 if self._plain else 3)
        self.best: EchelonPlan | None = None

    def run(self, budget: Budget) -> EchelonPlan | None:
        with ThreadPoolExecutor(self._workers) as self._threads:
            self._configure(budget.between(0, _FIRST_SHARE), budget)
            begin = _FIRST_SHARE
            for middle, end, refined in _ROUNDS:
                self._explore(budget.between(begin, middle))
                self._refine(budget.between(middle, end), refined)
                begin = end
        return self.best

    def _configure(self, stretch: Budget, whole: Budget) -> None:
        """Phase 1. The first plan, a van for each customer, comes however short the budget."""
        supplies, left = self._supplies, _iterations(stretch)
        for rows in configurations(supplies):
            if direct := there_and_back(supplies, rows):
                if not self._ledger.trials:
                    homes = zip(direct.assigned, self._network.customers, strict=True)
                    paths = [(point, customer, point) for point, customer in homes]
                    self._note(direct, self._loader(direct, 0).load(paths, {}))
                both = {each.lorries: each for each in (direct, chained(supplies, direct))}
                left -= self._try([(each, _NOTHING) for each in both.values()], whole)
            if self._ledger.trials and (left <= 0 or stretch.over):
                return

    def _explore(self, budget: Budget) -> None:
        left, queue, ledger = _iterations(budget), self._queue, self._ledger
        while queue and left > 0 and not budget.over:
            batch: list[tuple[Supply, Fit]] = []
            while queue and len(batch) < self._workers and left > 0 and not budget.over:
                hoped, _, trial, supply = heapq.heappop(queue)
                if supply is None:
                    left -= self._branch(trial, budget)
                elif (guess := ledger.guess(supply, trial)) > hoped:
                    self._enqueue(guess, trial, supply)
                elif supply.lorries not in ledger.trials:
                    batch.append((supply, ledger.start_for(supply, trial.fit)))
            left -= self._try(batch, budget)

    def _branch(self, trial: Trial, budget: Budget) -> int:
        """Queue the neighbours of `trial`, and say how much work that was."""
        lorries, work = list(trial.supply.lorries), _SET_UP
        if len(lorries) > _MOST_CHANGED:
            self._random.shuffle(lorries)
            self._enqueue(self._ledger.hope(trial), trial)
        for changed in neighbours(self._supplies, tuple(lorries[:_MOST_CHANGED])):
            if budget.over:
                self._enqueue(self._ledger.hope(trial), trial)
                break
            if (other := tidied([*changed, *lorries[_MOST_CHANGED:]])) not in self._seen:
                self._seen.add(other)
                work += _A_NEIGHBOUR
                if supply := self._supplies.of(other):
                    self._enqueue(self._ledger.guess(supply, trial), trial, supply)
        return work

    def _try(self, batch: Sequence[tuple[Supply, Fit]], budget: Budget) -> float:
        """A short search for each supply. Gives the work of one worker."""
        short = replace(budget, iterations=min(self._sketch, budget.iterations or self._sketch))
        self._search(batch, short, refining=False)
        return math.ceil(len(batch) / self._workers) * (self._sketch + _SET_UP)

    def _refine(self, budget: Budget, most: int) -> None:
        workers, ledger = self._workers, self._ledger
        turns = math.ceil(len(trials := ledger.most_hopeful(most)) / workers)
        for turn in range(turns):
            chosen = [trials[(turn * workers + k) % len(trials)] for k in range(workers)]
            batch = [(trial.supply, ledger.start_for(trial.supply, trial.fit)) for trial in chosen]
            self._search(batch, budget.part(turn, turns), refining=True)

    def _search(self, batch: Iterable[tuple[Supply, Fit]], budget: Budget, refining: bool) -> None:
        if budget.over:
            return
        errands = [_Errand(*each, self._random.getrandbits(62)) for each in batch]
        fits = self._threads.map(lambda errand: self._route(errand, budget, refining), errands)
        for errand, fit in zip(errands, fits, strict=True):
            self._note(errand.supply, fit, refining)
            self._trim(errand.supply, fit)

    def _trim(self, supply: Supply, fit: Fit) -> None:
        """Vans that leave a call idle also suit the cheaper supply that lacks it."""
        used = set(fit.call_of.values())
        if len(used) < len(supply.calls) and (less := self._supplies.without_idle(supply, used)):
            self._note(less, self._loader(less, 0).load(fit.paths, fit.call_of))

    def _route(self, errand: _Errand, budget: Budget, refining: bool) -> Fit:
        """Phase 3, for one supply."""
        supply, start, seed = errand
        loader, mixed = self._loader(supply, seed), not (self._bulky and seed % 2)
        router = Router(self._network, supply, seed, mixed)
        route = router.refine if refining else router.sketch
        trips = self._days.trips(start.paths, mixed)
        if self._plain:
            return loader.load(route(trips, budget), {})
        kept = loader.load(start.paths, start.call_of)
        fresh = loader.load(route(trips, budget.between(0, _JITTED_SHARE)), {})
        if kept[:2] < fresh[:2] and not (refining and seed % 4 < 2):
            loader.load(kept.paths, kept.call_of)
        return loader.improve(budget.between(_JITTED_SHARE, 1), 1.0 if refining else 0.2)

    def _loader(self, supply: Supply, seed: int) -> Loader:
        return Loader(self._days, supply, self._network.primary.vehicle.payload_kg, seed)

    def _note(self, supply: Supply, fit: Fit, refined: bool = False) -> None:
        known, plan = supply.lorries in self._ledger.trials, None
        if not fit.absent:
            vans = [*map(self._days.duty, sorted(fit.paths))]
            plan = timetable(self._network, duties(supply, fit.call_of), vans)
            # Lorries skip idle calls, and the road that does so may be slower or missing.
            fit = fit._replace(absent=int(plan is None))
        trial = self._ledger.note(supply, fit, refined)
        self._seen.add(supply.lorries)
        if plan and (self.best is None or plan.cost < self.best.cost * (1 - 1e-12)):
            self.best = plan
            self._on_best(plan)
            self._enqueue(-math.inf, trial)
        elif not known or refined:
            self._enqueue(self._ledger.hope(trial), trial)

    def _enqueue(self, hope: float, trial: Trial, supply: Supply | None = None) -> None:
        heapq.heappush(self._queue, (hope, next(self._tickets), trial, supply))


def _iterations(budget: Budget) -> float:
    return math.inf if budget.iterations is None else budget.iterations
