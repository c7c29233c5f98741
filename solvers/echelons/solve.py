"""The one entry to the methods for two echelons."""

from collections.abc import Callable
from dataclasses import replace

from instances.echelons.model import Network
from instances.echelons.validation import validate
from instances.errors import InfeasibleError, InputError
from solvers.budget import Budget
from solvers.echelons.decomposition import Decomposition
from solvers.echelons.milp import Program, count_arcs
from solvers.echelons.plan import EchelonPlan, Options, Outcome

_MOST_ARCS = 60_000
_START_SHARE, _START_A_CUSTOMER = 0.2, 5000
"""The exact method starts from the heuristic's plan: so much of the time, or so many iterations."""
_PROOF = 1e-6


def solve(
    network: Network,
    method: str,
    budget: Budget,
    seed: int = 0,
    workers: int = 1,
    options: Options | None = None,
    on_best: Callable[[EchelonPlan], object] | None = None,
) -> Outcome:
    """The cheapest plan found. `on_best` gets each plan that is cheaper than all before it."""
    options, report = options or Options(), on_best or (lambda plan: None)
    exact, arcs = method == "exact", count_arcs(network)
    if exact and arcs > _MOST_ARCS:
        raise InputError(
            f"{network.name} is too large for the exact method: its program would have about "
            f"{arcs:,} arcs, and the limit is {_MOST_ARCS:,}. Use the default method."
        )
    validate(network)
    share = _head_start(network, budget) if exact else budget
    plan, bound = Decomposition(network, seed, workers, report).run(share), 0.0
    # The heuristic needs a road from a terminal to each point and back. The program does not.
    if (exact or (plan is None and arcs <= _MOST_ARCS)) and not budget.over:
        found, bound = Program(network, options if exact else Options()).solve(plan, budget)
        if found and (plan is None or found.cost < plan.cost * (1 - 1e-12)):
            report(plan := found)
    if plan is None:
        raise InfeasibleError(
            f"{network.name}: no plan was found that serves every customer. Allow more time, "
            "more calls or wider windows, or add a reloading point."
        )
    if not exact:
        return Outcome(plan)
    proven = not options.schemes and bound >= plan.cost * (1 - _PROOF)
    return Outcome(plan, proven, min(bound, plan.cost))


def _head_start(network: Network, budget: Budget) -> Budget:
    iterations = min(_START_A_CUSTOMER * len(network.customers), _START_SHARE * budget.size)
    seconds = _START_SHARE * budget.seconds
    return replace(budget, iterations=max(round(iterations), 1), seconds=seconds)
