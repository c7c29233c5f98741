"""The one model that every reader produces and every solver takes.

Units are metres, seconds, kilograms and litres unless a name says otherwise.
"""

import hashlib
import math
from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass, field, fields, replace
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from instances.zones import FeeZone, SpeedZone

Matrix = NDArray[np.float64]

MAX_STOPS = 5000
"""The most customers that an instance may have; depots come on top."""
MAX_DEPOTS = 200
MAX_VEHICLE_TYPES = 30
MAX_FILE_BYTES = 250_000_000
_FRONT_DIGITS, _PRICE_DIGITS = 20, 12


@dataclass(frozen=True)
class Stop:
    """A customer or a depot. Service must start between `ready_s` and `due_s`.

    Vehicles leave a depot no earlier than `ready_s` and are back by `due_s`. It has no demand or
    service time, unless it is a candidate that is `also_a_customer`.
    """

    name: str
    demand_kg: float = 0.0
    ready_s: float = 0.0
    due_s: float = math.inf
    service_s: float = 0.0
    lat: float | None = None
    lon: float | None = None
    xy: tuple[float, float] | None = None
    """A position on a plane, for files whose stops are not on the globe."""
    opening_cost: float | None = None
    """Makes a depot a candidate, which a plan may open at this daily cost."""
    capacity_kg: float = math.inf
    """The most that a depot's routes can deliver together."""

    @property
    def also_a_customer(self) -> bool:
        """Whether this is a candidate that needs a delivery unless it opens."""
        return self.opening_cost is not None and (self.demand_kg > 0 or self.service_s > 0)

    @property
    def as_depot(self) -> "Stop":
        """This stop as its vehicles see it. A customer's window does not bind them."""
        if not self.also_a_customer:
            return self
        return replace(self, demand_kg=0.0, ready_s=0.0, due_s=math.inf, service_s=0.0)


@dataclass(frozen=True)
class VehicleType:
    """A vehicle as the CMEM fuel model sees it. The defaults are PRPLIB's lorry."""

    name: str = "standard"
    curb_kg: float = 6350.0
    payload_kg: float = 3650.0
    friction_kw: float = 33.0
    """Engine friction factor × engine speed × displacement (kNV)."""
    drag_area_m2: float = 2.7384
    """Drag coefficient × frontal area."""
    efficiency: float = 0.36
    """Drive train efficiency × engine efficiency."""
    rolling_resistance: float = 0.01
    count: int | None = None
    """How many there are, over all depots; None for as many as are needed."""
    daily_cost: float = 0.0
    """What it costs to send one out, whatever its route."""
    litres_per_km: float | None = None
    """A flat consumption, in place of the fuel model."""
    kwh_per_km: float | None = None
    """Makes it electric: it burns no fuel, and pays no zone fee."""
    range_km: float = math.inf
    """The longest route that it can drive."""
    subsidy: float = 0.0
    tax: float = 0.0
    """Both are for a day. The state pays one and takes the other."""

    @property
    def electric(self) -> bool:
        return self.kwh_per_km is not None

    @property
    def flat(self) -> bool:
        """Whether its consumption is the same at any speed and load."""
        return self.electric or self.litres_per_km is not None

    @property
    def net_daily_cost(self) -> float:
        return self.daily_cost + self.tax - self.subsidy


@dataclass(frozen=True)
class Prices:
    """What fuel, drivers and emissions cost. They rank plans, and never change a front."""

    fuel_per_l: float = 1.4
    wage_per_h: float = 8.0
    carbon_per_t: float = 0.0
    co2_kg_per_l: float = 2.67
    currency: str = "£"
    electricity_per_kwh: float = 0.1556

    @property
    def burnt_per_l(self) -> float:
        """The price of a litre with its carbon."""
        return self.fuel_per_l + self.carbon_per_t * self.co2_kg_per_l / 1000

    def cost(self, fuel_l: float, time_h: float, electricity_kwh: float = 0.0) -> float:
        """The bill for energy, carbon and wages. A plan's cost adds its `fixed_cost`."""
        energy = self.burnt_per_l * fuel_l + self.electricity_per_kwh * electricity_kwh
        return energy + self.wage_per_h * time_h


