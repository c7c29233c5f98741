"""The three policies, and an instance under them."""

from dataclasses import replace
from typing import NamedTuple, Self

from instances.model import Instance
from moo.policy.traffic import Activity


class Rates(NamedTuple):
    """Each is for one vehicle on one day."""

    subsidy: float = 0.0
    """For an electric one."""
    zone_fee: float = 0.0
    tax: float = 0.0
    """On any other."""

    @classmethod
    def of(cls, instance: Instance) -> Self:
        """Those that were `imposed_on` it."""
        fee, kinds = instance.fee_zone.fee if instance.fee_zone else 0.0, instance.vehicles
        return cls(max(kind.subsidy for kind in kinds), fee, max(kind.tax for kind in kinds))

    def imposed_on(self, instance: Instance) -> Instance:
        """In place of its own subsidies, taxes and fee."""
        vehicles = tuple(
            replace(kind, subsidy=self.subsidy * kind.electric, tax=self.tax * (not kind.electric))
            for kind in instance.vehicles
        )
        zone = instance.fee_zone and replace(instance.fee_zone, fee=self.zone_fee)
        return replace(instance, vehicles=vehicles, fee_zone=zone)

    def paid(self, activity: Activity) -> float:
        """What the carrier pays the state, less what it receives."""
        electric, diesel = activity
        return self.tax * diesel.vans + self.zone_fee * diesel.paying - self.subsidy * electric.vans
