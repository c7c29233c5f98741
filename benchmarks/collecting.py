"""Location-routing as Dukkanci, Kara and Bektaş solved it: vehicles collect, at stepped speeds.

A collection is a delivery run backwards in time, so the search needs no other model.
"""

import math
from collections.abc import Collection
from dataclasses import replace

from instances.model import Instance, Stop
from solvers.itinerary import drive
from solvers.plan import Route

STEPS_KMH = range(55, 95, 5)
_HORIZON_S = 200_000.0
"""Later than any vehicle returns."""


def from_depots(instance: Instance, depots: Collection[int]) -> Instance:
    """With these candidates as free depots, and the others as plain customers."""
    stops = tuple(
        Stop(stop.name) if i in depots else replace(stop, opening_cost=None)
        for i, stop in enumerate(instance.stops)
    )
    return replace(instance, stops=stops, depots=tuple(depots), open_count=None)


def backwards(instance: Instance) -> Instance:
    """The deliveries whose routes, reversed, are the collections of `instance` at the same fuel."""
    stops = tuple(
        replace(
            stop,
            ready_s=max(_HORIZON_S - stop.due_s - stop.service_s, 0.0),
            due_s=_HORIZON_S - stop.ready_s - stop.service_s,
        )
        for stop in instance.stops
    )
    return replace(instance, stops=stops, metres=instance.metres.T.copy())


def stepped_litres(instance: Instance, route: Route) -> float:
    """The least fuel of `route` if each leg has one of `STEPS_KMH`."""
    legs = len(route.speeds_kmh)
    drives = [drive(instance, replace(route, speeds_kmh=(kmh,) * legs)) for kmh in STEPS_KMH]
    labels = [(0.0, 0.0)]  # the clock and the litres; a later one burns less
    for choices in zip(*drives, strict=True):
        stop = instance.stops[choices[0].destination]
        onward = sorted(
            (max(arrival, stop.ready_s) + stop.service_s, litres + leg.fuel_l)
            for clock, litres in labels
            for leg in choices
            if (arrival := clock + leg.arrive_s - leg.depart_s) <= stop.due_s
        )
        labels = onward[:1]
        for label in onward:
            if label[1] < labels[-1][1]:
                labels.append(label)
    return labels[-1][1] if labels else math.inf
