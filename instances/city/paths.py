"""The paths that each leg of a city may take: a few, among which every load finds its cheapest."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from instances.city import rules
from instances.city.cheapest import cheapest
from instances.city.grid import Crossings, Grid
from instances.city.ranking import Ranking
from instances.model import Instance, Matrix, VehicleType
from instances.zones import Point, SpeedZone

_FINDERS = {"exact": cheapest, "three": rules.three, "shortest": rules.shortest}


class _Found(NamedTuple):
    grid: Grid
    table: Matrix
    onward: list[Crossings]
    """For each stop, its paths to the later stops."""


def path_table(instance: Instance) -> Matrix:
    """The metres at each zone's speed, by origin, destination, path and zone. It is read-only.

    Under the instance's `path_rule`, a leg's paths hold a cheapest one for each of its vehicle
    types at any load and any price of time. The first is a shortest, and is repeated as padding.
    """
    return _found_for(instance).table


def path_turns(instance: Instance, origin: int, destination: int, path: int) -> tuple[Point, ...]:
    """The corners of one path of `path_table`, without the two stops."""
    if origin == destination:
        return ()
    if origin > destination:
        return path_turns(instance, destination, origin, path)[::-1]
    grid, _, onward = _found_for(instance)
    paths = onward[origin][destination - origin - 1]
    points = grid.points(paths[path if path < len(paths) else 0])
    points = points[np.append(True, np.diff(points, axis=0).any(axis=1))]
    headings = np.sign(np.diff(points, axis=0))
    return tuple((x, y) for x, y in points[1:-1][np.diff(headings, axis=0).any(axis=1)].tolist())


@lru_cache(maxsize=4)
def _found_for(instance: Instance) -> _Found:
    places = tuple(stop.xy for stop in instance.stops if stop.xy)
    return _found(instance.speed_zones, places, instance.vehicles, instance.path_rule)


@lru_cache(maxsize=4)
def _found(
    zones: Sequence[SpeedZone], places: Sequence[Point], vehicles: Sequence[VehicleType], rule: str
) -> _Found:
    """Copies of an instance at other prices, demands or depot costs share one result."""
    ranking = Ranking(zones, vehicles)
    grid = Grid(zones, np.array(places, float), ranking.litres)
    size = len(places)
    onward: list[Crossings] = [paths.astype(np.int16) for paths in _FINDERS[rule](grid, ranking)]
    width = max((paths.shape[1] for paths in onward), default=1)
    table = np.zeros((size, size, width, len(zones)))
    for stop, paths in enumerate(onward):
        padded = np.arange(width) * (np.arange(width) < paths.shape[1])
        table[stop, stop + 1 :] = table[stop + 1 :, stop] = grid.metres(paths)[:, padded]
    table.flags.writeable = False
    return _Found(grid, table, onward)
