"""The best plan by the mixed-integer program, with its bound."""

from instances.errors import InputError
from moo.job import Job, Proof
from moo.methods.alns import Incumbent
from solvers.budget import Budget
from solvers.milp.program import Program

_PROVEN_GAP = 1e-6
_MOST_ARCS = 30_000


def search(job: Job) -> None:
    require_few_arcs(job)
    best = head_started(job)
    tour, bound = Program(job.problem, job.goal).solve(best.tour, best.value, job.budget)
    best.offer(tour)
    job.proof = proof(best, bound)


def require_few_arcs(job: Job) -> None:
    rules, customers = job.problem.rules, len(job.problem.customers)
    if (arcs := rules.driven * max(rules.paths, 1) * customers**2) > _MOST_ARCS:
        raise InputError(
            f"{job.instance.name}: its program would have {arcs:,} arcs, one for each pair of "
            f"customers, depot, vehicle type and path, and the limit is {_MOST_ARCS:,}. "
            "Use the default method."
        )


def proof(best: Incumbent, bound: float) -> Proof:
    return Proof(bound >= best.value * (1 - _PROVEN_GAP) - 1e-9, bound)


def head_started(job: Job) -> Incumbent:
    best = Incumbent(job, job.first_tour())
    best.offer(job.searches[0].anneal(best.tour, job.goal, head_start(job)))
    return best


def head_start(job: Job) -> Budget:
    """A short search first: a good plan prunes the proof, and stands if that is cut short."""
    budget = job.budget.rest().between(0, 0.25)
    most = 40 * len(job.problem.customers) ** 2
    iterations = most if budget.iterations is None else min(budget.iterations, most)
    return Budget(iterations, budget.seconds, cancel=budget.cancel)
