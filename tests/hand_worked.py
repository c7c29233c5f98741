"""Instances with depots, streets and a fee zone, small enough to work by hand, and their plans."""

from dataclasses import replace

import numpy as np

from instances.model import Instance, Prices, Stop, VehicleType
from instances.zones import FeeZone, SpeedZone
from solvers.plan import Route


def _on_plane(name, stops, norm=2, **options):
    points = np.array([stop.xy for stop in stops], float)
    metres = np.linalg.norm(points[:, None] - points, norm, axis=2)
    return Instance(name, tuple(stops), metres, **options)


def _along(name, km, demand_kg=0.0, **more):
    return Stop(name, demand_kg, xy=(1000.0 * km, 0.0), **more)


def changed(instance, position, **changes):
    stops = list(instance.stops)
    stops[position] = replace(stops[position], **changes)
    return replace(instance, stops=tuple(stops))


def sites():
    """Old exists; Mill and Dock are candidates.

    Old --- A --------- B --- Mill ------- Dock
    0       10          40    60           100 km
    """
    stops = [
        _along("Old", 0),
        _along("Mill", 60, opening_cost=25, capacity_kg=1500),
        _along("Dock", 100, opening_cost=7),
        _along("A", 10, 1000),
        _along("B", 40, 1200),
    ]
    return _on_plane("sites", stops, depots=(0, 1, 2))


FROM_OLD, FROM_MILL = Route((3,), (60, 60), 0), Route((4,), (60, 60), 1)


def hosts():
    """Four towns, 30 km apart, of which two open. Each takes a delivery in its second hour."""
    terms = {"ready_s": 3600, "due_s": 7200, "service_s": 600}
    stops = [_along(n, 30 * i, 500, opening_cost=10 + i, **terms) for i, n in enumerate("PQRS")]
    return _on_plane("hosts", stops, depots=(0, 1, 2, 3), open_count=2)


FROM_P = Route((1, 2), (60, 60, 60))
"""It waits at Q until 1:00, reaches R at 1:40, and is back at 2:50. S must open."""


def city():
    """A 10 km square at 50 km/h, and in its middle a 4 km square at 10 km/h.

    The depot and the shop face each other across the centre, 2 km from it on either side.
    """
    zones = (
        SpeedZone("Centre", 10, 3000, 3000, 7000, 7000),
        SpeedZone("Suburb", 50, 0, 0, 10_000, 10_000),
    )
    stops = [
        Stop("Depot", xy=(1000.0, 4000.0)),
        Stop("Shop", 1000, service_s=360, xy=(9000.0, 4000.0)),
    ]
    return _on_plane("city", stops, 1, speed_zones=zones, min_speed_kmh=10, max_speed_kmh=50)


BYPASS = ((9000.0, 3000.0), (1000.0, 3000.0))
THROUGH_AND_ROUND = Route((1,), (8 / 0.48, 50), turns=((), BYPASS))
"""Out: 4 km at 10 and 4 km at 50, in 0.48 h. Back along the centre's edge: 10 km at 50."""


def vans():
    """The zone covers km 10 to 30, and costs 5.

    West ------ Depot --[-- Inner --]-- Beyond
    -30         0           20          40 km
    """
    stops = [
        _along("Depot", 0),
        _along("Inner", 20, 100),
        _along("Beyond", 40, 100),
        _along("West", -30, 100),
    ]
    fleet = (
        VehicleType("diesel", litres_per_km=0.1, daily_cost=4, tax=1),
        VehicleType("electric", kwh_per_km=0.2, range_km=70, daily_cost=9, subsidy=2),
    )
    zone = FeeZone(5.0, "Town", centre=(20_000.0, 0.0), radius_m=10_000.0)
    prices = Prices(fuel_per_l=2, wage_per_h=10, electricity_per_kwh=0.5)
    return _on_plane("vans", stops, vehicles=fleet, fee_zone=zone, prices=prices)


VAN_ROUTES = (
    Route((1,), (60, 60), vehicle="electric"),
    Route((2,), (60, 60), vehicle="diesel"),
    Route((3,), (60, 60), vehicle="diesel"),
)
"""40 km on 8 kWh; 80 km on 8 L, twice across the zone; and 60 km on 6 L. Three hours in all."""
