"""Seeded instances with depots, streets or vans, small enough to try every plan."""

from dataclasses import replace

import numpy as np

from instances.city.generator import generate_city
from instances.model import Instance, Prices, Stop, VehicleType
from instances.zones import FeeZone


def scattered(seed, stops, **options):
    """One fixed speed and no windows, so that a plain drive prices a route."""
    points = np.random.default_rng(seed).uniform(-40_000, 40_000, (len(stops), 2))
    stops = tuple(replace(s, xy=tuple(xy)) for s, xy in zip(stops, points.tolist(), strict=True))
    metres = np.linalg.norm(points[:, None] - points, axis=2)
    return Instance("scattered", stops, metres, min_speed_kmh=60, max_speed_kmh=60, **options)


def customers(seed, count, heaviest):
    demands = np.random.default_rng(seed).uniform(0.3, 1, count) * heaviest
    return [Stop(f"C{i}", demand) for i, demand in enumerate(demands.tolist())]


def candidates(seed):
    depots = [Stop(f"D{i}", opening_cost=4.0 + 5 * i, capacity_kg=3000 + 900 * i) for i in range(3)]
    fleet = (VehicleType(count=2), VehicleType("van", 3500, 1800, daily_cost=3))
    stops = [*depots, Stop("Old", capacity_kg=1200), *customers(seed, 5, 1700)]
    return scattered(seed, stops, depots=(0, 1, 2, 3), vehicles=fleet)


def hosts(seed):
    stops = [replace(s, opening_cost=20.0 + i) for i, s in enumerate(customers(seed, 6, 1500))]
    count, fleet = 1 + seed % 3, (VehicleType(count=2),)
    return scattered(seed, stops, depots=tuple(range(6)), vehicles=fleet, open_count=count)


def city(seed):
    made = generate_city(4, seed, candidates=3)
    heavy = [replace(s, demand_kg=4 * s.demand_kg) for s in made.stops[3:]]
    cheap = [
        replace(s, opening_cost=s.opening_cost / 2000, capacity_kg=8000) for s in made.stops[:3]
    ]
    return replace(made, stops=(*cheap, *heavy), prices=Prices(wage_per_h=8.0 * (seed % 2)))


def vans(seed):
    fleet = (
        VehicleType("electric", payload_kg=650, kwh_per_km=0.15, range_km=110, daily_cost=3),
        VehicleType("diesel", payload_kg=1040, litres_per_km=0.064, daily_cost=4, tax=1),
    )
    stops = [Stop("A"), Stop("B"), *customers(seed, 5, 450)]
    zone, prices = FeeZone(4.0, centre=(0.0, 0.0), radius_m=15_000), Prices(wage_per_h=0)
    return scattered(seed, stops, depots=(0, 1), vehicles=fleet, fee_zone=zone, prices=prices)
