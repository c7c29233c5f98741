"""Fixed routes at every speed: a convex curve in the fuel-time plane, and its plans."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from instances.city.paths import path_turns
from instances.errors import InfeasibleError
from instances.model import Instance
from solvers import tour as tours
from solvers.axis import TIME_FIRST
from solvers.fleet import kinds
from solvers.itinerary import priced
from solvers.jit import Floats, Records
from solvers.plan import Plan, Route
from solvers.problem import DURATION, METRES, PATH_FIGURES, Problem, build
from solvers.sites import driven
from solvers.tour import LITRES, SECONDS, Tour


class Goal(NamedTuple):
    """What a search minimises: litres + `price` × seconds or, if `by_distance`, metres."""

    price: float
    by_distance: bool = False
    most_seconds: float = math.inf
    """A bound on the total time."""

    @property
    def wage(self) -> float:
        """What a second adds to the goal."""
        return 0.0 if self.by_distance else self.price


class Timer:
    """Puts the best speeds on tours. It has scratch space, so each thread needs its own."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._legs = tours.scratch(problem)

    def at_prices(self, tour: Tour, prices: ArrayLike) -> Floats:
        """A row of litres, seconds and price for each price. Late routes give infinite totals."""
        return self._sample(tour, -1, prices)

    def within(self, tour: Tour, bounded: int, limits: ArrayLike) -> Floats:
        """The like for limits on `LITRES` or `SECONDS`. One out of reach has an infinite price."""
        return self._sample(tour, bounded, limits)

    def route_values(self, routes: Tour, goal: Goal) -> Floats:
        """What each route adds to `goal`. They may overlap, and be any number."""
        values = np.empty(np.count_nonzero(routes < 0))
        price = float(goal.price)
        tours.route_values(self.problem, self._legs, routes, price, goal.by_distance, values)
        return values

    def plan(self, instance: Instance, tour: Tour, price: float) -> Plan:
        problem, names = self.problem, kinds(instance)
        litres = float(self.at_prices(tour, [price])[0, 0])
        legs = self._legs[: len(tour) + np.count_nonzero(tour < 0)]
        lengths, speeds = legs["metres"], np.zeros(len(legs))
        if problem.rules.paths:
            lengths, speeds = _streets_taken(problem, legs)
        else:
            tours.read_speeds(problem, legs, speeds)
        kmh = np.minimum(speeds * 3.6, instance.max_speed_kmh).tolist()
        leg_metres, times = lengths.tolist(), legs["time"].tolist()
        routes, opened, first, metres, seconds = [], [], 0, 0.0, 0.0
        for kind, stops in tours.split(tour):
            (depot, vehicle), rows = names[kind], slice(first + 1, first + len(stops) + 2)
            if vehicle is None:
                opened.append(depot)
            else:
                departure, turns = times[first] if instance.free_departure else None, None
                if problem.rules.paths:
                    taken = zip(pairwise((depot, *stops, depot)), legs["onward"][rows], strict=True)
                    turns = tuple(path_turns(instance, *leg, int(path)) for leg, path in taken)
                routes.append(Route(stops, tuple(kmh[rows]), depot, vehicle, departure, turns))
                seconds += times[rows.stop - 1] - times[first]
                metres += sum(leg_metres[rows])
            first = rows.stop
        # Rounding removes the trace that legs of no length leave in totals of zero.
        fuel_l, time_h, km = (round(x, 14) for x in (litres, seconds / 3600, metres / 1000))
        return priced(instance, fuel_l, time_h, km, routes, sorted(opened))

    def _sample(self, tour: Tour, bounded: int, wanted: ArrayLike) -> Floats:
        amounts = np.array(wanted, np.float64)
        points = np.empty((len(amounts), 3))
        tours.sample(self.problem, self._legs, tour, bounded, amounts, points)
        return points


class Curve:
    """The best plans on the stops of `routes`, whose own speeds and departures are ignored.

    Curves of one instance can share a `timer`, which saves preparing the instance again.
    """

    def __init__(
        self,
        instance: Instance,
        routes: Iterable[Route],
        timer: Timer | None = None,
        open_depots: Iterable[int] = (),
    ) -> None:
        self._instance = instance
        self._timer = timer or Timer(build(instance, searchable=False))
        self._tour = _tour_of(instance, [route for route in routes if route.stops], open_depots)
        values = self._timer.route_values(driven(self._timer.problem, self._tour), Goal(TIME_FIRST))
        if len(late := np.flatnonzero(np.isinf(values)) + 1):
            fault = "misses a window or the longest shift at any speed"
            if any(vehicle.range_km < math.inf for vehicle in instance.vehicles):
                fault += ", or is beyond its vehicle's range"
            raise InfeasibleError(*(f"Route {n} {fault}." for n in late))

    def at_price(self, litres_per_hour: float) -> Plan:
        """The plan with the least litres + price × hours. Infinity gives the fastest."""
        return self._timer.plan(self._instance, self._tour, litres_per_hour / 3600)

    def within_hours(self, hours: float) -> Plan | None:
        return self._within(SECONDS, hours * 3600)

    def within_litres(self, litres: float) -> Plan | None:
        return self._within(LITRES, litres)

    def _within(self, bounded: int, limit: float) -> Plan | None:
        price = self._timer.within(self._tour, bounded, [limit])[0, 2]
        return self._timer.plan(self._instance, self._tour, price) if price < math.inf else None


def _streets_taken(problem: Problem, legs: Records) -> tuple[Floats, Floats]:
    """The metres and the mean speed of each row's path. A departure's are meaningless."""
    paths = problem.paths.reshape(len(problem.stops), len(problem.stops), -1, PATH_FIGURES)
    taken = paths[np.roll(legs["stop"], 1), legs["stop"], legs["onward"] % problem.rules.paths]
    speeds = np.full(len(legs), 1 / problem.rules.fastest)
    np.divide(taken[:, METRES], taken[:, DURATION], out=speeds, where=taken[:, DURATION] > 0)
    return taken[:, METRES], speeds


def _tour_of(instance: Instance, routes: list[Route], opened: Iterable[int]) -> Tour:
    """Kernels check no index, so whatever comes from outside is checked here."""
    known = {kind: row for row, kind in enumerate(kinds(instance))}
    visits = [stop for route in routes for stop in route.stops]
    if len(set(visits)) < len(visits) or not set(visits) <= set(instance.customers):
        raise InfeasibleError(
            f"The routes visit a stop twice, or one that is no customer of {instance.name}."
        )
    for route in routes:
        if (route.depot, route.vehicle) not in known:
            raise InfeasibleError(
                f"{instance.name} has no vehicle {route.vehicle!r} at stop {route.depot}."
            )
    used = {*opened, *(route.depot for route in routes)}
    openings = [(known[depot, None], ()) for depot in instance.candidates if depot in used]
    return tours.join([*openings, *((known[r.depot, r.vehicle], r.stops) for r in routes)])
