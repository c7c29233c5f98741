"""The removal operators: the twelve of Demir's thesis (3.3.1.3), and six on strings."""

import math

from solvers.alns.homes import change_depot
from solvers.alns.refit import change_vehicle
from solvers.alns.routes import head_of, refresh, take_out
from solvers.alns.state import NOWHERE, State
from solvers.alns.strings import exchange_tails, remove_strings, reverse_route, split_route
from solvers.chance import below, uniform
from solvers.jit import inline, kernel
from solvers.problem import Problem

REMOVALS = (
    "random",
    "worst distance",
    "worst time",
    "route",
    "Shaw",
    "proximity",
    "time",
    "demand",
    "history",
    "neighbourhood",
    "zone",
    "node neighbourhood",
    "string",
    "reversal and string",
    "tail exchange and string",
    "split and string",
    "vehicle change and string",
    "depot change and string",
)
(
    RANDOM,
    WORST_DISTANCE,
    WORST_TIME,
    ROUTE,
    SHAW,
    PROXIMITY,
    TIME,
    DEMAND,
    HISTORY,
    NEIGHBOURHOOD,
    ZONE,
    NODE_NEIGHBOURHOOD,
    STRING,
    REVERSAL,
    TAIL_EXCHANGE,
    SPLIT,
    VEHICLE_CHANGE,
    DEPOT_CHANGE,
) = range(len(REMOVALS))


@kernel
def remove(problem: Problem, state: State, operator: int) -> bool:
    """Move customers to the pending list. Say whether what is left is feasible.

    It need not be: where roads break the triangle inequality, a stop can be a short cut.
    """
    run = state.run
    seed = state.customers[below(run, run.seeds)].seed
    if operator >= STRING:
        if operator == TAIL_EXCHANGE:
            exchange_tails(problem, state, seed)
        elif operator == REVERSAL:
            reverse_route(state, seed)
        elif operator == SPLIT:
            split_route(problem, state, seed)
        elif operator == VEHICLE_CHANGE:
            change_vehicle(problem, state, seed)
        elif operator == DEPOT_CHANGE:
            change_depot(problem, state, seed)
        remove_strings(problem, state, seed)
    elif operator == ROUTE:
        route = below(run, run.routes)
        while run.used > 0 and state.routes[route].size == 0:
            route = below(run, run.routes)
        for _ in range(state.routes[route].size):
            take_out(state, state.nodes[head_of(state, route)].next)
    else:
        return _remove_ranked(problem, state, operator, seed)
    feasible = True
    for i in range(run.touched):
        feasible = feasible and refresh(problem, state, state.touched[i], False)
    return feasible


@inline
def detour(problem: Problem, state: State, customer: int) -> float:
    """The metres of the legs into and out of a customer."""
    node = state.nodes[customer]
    before = state.nodes[node.previous].stop
    return problem.inward[customer, before] + problem.metres[customer, node.to]


@inline
def _remove_ranked(problem: Problem, state: State, operator: int, seed: int) -> bool:
    """Take out, again and again, the customer whom the operator ranks highest."""
    run, nodes = state.run, state.nodes
    last, last_route = seed, nodes[seed].route
    for _ in range(run.fewest_removed + below(run, run.most_removed - run.fewest_removed + 1)):
        chosen, highest = NOWHERE, -math.inf
        for customer in problem.customers:
            if nodes[customer].route != NOWHERE:
                rank = _rank(problem, state, operator, customer, seed, last, last_route)
                if rank > highest:
                    chosen, highest = customer, rank
        run.work += 2 * len(problem.customers)
        if chosen == NOWHERE:
            break
        last, last_route = chosen, nodes[chosen].route
        take_out(state, chosen)
        if not refresh(problem, state, last_route, False):
            return False
    return True


@inline
def _rank(
    problem: Problem,
    state: State,
    operator: int,
    customer: int,
    seed: int,
    last: int,
    last_route: int,
) -> float:
    stop, other, node = problem.stops[customer], problem.stops[last], state.nodes[customer]
    if operator == RANDOM:
        return uniform(state.run)
    if operator == WORST_DISTANCE:
        return detour(problem, state, customer)
    if operator == WORST_TIME:
        return node.leave - stop.service - stop.ready
    if operator == HISTORY:
        return detour(problem, state, customer) - state.customers[customer].least_detour
    if operator == NEIGHBOURHOOD:
        route = state.routes[node.route]
        bypass = problem.metres[state.nodes[node.previous].stop, node.to]
        without = route.metres - detour(problem, state, customer) + bypass
        return route.metres / (route.size + 1) - without / route.size
    if operator == ZONE:
        return (stop.zone == other.zone) + uniform(state.run)
    if operator == NODE_NEIGHBOURHOOD:
        return -max(abs(stop.x - problem.stops[seed].x), abs(stop.y - problem.stops[seed].y))
    if customer == seed:
        return math.inf
    apart = problem.metres[last, customer] / problem.rules.longest
    opening = abs(stop.ready - other.ready) / problem.rules.latest
    demand = abs(stop.demand - other.demand) / problem.rules.heaviest
    if operator == SHAW:
        rivals = -1.0 if node.route == last_route else 1.0
        return -(0.5 * apart + 0.25 * opening + 0.15 * rivals + 0.25 * demand)
    return -(apart if operator == PROXIMITY else opening if operator == TIME else demand)
