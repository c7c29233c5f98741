"""Exact speeds for one route, at any price of time.

The schedule is a taut string through the windows. Drive a stretch at one pace, pin the stop
whose window is missed by most, and treat both sides of it alike. A leg never takes less than
its `least`, and a pace slower than the thriftiest stands for driving thriftily and waiting.

A route lies in `legs[first : last + 1]`: the departure, then a row for each arrival.
"""

import math

from solvers.jit import Record, Records, inline, kernel, layout
from solvers.problem import SLACK, Problem, least_seconds
from solvers.roots import STEPS, guess, narrow

LEG = layout("stop kind onward", "metres least demand ready due service earliest time pace surplus")
"""`surplus` is what its streets or the zone fee add to the value of its metres."""

# A leg of no length gets this one, so that a slow enough pace can spend a wait on it.
_HAIR = 1e-20


@inline
def lay_departure(problem: Problem, leg: Record, kind: int) -> None:
    leg.stop, leg.kind = problem.fleet[kind].depot, kind
    leg.ready = leg.earliest = problem.stops[leg.stop].ready
    leg.service = 0.0


@inline
def lay_arrival(problem: Problem, before: Record, leg: Record, position: int) -> bool:
    """Fill in `leg`, and say whether its stop can be reached in time at top speed."""
    stop, metres = problem.stops[position], problem.metres[before.stop, position]
    leg.stop, leg.metres = position, max(metres, _HAIR)
    leg.least = least_seconds(problem, before.stop, position, metres)
    leg.demand, leg.ready, leg.due, leg.service = stop.demand, stop.ready, stop.due, stop.service
    leg.earliest = max(before.earliest + before.service + leg.least, stop.ready)
    return leg.earliest <= stop.due + SLACK


@inline
def driving_seconds(leg: Record, vehicle: Record, fastest: float) -> float:
    return max(leg.least, leg.metres * max(min(leg.pace, vehicle.thrifty), fastest))


@kernel
def schedule(
    rules: Record, vehicle: Record, legs: Records, first: int, last: int, cruise: float
) -> tuple[float, float]:
    """Set the paces of a route that is on time at top speed; return its litres and seconds.

    `cruise` is the pace for an open road. The seconds include the vehicle's fee. Both totals are
    infinite if the shift is too short.
    """
    seconds = _tighten(rules, legs, first, last, cruise)
    if seconds > rules.shift + 2 * SLACK:
        seconds = _fit_shift(rules, legs, first, last, cruise, seconds)
        if seconds == math.inf:
            return math.inf, math.inf
    litres = travelled = hauled = 0.0
    for k in range(first + 1, last + 1):
        leg = legs[k]
        driving = driving_seconds(leg, vehicle, rules.fastest)
        speed = leg.metres / driving
        litres += vehicle.engine * driving + vehicle.drag * leg.metres * speed * speed
        travelled += leg.metres
        hauled += leg.demand * travelled
    return litres + vehicle.weight * (vehicle.curb * travelled + hauled), seconds + vehicle.fee


@kernel
def _fit_shift(
    rules: Record, legs: Records, first: int, last: int, cruise: float, seconds: float
) -> float:
    """Hurry just enough to be back within the longest shift."""
    shortest = _tighten(rules, legs, first, last, rules.fastest)
    if shortest >= rules.shift:
        return shortest if shortest <= rules.shift + 2 * SLACK else math.inf
    bracket = (rules.fastest, shortest - rules.shift, cruise, seconds - rules.shift, 0.0)
    for _ in range(STEPS):
        pace = guess(bracket)
        seconds = _tighten(rules, legs, first, last, pace)
        if abs(seconds - rules.shift) <= SLACK:
            return seconds
        bracket = narrow(bracket, pace, seconds - rules.shift)
    return _tighten(rules, legs, first, last, bracket[0])


@kernel
def _tighten(rules: Record, legs: Records, first: int, last: int, cruise: float) -> float:
    """Pull the string taut, and return the route's duration.

    `low` and `high` bound the stretch in hand; a pin's `onward` is the next pin to its right.
    """
    legs[first].time = legs[first].ready
    low, high = first, last
    loose_start, loose_end = False, True
    if rules.free_departure:
        anchor = _last_to_open(legs, first, last, cruise)
        if anchor != first:
            legs[anchor].time, legs[anchor].onward = legs[anchor].ready, last
            high, loose_start = anchor, True
    while low < last:
        open_road = loose_end and high == last
        pace, worst, pin, pinned_at = cruise, SLACK, -1, 0.0
        if loose_start and low == first:
            legs[first].time = legs[high].time - _duration(legs, first, high, cruise)
            if legs[first].ready - legs[first].time > worst:
                worst, pin = legs[first].ready - legs[first].time, first
        elif not open_road:
            pace = _pace_between(rules, legs, low, high)
        clock = legs[low].time
        legs[high].pace = pace
        for k in range(low + 1, high + open_road):
            leg = legs[k]
            leg.pace = pace
            clock += legs[k - 1].service + max(leg.least, leg.metres * pace)
            miss = max(leg.ready - clock, clock - leg.due)
            if miss > worst:
                worst, pin, pinned_at = miss, k, leg.ready if clock < leg.ready else leg.due
        if pin < 0:
            if open_road:
                legs[last].time = clock
            low, high = high, legs[high].onward
        elif pin == first:
            legs[first].time, loose_start = legs[first].ready, False
        elif pin == last:
            legs[last].time, loose_end = pinned_at, False
        else:
            legs[pin].time, legs[pin].onward, high = pinned_at, high, pin
    return legs[last].time - legs[first].time


@inline
def _duration(legs: Records, low: int, high: int, pace: float) -> float:
    seconds = 0.0
    for k in range(low + 1, high + 1):
        seconds += legs[k - 1].service + max(legs[k].least, legs[k].metres * pace)
    return seconds


@inline
def _last_to_open(legs: Records, first: int, last: int, cruise: float) -> int:
    """The stop that calls for the latest departure, if nobody is to wait."""
    anchor, departure, elapsed = first, legs[first].ready, 0.0
    for k in range(first + 1, last):
        elapsed += _duration(legs, k - 1, k, cruise)
        if legs[k].ready - elapsed > departure:
            anchor, departure = k, legs[k].ready - elapsed
    return anchor


@inline
def _pace_between(rules: Record, legs: Records, low: int, high: int) -> float:
    """The one pace that fills the time between two pins."""
    seconds, metres = legs[high].time - legs[low].time, 0.0
    for k in range(low + 1, high + 1):
        seconds -= legs[k - 1].service
        metres += legs[k].metres
    pace = seconds / metres
    while rules.capped:
        # Legs that cannot go so fast take their least time, and the rest make up for them.
        left, free = seconds, 0.0
        for k in range(low + 1, high + 1):
            if legs[k].least > legs[k].metres * pace:
                left -= legs[k].least
            else:
                free += legs[k].metres
        if free == 0 or left / free >= pace:
            break
        pace = left / free
    return pace
