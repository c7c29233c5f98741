"""The fleet as the kernels read it: a row, or kind, for each pair of a depot and a vehicle type.

A depot's rows stand together, and the first is its home row. After them all comes a row for each
candidate, whose empty route stands for opening it.
"""

import math

from instances.model import Instance, VehicleType
from solvers.axis import Axis
from solvers.fuel import coefficients
from solvers.jit import Record, Records, layout, records

NONE = -1

_VEHICLE = layout(
    # The depot as a row of `Problem.stops`, its opening row, and the customer whom that serves.
    "depot opening guest type count",
    # `thrifty` is the slowest useful pace, `burn` litres a metre, and `stock` the depot's capacity.
    "engine drag weight curb payload thrifty burn range stock "
    # The seconds that stand for its daily cost, a metre's electricity, and entering the fee zone.
    "fee running entry",
)


def kinds(instance: Instance) -> list[tuple[int, str | None]]:
    """The depot and the vehicle type's name for each row. An opening has no vehicle."""
    driven = [(depot, vehicle.name) for depot in instance.depots for vehicle in instance.vehicles]
    return [*driven, *((depot, None) for depot in instance.candidates)]


def guests(instance: Instance) -> list[int]:
    """The candidates that are customers too. Each has a second row of stops, as a depot."""
    return [depot for depot in instance.depots if instance.stops[depot].also_a_customer]


def fleet_rows(instance: Instance, axis: Axis) -> Records:
    named, types = kinds(instance), [vehicle.name for vehicle in instance.vehicles]
    openings = {depot: row for row, (depot, name) in enumerate(named) if name is None}
    doubles = {depot: len(instance.stops) + i for i, depot in enumerate(guests(instance))}
    fleet = records(len(named), _VEHICLE)
    for row, (depot, name) in zip(fleet, named, strict=True):
        stop = instance.stops[depot]
        row.depot, row.stock = doubles.get(depot, depot), stop.capacity_kg
        row.opening, row.guest = openings.get(depot, NONE), depot if depot in doubles else NONE
        row.thrifty = 3.6 / instance.max_speed_kmh
        if name is None:
            row.type, row.range, row.fee = NONE, math.inf, axis.fee(stop.opening_cost or 0.0)
        else:
            row.type = types.index(name)
            _describe(row, instance.vehicles[row.type], instance, axis)
    return fleet


def _describe(row: Record, vehicle: VehicleType, instance: Instance, axis: Axis) -> None:
    row.curb, row.payload, row.range = vehicle.curb_kg, vehicle.payload_kg, 1000 * vehicle.range_km
    row.count = len(instance.stops) if vehicle.count is None else vehicle.count
    row.fee = axis.fee(vehicle.net_daily_cost)
    row.burn = (vehicle.litres_per_km or 0.0) / 1000
    row.running = axis.fee((vehicle.kwh_per_km or 0.0) * instance.prices.electricity_per_kwh / 1000)
    if instance.fee_zone and not vehicle.electric:
        row.entry = axis.fee(instance.fee_zone.fee)
    if not vehicle.flat:
        row.engine, row.drag, row.weight = coefficients(vehicle)
        slowest = 3.6 / instance.min_speed_kmh if instance.min_speed_kmh else math.inf
        row.thrifty = max(min((2 * row.drag / row.engine) ** (1 / 3), slowest), row.thrifty)
