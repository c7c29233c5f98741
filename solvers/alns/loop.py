"""The main loop: remove, insert, and accept by simulated annealing (Demir's Algorithm 2)."""

import math

from solvers.alns.insertion import insert
from solvers.alns.journal import keep, log_is_full, log_plan, undo, write_tour
from solvers.alns.kinds import has_stock
from solvers.alns.refit import refit
from solvers.alns.removal import REMOVALS, VEHICLE_CHANGE, remove
from solvers.alns.roulette import ACCEPTED, IMPROVED, NEW_BEST, REJECTED, adapt, reward, spin
from solvers.alns.state import LOG_PLANS, Memory, Staircase, State
from solvers.chance import uniform
from solvers.jit import entry, inline, kernel
from solvers.problem import Problem
from solvers.tour import SECONDS, lay, price_within, totals

OVERTIME_PRICE = 500 / 3600
"""What a second past the bound costs, when even top speed cannot keep within it."""

_REMOVALS = len(REMOVALS)
_ROUNDING = 1e-10


@entry
def iterate(
    problem: Problem, state: State, memory: Memory, known: Staircase, iterations: int, work: int
) -> None:
    """Do that many iterations, or fewer if they take more than `work` or fill the log."""
    _iterate(problem, state, memory, known, iterations, work)


@inline
def _iterate(
    problem: Problem, state: State, memory: Memory, known: Staircase, iterations: int, work: int
) -> None:
    # This stands apart from the entry, where each use of an array would count a reference.
    run = state.run
    removals, insertions = memory.operators[:_REMOVALS], memory.operators[_REMOVALS:]
    run.work = 0
    for _ in range(iterations):
        removal, insertion = spin(run, removals), spin(run, insertions)
        # Drawing the threshold first lets a hopeless insertion stop early.
        threshold = run.current - run.temperature * math.log(1 - uniform(run))
        allowance = threshold + (run.price - run.base_price) * run.most_seconds
        if run.absent > 0 or run.logging == LOG_PLANS:
            allowance = math.inf
        outcome = REJECTED
        if _rebuild(problem, state, removal, insertion, allowance):
            outcome = _judge(problem, state, memory, known, threshold)
        if outcome == REJECTED:
            undo(state, memory)
        else:
            keep(problem, state, memory)
        if outcome == NEW_BEST:
            note_best(state, memory)
        run.work += 20
        reward(run, removals[removal], outcome)
        reward(run, insertions[insertion], outcome)
        run.temperature *= run.cooling
        run.iterations += 1
        if run.iterations % run.segment == 0:
            adapt(run, removals)
            adapt(run, insertions)
        if run.work > work or log_is_full(state, memory):
            break
    run.length = write_tour(state, memory.tour, 0)


@inline
def _rebuild(
    problem: Problem, state: State, removal: int, insertion: int, allowance: float
) -> bool:
    """Remove and insert, and say whether that gave routes worth judging."""
    if not remove(problem, state, removal):
        return False
    run, mixed = state.run, state.run.types > 1
    # A route that keeps its vehicle refills it for nothing; one that gives it up may stay small.
    resized = mixed and removal != VEHICLE_CHANGE and uniform(run) < run.resizing_share
    if resized:
        refit(problem, state)
    run.resizing = resized or run.absent > 0
    if not insert(problem, state, insertion, allowance):
        return False
    for i in range(run.touched if problem.rules.stocked else 0):
        if not has_stock(state, state.routes[state.touched[i]].kind, 0.0):
            return False
    if mixed:
        refit(problem, state)
    return True


@inline
def note_best(state: State, memory: Memory) -> None:
    run = state.run
    run.best, run.best_absent = run.current, run.absent
    run.best_length = write_tour(state, memory.best, 0)


@kernel
def goal_value(problem: Problem, state: State, memory: Memory) -> tuple[float, float, float, float]:
    """The goal's value for the routes in hand, and the litres, seconds and price that give it."""
    run = state.run
    if not run.bounded:
        return run.value, run.litres, run.seconds, run.price
    count = lay(problem, state.legs, memory.tour[: write_tour(state, memory.tour, 0)])
    price = price_within(problem, state.legs, count, SECONDS, run.most_seconds, run.base_price)
    price = min(price, max(OVERTIME_PRICE, run.base_price))
    litres, seconds = totals(problem, state.legs, count, price)
    run.work += 16 * count
    value = litres + price * seconds - (price - run.base_price) * run.most_seconds
    return value, litres, seconds, price


@inline
def _judge(
    problem: Problem, state: State, memory: Memory, known: Staircase, threshold: float
) -> int:
    run = state.run
    # Under a bound this is the Lagrangian, which never exceeds the true value.
    value = run.value - (run.price - run.base_price) * run.most_seconds
    litres, seconds, price = run.litres, run.seconds, run.price
    if value <= threshold or run.absent > 0:
        value, litres, seconds, price = goal_value(problem, state, memory)
    if run.logging == LOG_PLANS and run.pending == 0:
        log_plan(state, memory, known, litres, seconds, price)
    if not (_serves_better(state, memory) if run.absent > 0 else value <= threshold):
        return REJECTED
    before, rounding = run.current, _ROUNDING * abs(value)
    run.current, run.multiplier = value, price
    if run.pending < run.best_absent or (run.pending == 0 and value < run.best - rounding):
        return NEW_BEST
    if abs(value - before) <= rounding and run.absent == 0:
        return REJECTED  # the same plan again earns its operators nothing
    return IMPROVED if value < before else ACCEPTED


@inline
def _serves_better(state: State, memory: Memory) -> bool:
    """Whether fewer customers are left out, or ones who have been left out less often."""
    run, balance = state.run, 0
    for i in range(run.absent):
        state.customers[memory.absent[i]].absences += 1
    for i in range(run.absent):
        balance += state.customers[memory.absent[i]].absences
    for i in range(run.pending):
        balance -= state.customers[state.pending[i]].absences
    return run.pending < run.absent or balance >= 0
