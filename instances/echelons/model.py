"""A network of two echelons, after chapters 2 and 6 of Mirhedayatian's thesis.

Primary vehicles carry goods between terminals and reloading points, and secondary vehicles between
those points and customers. Units are metres, seconds and kilograms unless a name says otherwise.

The rules of a plan:

1. Trips. A trip leaves a base, makes one or more visits and returns to the same base: a terminal
   for a primary vehicle, a reloading point for a secondary one. A leg takes its length divided by
   the fleet's speed. A vehicle may wait anywhere. Nothing happens before time zero.
2. Waves. Every visit belongs to the delivery wave or the pickup wave. On each trip of either
   echelon, all deliveries come before all pickups. A trip may keep to one wave.
3. Customers. Each is visited once, by a secondary trip. Service starts between its `ready_s` and
   `due_s` and lasts its `service_s`.
4. Calls. A primary trip's visit to a reloading point is a call. It lasts the point's `service_s`
   and hands over the goods of at least one customer. Two calls in a row may be at one point, with
   no driving between them. A point has at most `Network.call_limit` calls in each wave.
5. Terminals. A primary trip leaves no earlier than its terminal's `ready_s` and is back by its
   `due_s`. Any terminal can send or take any customer's goods.
6. Hand-overs. A customer's goods stay together. They change vehicles once, at the base of the
   secondary trip that visits the customer, and belong to one call there in the customer's wave.
   A secondary trip leaves only after every call that brings its deliveries has ended. A call that
   takes pickups starts only after every secondary trip that brings them is back.
7. Capacity. A trip's deliveries weigh at most its vehicle's `payload_kg`, and so do its pickups.
   Sites hold any amount. In the time-driven problem of chapter 2 the goods are too light to matter.
8. Vehicles. A vehicle makes up to `Fleet.trips` trips, all from one base, each leaving no earlier
   than the one before is back. There are as many vehicles as are needed.
9. Cost. Each terminal and point that is the base of a trip costs its `opening_cost`, each vehicle
   its `daily_cost`, and each kilometre its fleet's `cost_per_km`. Waiting is free.
"""

import hashlib
import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from instances.model import Matrix, Prices, Stop, VehicleType, _canonical

Wave = Literal["delivery", "pickup"]
WAVES: tuple[Wave, Wave] = ("delivery", "pickup")


@dataclass(frozen=True)
class Site:
    """A terminal or a reloading point that may be opened.

    Of its stop, a terminal uses `ready_s` and `due_s`, and a reloading point `service_s`.
    """

    stop: int
    """Its position in `Network.stops`."""
    opening_cost: float = 0.0
    """For one day."""


@dataclass(frozen=True)
class Fleet:
    """The vehicles of one echelon, which are all alike."""

    vehicle: VehicleType
    """Its `payload_kg` and `daily_cost` bear on the plan, and the rest on estimated emissions.

    Its `count` must be None.
    """
    speed_kmh: float
    cost_per_km: float
    """All that driving costs, fuel and wages included."""
    trips: int = 1
    """The most trips of one vehicle."""


@dataclass(frozen=True, eq=False)
class Network:
    """Each position in `stops` is just one of: a terminal, a point, a delivery or a pickup.

    A place that both receives and sends goods is two stops.
    """

    name: str
    stops: tuple[Stop, ...]
    metres: Matrix = field(repr=False)
    """From row to column, for both echelons. Infinity means that there is no road."""
    terminals: tuple[Site, ...]
    points: tuple[Site, ...]
    """The candidate reloading points."""
    deliveries: tuple[int, ...]
    pickups: tuple[int, ...]
    primary: Fleet
    secondary: Fleet
    calls: int | None = None
    """The most calls at one point in one wave; None leaves it to `call_limit`."""
    prices: Prices = field(default_factory=Prices)
    """Only the currency and the CO₂ of a litre are used."""
    clock_times: bool = False
    """Whether time zero is midnight, and not just the start of the working day."""
    estimated: bool = False
    """Whether the distances are estimates, to be labelled so wherever they are shown."""
    distance_note: str = ""
    """One sentence on where the distances come from."""

    @property
    def customers(self) -> tuple[int, ...]:
        return self.deliveries + self.pickups

    def customers_in(self, wave: Wave) -> tuple[int, ...]:
        return self.deliveries if wave == "delivery" else self.pickups

    def goods_kg(self, wave: Wave) -> float:
        return math.fsum(self.stops[i].demand_kg for i in self.customers_in(wave))

    def seconds(self, fleet: Fleet) -> Matrix:
        """How long each leg takes a vehicle of `fleet`."""
        return self.metres / (fleet.speed_kmh / 3.6)

    @cached_property
    def call_limit(self) -> int:
        """`calls`, or else enough for all the goods of either wave to pass through one point."""
        return self.calls or max(1, *(self.lorry_loads(self.customers_in(w)) for w in WAVES))

    def lorry_loads(self, customers: Iterable[int]) -> int:
        """How many primary vehicles their goods fill, packing the heaviest first."""
        loads: list[float] = []
        for kg in sorted((self.stops[i].demand_kg for i in customers), reverse=True):
            room = self.primary.vehicle.payload_kg - kg
            if (first := next((k for k, load in enumerate(loads) if load <= room), None)) is None:
                loads.append(kg)
            else:
                loads[first] += kg
        return len(loads)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all that bears on a result. The network's name and its sources do not."""
        fleets = (self.primary, self.secondary)
        parts: list[Stop | Site | Fleet] = [*self.stops, *self.terminals, *self.points, *fleets]
        rules = (self.deliveries, self.pickups, self.call_limit, self.clock_times, self.estimated)
        rows = [astuple(part) for part in parts]
        values = (rows, len(self.terminals), astuple(self.prices), rules)
        digest = hashlib.sha256(repr(_canonical(values)).encode())
        digest.update(np.ascontiguousarray(self.metres, dtype=np.float64).data)
        return digest.hexdigest()[:32]
