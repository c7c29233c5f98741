"""Moving a whole route to another open depot."""

import math

from solvers.alns.kinds import change_kind, has_stock
from solvers.alns.routes import head_of, link, touch
from solvers.alns.state import NOWHERE, State
from solvers.chance import below, uniform
from solvers.jit import inline, kernel
from solvers.problem import Problem

_DRAWS = 3
_KEPT_ORDER = 0.3
"""The chance that a route keeps its first stop, which its windows may call for."""


@inline
def change_depot(problem: Problem, state: State, seed: int) -> None:
    """Give the route of `seed` a depot near it. One that is full gives a route in return."""
    run, route = state.run, state.nodes[seed].route
    if route == NOWHERE:
        return
    old = new = state.kinds[state.routes[route].kind].home
    nearest = math.inf
    for _ in range(min(run.homes - 1, _DRAWS)):
        home = state.kinds[below(run, run.homes)].open_home
        if home != old and problem.inward[seed, problem.fleet[home].depot] < nearest:
            new, nearest = home, problem.inward[seed, problem.fleet[home].depot]
    if new != old and not has_stock(state, new, state.routes[route].load):
        start = below(run, run.routes)
        for i in range(run.routes):
            other = state.routes[(start + i) % run.routes]
            if other.size > 0 and state.kinds[other.kind].home == new:
                _move(problem, state, (start + i) % run.routes, old)
                break
    _move(problem, state, route, new)


@kernel
def _move(problem: Problem, state: State, route: int, home: int) -> None:
    """Close the ring of the route's stops, and open it again where the new depot is nearest."""
    nodes, record, head = state.nodes, state.routes[route], head_of(state, route)
    touch(state, route)
    change_kind(state, record, home + state.kinds[record.kind].type)
    depot = nodes[head].stop = problem.fleet[home].depot
    if uniform(state.run) < _KEPT_ORDER:
        return
    node = last = nodes[head].previous
    link(nodes, node, nodes[head].next)
    least = math.inf
    for _ in range(record.size):
        following = nodes[node].next
        detour = problem.metres[node, depot] + problem.metres[depot, following]
        if detour - problem.metres[node, following] < least:
            last, least = node, detour - problem.metres[node, following]
        node = following
    link(nodes, head, nodes[last].next)
    link(nodes, last, head)
