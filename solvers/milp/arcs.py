"""The program's arcs, each with its load and its speed."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np

from solvers.curve import Goal
from solvers.highs.builder import Builder, Terms
from solvers.jit import Floats, Record
from solvers.problem import NEVER, PATH_FIGURES, SLACK, Problem

_TANGENTS = 7


class Arc(NamedTuple):
    kind: int
    origin: int
    end: int
    metres: float
    enters: bool
    """Whether it enters the fee zone."""
    used: int
    load: int
    hours: Terms


def quickest(problem: Problem) -> Floats:
    """The least seconds of each leg."""
    seconds = problem.metres * problem.rules.fastest
    if problem.rules.capped:
        return np.maximum(seconds, problem.least * (problem.metres > 0))
    return seconds


def lay_arcs(rows: Builder, problem: Problem, goal: Goal, timed: bool) -> list[Arc]:
    stops, least, unit = problem.stops, quickest(problem), problem.rules.payload
    ready, due, service, demand = (stops[f].tolist() for f in ("ready", "due", "service", "demand"))
    fuelled, arcs = float(not goal.by_distance), []
    for kind, vehicle in enumerate(problem.fleet[: problem.rules.driven]):
        depot, levels = int(vehicle.depot), _levels(problem, vehicle, goal.price, timed)
        charge = vehicle.weight * vehicle.curb + vehicle.burn + goal.price * vehicle.running
        customers = [stop for stop in problem.customers.tolist() if stop != vehicle.guest]
        for i, j in permutations([depot, *customers], 2):
            spare = due[j] - ready[i] - service[i]
            if least[i, j] > spare + SLACK or demand[i] + demand[j] > vehicle.payload + SLACK:
                continue
            enters = bool(len(problem.enters) and problem.enters[i * len(stops) + j])
            for metres, speeds in _ways(problem, vehicle, (i, j), least[i, j], levels):
                empty = metres * charge + goal.price * vehicle.fee * (i == depot)
                used = rows.binary(metres if goal.by_distance else empty)
                load = rows.column(fuelled * metres * vehicle.weight * unit, 0, j != depot)
                # Untimed, an arc pays for its own seconds. Timed, routes pay for their durations.
                costs = fuelled * metres * (speeds[:, 1] + (not timed) * goal.price * speeds[:, 0])
                mix = [rows.column(cost, 0, 1) for cost in costs.tolist()]
                hours = list(zip(mix, (metres * speeds[:, 0] / 3600).tolist(), strict=True))
                rows.row(0, [(used, -1), *((level, 1) for level in mix)], 0)
                if timed and problem.rules.capped:
                    rows.row(0, [(used, -least[i, j] / 3600), *hours])
                if timed and hours[-1][1] > spare / 3600:  # speeds too slow for the two windows
                    rows.row(-np.inf, [(used, -spare / 3600), *hours], SLACK / 3600)
                rows.row(0, [(load, 1), (used, -demand[j] / unit)])
                rows.row(0, [(load, -1), (used, (vehicle.payload - demand[i]) / unit)])
                arcs.append(Arc(kind, i, j, metres, enters, used, load, hours))
    return arcs


def _ways(
    problem: Problem, vehicle: Record, leg: tuple[int, int], least: float, levels: Floats
) -> Iterator[tuple[float, Floats]]:
    """The metres and the levels of speed of each way to drive a leg."""
    metres, size = float(problem.metres[leg]), len(problem.stops)
    if problem.rules.paths and metres:
        paths = problem.paths.reshape(size, size, -1, PATH_FIGURES)[leg]
        for metres, seconds, squares in sorted(set(map(tuple, paths.tolist()))):
            litres = vehicle.engine * seconds + vehicle.drag * squares
            if metres < NEVER:
                yield metres, np.array([[seconds, litres]]) / metres
    elif least > metres * vehicle.thrifty:
        pace = least / metres
        yield metres, np.array([[pace, vehicle.engine * pace + vehicle.drag / pace**2]])
    else:
        yield metres, levels


def _levels(problem: Problem, vehicle: Record, price: float, timed: bool) -> Floats:
    """Rows of a pace and its litres a metre, whose chords are tangents to the true curve."""
    fastest = problem.rules.fastest
    cruise = (2 * vehicle.drag / (vehicle.engine + price)) ** (1 / 3) if vehicle.drag else 0.0
    cruise = min(max(cruise, fastest), vehicle.thrifty)
    if not timed or vehicle.thrifty == fastest:
        return np.array([[cruise, vehicle.engine * cruise + vehicle.drag / cruise**2]])
    paces = np.sort(np.append(np.linspace(fastest, vehicle.thrifty, _TANGENTS), cruise))
    paces = paces[np.append(True, np.diff(paces) > 1e-6 * fastest)]
    # The tangent at p is 3 × drag / p² + slope × pace.
    heights, slopes = 3 * vehicle.drag / paces**2, vehicle.engine - 2 * vehicle.drag / paces**3
    corners = np.r_[fastest, -np.diff(heights) / np.diff(slopes), vehicle.thrifty]
    return np.column_stack([corners, (heights + slopes * corners[:, None]).max(axis=1)])
