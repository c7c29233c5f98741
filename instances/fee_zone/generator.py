"""Networks like that of Mirhedayatian's chapter 7: two kinds of van, and a zone with a fee."""

import math
from dataclasses import dataclass, replace

import numpy as np

from instances.errors import InputError
from instances.fleet import VEHICLES
from instances.limits import require_between, require_count, require_seed
from instances.model import MAX_DEPOTS, MAX_STOPS, Instance, Prices, Stop, VehicleType
from instances.roads.straight import plane_distances
from instances.settings import Settings
from instances.soundness import require_sound
from instances.validation import validate
from instances.zones import FeeZone

ELECTRIC, DIESEL = VEHICLES["electric-van"], VEHICLES["diesel-van"]
# Tables 7.2 and 7.3. Both prices include their tax, and 164 g/km at 0.064 L/km is 2.5625 kg/L.
PRICES = Prices(fuel_per_l=1.335, wage_per_h=0.0, co2_kg_per_l=2.5625, electricity_per_kwh=0.1556)

_SHARE_INSIDE = 1 / 3
_DEPOT_RING = 1.3
"""The depots' distance from the centre, in radii of the zone."""
_DEMAND = (0.15, 0.25)
"""In payloads of the chapter's diesel van."""


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """All but the size and the seed. The three rates are for one van on one day."""

    depots: int = 1
    side_km: float = 300.0
    radius_km: float = 55.0
    subsidy: float = 0.0
    zone_fee: float = 3.0
    tax: float = 0.0
    electric: VehicleType = ELECTRIC
    diesel: VehicleType = DIESEL
    prices: Prices = PRICES


def generate_zone_fee(customers: int = 15, seed: int = 0, recipe: Recipe | None = None) -> Instance:
    """A third of the customers are in a central circle, the rest in the square around it.

    The depots stand just outside the circle, so a diesel van can keep out of it.
    """
    recipe = recipe or Recipe()
    _require_possible(customers, seed, recipe)
    random, half, radius = (
        np.random.default_rng(seed),
        500 * recipe.side_km,
        1000 * recipe.radius_km,
    )
    places: list[tuple[float, float]] = []
    while len(places) < customers:
        inner = len(places) < round(_SHARE_INSIDE * customers)
        x, y = np.rint(random.uniform(-1, 1, 2) * (radius if inner else half)).tolist()
        if (math.hypot(x, y) <= radius) == inner:
            places.append((x, y))
    demands = np.rint(DIESEL.payload_kg * random.uniform(*_DEMAND, customers)).tolist()
    angles = math.tau * (random.random() + np.arange(recipe.depots) / recipe.depots)
    sites = np.rint(_DEPOT_RING * radius * np.array([np.cos(angles), np.sin(angles)])).T.tolist()
    stops = [
        Stop(f"Depot {k}" if recipe.depots > 1 else "Depot", xy=(x + half, y + half))
        for k, (x, y) in enumerate(sites, 1)
    ]
    stops += [
        Stop(f"Customer {k}", kg, xy=(x + half, y + half))
        for k, ((x, y), kg) in enumerate(zip(places, demands, strict=True), 1)
    ]
    instance = Instance(
        f"zone-fee-{customers}-seed-{seed}",
        tuple(stops),
        plane_distances(np.array([stop.xy for stop in stops]), "nearest"),
        depots=tuple(range(recipe.depots)),
        vehicles=(
            replace(recipe.electric, subsidy=recipe.subsidy),
            replace(recipe.diesel, tax=recipe.tax),
        ),
        prices=recipe.prices,
        distance_note="Distances are straight lines on a plane.",
        fee_zone=FeeZone(recipe.zone_fee, centre=(half, half), radius_m=radius),
    )
    require_sound(instance, instance.name, [f"Stop {i}" for i in range(len(stops))])
    validate(instance)
    return Settings().apply(instance)  # which refuses prices that reading the file would


def _require_possible(customers: int, seed: int, recipe: Recipe) -> None:
    require_count("number of customers", customers, 1, MAX_STOPS)
    require_seed(seed)
    require_count("number of depots", recipe.depots, 1, MAX_DEPOTS)
    require_between("side in km", recipe.side_km, 1, 10_000)
    if not 0.1 <= recipe.radius_km <= recipe.side_km / 2:
        raise InputError(
            f"The zone's radius must be from 0.1 km to half the side, {recipe.side_km / 2:g} km, "
            f"not {recipe.radius_km:g}."
        )
