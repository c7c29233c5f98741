"""The cases of section 7.3.3, as proportions, so that they apply to any instance."""

from collections.abc import Iterator
from dataclasses import replace

from instances.model import Instance, VehicleType

_LONGER_RANGE = 300 / 258
_LARGER_PAYLOAD = 1.25
_SMALLER_VAN = 0.75
"""The thesis names its smaller van, but gives no figures for it."""
_SMALLER_CITY = 0.5
_MORE_DEMAND = 1.2


def cases_of(instance: Instance) -> Iterator[tuple[str, Instance]]:
    """`instance` itself comes first."""

    def scaled(electric: bool, factor: float, *figures: str) -> Instance:
        kinds = (_scaled(k, factor, figures) if k.electric == electric else k for k in fleet)
        return replace(instance, vehicles=tuple(kinds))

    fleet, least = instance.vehicles, instance.least_seconds
    yield "As given", instance
    yield "Longer range", scaled(True, _LONGER_RANGE, "range_km")
    yield "Larger payload", scaled(True, _LARGER_PAYLOAD, "payload_kg")
    size = ("payload_kg", "daily_cost", "litres_per_km", "curb_kg", "friction_kw", "drag_area_m2")
    yield "Smaller diesel", scaled(False, _SMALLER_VAN, *size)
    if not instance.speed_zones:  # A grid city's distances follow from its streets.
        least = None if least is None else _SMALLER_CITY * least
        metres = _SMALLER_CITY * instance.metres
        yield "Smaller city", replace(instance, metres=metres, least_seconds=least, detour=None)
    stops = (replace(stop, demand_kg=_MORE_DEMAND * stop.demand_kg) for stop in instance.stops)
    yield "More demand", replace(instance, stops=tuple(stops))


def _scaled(kind: VehicleType, factor: float, figures: tuple[str, ...]) -> VehicleType:
    values = {name: getattr(kind, name) for name in figures}
    return replace(kind, **{name: value and factor * value for name, value in values.items()})
