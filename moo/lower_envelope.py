"""The lower envelope of many route sets' curves in the fuel-time plane."""

from typing import NamedTuple

import numpy as np

from solvers.alns.search import Found
from solvers.axis import HOURS, Axis
from solvers.curve import Timer
from solvers.jit import Floats, Integers
from solvers.problem import Problem
from solvers.sites import vehicle_types
from solvers.tour import SECONDS, Tour

_SAMPLES = 65
"""Enough that a chord between two lies within about 0.001% of the curve."""


class Outline(NamedTuple):
    """Points all along the envelope, quickest first, and the route set that gives each."""

    seconds: Floats
    litres: Floats
    owners: Integers


class Envelope:
    """Keeps the route sets that burn the least fuel for some total time, or total cost."""

    def __init__(self, problem: Problem, tours: list[Tour], axis: Axis = HOURS) -> None:
        self._timer, self._axis = Timer(problem), axis
        self._prices = _prices(problem, min(problem.rules.top_price, axis.last_price))
        self.tours: list[Tour] = []
        self._curves = np.zeros((0, len(self._prices), 2))
        self.add(tours)

    def add(self, tours: list[Tour]) -> None:
        fresh = [self._timer.at_prices(tour, self._prices)[:, :2] for tour in tours]
        curves, tours = np.concatenate([self._curves, fresh]), self.tours + tours
        # Rounding must not turn a curve back on itself.
        curves[:, :, 1] = np.maximum.accumulate(curves[:, :, 1], axis=1)
        seconds = np.unique(curves[:, :, 1])
        litres, owners = np.full(len(seconds), np.inf), np.zeros(len(seconds), np.int64)
        for owner, curve in enumerate(curves):
            own = np.interp(seconds, curve[:, 1], curve[:, 0])
            lower = (own < litres * (1 - 1e-10)) & (seconds >= curve[0, 1] * (1 - 1e-12))
            litres[lower], owners[lower] = own[lower], owner
        falling = np.flatnonzero(litres < np.append(np.inf, litres[:-1]))
        # Against cost, a quicker point can burn so much more that it is dearer too.
        other = self._axis.of(litres[falling], seconds[falling])
        falling = falling[other <= np.minimum.accumulate(other[::-1])[::-1]]
        kept, owners = np.unique(owners[falling], return_inverse=True)
        self.tours, self._curves = [tours[i] for i in kept], curves[kept]
        self.outline = Outline(seconds[falling], litres[falling], owners)

    def values(self, prices: Floats) -> Floats:
        """The least litres + price × seconds for each price."""
        return (self.outline.litres + prices[:, None] * self.outline.seconds).min(axis=1)

    def best_at(self, price: float) -> Tour:
        seconds, litres, owners = self.outline
        return self.tours[owners[np.argmin(litres + price * seconds)]]

    def best_within(self, seconds: float) -> Tour:
        point = int(np.searchsorted(self.outline.seconds, seconds, side="right")) - 1
        return self.tours[self.outline.owners[max(point, 0)]]

    def pockets(self) -> tuple[Floats, Floats]:
        """Bounds on time that no price reaches, and how far above the convex hull each lies.

        One is just short of where a route set takes over from a quicker one, to find what lies
        between the two. Another is just past there, to find a rival that takes over sooner.
        """
        seconds, litres, owners = self.outline
        after = np.flatnonzero(np.diff(owners)) + 1
        hull, past = self._hull(), np.minimum(after + 1, len(seconds) - 1)
        bounds = np.r_[0.25 * seconds[after - 1] + 0.75 * seconds[after], seconds[past]]
        depths = litres[np.r_[after - 1, past]] - np.interp(bounds, seconds[hull], litres[hull])
        return bounds, np.maximum(depths, 0)

    def chords(self) -> tuple[Floats, Floats]:
        """The prices at which two route sets tie for the best, and the area that each pair spans.

        A route set between the two is found at that price, if any price finds it.
        """
        seconds, litres, owners = (values[self._hull()] for values in self.outline)
        fall, run = (np.diff(values)[np.diff(owners) != 0] for values in (-litres, seconds))
        return fall / run, fall * run

    def _hull(self) -> list[int]:
        """The points of the outline that make its convex hull."""
        count, after = len(self.outline.owners), np.flatnonzero(np.diff(self.outline.owners)) + 1
        # Only the ends of each route set's stretch, and a few points between, can shape it.
        hull = [0]
        for i in np.unique(np.r_[after - 1, after, count - 1, 0:count:16])[1:]:
            while len(hull) > 1 and _is_above(self.outline, hull[-2], hull[-1], i):
                hull.pop()
            hull.append(i)
        return hull

    def sample(self, count: int) -> list[Found]:
        """About that many exact plans: one where each route set takes over, the rest spread."""
        seconds, litres, owners = self.outline
        same = np.diff(owners) == 0
        corners = np.unique(np.r_[0, np.flatnonzero(~same) + 1, len(owners) - 1])
        shown = (self._axis.of(litres, seconds), litres)
        scaled = [np.diff(values) / max(np.ptp(values), 1e-12) for values in shown]
        along = np.append(0, np.cumsum(np.hypot(*scaled) * same))
        marks = np.linspace(0, along[-1], max(count - len(corners), 0) + 2)[1:-1]
        wanted = np.unique(np.r_[seconds[corners], np.interp(marks, along, seconds)])
        givers = owners[np.searchsorted(seconds, wanted, side="right") - 1]
        plans = []
        for owner, tour in enumerate(self.tours):
            points = self._timer.within(tour, SECONDS, wanted[givers == owner]).tolist()
            plans += [Found(burnt, taken, price, tour) for burnt, taken, price in points]
        return plans


def _prices(problem: Problem, highest: float) -> Floats:
    """Falling prices from `highest` to 0, at which each kind of vehicle slows in even steps."""
    if problem.rules.paths:  # a city's speeds are fixed, and a path changes in one step
        steps = problem.rules.engine * np.geomspace(0.05, 50, _SAMPLES)
        return np.unique(np.append(steps, [0, highest]).clip(0, highest))[::-1]
    engine, drag, thrifty = (vehicle_types(problem)[name] for name in ("engine", "drag", "thrifty"))
    quickest = np.cbrt(2 * drag / np.maximum(engine + highest, 1e-300)).clip(
        problem.rules.fastest, thrifty
    )
    paces = np.linspace(quickest, thrifty, _SAMPLES)[1:-1]
    return np.unique(np.append(2 * drag / paces**3 - engine, [0, highest]).clip(0, highest))[::-1]


def _is_above(outline: Outline, left: int, middle: int, right: int) -> bool:
    """Whether the middle point lies on or above the chord between the other two."""
    seconds, litres, _ = outline
    rise = (litres[right] - litres[left]) * (seconds[middle] - seconds[left])
    return bool((litres[middle] - litres[left]) * (seconds[right] - seconds[left]) >= rise)
