"""Which depots a tour has open. A site is a depot's number, in the order of `Instance.depots`.

A tour starts with an empty route for each candidate that it opens. A candidate that is a customer
too is then that site's guest, and is in no route.
"""

import numpy as np
from numpy.typing import NDArray

from solvers.fleet import NONE
from solvers.jit import Floats, Integers, Records
from solvers.problem import Problem
from solvers.tour import Tour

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


def without_idle(problem: Problem, tour: Tour) -> Tour:
    """`tour` with the candidates closed that nothing needs open."""
    if problem.rules.open_count != NONE or problem.rules.driven == len(problem.fleet):
        return tour
    routes, needed = driven(problem, tour), homes(problem)["guest"] != NONE
    needed[(-1 - routes[routes < 0]) // problem.rules.types] = True
    return np.append(openings(problem, needed & open_sites(problem, tour)), routes)
