"""What a search returns."""

from dataclasses import dataclass, field

from moo.plane import PLANES, Plane
from moo.plane import Point as Point
from solvers.plan import Plan

TOTALS = ("fuel_l", "time_h", "distance_km", "cost")
"""What a plan of either kind states."""


@dataclass(frozen=True)
class OperatorRecord:
    """How often an ALNS operator was used, and what came of it."""

    kind: str
    """`removal` or `insertion`."""
    name: str
    used: int
    new_best: int
    improved: int
    accepted: int
    """Worse than the current plan, and accepted all the same."""


@dataclass(frozen=True)
class Moment:
    """The front as it stood some seconds into the search."""

    seconds: float
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Result:
    """The plans of one search, least fuel first. None dominates or repeats another."""

    instance: str
    method: str
    seconds: float
    plans: tuple[Plan, ...] = field(repr=False)
    fingerprint: str | None = None
    """`Instance.fingerprint`; None in a file from elsewhere."""
    objective: str | None = None
    """What `solve` minimised; None for a front."""
    seed: int | None = None
    iterations: int | None = None
    """How many were done, by all workers together."""
    workers: int | None = None
    preset: str | None = None
    cancelled: bool = False
    proven: bool = False
    """Whether an exact method finished."""
    bound: float | None = None
    """An exact method's lower bound on the objective, in the objective's unit."""
    gap: float | None = None
    """The share of the plan's objective that lies above `bound`."""
    distance_note: str = ""
    operators: tuple[OperatorRecord, ...] = field(default=(), repr=False)
    history: tuple[Moment, ...] = field(default=(), repr=False)
    against: str = "time"
    """What the front trades fuel against: `time`, or the total `cost`."""

    @property
    def plane(self) -> Plane:
        return PLANES[self.against]

    @property
    def points(self) -> list[Point]:
        return list(map(self.plane.point, self.plans))
