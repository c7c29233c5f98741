"""The one entry to the methods for two echelons."""

from collections.abc import Callable
from dataclasses import replace

from instances.echelons.model import Network
from instances.echelons.validation import validate
from instances.errors import InfeasibleError, InputError
from instances.wording import quoted
from solvers.budget import Budget
from solvers.echelons.decomposition import Decomposition
from solvers.echelons.milp import Program, count_arcs
from solvers.echelons.plan import METHODS, EchelonPlan, Options, Outcome
from solvers.echelons.schemes import require_sound

_MOST_ARCS = 60_000
_START_SHARE, _START_A_CUSTOMER = 0.2, 10_000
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
    if method not in METHODS:
        raise InputError(f"There is no method {quoted(method)}. Choose from {', '.join(METHODS)}.")
    require_sound(options)
    if method == "exact" and count_arcs(network) > _MOST_ARCS:
        raise InputError(
            f"{network.name} is too large for the exact method: its program would have about "
            f"{count_arcs(network):,} arcs, and the limit is {_MOST_ARCS:,}. Use the default method."
        )
    validate(network)
    heuristic = Decomposition(network, seed, workers, report)
    if method != "exact":
        return Outcome(_found(network, heuristic.run(budget)))
    iterations = min(_START_A_CUSTOMER * len(network.customers), budget.size * _START_SHARE)
    first = heuristic.run(replace(budget, iterations=max(round(iterations), 1)))
    plan, bound = (None, 0.0) if budget.over else Program(network, options).solve(first, budget)
    if plan and (first is None or plan.cost < first.cost * (1 - 1e-12)):
        report(plan)
    else:
        plan = _found(network, first)
    proven = not options.schemes and bound >= plan.cost * (1 - _PROOF)
    return Outcome(plan, proven, min(bound, plan.cost))


def _found(network: Network, plan: EchelonPlan | None) -> EchelonPlan:
    if plan is None:
        raise InfeasibleError(
            f"{network.name}: no plan was found that serves every customer. Allow more time, "
            "more calls or wider windows, or add a reloading point."
        )
    return plan
