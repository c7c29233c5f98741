"""PRPLIB, the format of Demir, Bektaş and Laporte's Pollution-Routing instances."""

import math
from dataclasses import replace

import numpy as np

from instances.errors import InputError
from instances.formats.lines import Lines
from instances.limits import require_few_stops
from instances.model import Instance, Prices, Stop, VehicleType
from instances.parsed import Parsed
from instances.text import Warn

_NEVER_S = 10**9
"""Stands for "no limit", which the format cannot say."""


def parse(text: str, source: str, name: str, warn: Warn) -> Parsed:
    lines = Lines(text, source)
    (customers,) = lines.take_numbers(1, "the number of customers")
    if customers < 1 or customers % 1:
        raise lines.error(f"the number of customers must be 1 or more, not {customers:g}.")
    require_few_stops(int(customers), lines.place)
    curb, payload = lines.take_numbers(2, "the curb weight and payload").tolist()
    slowest, fastest = lines.take_numbers(2, "the lowest and highest speed").tolist()
    size = int(customers) + 1
    metres = np.empty((size, size))
    for row in range(size):
        metres[row] = lines.take_numbers(size, f"the distances from node {row}")
    stops, places = [], []
    for node in range(size):
        stops.append(_stop(lines, node))
        places.append(lines.place)
    for _ in lines:
        raise lines.error(f"the file goes on after its {size - 1} customers. Correct their number.")
    if text[-1].isdigit():
        warn(f"{lines.place}: this last line has no line end. Is its last number complete?")
    instance = Instance(
        name,
        tuple(stops),
        metres,
        vehicles=(VehicleType(curb_kg=curb, payload_kg=payload),),
        min_speed_kmh=slowest,
        max_speed_kmh=fastest,
        distance_note="Distances are those of the PRPLIB file.",
    )
    return Parsed(instance, places)


def _stop(lines: Lines, node: int) -> Stop:
    words = lines.take(f"node {node}")
    if len(words) < 6 or words[0] != str(node):
        raise lines.error(
            f"expected node {node} here, with its town, demand, ready, due and service time."
        )
    demand, ready, due, service = lines.numbers(words[-4:], f"node {node}").tolist()
    town = " ".join(words[1:-4]).replace("_", " ")
    return Stop(town, demand, ready, math.inf if due == _NEVER_S else due, service)


def dumps(instance: Instance, warn: Warn) -> str:
    """`instance` as PRPLIB. What the format cannot hold is refused by name."""
    if lost := _unwritable(instance):
        raise InputError(
            f"{instance.name}: a PRPLIB file cannot hold {', '.join(lost)}. Write JSON instead."
        )
    if instance.prices != Prices():
        warn("A PRPLIB file holds no prices, so the default ones will apply to it.")
    if instance.estimated:
        warn("A PRPLIB file holds no coordinates, and cannot say that its distances are estimates.")
    vehicle = instance.vehicles[0]
    head = (
        [len(instance.stops) - 1],
        [vehicle.curb_kg, vehicle.payload_kg],
        [instance.min_speed_kmh, instance.max_speed_kmh],
    )
    blocks = [_row(numbers) for numbers in head]
    blocks.append("\n".join(_row(row.tolist()) for row in instance.metres))
    blocks.append("\n".join(_node(node, stop) for node, stop in enumerate(instance.stops)))
    return "\n\n".join(blocks) + "\n"


def _unwritable(instance: Instance) -> list[str]:
    vehicle, lorry = instance.vehicles[0], VehicleType()
    engine = replace(
        vehicle, name=lorry.name, curb_kg=lorry.curb_kg, payload_kg=lorry.payload_kg, count=None
    )
    features = {
        "a depot that is not the first stop alone": instance.depots != (0,),
        "candidate depots": bool(instance.candidates),
        "a depot's capacity": any(stop.capacity_kg < math.inf for stop in instance.stops),
        "speed zones": bool(instance.speed_zones),
        "a fee zone": instance.fee_zone is not None,
        "several vehicle types": len(instance.vehicles) > 1,
        "a vehicle other than PRPLIB's lorry": engine != lorry,
        "a limit on the number of vehicles": vehicle.count is not None,
        "leg durations": instance.least_seconds is not None,
        "missing roads": not np.isfinite(instance.metres).all(),
        "free departure": instance.free_departure,
        "a longest shift": instance.longest_shift_s < math.inf,
    }
    return [feature for feature, present in features.items() if present]


def _node(node: int, stop: Stop) -> str:
    figures = [stop.demand_kg, stop.ready_s, min(stop.due_s, _NEVER_S), stop.service_s]
    return f"{node}\t{'_'.join(stop.name.split()) or node}\t{_row(figures)}"


def _row(numbers: list[float] | list[int]) -> str:
    return "\t".join(repr(float(number)).removesuffix(".0") for number in numbers)
