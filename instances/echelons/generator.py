"""Seeded networks in the layouts of Mirhedayatian's sets SI2, SI3 and SI4.

The thesis gives the layouts and the sizes. It prints no speeds, costs or windows, so those here
describe a plausible rural postal day.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from instances.echelons.model import Fleet, Network, Site
from instances.limits import require_between, require_choice, require_count, require_seed
from instances.model import Matrix, Stop, VehicleType
from instances.roads.straight import plane_distances

LAYOUTS = {
    "SI2": "Clusters far from a central terminal",
    "SI3": "A ring around a central terminal",
    "SI4": "A quarter ring, with the terminal in its corner",
}
MOST_CUSTOMERS, MOST_POINTS, MOST_TERMINALS, MOST_TRIPS = 1000, 20, 5, 10

_LORRIES = Fleet(VehicleType("lorry", daily_cost=120.0), speed_kmh=70.0, cost_per_km=0.7)
_VANS = Fleet(
    VehicleType("van", 2300.0, 1200.0, 18.0, 1.8, daily_cost=90.0), speed_kmh=30.0, cost_per_km=0.7
)
_HOUR, _QUARTER = 3600.0, 900.0
_OPENS, _CLOSES = 5 * _HOUR, 20 * _HOUR
_DELIVERIES_FROM, _PICKUPS_FROM, _WAVE_H = 7 * _HOUR, 13 * _HOUR, 5
_CALL_S, _SERVICE_S = 900.0, 300.0
_TERMINAL_COST = 100.0
_TURN = 2 * math.pi
_RINGS = {"SI2": (65e3, 85e3, _TURN), "SI3": (35e3, 85e3, _TURN), "SI4": (60e3, 140e3, _TURN / 4)}
"""The inner radius, the outer radius and the angle of the area that is served."""
_CLUSTERS, _CLUSTER_M = 4, 9e3
_DELIVERY_SHARES = {9: 2 / 9, 14: 4 / 14, 19: 6 / 19, 24: 7 / 24, 29: 9 / 29, 34: 11 / 34}
_DELIVERY_SHARES |= {64: 25 / 64}
"""By the number of customers, from Tables 4.4 to 4.6."""


def generate_network(
    layout: str = "SI3",
    customers: int = 34,
    seed: int = 0,
    *,
    points: int = 5,
    terminals: int = 1,
    capacities: bool = False,
    trips: int = 1,
    window_h: float = 3.0,
) -> Network:
    """A network that has a plan. Without `capacities` the goods weigh nothing, as in chapter 2."""
    require_choice("layout", layout, LAYOUTS)
    require_count("number of customers", customers, 1, MOST_CUSTOMERS)
    require_seed(seed)
    require_count("number of reloading points", points, 1, MOST_POINTS)
    require_count("number of terminals", terminals, 1, MOST_TERMINALS)
    require_count("number of trips", trips, 1, MOST_TRIPS)
    require_between("width of a window in hours", window_h, 0.25, _WAVE_H)
    rng = np.random.default_rng([seed, list(LAYOUTS).index(layout)])
    places = _places(rng, layout, terminals, points, customers)
    metres, first = plane_distances(places, "exact"), terminals + points
    share = np.interp(customers, list(_DELIVERY_SHARES), list(_DELIVERY_SHARES.values()))
    last = first + round(share * customers)
    stops = [Stop(f"Terminal {i + 1}", 0.0, _OPENS, _CLOSES) for i in range(terminals)]
    stops += [Stop(f"Point {chr(ord('A') + i)}", service_s=_CALL_S) for i in range(points)]
    stops += _customers(rng, _lead_times(metres, terminals, first), last - first, window_h)
    if capacities:
        loads = (10.0 * rng.integers(10, 51, customers)).tolist()
        stops[first:] = [
            replace(s, demand_kg=kg) for s, kg in zip(stops[first:], loads, strict=True)
        ]
    rents = rng.integers(30, 71, points).tolist()
    extras = "-capacities" * capacities + f"-{trips}-trips" * (trips > 1)
    return Network(
        name=f"{layout}-{len(stops)}-seed-{seed}{extras}"
        + f"-{terminals}-terminals" * (terminals > 1),
        stops=tuple(
            replace(s, xy=(x, y)) for s, (x, y) in zip(stops, places.tolist(), strict=True)
        ),
        metres=metres,
        terminals=tuple(Site(i, _TERMINAL_COST * (terminals > 1)) for i in range(terminals)),
        points=tuple(Site(i, float(rent)) for i, rent in enumerate(rents, terminals)),
        deliveries=tuple(range(first, last)),
        pickups=tuple(range(last, len(stops))),
        primary=replace(_LORRIES, trips=trips),
        secondary=replace(_VANS, trips=trips),
        clock_times=True,
        distance_note="Distances are straight lines on a plane.",
    )


def _places(
    rng: np.random.Generator, layout: str, terminals: int, points: int, customers: int
) -> Matrix:
    """Whole metres east and north of the terminals, the points and the customers."""
    inner, outer, angle = _RINGS[layout]
    start = rng.random() * _TURN * (angle == _TURN)

    def ring(count: int, least: float, most: float, shares: Matrix | None = None) -> np.ndarray:
        """At `shares` of the angle, or else each in a sector of its own."""
        if shares is None:
            shares = (np.arange(count) + rng.uniform(0.25, 0.75, count)) / max(count, 1)
        radii = np.sqrt(rng.uniform(least**2, most**2, count))
        return radii * np.exp(1j * (start + angle * shares))

    def scatter(count: int) -> np.ndarray:
        return _CLUSTER_M * (rng.normal(size=(count, 2)).clip(-2.5, 2.5) @ [1, 1j])

    if layout == "SI2":
        centres = ring(_CLUSTERS, inner, outer)
        sites = 0.85 * np.resize(centres, points) + scatter(points)
        homes = np.resize(centres, customers) + scatter(customers)
    else:
        sites = ring(points, inner, (inner + 2 * outer) / 3)
        homes = ring(customers, inner, outer, rng.random(customers))
    others = ring(terminals - 1, 25e3, 35e3)
    places = np.concatenate([[0], others, sites, homes])
    return np.column_stack([places.real, places.imag]).round()


def _lead_times(metres: Matrix, terminals: int, first: int) -> Matrix:
    """For each customer, the least seconds that goods take from a terminal, or to one."""
    to_points = metres[:terminals, terminals:first].min(axis=0) / (_LORRIES.speed_kmh / 3.6)
    onwards = metres[terminals:first, first:] / (_VANS.speed_kmh / 3.6)
    return (to_points[:, None] + _CALL_S + onwards).min(axis=0)


def _customers(
    rng: np.random.Generator, leads: Matrix, deliveries: int, window_h: float
) -> Iterator[Stop]:
    """Each window is moved, if need be, until a direct trip in each echelon can keep it."""
    width = window_h * _HOUR
    offsets = _QUARTER * rng.integers(0, int(4 * (_WAVE_H - window_h)) + 1, len(leads))
    for i, (lead, offset) in enumerate(zip(leads.tolist(), offsets.tolist(), strict=True)):
        if i < deliveries:
            earliest = _QUARTER * (1 + (_OPENS + lead) // _QUARTER)
            name, opens = f"Delivery {i + 1}", max(_DELIVERIES_FROM + offset, earliest - width)
        else:
            latest = _QUARTER * ((_CLOSES - lead - _SERVICE_S) // _QUARTER)
            name, opens = f"Pickup {i - deliveries + 1}", min(_PICKUPS_FROM + offset, latest)
        yield Stop(name, 0.0, opens, opens + width, _SERVICE_S)
