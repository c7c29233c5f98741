"""Changing routes, and pricing them exactly."""

import math

from solvers.alns.kinds import book, change_kind, cheapest_spare, is_spare, kind_for, lone_kind
from solvers.alns.state import NEW_ROUTE, NOWHERE, State
from solvers.driving import drive, metre_charge
from solvers.fuel import price_at, value_per_metre
from solvers.jit import Record, Records, inline, kernel, unsigned
from solvers.problem import SLACK, Problem
from solvers.speed import driving_seconds, lay_arrival, lay_departure


@inline
def head_of(state: State, route: int) -> int:
    return len(state.routes) + route


@inline
def link(nodes: Records, before: int, after: int) -> None:
    nodes[before].next, nodes[after].previous = after, before


@inline
def touch(state: State, route: int) -> None:
    if not state.routes[route].touched:
        state.routes[route].touched = 1
        state.touched[state.run.touched] = route
        state.run.touched += 1


@inline
def take_out(state: State, customer: int) -> None:
    """Move `customer` to the pending list. Its route needs a `refresh` afterwards."""
    node = state.nodes[customer]
    touch(state, node.route)
    link(state.nodes, node.previous, node.next)
    node.route = NOWHERE
    state.pending[state.run.pending] = customer
    state.run.pending += 1


@kernel
def open_route(problem: Problem, state: State, kind: int) -> int:
    """An empty route of that kind."""
    run, route = state.run, 0
    while route < run.routes and state.routes[route].size > 0:
        route += 1
    run.routes = max(run.routes, route + 1)
    touch(state, route)
    head, vehicle = head_of(state, route), problem.fleet[kind]
    link(state.nodes, head, head)
    state.nodes[head].stop, state.nodes[head].route = vehicle.depot, route
    state.routes[route].kind = kind
    return route


@inline
def put_in(problem: Problem, state: State, customer: int, after: int) -> bool:
    """Insert `customer` after a node, or in a `NEW_ROUTE`. Say whether the route is feasible."""
    nodes, demand = state.nodes, problem.stops[customer].demand
    priced = state.run.laid_after == after and state.run.laid_customer == customer
    if after == NEW_ROUTE:
        after = head_of(state, open_route(problem, state, lone_kind(state, customer, demand)[0]))
    else:
        record = state.routes[nodes[after].route]
        change_kind(state, record, kind_for(problem, state, record, demand)[0])
    route = nodes[customer].route = nodes[after].route
    touch(state, route)
    link(nodes, customer, nodes[after].next)
    link(nodes, after, customer)
    return refresh(problem, state, route, priced)


@kernel
def price_route(
    problem: Problem, state: State, route: int, kind: int, after: int, customer: int
) -> float:
    """The route's value on a kind, with `customer` after the node `after` unless it is `NOWHERE`.

    It is infinite if the route is late. The schedule stays in `state.legs`.
    """
    run, nodes, legs = state.run, state.nodes, state.legs
    lay_departure(problem, legs[0], kind)
    head = node = head_of(state, route)
    last, on_time, metres, waiting = 0, True, 0.0, True
    while True:
        if node == after and waiting:
            stop, waiting = customer, False
        else:
            node = nodes[unsigned(node)].next
            stop = nodes[unsigned(node)].stop
        last += 1
        on_time &= lay_arrival(problem, legs[last - 1], legs[last], stop)
        metres += legs[last].metres
        if stop == nodes[head].stop:
            break
    run.work += 4 * last
    run.laid_after, run.laid_customer, legs[0].onward = after, customer, last
    run.laid_litres = run.laid_seconds = 0.0 if on_time else math.inf
    limited = problem.rules.shift < math.inf or not problem.rules.plain
    if on_time and last > 1 and (limited or not run.by_distance):
        vehicle, cruise = problem.fleet[kind], state.kinds[kind].cruise
        litres, seconds = drive(problem, vehicle, legs, 0, last, cruise, run.price)
        run.laid_litres, run.laid_seconds = litres, seconds
    if run.laid_litres == math.inf:
        return math.inf
    return metres if run.by_distance else run.laid_litres + run.price * run.laid_seconds


