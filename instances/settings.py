"""The user's own vehicles, limits and prices, which apply to an instance of any format."""

import math
import sys
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from instances.echelons.model import Network
from instances.errors import InputError
from instances.fleet import VEHICLES, Fleet, fleet_of, unknown
from instances.limits import is_number
from instances.model import Instance, VehicleType
from instances.roads.straight import on_globe
from instances.wording import amount, listed, quoted
from instances.zones import FeeZone

_RANGES = {
    "payload_kg": ("payload in kg", 1, 10**9),
    "curb_kg": ("curb weight in kg", 0, 10**9),
    "vehicle_count": ("number of vehicles", 1, math.inf),
    "min_speed_kmh": ("lowest speed in km/h", 0, 300),
    "max_speed_kmh": ("highest speed in km/h", 1, 300),
    "longest_shift_h": ("longest shift in hours", 0.01, math.inf),
    "open_depots": ("number of depots to open", 0, math.inf),
    "fuel_per_l": ("fuel price", 0, 10**9),
    "wage_per_h": ("wage", 0, 10**9),
    "carbon_per_t": ("carbon price", 0, 10**9),
    "electricity_per_kwh": ("electricity price", 0, 10**9),
    "zone_fee": ("zone's fee", 0, 10**9),
}
_WHOLE = ("vehicle_count", "open_depots")
OF_ONE_TYPE = ("payload_kg", "curb_kg", "vehicle_count")
"""The settings that mean nothing for a fleet of several types."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Changes to an instance. None keeps what it has, and infinity lifts a limit."""

    vehicle: str | None = None
    """The only type, from the catalogue. It brings its own weights, unless those are set too."""
    payload_kg: float | None = None
    curb_kg: float | None = None
    vehicle_count: float | None = None
    min_speed_kmh: float | None = None
    max_speed_kmh: float | None = None
    longest_shift_h: float | None = None
    free_departure: bool | None = None
    open_depots: float | None = None
    """Exactly so many candidates open. With infinity, as many as pay."""
    fuel_per_l: float | None = None
    wage_per_h: float | None = None
    carbon_per_t: float | None = None
    electricity_per_kwh: float | None = None
    currency: str | None = None
    fleet: Fleet | None = None
    """Types for the search to choose among, such as "light:3,heavy" or a list with one's own.

    A name is of the instance's own type or, if it has none of that name, of the catalogue's.
    """
    zone: FeeZone | None = None
    """From `circle_zone` or `read_zone`. It takes the place of the instance's, at the same fee."""
    zone_fee: float | None = None

    def __post_init__(self) -> None:
        problems = []
        for field, (what, least, most) in _RANGES.items():
            value = getattr(self, field)
            if value is not None and not (is_number(value) and least <= value <= most):
                span = f"from {least} to {amount(most)}" if most < math.inf else f"{least} or more"
                given = f"{value:g}" if is_number(value) and abs(value) < 1e300 else quoted(value)
                problems.append(f"The {what} must be {span}, not {given}.")
            elif field in _WHOLE and value not in (None, math.inf) and value % 1:
                problems.append(f"The {what} must be a whole number, not {value}.")
        if self.vehicle not in (None, *VEHICLES):
            problems.append(f"There is {unknown(self.vehicle, VEHICLES.values())}")
        if self.fleet is not None and self.vehicle:
            problems.append(f"Give the vehicle {quoted(self.vehicle)} or a fleet, not both.")
        if not isinstance(self.zone, FeeZone | None):
            problems.append("The zone must be one that circle_zone or read_zone has made.")
        if not isinstance(self.free_departure, bool | np.bool_ | None):
            problems.append("Free departure must be true or false.")
        sign = "£" if self.currency is None else self.currency
        if not (isinstance(sign, str) and sign.isprintable() and 0 < len(sign.strip()) <= 8):
            problems.append("The currency must be a sign or a short code, such as € or CHF.")
        if problems:
            raise InputError(*problems)

    def apply(self, instance: Instance) -> Instance:
        if isinstance(instance, Network):
            raise InputError(
                f"{instance.name} is a two-echelon network, which takes no settings. Change its "
                "fleets `primary` and `secondary` with dataclasses.replace."
            )
        changes = self._stated("min_speed_kmh", "max_speed_kmh", "free_departure")
        if self.longest_shift_h is not None:
            changes["longest_shift_s"] = 3600 * min(self.longest_shift_h, sys.float_info.max)
        if self.open_depots is not None:
            changes["open_count"] = None if self.open_depots == math.inf else int(self.open_depots)
        prices = self._stated(
            "fuel_per_l", "wage_per_h", "carbon_per_t", "electricity_per_kwh", "currency"
        )
        changed = replace(
            instance,
            vehicles=self._vehicles(instance.vehicles),
            prices=replace(instance.prices, **prices),
            fee_zone=self._zone(instance),
            **changes,
        )
        slowest, fastest = changed.min_speed_kmh, changed.max_speed_kmh
        if slowest > fastest:
            raise InputError(
                f"The lowest speed, {slowest:g} km/h, is above the highest, {fastest:g} km/h. "
                "Set both."
            )
        if changed.prices.burnt_per_l == changed.prices.wage_per_h == 0:
            raise InputError(
                "Fuel, carbon and wages cannot all be free: no plan would be cheapest."
            )
        return changed

    def _zone(self, instance: Instance) -> FeeZone | None:
        zone = instance.fee_zone
        if self.zone:
            if not on_globe(instance.stops):
                raise InputError(
                    f"{instance.name}: a zone on the globe needs a latitude and a longitude for "
                    "every stop. Add them, or leave the zone out."
                )
            zone = replace(self.zone, fee=self.zone.fee or (zone.fee if zone else 0.0))
        if self.zone_fee is None:
            return zone
        if zone is None:
            raise InputError(
                f"{instance.name}: there is a fee, but no zone to charge it in. Give the zone as "
                "a circle or as GeoJSON."
            )
        return replace(zone, fee=float(self.zone_fee))

    def _vehicles(self, vehicles: tuple[VehicleType, ...]) -> tuple[VehicleType, ...]:
        if self.fleet is not None:
            vehicles = fleet_of(self.fleet, own=vehicles)
        elif self.vehicle:
            count = vehicles[0].count if len(vehicles) == 1 else None
            vehicles = (replace(VEHICLES[self.vehicle], count=count),)
        if problems := self._clashes(vehicles):
            raise InputError(*problems)
        changes = self._stated("payload_kg", "curb_kg")
        if self.vehicle_count is not None:
            changes["count"] = None if self.vehicle_count == math.inf else int(self.vehicle_count)
        return tuple(replace(vehicle, **changes) for vehicle in vehicles)

    def _clashes(self, vehicles: tuple[VehicleType, ...]) -> list[str]:
        if len(vehicles) > 1:
            return [
                f"The {_RANGES[field][0]} is a setting for one vehicle type, but the fleet has "
                f"{len(vehicles)}: {listed([kind.name for kind in vehicles])}. Leave it out, and "
                "give each type its own."
                for field in self._stated(*OF_ONE_TYPE)
            ]
        if self.fleet is not None and self.vehicle_count is not None and vehicles[0].count:
            return [f"The number of {quoted(vehicles[0].name)} vehicles is given twice. Keep one."]
        return []

    def _stated(self, *names: str) -> dict[str, Any]:
        return {name: value for name in names if (value := getattr(self, name)) is not None}