@dataclass(frozen=True, eq=False)
class Instance:
    """A routing problem. Stops are known by their position in `stops`, counted from 0."""

    name: str
    stops: tuple[Stop, ...]
    metres: Matrix = field(repr=False)
    """From row to column. Infinity means that there is no road."""
    depots: tuple[int, ...] = (0,)
    """Those that exist, and the candidates."""
    vehicles: tuple[VehicleType, ...] = (VehicleType(),)
    min_speed_kmh: float = 20.0
    max_speed_kmh: float = 90.0
    least_seconds: Matrix | None = field(default=None, repr=False)
    """The least duration of each leg, which sets its top speed, even below `min_speed_kmh`.

    A leg of no length takes no time, whatever stands here.
    """
    prices: Prices = Prices()
    free_departure: bool = False
    """Whether a route leaves at its best time, and not when the depot opens."""
    longest_shift_s: float = math.inf
    """The most time from a route's departure to its return."""
    clock_times: bool = False
    """Whether time zero is midnight, and not just the start of the working day."""
    estimated: bool = False
    """Whether the distances are estimates, to be labelled so wherever they are shown."""
    distance_note: str = ""
    """One sentence on where the distances come from."""
    detour: float | None = None
    """The factor on great-circle distance, when that is where the distances come from."""
    road_server: str = ""
    """The OSRM server that the user named for the distances, and that knows the roads' shapes."""
    open_count: int | None = None
    """How many candidates a plan opens; None for as many as pay."""
    speed_zones: tuple[SpeedZone, ...] = ()
    """Make it a grid city. Each lies within the next, and the last holds every stop."""
    path_rule: str = "exact"
    """Which of a city's paths a leg may take: any, the `three` of Koç et al., or a `shortest`."""
    fee_zone: FeeZone | None = None

    @property
    def customers(self) -> list[int]:
        """The positions of the stops that need a delivery, if they do not open as depots."""
        depots = {i for i in self.depots if not self.stops[i].also_a_customer}
        return [i for i in range(len(self.stops)) if i not in depots]

    @property
    def candidates(self) -> list[int]:
        """The positions of the depots that a plan may open or leave closed."""
        return [i for i in self.depots if self.stops[i].opening_cost is not None]

    @property
    def has_electric(self) -> bool:
        return any(vehicle.electric for vehicle in self.vehicles)

    def depot_cost(self, opened: Iterable[int]) -> float:
        costs = {i: self.stops[i].opening_cost or 0.0 for i in self.depots}
        return math.fsum(costs.get(i, 0.0) for i in opened)

    def vehicle(self, name: str) -> VehicleType:
        return {vehicle.name: vehicle for vehicle in self.vehicles}[name]

    def vehicle_cost(self, names: Iterable[str]) -> float:
        """The daily costs of one vehicle for each of `names`, with tax and subsidy."""
        costs = {vehicle.name: vehicle.net_daily_cost for vehicle in self.vehicles}
        return math.fsum(costs.get(name, 0.0) for name in names)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all that bears on a result. The instance's name and its sources do not.

        Prices change only its last digits, which `share_a_front` overlooks.
        """
        rules: tuple[object, ...] = (
            self.min_speed_kmh,
            self.max_speed_kmh,
            self.free_departure,
            self.longest_shift_s,
            self.clock_times,
            self.estimated,
        )
        zones = [astuple(zone) for zone in (*self.speed_zones, self.fee_zone) if zone]
        if (more := (self.open_count, self.path_rule, zones)) != (None, Instance.path_rule, []):
            rules += more
        parts = [*map(_stop_values, self.stops), *map(_vehicle_values, self.vehicles)]
        digest = hashlib.sha256(repr(_canonical((parts, self.depots, rules))).encode())
        for matrix in (self.metres, self.least_seconds):
            if matrix is not None:
                digest.update(np.ascontiguousarray(matrix, dtype=np.float64).data)
        prices = hashlib.sha256(repr(_canonical(_price_values(self.prices))).encode())
        return digest.hexdigest()[:_FRONT_DIGITS] + prices.hexdigest()[:_PRICE_DIGITS]


def share_a_front(fingerprint: str, other: str) -> bool:
    """Whether two fingerprints are of instances that differ at most in their prices."""
    return fingerprint[:_FRONT_DIGITS] == other[:_FRONT_DIGITS]


def _values_of(kind: type, always: int) -> Callable[[object], tuple[object, ...]]:
    """Reads a record's fields. Past the first `always`, those that end it at their defaults are
    left out, so that a new field changes no stored fingerprint."""
    read: Any = attrgetter(*(each.name for each in fields(kind)))
    defaults = [each.default for each in fields(kind)]

    def values(record: object) -> tuple[object, ...]:
        found: tuple[object, ...] = read(record)
        while len(found) > always and found[-1] == defaults[len(found) - 1]:
            found = found[:-1]
        return found

    return values


_stop_values = _values_of(Stop, 8)
_vehicle_values = _values_of(VehicleType, 8)
_price_values = _values_of(Prices, 5)


def _canonical(value: object) -> object:
    """`value` with every number as a float, so that 5, 5.0 and numpy's 5.0 hash alike."""
    if isinstance(value, (tuple, list)):
        return [item if type(item) is float else _canonical(item) for item in value]
    return float(value) if isinstance(value, (int, float, np.number)) else value
