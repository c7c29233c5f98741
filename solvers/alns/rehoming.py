"""A plan's routes, handed over to another set of open depots."""

import numpy as np

from solvers import sites
from solvers.curve import Goal, Timer
from solvers.jit import Floats, Integers
from solvers.tour import Route, Tour, join, split

_MOST_TRIED = 3


def rehomed(
    timer: Timer, trips: Floats, tour: Tour, after: sites.Opened, goal: Goal
) -> tuple[Tour, Integers]:
    """`tour` with the sites `after` open, and the customers who are affected.

    A route moves if its depot closes or a new one suits it better. One that fits nowhere is
    dissolved. `trips` are the `round_trips`.
    """
    problem, types = timer.problem, timer.problem.rules.types
    before, needy = sites.open_sites(problem, tour), np.zeros(len(problem.stops), np.bool_)
    needy[sites.to_serve(problem, after)] = True
    affected = needy & (trips[after].min(axis=0) != trips[before].min(axis=0))
    stock = np.where(after, sites.homes(problem)["stock"], -np.inf)
    staying: list[Route] = []
    moving: list[Route] = []
    for kind, visits in split(sites.driven(problem, tour)):
        if stops := [stop for stop in visits if needy[stop]]:
            stock[kind // types] -= problem.stops["demand"][stops].sum()
            unsettled = not after[kind // types] or affected[stops].any()
            (moving if unsettled else staying).append((kind, stops))
            affected[stops] |= unsettled or len(stops) < len(visits)
    for kind, stops in sorted(moving, key=lambda route: after[route[0] // types]):
        load = problem.stops["demand"][stops].sum()
        stock[kind // types] += load
        offers = _offers(timer, (kind, stops), np.flatnonzero(stock >= load))
        offers += [(kind, stops)] * bool(after[kind // types])
        values = timer.route_values(join(offers), goal)
        if values.min(initial=np.inf) < np.inf:
            staying.append(offers[values.argmin()])
            stock[staying[-1][0] // types] -= load
    tour = np.append(sites.openings(problem, after), join(staying))
    affected[sites.left_out(problem, tour)] = True
    return tour, np.flatnonzero(affected)


def _offers(timer: Timer, route: Route, roomy: Integers) -> list[Route]:
    """The route from the nearest few sites: as it is, and cut where that is shortest, both ways."""
    problem, (kind, stops), offers = timer.problem, route, list[Route]()
    depots, onward = sites.homes(problem)["depot"][roomy, None], [*stops[1:], stops[0]]
    gaps = np.minimum(problem.metres[stops, onward], problem.rules.longest)
    detours = problem.inward[depots, stops] + problem.metres[depots, onward] - gaps
    for row in np.argsort(detours.min(axis=1), kind="stable")[:_MOST_TRIED].tolist():
        new = int(roomy[row] * problem.rules.types + kind % problem.rules.types)
        cut = int(detours[row].argmin()) + 1
        turned = stops[cut:] + stops[:cut]
        offers += [(new, stops), (new, turned), (new, turned[::-1])]
    return offers
