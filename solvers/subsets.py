"""The kernels of the enumeration: bounds for every subset of the customers, and walks of orders.

A subset is a bit for each of `Problem.customers`, and an order is four bits for each stop.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.driving import cheapest_path, drive, metre_charge
from solvers.fuel import cruising_pace, value_per_metre
from solvers.jit import Floats, Integers, Records, entry, inline, kernel, layout
from solvers.problem import SLACK, Problem
from solvers.speed import lay_arrival, lay_departure

STEP = layout("left next order", "value litres metres")
ROUTE = layout("kind subset order", "value")


class Tables(NamedTuple):
    """What one kind of vehicle's routes are bounded and walked with."""

    kind: int
    price: float
    by_distance: bool
    toll: float
    """The value of the vehicle's fee."""
    loads: Floats
    serving: Floats
    """The value of each subset's service time."""
    onward: Floats
    """For a subset and a customer: a bound on driving from there through it to the depot."""
    steps: Records
    legs: Records
    halt: NDArray[np.bool_]


@inline
def _rate(problem: Problem, tables: Tables, price: float, load: float) -> float:
    """The least value of a metre."""
    vehicle = problem.fleet[tables.kind]
    pace = cruising_pace(problem.rules, vehicle, price)
    rate = value_per_metre(vehicle, pace, price) + vehicle.weight * (vehicle.curb + load)
    return 1.0 if tables.by_distance else rate + metre_charge(vehicle, price)


@inline
def _leg(problem: Problem, tables: Tables, rate: float, load: float, i: int, j: int) -> float:
    """The least value of a leg: at `rate` a metre or, in a city, by its cheapest path."""
    if problem.rules.paths and not tables.by_distance:
        vehicle, leg = problem.fleet[tables.kind], i * len(problem.stops) + j
        mass = vehicle.curb + load
        return cheapest_path(problem.rules, problem.paths, vehicle, leg, mass, tables.price)[1]
    return rate * problem.metres[i, j]


@entry
def bound_routes(problem: Problem, tables: Tables, values: Floats) -> None:
    customers, vehicle = problem.customers, problem.fleet[tables.kind]
    for subset in range(len(values)):
        load = tables.loads[subset]
        if load > min(vehicle.payload, vehicle.stock) + SLACK:
            continue
        rate = _rate(problem, tables, tables.price, load)
        for i in range(len(customers) + 1):
            origin = customers[i] if i < len(customers) else vehicle.depot
            least = math.inf if subset else _leg(problem, tables, rate, load, origin, vehicle.depot)
            for j in range(len(customers)):
                if subset >> j & 1:
                    rest = tables.onward[subset ^ (1 << j), j]
                    rest += _leg(problem, tables, rate, load, origin, customers[j])
                    least = min(least, rest)
            if i < len(customers):
                tables.onward[subset, i] = least
            elif subset:
                values[subset] = least + tables.serving[subset] + tables.toll


@entry
def add_a_route(values: Floats, before: Floats, after: Floats, alike: bool) -> None:
    """Where all routes are `alike` in kind, the new one may as well hold the lowest customer."""
    for subset in range(1, len(values)):
        lowest = subset & -subset if alike else 0
        others = part = subset ^ lowest
        while True:
            after[subset] = min(after[subset], values[part | lowest] + before[others ^ part])
            if part == 0:
                break
            part = (part - 1) & others


@entry
def list_routes(
    problem: Problem,
    tables: Tables,
    subsets: Integers,
    limits: Floats,
    every_order: bool,
    routes: Records,
) -> int:
    count = 0
    for subset in subsets:
        count += _walk(problem, tables, subset, limits[subset], every_order, routes[count:])
    return count


@kernel
def _walk(
    problem: Problem, tables: Tables, subset: int, limit: float, every_order: bool, found: Records
) -> int:
    """Try the orders of `subset` depth first. Note those within `limit`, or only the best."""
    steps, legs, price = tables.steps, tables.legs, tables.price
    vehicle = problem.fleet[tables.kind]
    cruise = cruising_pace(problem.rules, vehicle, price)
    rate, thrifty = _rate(problem, tables, price, 0.0), _rate(problem, tables, 0.0, 0.0)
    weight = 0.0 if tables.by_distance else vehicle.weight
    waits_count = not (tables.by_distance or problem.rules.free_departure)
    lay_departure(problem, legs[0], tables.kind)
    steps[0].left, steps[0].next, steps[0].order = subset, 0, 0
    steps[0].value, steps[0].litres, steps[0].metres = tables.toll, tables.toll, 0.0
    depth = count = 0
    while depth >= 0 and count < len(found) and not tables.halt[0]:
        step, after, leg = steps[depth], steps[depth + 1], legs[depth + 1]
        j = step.next
        step.next += 1
        if j == len(problem.customers):
            depth -= 1
            continue
        if not (
            step.left >> j & 1 and lay_arrival(problem, legs[depth], leg, problem.customers[j])
        ):
            continue
        after.left, after.next, after.order = step.left ^ (1 << j), 0, step.order << 4 | (j + 1)
        load, after.metres = tables.loads[step.left], step.metres + leg.metres
        hauling, after.value = weight * load, step.value + tables.serving[1 << j]
        after.value += _leg(problem, tables, rate + hauling, load, legs[depth].stop, leg.stop)
        after.litres = step.litres + (thrifty + hauling) * leg.metres
        so_far, leave = after.value, leg.earliest + leg.service
        if waits_count:
            so_far = max(so_far, after.litres + price * (leave - legs[0].ready))
        if so_far + tables.onward[after.left, j] + tables.serving[after.left] > limit:
            continue
        if after.metres > vehicle.range + SLACK:
            continue
        if after.left:
            depth += _all_still_open(problem, after.left, leave)
        elif lay_arrival(problem, leg, legs[depth + 2], vehicle.depot):
            litres, seconds = drive(problem, vehicle, legs, 0, depth + 2, cruise, price)
            value = litres + price * seconds
            if tables.by_distance and litres < math.inf:
                value = after.value + legs[depth + 2].metres
            if value <= limit:
                count = count + 1 if every_order else 1
                route = found[count - 1]
                route.kind, route.subset = tables.kind, subset
                route.order, route.value = after.order, value
                limit = limit if every_order else value * (1 - 1e-12) - 1e-12
    return count


@inline
def _all_still_open(problem: Problem, subset: int, clock: float) -> bool:
    for j in range(len(problem.customers)):
        if subset >> j & 1 and problem.stops[problem.customers[j]].due + SLACK < clock:
            return False
    return True
