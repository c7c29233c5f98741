"""What one search works on.

A route is a ring of nodes. Node i is stop i; after the stops comes a head node for each
route, which stands for its depot. A node also describes the leg that leaves it.
"""

from typing import NamedTuple

import numpy as np

from solvers.jit import Floats, Integers, Record, Records, layout, records
from solvers.problem import Problem
from solvers.tour import Tour, scratch

NOWHERE = -1
"""The route of a customer who is in none, and the slot of one who fits nowhere."""
NEW_ROUTE = -2
"""The slot in a route of its own."""
LOG_NOTHING, LOG_ROUTES, LOG_PLANS = range(3)

_NODE = layout(
    "next previous route stop to",
    # At top speed: the earliest departure, and the latest arrival at the leg's end.
    "leave latest "
    # The metres before the leg, the price of time on it, a metre's value, and the leg's value.
    "travelled price rate value",
)
_ROUTE = layout(
    "kind size touched visited",
    # `room` is what its own vehicle and the largest could add to the load; `hauled` is kg × metres.
    "load room most_room metres hauled service busy litres seconds value",
)
_KIND = layout(
    # The rows that count vehicles of its type, in `used`, and its depot's spare `stock`.
    "type home used allowed "
    # Two lists, down the column: the home rows of the open depots, and the tour's openings.
    "open_home opening",
    # On an open road: the pace, and the value of an empty metre, of a kg × metre and of the fee.
    "stock cruise rate haul toll",
)
# `seed` lists, down the column, whom a removal may start from. `remote` is metres from a depot.
_CUSTOMER = layout("absences guest seed", "least_detour key remote")
_SLOT = layout("after", "bound spare noise")
_OPERATOR = layout("used new_best improved accepted", "weight score tries")
_ENTRY = layout("end", "litres seconds price value")
_RUN = layout(
    # Counters, and the lengths of the lists.
    "random iterations work routes used pending touched visit absent best_absent best_length "
    "length types homes openings seeds "
    # The insertion that `State.legs` holds, if any.
    "laid_after laid_customer "
    # Whether an insertion may call for a larger vehicle.
    "resizing "
    # The goal and the log.
    "by_distance bounded logging logged "
    # From `Settings`.
    "segment fewest_removed most_removed",
    # Totals of the routes in hand, valued at `price`, and of the one that was last priced.
    "litres seconds value laid_litres laid_seconds "
    # The goal is litres + base_price × seconds. A bound on time raises `price` above that.
    "price base_price most_seconds multiplier current best temperature cooling "
    "reaction new_best_score improved_score accepted_score least_share "
    "mean_removed longest_string blink resizing_share",
)


class State(NamedTuple):
    """The routes in hand."""

    run: Record
    nodes: Records
    routes: Records
    kinds: Records
    """A row for each of `Problem.fleet`."""
    customers: Records
    alone: Floats
    """For each stop and kind, the value of a route to that stop alone."""
    pending: Integers
    """The customers who await insertion."""
    touched: Integers
    """The routes that differ from the current plan."""
    roomy: Integers
    slots: Records
    legs: Records


class Memory(NamedTuple):
    """What outlasts an iteration."""

    nodes: Records
    routes: Records
    """With `nodes`, the current plan."""
    absent: Integers
    """The customers whom the current plan leaves out."""
    operators: Records
    best: Tour
    tour: Tour
    """Scratch space, which each entry leaves holding the current plan, `run.length` long."""
    log: Tour
    entries: Records
    """Where each logged route or plan ends in `log`, and its plan's totals."""


class Staircase(NamedTuple):
    """Plans are logged only if none of these points, least litres first, is as good."""

    litres: Floats
    seconds: Floats


def allocate(problem: Problem, operators: int) -> tuple[State, Memory]:
    size = len(problem.stops)
    nodes, routes = records(2 * size, _NODE), records(size, _ROUTE)
    nodes["stop"][:size] = range(size)
    customers = records(size, _CUSTOMER)
    kinds, alone = records(len(problem.fleet), _KIND), np.zeros((size, len(problem.fleet)))
    customers["least_detour"] = np.inf
    rows, types = np.arange(problem.rules.driven), problem.rules.types
    kinds["type"][rows], kinds["home"][rows] = rows % types, rows - rows % types
    pending, touched, roomy, absent = (np.zeros(size + 1, np.int64) for _ in range(4))
    best, tour, log = (np.zeros(k, np.int32) for k in (2 * size, 2 * size, 2**15 + 32 * size))
    run, slots = records(1, _RUN)[0], records(2 * size + 1, _SLOT)
    run.types = types
    roulette, entries = records(operators, _OPERATOR), records(len(log) // 2, _ENTRY)
    legs = scratch(problem)
    return (
        State(run, nodes, routes, kinds, customers, alone, pending, touched, roomy, slots, legs),
        Memory(nodes.copy(), routes.copy(), absent, roulette, best, tour, log, entries),
    )
