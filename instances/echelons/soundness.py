"""Finds values of a network that make no sense, or that the model would silently ignore."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import fields

import numpy as np

from instances.echelons.model import Fleet, Network
from instances.errors import InputError
from instances.model import Stop, VehicleType
from instances.soundness import LARGEST, causes, figure_faults, vehicle_faults
from instances.wording import amount, capped

STOP_FIELDS = ("name", "demand_kg", "ready_s", "due_s", "service_s", "lat", "lon", "xy")
VEHICLE_FIELDS = (
    *("name", "payload_kg", "daily_cost"),
    *("curb_kg", "friction_kw", "drag_area_m2", "efficiency", "rolling_resistance"),
)
"""The fields that mean something in a network."""

_MOST_REPEATS = 1000
_NOT_FOR = {"terminal": ("demand_kg", "service_s"), "point": ("demand_kg", "ready_s", "due_s")}


def require_sound(network: Network, source: str, places: Sequence[str]) -> None:
    """`places` say where each stop stands in the file."""
    size = len(network.stops)
    roles = [(site.stop, "terminal") for site in network.terminals]
    roles += [(site.stop, "point") for site in network.points]
    roles += [(i, "delivery") for i in network.deliveries] + [
        (i, "pickup") for i in network.pickups
    ]
    if sorted(stop for stop, _ in roles) != list(range(size)):
        raise InputError(f"{source}: each of the {size} stops must have exactly one role.")
    if not (isinstance(network.metres, np.ndarray) and network.metres.shape == (size, size)):
        raise InputError(f"{source}: the matrix must be a {size} × {size} numpy array.")
    problems = [f"{source}: {cause}" for cause in _rule_faults(network)]
    rents = {site.stop: site.opening_cost for site in (*network.terminals, *network.points)}
    for index, role in sorted(roles):
        found = _stop_faults(network, index, role, rents.get(index, 0.0))
        problems += [f"{places[index]} ({network.stops[index].name}): {cause}" for cause in found]
    if problems:
        raise InputError(*capped(problems))


def _rule_faults(network: Network) -> Iterator[str]:
    for present, role in (
        (network.terminals, '"terminal"'),
        (network.points, '"point"'),
        (network.customers, '"delivery" or "pickup"'),
    ):
        if not present:
            yield f"no stop has the role {role}."
    for echelon, fleet in (("primary", network.primary), ("secondary", network.secondary)):
        yield from _fleet_faults(fleet, f" of the {echelon} vehicles")
    if network.calls is not None:
        yield from _count_faults("number of calls", network.calls)
    yield from figure_faults({"CO₂ per litre": network.prices.co2_kg_per_l}, {})


def _fleet_faults(fleet: Fleet, of: str) -> Iterator[str]:
    yield from vehicle_faults(fleet.vehicle, of)
    speed, cost = {f"speed{of}": fleet.speed_kmh}, {f"cost per km{of}": fleet.cost_per_km}
    yield from figure_faults(speed, cost)
    yield from _count_faults(f"number of trips{of}", fleet.trips)
    for field in _stated(fleet.vehicle, but=VEHICLE_FIELDS):
        yield f"`{field}`{of} has no meaning in a two-echelon network. Leave it out."


def _count_faults(what: str, count: int) -> Iterator[str]:
    if not (isinstance(count, int) and 1 <= count <= _MOST_REPEATS):
        yield f"the {what} must be a whole number from 1 to {_MOST_REPEATS:,}, not {amount(count)}."


def _stop_faults(network: Network, index: int, role: str, rent: float) -> Iterator[str]:
    stop, row = network.stops[index], network.metres[index]
    unused = _stated(stop, but=set(STOP_FIELDS) - set(_NOT_FOR.get(role, ())))
    for field in unused:
        yield f"`{field}` has no meaning for a {role}. Leave it out."
    if not unused:
        yield from causes(stop, False, network.clock_times)
    yield from figure_faults({}, {"opening cost": rent})
    wrong = ~(row >= 0) | ((row > LARGEST) & (row < np.inf))
    if wrong[other := int(wrong.argmax())]:
        yield (
            f"its distance to {network.stops[other].name} is {amount(row[other])}. "
            f"It must be from 0 to {LARGEST:g}."
        )


def _stated(record: Stop | VehicleType, but: Collection[str]) -> list[str]:
    """The fields that differ from their defaults."""
    others = (each for each in fields(record) if each.name not in but)
    return [each.name for each in others if getattr(record, each.name) != each.default]
