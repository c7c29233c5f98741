"""What a plan's electric and diesel vehicles drive and consume, inside and outside the zone."""

from dataclasses import replace
from typing import NamedTuple, Self

from instances.model import Instance, VehicleType
from solvers.breakdown import by_zone
from solvers.itinerary import plan_of, zone_fee
from solvers.plan import Plan


class Traffic(NamedTuple):
    """Of one kind of vehicle. Its energy is in kWh if it is electric, and otherwise in litres."""

    vans: int
    paying: int
    """How many are liable to the zone's fee, even where that is 0."""
    km_inside: float
    km_outside: float
    energy_inside: float
    energy_outside: float

    @classmethod
    def flat(cls, kind: VehicleType, vans: int, paying: int, inside: float, outside: float) -> Self:
        """From the kilometres of a type with a flat consumption."""
        per_km = kind.kwh_per_km or kind.litres_per_km or 0.0
        return cls(vans, paying, inside, outside, per_km * inside, per_km * outside)

    @property
    def energy(self) -> float:
        return self.energy_inside + self.energy_outside


class Activity(NamedTuple):
    electric: Traffic
    diesel: Traffic
    """Every vehicle that burns fuel."""


def activity_of(instance: Instance, plan: Plan) -> Activity:
    """With no fee zone, all of it is outside."""
    if instance.fee_zone:
        instance = replace(instance, fee_zone=replace(instance.fee_zone, fee=1.0))
    return Activity(_traffic(instance, plan, True), _traffic(instance, plan, False))


def _traffic(instance: Instance, plan: Plan, electric: bool) -> Traffic:
    routes = [r for r in plan.routes if instance.vehicle(r.vehicle).electric == electric]
    part = plan_of(instance, routes)
    if not instance.fee_zone:
        energy = part.fuel_l + part.electricity_kwh
        return Traffic(len(routes), 0, 0.0, part.distance_km, 0.0, energy)
    inside, outside = by_zone(instance, part)
    return Traffic(
        len(routes),
        sum(zone_fee(instance, route) > 0 for route in routes),
        inside.distance_km,
        outside.distance_km,
        inside.fuel_l + inside.electricity_kwh,
        outside.fuel_l + outside.electricity_kwh,
    )
