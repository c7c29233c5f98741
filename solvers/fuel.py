"""The CMEM fuel model: litres = metres × (engine × pace + drag / pace² + weight × mass).

A pace is in seconds a metre, which makes time linear in it. A price of time is in litres a
second. Demir's thesis calls the three coefficients λkNV, λγβ and λγα.
"""

from instances.model import VehicleType
from solvers.jit import Record, inline

_KJ_PER_LITRE = 44.0 * 737.0
_AIR_KG_PER_M3 = 1.2041
_GRAVITY = 9.81
_TRACE = 1e-300
"""Gives top speed, and not 0 / 0, to a vehicle whose consumption is flat."""


def coefficients(vehicle: VehicleType) -> tuple[float, float, float]:
    """The engine, drag and weight coefficients of `vehicle`."""
    litres_per_joule = 1 / (1000 * vehicle.efficiency * _KJ_PER_LITRE)
    return (
        vehicle.friction_kw / _KJ_PER_LITRE,
        litres_per_joule * 0.5 * _AIR_KG_PER_M3 * vehicle.drag_area_m2,
        litres_per_joule * _GRAVITY * vehicle.rolling_resistance,
    )


@inline
def pace_at(vehicle: Record, price: float) -> float:
    """The pace that minimises litres + price × seconds, with no regard to speed limits."""
    # Mass is absent: its share of the fuel depends on distance alone.
    return (2 * vehicle.drag / (vehicle.engine + price + _TRACE)) ** (1 / 3)


@inline
def price_at(vehicle: Record, pace: float) -> float:
    """The price of time at which `pace` is the best."""
    return max(2 * vehicle.drag / (pace * pace * pace) - vehicle.engine, 0.0)


@inline
def cruising_pace(rules: Record, vehicle: Record, price: float) -> float:
    """The best pace on an open road, within the speed limits."""
    return max(min(pace_at(vehicle, price), vehicle.thrifty), rules.fastest)


@inline
def value_per_metre(vehicle: Record, pace: float, price: float) -> float:
    """Litres + price × seconds for a metre at `pace`, leaving out the weight."""
    return (vehicle.engine + price) * pace + vehicle.drag / (pace * pace)
