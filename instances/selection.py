"""Instances made of a part of another: fewer stops, or fewer candidate depots."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from instances.model import Instance


def with_stops(instance: Instance, kept: Sequence[int]) -> Instance:
    """`instance` with only the stops at these positions, which are counted anew."""
    legs, seconds = np.ix_(kept, kept), instance.least_seconds
    return replace(
        instance,
        stops=tuple(instance.stops[i] for i in kept),
        metres=instance.metres[legs],
        least_seconds=None if seconds is None else seconds[legs],
        depots=tuple(new for new, old in enumerate(kept) if old in instance.depots),
    )


def with_open(instance: Instance, sites: Collection[int]) -> Instance:
    """`instance` with exactly these candidates open. The others stay only if they are customers."""
    closed, stops = set(instance.candidates) - set(sites), list(instance.stops)
    kept = [i for i, stop in enumerate(stops) if i not in closed or stop.also_a_customer]
    for i in closed:
        stops[i] = replace(stops[i], opening_cost=None, capacity_kg=math.inf)
    depots = tuple(i for i in instance.depots if i not in closed)
    decided = replace(instance, stops=tuple(stops), depots=depots, open_count=len(sites))
    return decided if len(kept) == len(stops) else with_stops(decided, kept)
