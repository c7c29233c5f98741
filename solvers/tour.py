"""Tours: whole sets of routes in one flat array, and their speeds under a shared price.

Each route is a marker, then its stops. The marker is `-1 - kind`, where `kind` is a row of
`Problem.fleet`. `solvers.sites` tells how a tour opens depots.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from solvers.driving import drive
from solvers.fuel import cruising_pace, pace_at, price_at
from solvers.jit import Floats, Records, entry, kernel, records, wide
from solvers.problem import SLACK, Problem
from solvers.roots import STEPS, guess, narrow
from solvers.speed import LEG, driving_seconds, lay_arrival, lay_departure

Tour = NDArray[np.int32]
Route = tuple[int, list[int]]
"""A kind and stops."""
LITRES, SECONDS = 0, 1


def join(routes: Iterable[tuple[int, Sequence[int]]]) -> Tour:
    """The tour of routes given as a kind and stops."""
    return np.array([x for kind, stops in routes for x in (-1 - kind, *stops)], np.int32)


def split(tour: Tour) -> list[tuple[int, tuple[int, ...]]]:
    flat, starts = tour.tolist(), np.flatnonzero(tour < 0).tolist()
    ends = [*starts[1:], len(flat)][: len(starts)]
    return [(-1 - flat[a], tuple(flat[a + 1 : b])) for a, b in zip(starts, ends, strict=True)]


def scratch(problem: Problem) -> Records:
    """Room for the legs of any tour."""
    return records(3 * len(problem.stops), LEG)


@kernel
def lay(problem: Problem, legs: Records, tour: Tour) -> int:
    """Write the routes into `legs`, one after another. Return the rows used, or -1 if late."""
    count, first, on_time = 0, 0, True
    for i in range(len(tour)):
        if tour[i] < 0:
            first = count
            lay_departure(problem, legs[first], -1 - tour[i])
        else:
            on_time &= lay_arrival(problem, legs[count - 1], legs[count], wide(tour[i]))
        count += 1
        if i + 1 == len(tour) or tour[i + 1] < 0:
            on_time &= lay_arrival(problem, legs[count - 1], legs[count], legs[first].stop)
            legs[first].onward = count
            count += 1
    return count if on_time else -1


@kernel
def totals(problem: Problem, legs: Records, count: int, price: float) -> tuple[float, float]:
    """The litres and seconds of laid routes at their best speeds for `price`."""
    if count < 0:
        return math.inf, math.inf
    litres = seconds = cruise = 0.0
    first, kind = 0, -1
    while first < count:
        last, vehicle = legs[first].onward, problem.fleet[legs[first].kind]
        if legs[first].kind != kind:
            kind, cruise = legs[first].kind, cruising_pace(problem.rules, vehicle, price)
        burnt, taken = drive(problem, vehicle, legs, first, last, cruise, price)
        litres, seconds, first = litres + burnt, seconds + taken, last + 1
    return litres, seconds


@kernel
def price_within(
    problem: Problem, legs: Records, count: int, bounded: int, limit: float, least_price: float
) -> float:
    """The price, from `least_price` up, at which laid routes just keep a total within `limit`.

    `bounded` is `LITRES` or `SECONDS`. The answer is infinite if no speeds keep within it.
    """
    good, bad = max(problem.rules.top_price, least_price), least_price
    if bounded == LITRES:
        good, bad = bad, good
    over = totals(problem, legs, count, bad)[bounded] - limit
    if over <= 0:
        return bad
    under = totals(problem, legs, count, good)[bounded] - limit
    margin = 1e-11 * limit
    if under >= -2 * margin:
        return good if under <= 2 * margin + SLACK * (bounded == SECONDS) else math.inf
    # Time is piecewise linear in the pace, so a search over paces ends in a few steps.
    vehicle = problem.rules
    bracket = (pace_at(vehicle, good), under + margin, pace_at(vehicle, bad), over + margin, 0.0)
    for _ in range(STEPS):
        pace = guess(bracket)
        excess = totals(problem, legs, count, price_at(vehicle, pace))[bounded] - limit + margin
        if abs(excess) <= margin:
            return price_at(vehicle, pace)
        bracket = narrow(bracket, pace, excess)
    return price_at(vehicle, bracket[0])


@entry
def sample(
    problem: Problem, legs: Records, tour: Tour, bounded: int, wanted: Floats, points: Floats
) -> None:
    """Fill a row of `points` with litres, seconds and price for each of `wanted`.

    These are limits on the total that `bounded` names or, if that is negative, prices.
    """
    count = lay(problem, legs, tour)
    for i in range(len(wanted)):
        price = wanted[i]
        if bounded >= 0:
            price = price_within(problem, legs, count, bounded, wanted[i], 0.0)
        points[i, 0], points[i, 1] = totals(problem, legs, count, price)
        points[i, 2] = price


@entry
def read_speeds(problem: Problem, legs: Records, speeds: Floats) -> None:
    """The speed in m/s on each row of `legs`, as they were last scheduled."""
    first = 0
    while first < len(speeds):
        last, vehicle = legs[first].onward, problem.fleet[legs[first].kind]
        for k in range(first + 1, last + 1):
            speeds[k] = legs[k].metres / driving_seconds(legs[k], vehicle, problem.rules.fastest)
        first = last + 1


@entry
def route_values(
    problem: Problem, legs: Records, tour: Tour, price: float, by_distance: bool, values: Floats
) -> None:
    """Fill `values` with each route's litres + price × seconds, or with its metres."""
    start = route = 0
    for end in range(1, len(tour) + 1):
        if end == len(tour) or tour[end] < 0:
            count = lay(problem, legs, tour[start:end])
            litres, seconds = totals(problem, legs, count, price)
            values[route] = litres + price * seconds if litres < math.inf else math.inf
            if by_distance and litres < math.inf:
                values[route] = 0.0
                for k in range(1, count):
                    values[route] += legs[k].metres
            start, route = end, route + 1
