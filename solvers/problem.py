"""An instance as the kernels read it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from instances.city.paths import path_table
from instances.embedding import plane
from instances.fee_zone import entering
from instances.model import Instance, VehicleType
from solvers.axis import HOURS, TIME_FIRST, Axis
from solvers.fleet import NONE, fleet_rows, guests
from solvers.fuel import coefficients
from solvers.jit import Floats, Integers, Record, Records, inline, layout, records

NEVER = 1e12
"""Stands for a window that never closes, so that differences of times stay numbers."""
SLACK = 1e-6
"""The seconds or kilograms by which rounding may carry a sum past its limit."""
METRES, DURATION, SQUARES, PATH_FIGURES = range(4)
"""The figures of a city's path. `SQUARES` sums metres × speed², which air drag follows."""

_NEIGHBOURS = 64
_ZONES = (4, 3)
_TIE_BREAK = 1e-4
_STOP = layout("zone", "demand ready due service x y")
_RULES = layout(
    # `stocked` is whether a depot has a capacity, and `plain` whether `schedule` is all of a route.
    "capped free_departure stocked plain "
    # The number of vehicle types, of kinds that drive, of paths for a leg, of candidates to open.
    "types driven paths open_count",
    # The top speed's pace, and the least price of time that calls for it.
    "fastest top_price shift "
    # Where a route can burn nothing, this price of time keeps it from wandering.
    "least_price "
    # The largest payload, leg, demand and opening time.
    "payload longest heaviest latest "
    # Of a vehicle that follows the fuel model, to scale prices of time by.
    "engine drag",
)


class Problem(NamedTuple):
    rules: Record
    stops: Records
    """The instance's, and then each of `fleet.guests` again as a depot."""
    fleet: Records
    metres: Floats
    inward: Floats
    """`metres` transposed, so that the legs into a stop lie side by side too."""
    least: Floats
    """The least duration of each leg; empty unless `rules.capped`."""
    customers: Integers
    near: Integers
    """For each stop, the closest customers, closest first."""
    paths: Floats
    """In a city, the figures of each leg's paths, flattened."""
    enters: NDArray[np.bool_]
    """Where a fee counts, whether each leg enters its zone, flattened."""


def build(
    instance: Instance, searchable: bool = True, axis: Axis = HOURS, shortest: bool = False
) -> Problem:
    """Without `searchable`, neighbours and zones are left out: it serves fixed routes only.

    With `shortest`, a leg in a city takes no longer path than it must.
    """
    doubles = guests(instance)
    rows = np.append(np.arange(len(instance.stops)), doubles).astype(np.int64)

    def widened(table: NDArray[Any]) -> NDArray[Any]:
        return np.require(table[np.ix_(rows, rows)] if doubles else table, None, ["C", "W"])

    metres = np.asarray(instance.metres, np.float64)
    if metres.diagonal().any():  # a route that has lost its last stop must cost nothing
        metres = metres.copy()
        np.fill_diagonal(metres, 0)
    metres, least = widened(metres), np.zeros((0, 0))
    if instance.least_seconds is not None:
        least = widened(np.asarray(instance.least_seconds, np.float64))
    stops, fleet = _stops(instance, doubles), fleet_rows(instance, axis)
    customers, rules = np.array(instance.customers, np.int64), _rules(instance, fleet, axis)
    paths, enters = np.zeros(0), np.zeros(0, np.bool_)
    if instance.speed_zones:
        figures = widened(_path_figures(instance, shortest))
        paths, rules.paths, rules.top_price = figures.ravel(), figures.shape[2], TIME_FIRST
    if fleet["entry"].any():
        enters = widened(entering(instance)).ravel()
    inward, near = metres, np.zeros((0, 0), np.int64)
    if searchable:
        inward = metres if np.array_equal(metres, metres.T) else metres.T.copy()
        near = _nearest(metres, inward, customers)
        _place(stops, plane(instance)[rows])
        rules.longest = metres.max(where=np.isfinite(metres), initial=1)
        rules.heaviest, rules.latest = max(stops["demand"].max(), 1), max(stops["ready"].max(), 1)
    return Problem(rules, stops, fleet, metres, inward, least, customers, near, paths, enters)


