"""Starting points: Clarke and Wright's savings, and any given tour."""

import numpy as np

from solvers import sites
from solvers.alns.journal import keep, write_tour
from solvers.alns.kinds import has_stock, reset_kinds
from solvers.alns.loop import goal_value, note_best
from solvers.alns.refit import refit
from solvers.alns.routes import head_of, link, open_route, refresh, take_out
from solvers.alns.state import NOWHERE, Memory, State
from solvers.axis import TIME_FIRST
from solvers.budget import Budget
from solvers.curve import Goal, Timer
from solvers.jit import Floats, Integers, Records, entry, inline, wide
from solvers.pool import Routes
from solvers.problem import SLACK, Problem
from solvers.siting import first_sites
from solvers.tour import Route, Tour, join, lay, scratch, totals


def savings(
    problem: Problem,
    price: float = 0.0,
    opened: sites.Opened | None = None,
    scatter: np.random.Generator | None = None,
) -> Tour:
    """Feasible routes from the sites `opened`, though maybe not for everyone if vehicles are few.

    Each payload and range in the fleet gives a plan. This is the one that serves most, at the
    least value. With `scatter`, customers go to any depot and not to the nearest.
    """
    timer, goal = Timer(problem), Goal(price)
    opened = first_sites(problem, goal, Budget()) if opened is None else opened
    limits = sites.vehicle_types(problem)[["payload", "range"]]
    shared, tours = _shared(problem, opened, scatter), []
    for vehicle_type in np.unique(limits, return_index=True)[1].tolist():
        spare, routes = sites.vehicle_types(problem)["count"].copy(), list[Route]()
        for home, customers in shared.items():
            merged = _merged(timer, home + vehicle_type, customers)
            routes += _staffed(timer, merged, home, goal, spare)
        tours.append(np.append(sites.openings(problem, opened), join(routes)))
    return min(tours, key=lambda t: (-np.count_nonzero(t >= 0), timer.route_values(t, goal).sum()))


def values_by_type(timer: Timer, routes: Routes, home: int, goal: Goal) -> Floats:
    """What each route would add to `goal` on each type at a depot; infinity if it cannot."""
    problem, flat, firsts = timer.problem, routes.flat.copy(), routes.starts[:-1]
    payloads = sites.vehicle_types(problem)["payload"]
    values = np.empty((len(firsts), len(payloads)))
    for vehicle_type in range(len(payloads)):
        flat[firsts] = -1 - home - vehicle_type
        values[:, vehicle_type] = timer.route_values(flat, goal)
    return np.where(routes.loads(problem)[:, None] <= payloads + SLACK, values, np.inf)


def _shared(
    problem: Problem, opened: sites.Opened, scatter: np.random.Generator | None
) -> dict[int, Integers]:
    """The customers of each open home row: the nearest with room, heaviest customers first."""
    customers, held = sites.to_serve(problem, opened), np.flatnonzero(opened)
    trips = sites.round_trips(problem)[held][:, customers]
    trips = scatter.random(trips.shape) if scatter else trips
    chosen, demands = trips.argmin(axis=0), problem.stops["demand"][customers]
    if problem.rules.stocked:
        stock = sites.homes(problem)["stock"][held]
        for i in np.argsort(-demands, kind="stable").tolist():
            roomy = np.flatnonzero(stock >= demands[i])
            chosen[i] = roomy[trips[roomy, i].argmin()] if len(roomy) else NOWHERE
            stock[chosen[i]] -= demands[i] * bool(len(roomy))
    return {int(problem.rules.types * held[i]): customers[chosen == i] for i in range(len(held))}


def _staffed(
    timer: Timer, routes: list[list[int]], home: int, goal: Goal, spare: Integers
) -> list[Route]:
    """Give each route in turn the cheapest vehicle that is `spare`. Some may get none."""
    values = values_by_type(timer, Routes.of(join((0, stops) for stops in routes)), home, goal)
    staffed = []
    for stops, row in zip(routes, values, strict=True):
        row[spare == 0] = np.inf
        if row[vehicle_type := int(row.argmin())] < np.inf:
            spare[vehicle_type] -= 1
            staffed.append((home + vehicle_type, stops))
    return staffed


