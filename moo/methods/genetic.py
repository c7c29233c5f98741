"""What the pymoo baselines share: a giant tour and a speed gene, with jitted operators.

An iteration is one evaluation. Every plan that is evaluated is offered to an archive, as in
the other methods. No gene chooses depots: those of the first plan stay open.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from pymoo.config import Config
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination

from moo.archive import Archive
from moo.job import Job
from solvers import giant
from solvers.alns.search import Found
from solvers.curve import Timer
from solvers.jit import Floats
from solvers.tour import Tour

POPULATION = 100

Config.warnings["not_compiled"] = False


class Routing(Problem):
    """Both objectives are scaled by their range over the first routes' curve."""

    def __init__(self, job: Job, start: Tour, ends: Floats) -> None:
        super().__init__(n_var=len(job.problem.customers) + 1, n_obj=2)
        self.job, self.archive = job, Archive()
        ends = self._objectives(ends)
        self.scale = np.maximum(np.ptp(ends, axis=0), 0.05 * ends.max(axis=0) + 1e-9)
        self.decoders = [giant.Decoder(job.problem, job.axis, start) for _ in job.searches]

    def _evaluate(self, genomes: Floats, out: dict[str, Any], *_: Any, **__: Any) -> None:
        shares = zip(self.decoders, np.array_split(genomes, len(self.decoders)), strict=True)
        out["F"] = np.vstack(self._keep(self.job.in_parallel(self._decode, shares)))
        self.job.evaluations += len(genomes)
        self.job.publish(self.archive.plans)

    def _objectives(self, points: Floats) -> Floats:
        return np.column_stack([points[:, 0], self.job.axis.of(points[:, 0], points[:, 1])])

    def _decode(self, share: tuple[giant.Decoder, Floats]) -> giant.Decoded:
        return share[0].decode(share[1], self.job.halt)

    def _keep(self, shares: list[giant.Decoded]) -> list[Floats]:
        """Archive the feasible plans, and return the objectives of all, penalised."""
        objectives = []
        for points, excess, tours, lengths in shares:
            rows = np.flatnonzero(excess == 0).tolist()
            plans = [(*points[i].tolist(), tours[i, : lengths[i]].copy()) for i in rows]
            self.archive.add([Found._make(plan) for plan in plans])
            scaled = np.minimum(self._objectives(points) / self.scale, 1e9)
            objectives.append(scaled * (1 + excess[:, None]))
        return objectives


class OrderCrossover(Crossover):
    def __init__(self) -> None:
        super().__init__(n_parents=2, n_offsprings=2, prob=0.5)

    def _do(self, problem: Routing, parents: Floats, *_: Any, **options: Any) -> Floats:
        return giant.cross(problem.job.problem, parents, options["random_state"])


class NeighbourMutation(Mutation):
    def _do(self, problem: Routing, genomes: Floats, *_: Any, **options: Any) -> Floats:
        return giant.mutate(problem.job.problem, genomes, options["random_state"])


def evolve(job: Job, algorithm_from: Callable[..., Any]) -> None:
    """Run the pymoo algorithm that `algorithm_from` makes from a first population and operators."""
    start = job.first_tour()
    ends = Timer(job.problem).at_prices(start, [0.0, job.axis.last_price])
    routing = Routing(job, start, ends)
    routing.archive.add([Found(litres, seconds, price, start) for litres, seconds, price in ends])
    job.publish(routing.archive.plans)
    genomes = np.tile(giant.order_of(job.problem, start[start >= 0]), (POPULATION, 1))
    genomes[::2] = giant.mutate(job.problem, genomes[::2], job.random)
    genomes[:, -1] = np.linspace(0, 1, POPULATION)
    algorithm = algorithm_from(
        sampling=genomes, crossover=OrderCrossover(), mutation=NeighbourMutation()
    )
    algorithm.setup(routing, termination=NoTermination(), seed=int(job.random.integers(2**31)))
    most = (job.budget.iterations or np.inf) * job.request.workers
    while job.evaluations < most and not job.budget.over:
        algorithm.next()
