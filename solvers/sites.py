"""Which depots a tour has open. A site is a depot's number, in the order of `Instance.depots`.

A tour starts with an empty route for each candidate that it opens. A candidate that is a customer
too is then that site's guest, and is in no route.
"""

import math
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from solvers.fleet import NONE
from solvers.jit import Floats, Integers, Records
from solvers.problem import SLACK, Problem
from solvers.tour import Tour

_MOST_CHOICES = 5000

Opened = NDArray[np.bool_]
"""For each site, whether vehicles may leave from it."""


def homes(problem: Problem) -> Records:
    """The home row of each site."""
    return problem.fleet[: problem.rules.driven : problem.rules.types]


def vehicle_types(problem: Problem) -> Records:
    """A row for each vehicle type."""
    return problem.fleet[: problem.rules.types]


def open_sites(problem: Problem, tour: Tour) -> Opened:
    rows, listed = homes(problem)["opening"], np.zeros(len(problem.fleet) + 1, np.bool_)
    listed[-1 - tour[tour < 0]] = listed[NONE] = True
    return listed[rows]


def openings(problem: Problem, opened: Opened) -> Tour:
    """The start of a tour with those sites open."""
    rows = homes(problem)["opening"][opened]
    return (-1 - rows[rows != NONE]).astype(np.int32)


def driven(problem: Problem, tour: Tour) -> Tour:
    """`tour` without its openings."""
    return tour[tour >= -problem.rules.driven]


def to_serve(problem: Problem, opened: Opened) -> Integers:
    """The customers who need a route while those sites are open."""
    needy = np.ones(len(problem.stops) + 1, np.bool_)
    needy[homes(problem)["guest"][opened]] = False
    return problem.customers[needy[problem.customers]]


def left_out(problem: Problem, tour: Tour) -> Integers:
    served = np.zeros(len(problem.stops), np.bool_)
    served[tour[tour >= 0]] = True
    needy = to_serve(problem, open_sites(problem, tour))
    return needy[~served[needy]]


def round_trips(problem: Problem) -> Floats:
    """The metres from each site (a row) to each stop and back."""
    depots = homes(problem)["depot"]
    return problem.metres[depots] + problem.inward[depots]


def every_choice(problem: Problem, price: float) -> list[tuple[Opened, float]] | None:
    """The sets of sites that a best plan may open, with their fees at `price`, cheapest first.

    None if they are too many to try.
    """
    rows, count = homes(problem), problem.rules.open_count
    fees = np.where(rows["opening"] == NONE, 0.0, problem.fleet["fee"][rows["opening"]])
    fees *= price
    choosable = rows["opening"] != NONE
    if count == NONE:  # one that costs nothing, and hosts nobody, may as well be open
        choosable &= (fees > 0) | (rows["guest"] != NONE)
    free = np.flatnonzero(choosable).tolist()
    sizes = range(len(free) + 1) if count == NONE else [count]
    if sum(math.comb(len(free), size) for size in sizes) > _MOST_CHOICES:
        return None
    choices = []
    for chosen in (each for size in sizes for each in combinations(free, size)):
        opened = ~choosable
        opened[list(chosen)] = True
        demand = problem.stops["demand"][to_serve(problem, opened)].sum()
        if opened.any() and rows["stock"][opened].sum() + SLACK >= demand:
            choices.append((opened, float(fees @ opened)))
    return sorted(choices, key=lambda choice: choice[1])


def without_idle(problem: Problem, tour: Tour) -> Tour:
    """`tour` with the candidates closed that nothing needs open."""
    if problem.rules.open_count != NONE or problem.rules.driven == len(problem.fleet):
        return tour
    routes, needed = driven(problem, tour), homes(problem)["guest"] != NONE
    needed[(-1 - routes[routes < 0]) // problem.rules.types] = True
    return np.append(openings(problem, needed & open_sites(problem, tour)), routes)
