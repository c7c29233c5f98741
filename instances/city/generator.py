"""Generates cities by the recipe of Koç, Bektaş, Jabali and Laporte (2015, section 5)."""

import math
import random
from collections.abc import Sequence

from instances.city.plane import speed_limits, taxicab_metres
from instances.city.soundness import MAX_CITY_STOPS
from instances.city.streets import point_in
from instances.limits import (
    require_choice,
    require_count,
    require_seed,
)
from instances.model import MAX_DEPOTS, Instance, Prices, Stop, VehicleType
from instances.zones import PATH_RULES, SpeedZone

ZONES = (
    SpeedZone("Centre", 25.0, 3500.0, 3500.0, 6500.0, 6500.0),
    SpeedZone("Outer city", 32.0, 2000.0, 2000.0, 8000.0, 8000.0),
    SpeedZone("Suburb", 40.0, 0.0, 0.0, 10_000.0, 10_000.0),
)
DEPOT_COSTS = (5000.0, 3500.0, 2000.0)
VEHICLES = (
    VehicleType("L1", 3500.0, 4000.0, 43.1325, 4.2, 0.2025, daily_cost=42.0),
    VehicleType("L2", 4500.0, 7500.0, 38.76075, 4.736, 0.2025, daily_cost=49.0),
    VehicleType("M", 5500.0, 12_500.0, 50.6046, 5.6, 0.2025, daily_cost=60.0),
)
LAYOUTS = {"centre": (80, 15, 5), "suburb": (0, 27, 64), "random": (9, 27, 64)}
"""The odds that a customer lies in each zone. The zones' areas are 9, 27 and 64 km²."""

_PRICES = Prices(fuel_per_l=1.4, wage_per_h=0.0, co2_kg_per_l=2.32)
_DEMAND_KG = (100, 1100)
_CAPACITY_KG = (10_000, 15_000)


def generate_city(
    customers: int = 50,
    seed: int = 0,
    *,
    layout: str = "random",
    candidates: int | None = None,
    paths: str = "exact",
) -> Instance:
    """The candidates come first, and take turns in the zones from the outermost in."""
    require_count("number of customers", customers, 1, MAX_CITY_STOPS - 1)
    if candidates is None:
        candidates = min(2 + 2 * math.ceil(customers / 25), MAX_CITY_STOPS - customers)
    require_count(
        "number of candidates", candidates, 1, min(MAX_DEPOTS, MAX_CITY_STOPS - customers)
    )
    require_seed(seed)
    require_choice("layout", layout, LAYOUTS)
    require_choice("path rule", paths, PATH_RULES)
    draw = random.Random(seed)
    served = [
        Stop(
            f"Customer {number}",
            float(draw.randint(*_DEMAND_KG)),
            xy=point_in(ZONES, zone, draw),
        )
        for number, zone in enumerate(draw.choices(range(3), LAYOUTS[layout], k=customers), 1)
    ]
    stops = (*_candidates(candidates, served, draw), *served)
    return Instance(
        f"city-{layout}-{customers}-seed-{seed}",
        stops,
        taxicab_metres(stops),
        depots=tuple(range(candidates)),
        vehicles=VEHICLES,
        prices=_PRICES,
        speed_zones=ZONES,
        path_rule=paths,
        **speed_limits(ZONES),
    )


def _candidates(count: int, served: Sequence[Stop], draw: random.Random) -> list[Stop]:
    capacities = [draw.randint(*_CAPACITY_KG) for _ in range(count)]
    # With this much, filling one depot after another never fails.
    needed = sum(stop.demand_kg for stop in served) + (count - 1) * _DEMAND_KG[1]
    growth = max(needed / sum(capacities), 1.0)
    return [
        Stop(
            f"Depot {index + 1}",
            xy=point_in(ZONES, zone := 2 - index % 3, draw),
            opening_cost=DEPOT_COSTS[zone],
            capacity_kg=float(math.ceil(growth * capacity)),
        )
        for index, capacity in enumerate(capacities)
    ]
