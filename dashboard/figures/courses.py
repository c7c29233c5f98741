"""How a route is drawn on any map: where its line runs, and in what pattern."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np

from instances.model import Instance, Matrix
from instances.positions import Layout
from instances.zones import Point
from solvers.itinerary import Leg

Shapes = Mapping[int, Sequence[Point]]
"""Longitudes and latitudes along the road, for routes by their position in the plan."""

ELECTRIC = "rgba(250,204,21,0.42)"
"""The glow around an electric route."""
_DASHES = ("solid", "7px,3px", "2px,3px", "9px,3px,2px,3px", "14px,4px", "9px,3px,2px,3px,2px,3px")


def course(layout: Layout, legs: Sequence[Leg], road: Sequence[Point] | None = None) -> Matrix:
    """A route's line, a point to a row: along `road`, a city's streets, or straight."""
    if road:
        return np.array(road)
    points = [(layout.x[legs[0].origin], layout.y[legs[0].origin])]
    for leg in legs:
        points += leg.turns
        points.append((layout.x[leg.destination], layout.y[leg.destination]))
    return np.array(points)


def dashes(instance: Instance, vehicles: Sequence[str]) -> dict[str, str]:
    """A type keeps its pattern from plan to plan, while there are patterns enough."""
    names = [kind.name for kind in sorted(instance.vehicles, key=lambda kind: kind.electric)]
    if len(names) > len(_DASHES):
        names = [name for name in names if name in vehicles]
    return dict(zip(names, cycle(_DASHES)))