def usual_engine(problem: Problem) -> float:
    """The litres that an engine of the fleet burns in a second, roughly."""
    engines = problem.fleet["engine"][problem.fleet["engine"] > 0]
    return float(engines.mean() if len(engines) else problem.rules.engine)


def price_of_share(problem: Problem, shares: Floats, axis: Axis = HOURS) -> Floats:
    """Prices of time from 0 to the axis's last, for shares from 0 to 1.

    Even steps in the share change the best plan about evenly: halfway to the least time, time is
    worth roughly the fuel that a vehicle burns in it.
    """
    middle, last = 1.5 * usual_engine(problem), axis.last_price
    return last * (middle * shares / (middle + last * (1 - shares)))


@inline
def least_seconds(problem: Problem, origin: int, destination: int, metres: float) -> float:
    seconds = metres * problem.rules.fastest
    if problem.rules.capped and metres > 0:
        return max(seconds, problem.least[origin, destination])
    return seconds


def _rules(instance: Instance, fleet: Records, axis: Axis) -> Record:
    rules, vehicles = records(1, _RULES)[0], instance.vehicles
    rules.capped, rules.free_departure = instance.least_seconds is not None, instance.free_departure
    rules.stocked = np.isfinite(fleet["stock"]).any()
    charged = any(fleet[name].any() for name in ("burn", "running", "entry"))
    rules.plain = not (charged or instance.speed_zones or np.isfinite(fleet["range"]).any())
    rules.types, rules.driven = len(vehicles), len(vehicles) * len(instance.depots)
    rules.open_count = NONE if instance.open_count is None else instance.open_count
    rules.fastest, rules.shift = 3.6 / instance.max_speed_kmh, instance.longest_shift_s
    rules.top_price = max(np.max(2 * fleet["drag"] / rules.fastest**3 - fleet["engine"]), 0)
    rules.payload = fleet["payload"].max()
    modelled = next((vehicle for vehicle in vehicles if not vehicle.flat), VehicleType())
    rules.engine, rules.drag, _ = coefficients(modelled)
    if any(vehicle.flat and not vehicle.litres_per_km for vehicle in vehicles):
        rules.least_price = _TIE_BREAK * min(axis.last_price, rules.engine)
    return rules


def _stops(instance: Instance, doubles: list[int]) -> Records:
    listed = [*instance.stops, *(instance.stops[depot].as_depot for depot in doubles)]
    stops = records(len(listed), _STOP)
    stops["demand"] = [stop.demand_kg for stop in listed]
    stops["ready"] = [stop.ready_s for stop in listed]
    stops["due"] = [min(stop.due_s, NEVER) for stop in listed]
    stops["service"] = [stop.service_s for stop in listed]
    if not instance.free_departure:
        for depot in {*instance.depots, *range(len(instance.stops), len(listed))} - {*doubles}:
            stops[depot].due = min(stops[depot].due, stops[depot].ready + instance.longest_shift_s)
    return stops


def _path_figures(instance: Instance, shortest: bool) -> Floats:
    speeds = np.array([zone.speed_kmh for zone in instance.speed_zones]) / 3.6
    figures = path_table(instance) @ np.column_stack([speeds**0, 1 / speeds, speeds**2])
    if shortest:
        lengths = figures[..., METRES]
        figures[lengths > lengths.min(axis=2, keepdims=True) + SLACK] = NEVER
    return figures


def _nearest(metres: Floats, inward: Floats, customers: Integers) -> Integers:
    count = min(_NEIGHBOURS, len(customers))
    near = np.empty((len(metres), count), np.int64)
    for start in range(0, len(metres), 256):
        rows = slice(start, start + 256)
        apart = np.minimum(metres[rows], inward[rows])[:, customers]
        closest = np.argpartition(apart, count - 1, axis=1)[:, :count]
        order = np.lexsort((closest, np.take_along_axis(apart, closest, axis=1)))
        near[rows] = customers[np.take_along_axis(closest, order, axis=1)]
    return near


def _place(stops: Records, points: Floats) -> None:
    stops["x"], stops["y"] = points.T
    shares = (points - points.min(axis=0)) / (np.ptp(points, axis=0) * 1.001 + 1e-9)
    column, row = (shares * _ZONES).astype(np.int64).T
    stops["zone"] = row * _ZONES[0] + column
