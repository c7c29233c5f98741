"""Plans as the stretches that a fuel model takes."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from instances.model import Instance, VehicleType
from solvers.fuel_models.stretch import Stretch
from solvers.itinerary import drive, stretches
from solvers.plan import Plan, Route


class Legs(NamedTuple):
    """All that one type of vehicle drives. Roads are level, and engines are off at stops."""

    vehicle: VehicleType
    stretch: Stretch
    plan: NDArray[np.intp]
    """The position of each leg's plan."""


def legs_by_vehicle(instance: Instance, plans: Sequence[Plan]) -> Iterator[Legs]:
    """The legs of `plans` that have a length. Nothing is checked here."""
    demands = np.array([stop.demand_kg for stop in instance.stops])
    for vehicle in instance.vehicles:
        own = [(i, r) for i, p in enumerate(plans) for r in p.routes if r.vehicle == vehicle.name]
        if not own:
            continue
        if instance.speed_zones:
            yield _zone_by_zone(instance, vehicle, own)
            continue
        owners, routes = zip(*own, strict=True)
        origins = np.fromiter(chain.from_iterable((r.depot, *r.stops) for r in routes), np.intp)
        ends = np.fromiter(chain.from_iterable((*r.stops, r.depot) for r in routes), np.intp)
        kmh = np.fromiter(chain.from_iterable(r.speeds_kmh for r in routes), np.float64)
        counts = np.array([len(route.speeds_kmh) for route in routes])
        # A leg carries what its route has still to deliver.
        delivered = np.cumsum(demands[origins])
        load_kg = np.repeat(delivered[counts.cumsum() - 1], counts) - delivered
        metres = instance.metres[origins, ends]
        driven = metres > 0
        stretch = Stretch.of(metres[driven], kmh[driven], load_kg=load_kg[driven])
        yield Legs(vehicle, stretch, np.repeat(owners, counts)[driven])


def _zone_by_zone(instance: Instance, vehicle: VehicleType, own: list[tuple[int, Route]]) -> Legs:
    """A city's leg is a stretch for each zone that it crosses, at that zone's speed."""
    rows = [
        (owner, metres, kmh, leg.load_kg)
        for owner, route in own
        for leg in drive(instance, route)
        for metres, kmh in stretches(instance, leg.origin, leg.destination, leg.turns)
        if metres
    ]
    owners, lengths, speeds, loads = np.array(rows).reshape(-1, 4).T
    return Legs(vehicle, Stretch.of(lengths, speeds, load_kg=loads), owners.astype(np.intp))
