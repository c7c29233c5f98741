"""The course of a plan's roads, from the operator's OSRM server."""

import time
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache

from dashboard import services
from dashboard.figures.courses import Shapes
from instances.errors import InputError
from instances.model import Instance, Stop
from instances.roads.osrm import Osrm
from solvers.plan import Plan

_TIMEOUT_S = 3.0
_RETRY_S = 60.0
_MOST_POINTS = 1500
_failed_at: dict[str, float] = {}


def road_shapes(instance: Instance, plan: Plan) -> Shapes:
    """Nothing if there is no server, or none that answers: the map then draws straight lines."""
    # The stored address may have come from a visitor, so it only tells that roads were measured.
    server = instance.road_server and services.settings().osrm
    if not server or time.monotonic() < _failed_at.get(server, -_RETRY_S) + _RETRY_S:
        return {}
    tours = [tuple(instance.stops[i] for i in (r.depot, *r.stops, r.depot)) for r in plan.routes]
    try:
        with ThreadPoolExecutor(4) as threads:
            return dict(enumerate(threads.map(lambda tour: _shape(server, tour), tours)))
    except InputError:
        _failed_at[server] = time.monotonic()
        return {}


@lru_cache(maxsize=512)
def _shape(server: str, tour: tuple[Stop, ...]) -> list[tuple[float, float]]:
    points = Osrm(server, _TIMEOUT_S).shape(tour)
    return [*points[: -1 : 1 + len(points) // _MOST_POINTS], *points[-1:]]
