"""The insertion operators: the five of Demir's thesis (3.3.1.4), and a quick sequential one."""

import math

from solvers.alns.routes import put_in
from solvers.alns.slots import BLINKING, CHEAPEST, ROOMIEST, RUNNER_UP, best_slot
from solvers.alns.state import NOWHERE, State
from solvers.chance import below, uniform
from solvers.jit import inline, kernel
from solvers.problem import Problem

INSERTIONS = ("greedy", "regret", "greedy with noise", "regret with noise", "zone", "sequential")
GREEDY, REGRET, NOISY_GREEDY, NOISY_REGRET, ZONE, SEQUENTIAL = range(len(INSERTIONS))

_NOISE = 0.1


@kernel
def insert(problem: Problem, state: State, operator: int, allowance: float) -> bool:
    """Insert the pending customers; those who fit nowhere stay pending.

    Give up, and say so, once the plan's value passes `allowance`, or once a customer
    is left out who need not be.
    """
    run, pending = state.run, state.pending
    noisy = operator in (NOISY_GREEDY, NOISY_REGRET)
    noise = _NOISE * problem.rules.longest if noisy else 0.0
    way = RUNNER_UP if operator in (REGRET, NOISY_REGRET) else CHEAPEST
    if operator >= ZONE:
        way = ROOMIEST if operator == ZONE else BLINKING
        _shuffle(problem, state)
    total, run.pending = run.pending, 0
    for i in range(total):
        cutoff = allowance - run.value if way == BLINKING else math.inf
        # The greedy and regret operators weigh all who are left; the others take the next.
        chosen, slot, most_urgent = i, NOWHERE, -math.inf
        for j in range(i, i + 1 if operator >= ZONE else total):
            after, cost, second = best_slot(problem, state, pending[j], way, noise, cutoff)
            urgency = second - cost if way == RUNNER_UP else -cost
            if after != NOWHERE and urgency > most_urgent:
                chosen, slot, most_urgent = j, after, urgency
        customer, pending[chosen] = pending[chosen], pending[i]
        if slot == NOWHERE:
            if run.absent == 0:
                return False
            pending[run.pending] = customer
            run.pending += 1
        elif not put_in(problem, state, customer, slot) or run.value > allowance:
            return False
    return True


@inline
def _shuffle(problem: Problem, state: State) -> None:
    """Order the pending customers at random, or by one of the traits that make them awkward."""
    run, pending, customers = state.run, state.pending, state.customers
    trait = below(run, 13)
    for i in range(run.pending):
        customer = pending[i]
        stop = problem.stops[customer]
        if trait < 4:
            key = uniform(run)
        elif trait < 8:
            key = -stop.demand
        elif trait < 11:
            key = customers[customer].remote * (1 if trait == 10 else -1)
        else:
            key = stop.due - stop.ready if trait == 11 else stop.ready
        customers[customer].key = key
        j = i
        while j > 0 and customers[pending[j - 1]].key > key:
            pending[j] = pending[j - 1]
            j -= 1
        pending[j] = customer
