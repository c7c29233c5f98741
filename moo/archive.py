"""The plans that no other dominates."""

import numpy as np

from solvers.alns.search import Found
from solvers.alns.state import Staircase
from solvers.axis import HOURS, Axis
from solvers.jit import Floats, Integers

_TIE = 1 - 1e-9
"""Totals this close differ by rounding alone."""
_NO_LITRES = 1e-9
"""A running total keeps up to this much, of either sign, once every route is electric."""


class Archive:
    """`plans` is replaced and never changed, so other threads may read it at any time."""

    def __init__(self) -> None:
        self.plans: list[Found] = []
        self.staircase = Staircase(np.zeros(0), np.zeros(0))

    def add(self, plans: list[Found]) -> None:
        plans = [p._replace(litres=0.0) if p.litres < _NO_LITRES else p for p in plans]
        litres = np.append(self.staircase.litres, [plan.litres for plan in plans])
        seconds = np.append(self.staircase.seconds, [plan.seconds for plan in plans])
        kept, both = efficient(litres, seconds), self.plans + plans
        self.plans = [both[i] for i in kept.tolist()]
        self.staircase = Staircase(litres[kept], seconds[kept])


def efficient(litres: Floats, seconds: Floats) -> Integers:
    """The indices of the points that none dominates or repeats, least litres first."""
    order = np.lexsort((seconds, litres))
    quickest_so_far = np.minimum.accumulate(np.append(np.inf, seconds[order]))[:-1]
    order = order[seconds[order] < quickest_so_far * _TIE]
    return order[litres[order] < np.append(litres[order][1:] * _TIE, np.inf)]


def thin(plans: list[Found], most: int, axis: Axis = HOURS) -> list[Found]:
    """At most that many of the efficient `plans`: both ends, and the rest evenly spread."""
    points = np.array([plan[:2] for plan in plans]).reshape(-1, 2)
    points[:, 1] = axis.of(*points.T)
    kept = efficient(points[:, 0], points[:, 1])
    if len(kept) > most:
        steps = np.diff(points[kept], axis=0) / np.ptp(points[kept], axis=0)
        along = np.append(0, np.cumsum(np.hypot(*steps.T)))
        marks = np.interp(np.linspace(0, along[-1], most), along, np.arange(len(kept)))
        kept = kept[np.unique(marks.round().astype(np.int64))]
    return [plans[i] for i in kept.tolist()]
