"""Changing the vehicle of a whole route: to the cheapest that will do, or at random."""

from solvers.alns.kinds import change_kind, is_spare, open_road_value
from solvers.alns.routes import head_of, price_route, refresh, take_out, touch
from solvers.alns.state import NOWHERE, State
from solvers.chance import below, uniform
from solvers.jit import inline, kernel
from solvers.problem import SLACK, Problem

_MOST_DISSOLVED = 4


@kernel
def refit(problem: Problem, state: State) -> None:
    """Give each changed route the cheapest kind that is spare and can carry it."""
    run = state.run
    for i in range(run.touched):
        route = state.touched[i]
        record = state.routes[route]
        chosen, least = record.kind, record.value * (1 - 1e-12)
        serving = 0.0 if run.by_distance else run.price * record.service
        home = state.kinds[record.kind].home
        for kind in range(home, home + run.types):
            vehicle = problem.fleet[kind]
            fits = record.load <= vehicle.payload + SLACK and record.metres <= vehicle.range
            if fits and record.size > 0 and kind != record.kind and is_spare(state, kind):
                if open_road_value(state, kind, record.metres, record.hauled) + serving >= least:
                    continue
                value = price_route(problem, state, route, kind, NOWHERE, NOWHERE)
                if value < least:
                    chosen, least = kind, value
        if chosen != record.kind:
            change_kind(state, record, chosen)
            refresh(problem, state, route, False)


@kernel
def change_vehicle(problem: Problem, state: State, seed: int) -> None:
    """Put the route of `seed` on another type, by a swap if none is spare.

    No single insertion would pay for a larger vehicle, nor a single removal free a smaller one.
    So a route that gains room takes the stops of its neighbours, and one that loses it sheds some.
    """
    run, route = state.run, state.nodes[seed].route
    if route == NOWHERE:
        return
    record = state.routes[route]
    old = state.kinds[record.kind].type
    new = (old + 1 + below(run, run.types - 1)) % run.types
    if state.kinds[new].allowed == 0:
        return
    if not is_spare(state, new):
        other = below(run, run.routes)
        while state.routes[other].size == 0 or state.kinds[state.routes[other].kind].type != new:
            other = (other + 1) % run.routes
        _move_to(problem, state, other, old)
    _move_to(problem, state, route, new)
    if problem.fleet[new].payload > problem.fleet[old].payload:
        _dissolve_neighbours(problem, state, seed, problem.fleet[new].payload - record.load)


@inline
def _move_to(problem: Problem, state: State, route: int, new_type: int) -> None:
    """Change a route's type, and take out a string of stops that leaves it within the payload."""
    record, nodes, head = state.routes[route], state.nodes, head_of(state, route)
    kind = state.kinds[record.kind].home + new_type
    touch(state, route)
    change_kind(state, record, kind)
    node, load = nodes[head].next, record.load
    for _ in range(below(state.run, record.size)):
        node = nodes[node].next
    while load > problem.fleet[kind].payload + SLACK and nodes[head].next != head:
        following = nodes[node].next
        if node != head:
            load -= problem.stops[node].demand
            take_out(state, node)
        node = following


@inline
def _dissolve_neighbours(problem: Problem, state: State, seed: int, room: float) -> None:
    """Empty the routes nearest to `seed`, until their loads would about fill `room`."""
    nodes, left = state.nodes, _MOST_DISSOLVED
    for customer in problem.near[seed]:
        route = nodes[customer].route
        if route == NOWHERE or state.routes[route].touched:
            continue
        if left == 0 or room < state.routes[route].load * uniform(state.run):
            break
        room, left = room - state.routes[route].load, left - 1
        for _ in range(state.routes[route].size):
            take_out(state, nodes[head_of(state, route)].next)