def _merged(timer: Timer, kind: int, customers: Integers) -> list[list[int]]:
    """Routes that savings fills as far as that kind allows, those with most stops first."""
    problem = timer.problem
    alone = timer.route_values(lone_routes(problem, kind), Goal(TIME_FIRST))
    served = np.zeros(len(problem.stops), np.bool_)
    served[np.intersect1d(customers, problem.customers[np.isfinite(alone)])] = True
    tails, heads = np.repeat(customers, problem.near.shape[1]), problem.near[customers].ravel()
    usable = served[tails] & served[heads] & (tails != heads)
    tails, heads = tails[usable], heads[usable]
    metres, depot = problem.metres, problem.fleet[kind].depot
    saved = metres[tails, depot] + metres[depot, heads] - metres[tails, heads]
    order = np.argsort(-saved, kind="stable")[: np.count_nonzero(saved >= 0)]
    onward, far_end = np.full(len(metres), NOWHERE), np.arange(len(metres))
    loads, trial = problem.stops["demand"].copy(), np.zeros(len(metres) + 1, np.int32)
    tails, heads = tails[order], heads[order]
    _merge(problem, scratch(problem), kind, tails, heads, onward, far_end, loads, trial)
    served[onward[onward != NOWHERE]] = False
    routes = [[first] for first in np.flatnonzero(served).tolist()]
    for stops in routes:
        while onward[stops[-1]] != NOWHERE:
            stops.append(onward[stops[-1]])
    return sorted(routes, key=len, reverse=True)


def lone_routes(problem: Problem, kind: int = 0) -> Tour:
    """A route for each customer."""
    routes = np.full(2 * len(problem.customers), -1 - kind, np.int32)
    routes[1::2] = problem.customers
    return routes


@entry
def _merge(
    problem: Problem,
    legs: Records,
    kind: int,
    tails: Integers,
    heads: Integers,
    onward: Integers,
    far_end: Integers,
    loads: Records,
    trial: Tour,
) -> None:
    """Join each route that ends at a tail to the one that starts at its head, where feasible.

    A stop at either end of a route knows the `far_end` and the load; a stop within has none.
    """
    trial[0], payload = -1 - kind, problem.fleet[kind].payload
    for i in range(len(tails)):
        tail, head = tails[i], heads[i]
        first, last = far_end[tail], far_end[head]
        if onward[tail] != NOWHERE or last == NOWHERE or first == head or onward[last] != NOWHERE:
            continue
        load = loads[tail] + loads[head]
        if load > payload + SLACK / 2:
            continue
        onward[tail], stop, end = head, first, 1
        while stop != NOWHERE:
            trial[end], stop, end = stop, onward[stop], end + 1
        if totals(problem, legs, lay(problem, legs, trial[:end]), 0.0)[0] == np.inf:
            onward[tail] = NOWHERE
            continue
        far_end[tail] = far_end[head] = NOWHERE
        far_end[first], far_end[last], loads[first], loads[last] = last, first, load, load


@entry
def load(problem: Problem, state: State, memory: Memory, tour: Tour, as_best: bool) -> None:
    """Make the routes of `tour` the current plan, with the goal and depots that `state` holds."""
    _load(problem, state, memory, tour, as_best)


@inline
def _load(problem: Problem, state: State, memory: Memory, tour: Tour, as_best: bool) -> None:
    run, nodes = state.run, state.nodes
    for index in range(run.routes):
        for record in (state.routes[index], memory.routes[index]):
            record.size = record.touched = 0
            record.litres = record.seconds = record.value = record.load = 0.0
    run.routes = run.used = run.touched = run.pending = route = last = 0
    run.litres = run.seconds = run.value = 0.0
    reset_kinds(problem, state)
    for i in range(run.openings):
        opening = -1 - state.kinds[i].opening
        run.seconds += problem.fleet[opening].fee
        run.value += state.kinds[opening].toll
    for customer in problem.customers:
        nodes[customer].route = NOWHERE
    for i in range(len(tour)):
        if tour[i] < 0:
            route = open_route(problem, state, -1 - tour[i])
            last = head_of(state, route)
        else:
            link(nodes, last, wide(tour[i]))
            last = wide(tour[i])
            nodes[last].route = route
        if i + 1 == len(tour) or tour[i + 1] < 0:
            link(nodes, last, head_of(state, route))
            while not (
                refresh(problem, state, route, False)
                and has_stock(state, state.routes[route].kind, 0.0)
            ):
                while nodes[head_of(state, route)].next != head_of(state, route):
                    take_out(state, nodes[head_of(state, route)].next)
    if not run.bounded:
        refit(problem, state)
    run.pending = 0
    for customer in problem.customers:
        if nodes[customer].route == NOWHERE and not state.customers[customer].guest:
            state.pending[run.pending] = customer
            run.pending += 1
    run.current, _, _, run.multiplier = goal_value(problem, state, memory)
    keep(problem, state, memory)
    if as_best or run.absent < run.best_absent:
        note_best(state, memory)
    run.length = write_tour(state, memory.tour, 0)
