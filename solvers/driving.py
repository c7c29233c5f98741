"""The totals of one laid route, with all that the model adds to the plain schedule.

That is a city's choice of streets, a flat consumption, electricity, range and the zone fee.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.fuel import value_per_metre
from solvers.jit import Floats, Record, Records, inline, kernel
from solvers.problem import DURATION, METRES, PATH_FIGURES, SLACK, SQUARES, Problem
from solvers.speed import schedule


class _Roads(NamedTuple):
    """Arguments go by value, so passing a whole `Problem` would slow the plain case too."""

    rules: Record
    stops: int
    paths: Floats
    enters: NDArray[np.bool_]


@inline
def drive(
    problem: Problem,
    vehicle: Record,
    legs: Records,
    first: int,
    last: int,
    cruise: float,
    price: float,
) -> tuple[float, float]:
    """The litres and seconds, fees included, of a route that is on time at top speed.

    `cruise` is the pace for an open road at `price`. Both are infinite if it cannot be driven.
    """
    if problem.rules.plain:
        return schedule(problem.rules, vehicle, legs, first, last, cruise)
    roads = _Roads(problem.rules, len(problem.stops), problem.paths, problem.enters)
    return _drive_in_full(roads, vehicle, legs, first, last, cruise, price)


@inline
def metre_charge(vehicle: Record, price: float) -> float:
    """The part of a metre's value that is the same at any speed and load."""
    return vehicle.burn + price * vehicle.running


@inline
def cheapest_path(
    rules: Record, paths: Floats, vehicle: Record, leg: int, mass: float, price: float
) -> tuple[int, float]:
    """Which of a city leg's paths has the least value, and that value."""
    chosen, least, rate = 0, math.inf, vehicle.weight * mass + metre_charge(vehicle, price)
    for path in range(rules.paths):
        at = PATH_FIGURES * (rules.paths * leg + path)
        value = (vehicle.engine + price) * paths[at + DURATION] + rate * paths[at + METRES]
        value += vehicle.drag * paths[at + SQUARES]
        if value < least:
            chosen, least = path, value
    return chosen, least


@kernel
def _drive_in_full(
    roads: _Roads,
    vehicle: Record,
    legs: Records,
    first: int,
    last: int,
    cruise: float,
    price: float,
) -> tuple[float, float]:
    if roads.rules.paths:
        litres, seconds, metres = _take_streets(roads, vehicle, legs, first, last, cruise, price)
    else:
        litres, seconds = schedule(roads.rules, vehicle, legs, first, last, cruise)
        metres, entries, gate = 0.0, 0, first
        for k in range(first + 1, last + 1):
            metres += legs[k].metres
            legs[k].surplus = 0.0
            if vehicle.entry > 0 and roads.enters[_leg_number(roads, legs, k)]:
                entries, gate = entries + 1, k
        if entries > 0:
            seconds += vehicle.entry
        if entries == 1:  # a detour in place of that leg may save the fee
            legs[gate].surplus = price * vehicle.entry
    if metres > vehicle.range + SLACK:
        return math.inf, math.inf
    return litres + vehicle.burn * metres, seconds + vehicle.running * metres


@inline
def _leg_number(roads: _Roads, legs: Records, k: int) -> int:
    return legs[k - 1].stop * roads.stops + legs[k].stop


@inline
def _take_streets(
    roads: _Roads,
    vehicle: Record,
    legs: Records,
    first: int,
    last: int,
    cruise: float,
    price: float,
) -> tuple[float, float, float]:
    """Give each leg the cheapest path for its load, in `onward`. Add up litres, seconds, metres."""
    paths, open_road = roads.paths, value_per_metre(vehicle, cruise, price)
    open_road += metre_charge(vehicle, price)
    litres = seconds = metres = 0.0
    mass = vehicle.curb
    for k in range(last, first, -1):
        leg, number = legs[k], _leg_number(roads, legs, k)
        mass += leg.demand
        leg.onward, least = cheapest_path(roads.rules, paths, vehicle, number, mass, price)
        at = PATH_FIGURES * (roads.rules.paths * number + leg.onward)
        litres += vehicle.engine * paths[at + DURATION] + vehicle.drag * paths[at + SQUARES]
        litres += vehicle.weight * mass * paths[at + METRES]
        seconds, metres = seconds + paths[at + DURATION] + leg.service, metres + paths[at + METRES]
        leg.pace, leg.surplus = cruise, least - (open_road + vehicle.weight * mass) * leg.metres
    legs[first].time = legs[first].ready
    legs[last].time = legs[first].ready + seconds
    return litres, seconds + vehicle.fee, metres
