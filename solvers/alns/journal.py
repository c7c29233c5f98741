"""Keeping or undoing an iteration, and writing down what it found."""

import numpy as np

from solvers.alns.kinds import book
from solvers.alns.removal import HISTORY, detour
from solvers.alns.routes import head_of
from solvers.alns.state import LOG_ROUTES, Memory, Staircase, State
from solvers.jit import Records, inline, kernel
from solvers.problem import Problem
from solvers.tour import Tour

_TIE = 1 - 1e-9


@kernel
def keep(problem: Problem, state: State, memory: Memory) -> None:
    """Make the routes in hand the current plan."""
    run = state.run
    for i in range(run.touched):
        route = state.touched[i]
        state.routes[route].touched = 0
        if abs(state.routes[route].value - memory.routes[route].value) > 1e-9:
            if run.logging == LOG_ROUTES and run.pending == 0 and state.routes[route].size > 0:
                end = _write_route(state, route, memory.log, _log_end(state, memory))
                _close_entry(state, memory, end, run.litres, run.seconds, run.price)
            if memory.operators[HISTORY].weight > 0:
                _note_detours(problem, state, route)
        _copy_route(state.nodes, state.routes, memory.nodes, memory.routes, route)
    for i in range(run.pending):
        memory.absent[i] = state.pending[i]
        memory.nodes[memory.absent[i]] = state.nodes[memory.absent[i]]
    run.absent, run.touched = run.pending, 0


@inline
def undo(state: State, memory: Memory) -> None:
    """Put the current plan back in hand."""
    run = state.run
    for i in range(run.touched):
        now, before = state.routes[state.touched[i]], memory.routes[state.touched[i]]
        run.litres += before.litres - now.litres
        run.seconds += before.seconds - now.seconds
        run.value += before.value - now.value
        run.used += (before.size > 0) - (now.size > 0)
        book(state, now.kind, -min(now.size, 1), -now.load)
        book(state, before.kind, min(before.size, 1), before.load)
        _copy_route(memory.nodes, memory.routes, state.nodes, state.routes, state.touched[i])
    for i in range(run.absent):
        state.pending[i] = memory.absent[i]
        state.nodes[memory.absent[i]] = memory.nodes[memory.absent[i]]
    run.pending, run.touched = run.absent, 0


@kernel
def write_tour(state: State, tour: Tour, end: int) -> int:
    """Write the routes in hand into `tour` from `end` on, and return the new end."""
    for i in range(state.run.openings):
        tour[end] = np.int32(state.kinds[i].opening)
        end += 1
    for route in range(state.run.routes):
        if state.routes[route].size > 0:
            end = _write_route(state, route, tour, end)
    return end


@inline
def log_plan(
    state: State, memory: Memory, known: Staircase, litres: float, seconds: float, price: float
) -> None:
    """Log the routes in hand, unless a known point is as good."""
    low, high = 0, len(known.litres)
    while low < high:
        middle = (low + high) // 2
        if known.litres[middle] * _TIE <= litres:
            low = middle + 1
        else:
            high = middle
    if low == 0 or seconds < known.seconds[low - 1] * _TIE:
        end = write_tour(state, memory.log, _log_end(state, memory))
        _close_entry(state, memory, end, litres, seconds, price)


@inline
def log_is_full(state: State, memory: Memory) -> bool:
    return _log_end(state, memory) + len(memory.tour) > len(memory.log)


@inline
def _log_end(state: State, memory: Memory) -> int:
    return memory.entries[state.run.logged - 1].end if state.run.logged else 0


@inline
def _close_entry(
    state: State, memory: Memory, end: int, litres: float, seconds: float, price: float
) -> None:
    entry = memory.entries[state.run.logged]
    entry.end, entry.litres, entry.seconds, entry.price = end, litres, seconds, price
    entry.value = state.run.current
    state.run.logged += 1


@inline
def _write_route(state: State, route: int, tour: Tour, end: int) -> int:
    tour[end] = np.int32(-1 - state.routes[route].kind)
    node = head_of(state, route)
    for i in range(state.routes[route].size):
        node = tour[end + 1 + i] = state.nodes[node].next
    return end + 1 + state.routes[route].size


@inline
def _copy_route(
    nodes: Records, routes: Records, to_nodes: Records, to_routes: Records, route: int
) -> None:
    to_routes[route] = routes[route]
    node = len(routes) + route
    for _ in range(routes[route].size + 1):
        to_nodes[node] = nodes[node]
        node = nodes[node].next


@inline
def _note_detours(problem: Problem, state: State, route: int) -> None:
    node = head_of(state, route)
    for _ in range(state.routes[route].size):
        node = state.nodes[node].next
        customer = state.customers[node]
        customer.least_detour = min(customer.least_detour, detour(problem, state, node))
