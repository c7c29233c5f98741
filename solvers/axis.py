"""What fuel is traded against: time, or the total cost.

Kernels know only litres and seconds. Where cost matters, each route's seconds include a fee: the
time for which the wage would equal its vehicle's daily cost. Depots, electricity and the zone fee
count likewise. The total cost is then a weighted sum of the two, and every search for fuel against
time serves for fuel against cost.
"""

from typing import Any, NamedTuple, Self

from instances.model import Instance

TIME_FIRST = 1e5 / 3600
"""A price of time so high that fuel only breaks ties."""

_LEAST_WAGE = 1e-7
"""An hour's wage is at least this share of the dearest daily cost, so that fees stay finite."""
_DAILY_KM = 100


class Axis(NamedTuple):
    """The second objective of a front, as a weighted sum of litres and seconds."""

    per_litre: float = 0.0
    per_second: float = 1 / 3600
    costed: bool = False
    """Whether it is the total cost, and seconds include fees. If not, it is hours."""

    @classmethod
    def of_cost(cls, instance: Instance) -> Self:
        costs = [instance.stops[depot].opening_cost or 0.0 for depot in instance.depots]
        costs.append(instance.fee_zone.fee if instance.fee_zone else 0.0)
        for vehicle in instance.vehicles:
            kwh = _DAILY_KM * (vehicle.kwh_per_km or 0.0)
            costs.append(vehicle.net_daily_cost + instance.prices.electricity_per_kwh * kwh)
        wage = max(instance.prices.wage_per_h, _LEAST_WAGE * max(costs))
        return cls(instance.prices.burnt_per_l, wage / 3600, True)

    @property
    def last_price(self) -> float:
        """The price of time at the front's far end, which has the least time or the least cost."""
        return self.price(0.0, 1.0)

    def of(self, litres: Any, seconds: Any) -> Any:
        """The objective's value, for numbers or arrays."""
        burnt = self.per_litre * litres if self.per_litre else 0.0  # 0 × infinity is no number
        return burnt + (self.per_second * seconds if self.per_second else 0.0)

    def price(self, on_fuel: float, on_other: float) -> float:
        """The price of time that gives the least `on_fuel` × litres + `on_other` × objective."""
        per_litre = on_fuel + on_other * self.per_litre
        return min(on_other * self.per_second / per_litre, TIME_FIRST) if per_litre else TIME_FIRST

    def fee(self, cost: float) -> float:
        return cost / self.per_second if self.costed and cost else 0.0


HOURS = Axis()
