"""The welfare accounts of equations 7.11 to 7.21.

Equation 7.18 counts the vehicles' purchase price as revenue. Table 7.4 does not, nor do these.
"""

from dataclasses import dataclass
from typing import NamedTuple

from instances.model import Prices
from moo.policy.traffic import Activity, Traffic


@dataclass(frozen=True, kw_only=True)
class Accounts:
    """Table 7.3. Its taxes are in pounds, and part of the prices. Its damages are in euros."""

    fuel_tax_per_l: float = 0.802
    electricity_tax_per_kwh: float = 0.0074
    climate_eur_per_l: float = 0.2024
    climate_eur_per_kwh: float = 0.0084
    air_eur_per_l: float = 0.2177
    air_eur_per_kwh: float = 0.0045
    congestion_eur_per_km: float = 0.01
    zone_congestion_eur_per_km: float = 0.015
    zone_emission_factor: float = 1.5
    """How many times the damage emissions do inside the zone."""
    euro_rate: float = 0.8
    """What a euro is worth in the instance's currency. The thesis states none."""

    def energy_taxes(self, activity: Activity, prices: Prices) -> float:
        """A carbon price goes to the state too."""
        per_l = self.fuel_tax_per_l + (prices.burnt_per_l - prices.fuel_per_l)
        electric, diesel = activity
        return per_l * diesel.energy + self.electricity_tax_per_kwh * electric.energy

    def external_cost(self, activity: Activity) -> float:
        """Climate change, local air pollution and congestion, in the instance's currency."""
        electric = self._euros(activity.electric, self.climate_eur_per_kwh + self.air_eur_per_kwh)
        diesel = self._euros(activity.diesel, self.climate_eur_per_l + self.air_eur_per_l)
        return self.euro_rate * (electric + diesel)

    def _euros(self, traffic: Traffic, per_energy: float) -> float:
        energy = self.zone_emission_factor * traffic.energy_inside + traffic.energy_outside
        inside = self.zone_congestion_eur_per_km * traffic.km_inside
        return per_energy * energy + inside + self.congestion_eur_per_km * traffic.km_outside


class Outcome(NamedTuple):
    """A day under one policy."""

    activity: Activity
    cost: float
    """The carrier's, with all that it pays and receives."""
    levies: float
    """Vehicle taxes and zone fees, less subsidies."""


class Change(NamedTuple):
    surplus: float
    """ΔS: what the carrier saves. Its customers pay what they did."""
    revenue: float
    """ΔR: the state's."""
    external_cost: float
    """ΔEC."""

    @property
    def welfare(self) -> float:
        """ΔW."""
        return self.surplus + self.revenue - self.external_cost


def change(before: Outcome, after: Outcome, accounts: Accounts, prices: Prices) -> Change:
    taxes = [accounts.energy_taxes(each.activity, prices) for each in (before, after)]
    damages = [accounts.external_cost(each.activity) for each in (before, after)]
    revenue = (after.levies - before.levies) + (taxes[1] - taxes[0])
    return Change(before.cost - after.cost, revenue, damages[1] - damages[0])