@inline
def refresh(problem: Problem, state: State, route: int, priced: bool) -> bool:
    """Bring a changed route's figures up to date, unless it is infeasible. Say which.

    With `priced`, `state.legs` holds its schedule already. A route that has outgrown its vehicle
    gets a larger one, if one is spare.
    """
    run, legs, record = state.run, state.legs, state.routes[route]
    if not priced:
        price_route(problem, state, route, record.kind, NOWHERE, NOWHERE)
    run.laid_after, last = NOWHERE, legs[0].onward
    if run.laid_litres == math.inf:
        return False
    metres = hauled = driving = service = load = 0.0
    for k in range(1, last + 1):
        metres, load = metres + legs[k].metres, load + legs[k].demand
        driving, service = driving + legs[k].least, service + legs[k].service
        hauled += legs[k].demand * metres
    opened = (last > 1) - (record.size > 0)
    overloaded = load > problem.fleet[record.kind].payload + SLACK
    if overloaded or (opened > 0 and not is_spare(state, record.kind)):
        kind = cheapest_spare(problem, state, record.kind, load, metres, hauled)[0]
        if (
            kind == NOWHERE
            or price_route(problem, state, route, kind, NOWHERE, NOWHERE) == math.inf
        ):
            return False
        change_kind(state, record, kind)
    vehicle, node = problem.fleet[record.kind], state.nodes[head_of(state, route)]
    cruise, charge = state.kinds[record.kind].cruise, metre_charge(vehicle, run.price)
    value = metres if run.by_distance else run.laid_litres + run.price * run.laid_seconds
    run.litres += run.laid_litres - record.litres
    run.seconds += run.laid_seconds - record.seconds
    run.value += value - record.value
    run.used += opened
    book(state, record.kind, opened, load - record.load)
    record.litres, record.seconds, record.value = run.laid_litres, run.laid_seconds, value
    record.size, record.metres, record.busy = last - 1, metres, driving + service
    record.load, record.room = load, vehicle.payload - load
    record.most_room = problem.rules.payload - load
    record.hauled, record.service = hauled, service
    latest, mass, pace, price, rate = math.inf, vehicle.curb, -1.0, 0.0, 1.0
    for k in range(last, 0, -1):
        leg, node = legs[k], state.nodes[unsigned(node.previous)]
        latest, metres = min(latest - leg.service, leg.due), metres - leg.metres
        node.route, node.to, node.travelled, node.latest = route, leg.stop, metres, latest
        node.leave = legs[k - 1].earliest + legs[k - 1].service
        latest -= leg.least
        if run.by_distance:
            node.price, node.rate, node.value = 0.0, 1.0, leg.metres
            continue
        if leg.pace != pace:
            pace = leg.pace
            price, rate = _margins(problem.rules, vehicle, pace, cruise, run.price)
        mass += leg.demand
        node.price, node.rate = price, rate + charge + vehicle.weight * mass
        node.value = node.rate * leg.metres + leg.surplus
        if problem.rules.capped:
            own = driving_seconds(leg, vehicle, problem.rules.fastest) / leg.metres
            node.value += (value_per_metre(vehicle, own, price) - rate) * leg.metres
    return True


@inline
def _margins(
    rules: Record, vehicle: Record, pace: float, cruise: float, open_price: float
) -> tuple[float, float]:
    """What one more second, and one more metre, cost on a leg with that pace.

    These are the schedule's dual prices, so a detour costs at least what they say.
    """
    driven = max(min(pace, vehicle.thrifty), rules.fastest)
    price = open_price
    if pace != cruise:
        price = 0.0 if pace >= vehicle.thrifty else price_at(vehicle, driven)
    return price, value_per_metre(vehicle, driven, price)
