"""Plans for two echelons as users hold them. `instances.echelons.model` has the rules they keep.

The entry point that makes them is `solvers.echelons.solve.solve`:

    solve(network, method, budget, seed=0, workers=1, options=Options(), on_best=None) -> Outcome

It calls `on_best(plan)` with each plan that is cheaper than all before it, and raises
`InfeasibleError` if it finds none.
"""

from dataclasses import dataclass

from instances.echelons.model import Wave

METHODS = ("decomposition", "exact")
"""The first is the default."""


@dataclass(frozen=True)
class Visit:
    """A secondary vehicle at a customer, or a primary vehicle's call at a reloading point."""

    stop: int
    wave: Wave
    arrival_s: float
    """The departure before it, plus the leg's time."""
    start_s: float
    """When service starts: on arrival, or after waiting."""
    departure_s: float
    """`start_s` plus the stop's `service_s`."""


@dataclass(frozen=True)
class Trip:
    """From a base and back to it. `visits` leaves out the base."""

    vehicle: int
    """Counted from 0 within its echelon. Trips that share the number share the vehicle."""
    base: int
    """The position in `Network.stops` of a terminal or a reloading point."""
    departure_s: float
    visits: tuple[Visit, ...]
    return_s: float


@dataclass(frozen=True)
class Echelon:
    """One echelon's trips, by vehicle and then by time, with their totals."""

    trips: tuple[Trip, ...]
    distance_km: float
    opening_cost: float
    """Of its bases: terminals for the primary echelon, reloading points for the secondary."""
    vehicle_cost: float
    driving_cost: float

    @property
    def cost(self) -> float:
        return self.opening_cost + self.vehicle_cost + self.driving_cost

    @property
    def bases(self) -> tuple[int, ...]:
        """The sites that it opens."""
        return tuple(sorted({trip.base for trip in self.trips}))

    @property
    def vehicles(self) -> int:
        return len({trip.vehicle for trip in self.trips})


@dataclass(frozen=True)
class HandOver:
    """The goods that pass between one call and one secondary trip. Each customer is in one."""

    point: int
    wave: Wave
    primary: int
    """A position in `EchelonPlan.primary.trips`."""
    call: int
    """A position in that trip's `visits`."""
    secondary: int
    """A position in `EchelonPlan.secondary.trips`."""
    customers: tuple[int, ...]
    left_s: float
    """When the goods are set down: the end of a delivery call, or the secondary trip's return."""
    taken_s: float
    """When they are taken on: the secondary trip's departure, or the start of a pickup call."""


@dataclass(frozen=True)
class EchelonPlan:
    primary: Echelon
    secondary: Echelon
    hand_overs: tuple[HandOver, ...]
    """In order of `left_s`."""

    @property
    def cost(self) -> float:
        return self.primary.cost + self.secondary.cost

    @property
    def distance_km(self) -> float:
        return self.primary.distance_km + self.secondary.distance_km


@dataclass(frozen=True)
class Options:
    """Chapter 5's schemes, for the exact method only. They may cut off the optimum.

    Two stops are far apart if the leg between them is longer than `far` times the longest leg of
    the second echelon, and close if it is shorter than `close` times that leg.
    """

    schemes: str = ""
    """Any of the letters a, b and c.

    a: No secondary vehicle drives between stops that are far apart.
    b: Customers who are close are served from the same point.
    c: Customers who are close, and far from their points, are on the same trip.
    """
    far: float = 0.8
    """The thesis's α."""
    close: float = 0.15
    """The thesis's β."""


@dataclass(frozen=True)
class Outcome:
    plan: EchelonPlan
    proven: bool = False
    """Whether no plan is cheaper. Never so under a scheme."""
    bound: float | None = None
    """From the exact method: no plan that keeps to the schemes, if any, costs less."""
