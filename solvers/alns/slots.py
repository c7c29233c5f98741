"""Where a customer can go, and at what cost.

Each leg is screened in constant time, for feasibility and for a lower bound on the cost.
Only legs whose bound could still win are priced exactly. Where a route would need a larger
vehicle, the bound is an estimate. The lists here are filled without branching, by writing every
item and counting only the wanted ones: mispredicted branches would take a quarter of the
search's time.
"""

import math

from solvers.alns.kinds import has_stock, kind_for, lone_kind
from solvers.alns.routes import head_of, price_route
from solvers.alns.state import NEW_ROUTE, NOWHERE, State
from solvers.chance import uniform
from solvers.jit import inline, unsigned
from solvers.problem import SLACK, Problem, least_seconds

CHEAPEST, BLINKING, RUNNER_UP, ROOMIEST = range(4)
"""Ways to choose: the cheapest slot; the same, overlooking a few; the same, with the second
cheapest too; the slot that leaves the most time to spare."""

_FEW_ROUTES = 40
_NEAR_ENOUGH = 24


@inline
def best_slot(
    problem: Problem, state: State, customer: int, way: int, noise: float, cutoff: float
) -> tuple[int, float, float]:
    """The node to put `customer` after, its cost, and the runner-up's. None reaches `cutoff`.

    A slot's cost is blurred by up to `noise` metres either way.
    """
    run, slots = state.run, state.slots
    chosen, best, second = NOWHERE, cutoff, cutoff
    demand = problem.stops[customer].demand
    alone = lone_kind(state, customer, demand)[1]
    if alone < cutoff:
        chosen, best = NEW_ROUTE, alone
    count = _screen(problem, state, customer, best if way == BLINKING else cutoff)
    if noise > 0 or way == ROOMIEST:
        for slot in slots[:count]:
            slot.noise = noise * state.nodes[slot.after].rate * (2 * uniform(run) - 1)
            slot.bound = -slot.spare - 1 if way == ROOMIEST else slot.bound + slot.noise
    while count > 0:
        lowest, bound = 0, math.inf
        for i in range(count):
            lowest, bound = i if slots[i].bound < bound else lowest, min(bound, slots[i].bound)
        if bound >= (second if way == RUNNER_UP else best):
            break
        if way != BLINKING or uniform(run) >= run.blink:
            after = slots[lowest].after
            route = state.nodes[after].route
            record = state.routes[route]
            kind = kind_for(problem, state, record, demand)[0]
            cost = price_route(problem, state, route, kind, after, customer) - record.value
            cost += slots[lowest].noise if noise > 0 else 0.0
            cost = bound if way == ROOMIEST and cost < math.inf else cost
            if cost < best:
                chosen, best, second = after, cost, best
            else:
                second = min(second, cost)
        count -= 1
        slots[lowest] = slots[count]
    return chosen, best, second


@inline
def _screen(problem: Problem, state: State, customer: int, cutoff: float) -> int:
    """List in `state.slots` the feasible legs whose bound is under `cutoff`, and count them."""
    nodes, stop = state.nodes, problem.stops[customer]
    ready, due, service = stop.ready, stop.due, stop.service
    inward, outward, count = problem.inward[customer], problem.metres[customer], 0
    for index in state.roomy[: _routes_with_room(problem, state, customer)]:
        route = state.routes[index]
        if problem.rules.stocked and not has_stock(state, route.kind, stop.demand):
            continue
        surcharge = 0.0
        if state.run.resizing:
            surcharge = kind_for(problem, state, route, stop.demand)[1]
            if surcharge >= cutoff and surcharge > 0:
                continue
        haul, dearest = state.kinds[route.kind].haul * stop.demand, cutoff - surcharge
        state.run.work += route.size
        following = head_of(state, index)
        for _ in range(route.size + 1):
            slot, node = state.slots[count], nodes[unsigned(following)]
            slot.after, following = following, node.next
            there, back = inward[unsigned(node.stop)], outward[unsigned(node.to)]
            start = max(node.leave + least_seconds(problem, node.stop, customer, there), ready)
            onward = service + least_seconds(problem, customer, node.to, back)
            spare = min(due, node.latest - onward) - start
            bound = node.rate * (there + back) - node.value
            bound += node.price * service + haul * (node.travelled + there)
            slot.bound, slot.spare = bound + surcharge, spare
            count += (spare >= -SLACK / 2) & (bound < dearest)
    return count


@inline
def _routes_with_room(problem: Problem, state: State, customer: int) -> int:
    """List in `state.roomy` the routes that are worth a look, and count them."""
    run, roomy, stop = state.run, state.roomy, problem.stops[customer]
    demand, busiest = stop.demand - SLACK, problem.rules.shift + SLACK - 0.5 * stop.service
    count, resizing = 0, run.resizing != 0
    if run.routes <= _FEW_ROUTES or run.absent > 0:
        for index in range(run.routes):
            route, roomy[count] = state.routes[index], index
            room = route.most_room if resizing else route.room
            count += (route.size > 0) & (room >= demand) & (route.busy <= busiest)
        run.work += run.routes
        return count
    # Among many routes, only those just changed and those of neighbours can matter.
    run.visit += 1
    near = problem.near[customer, :_NEAR_ENOUGH]
    for i in range(run.touched + len(near)):
        index = state.touched[i] if i < run.touched else state.nodes[near[i - run.touched]].route
        route, roomy[count] = state.routes[max(index, 0)], max(index, 0)
        fresh, route.visited = route.visited != run.visit, run.visit
        room = route.most_room if resizing else route.room
        count += fresh & (route.size > 0) & (room >= demand) & (route.busy <= busiest)
    run.work += len(near)
    return count
