"""The 13 sets of instances in Table 4.2 of Demir's thesis, drawn anew from a seed."""

from typing import NamedTuple

import numpy as np

from instances.errors import InputError
from instances.limits import (
    require_count,
    require_seed,
)
from instances.model import MAX_STOPS, Instance, Stop
from instances.towns import generate_towns

Span = tuple[int, int]


class Recipe(NamedTuple):
    """The intervals, ends included, from which each customer's figures are drawn."""

    demand_kg: Span
    ready_s: Span
    due_s: Span
    service_s: Span


CUSTOMERS = 100
_DAY_S = 32_400
_TOP_SPEED_KMH = 100.0
_ALL_DAY = ((0, 0), (_DAY_S, _DAY_S))
_WINDOWS = ((600, 2400), (27_000, _DAY_S))
_RECIPES = [
    Recipe((kg - spread, kg + spread), *window, (service, service))
    for kg, service in ((180, 300), (360, 600), (720, 900))
    for spread in (0, 50)
    for window in (_ALL_DAY, _WINDOWS)
]
SETS = dict(enumerate([*_RECIPES, Recipe((180, 760), *_WINDOWS, (300, 900))], 1))


def generate_thesis(
    set_number: int, seed: int = 1, *, customers: int | None = None, roads: Instance | None = None
) -> Instance:
    """One instance of a set, named as in `towns-100-set07_03` for seed 3. It always has a plan.

    The stops are bundled towns, or a sample of those of `roads`, with its depot and distances.
    There are 100 customers unless `customers` says otherwise, or `roads` has fewer.
    """
    require_count("set", set_number, 1, len(SETS))
    require_seed(seed)
    if customers is None:
        customers = CUSTOMERS if roads is None else min(CUSTOMERS, len(roads.customers))
    require_count("number of customers", customers, 1, MAX_STOPS)
    recipe, random = SETS[set_number], np.random.default_rng([set_number, seed])
    source = "towns" if roads is None else roads.name
    if roads is None:
        roads = generate_towns(customers, int(random.integers(2**62)))
    kept = [roads.depots[0], *_sample(roads, recipe, customers, random)]
    depot, *sites = (roads.stops[index] for index in kept)
    drawn = [random.integers(*span, customers, endpoint=True) for span in recipe]
    figures = np.column_stack(drawn).astype(np.float64).tolist()
    return Instance(
        f"{source}-{customers}-set{set_number:02}_{seed:02}",
        (_at(depot, [0.0, 0.0, float(_DAY_S), 0.0]), *map(_at, sites, figures)),
        roads.metres[np.ix_(kept, kept)],
        max_speed_kmh=_TOP_SPEED_KMH,
        estimated=roads.estimated,
        distance_note=roads.distance_note,
        detour=roads.detour,
    )


def _at(site: Stop, figures: list[float]) -> Stop:
    demand, ready, due, service = figures
    return Stop(site.name, demand, ready, due, service, site.lat, site.lon, site.xy)


def _sample(roads: Instance, recipe: Recipe, count: int, random: np.random.Generator) -> list[int]:
    """Customers that a lorry of their own can serve, whatever is drawn for them."""
    depot, speed = roads.depots[0], _TOP_SPEED_KMH / 3.6
    start = np.maximum(roads.metres[depot] / speed, recipe.ready_s[1])
    back = start + recipe.service_s[1] + roads.metres[:, depot] / speed
    timely = (start <= recipe.due_s[0]) & (back <= _DAY_S)
    near = [i for i in roads.customers if timely[i] and i != depot]
    if len(near) < count:
        raise InputError(
            f"{roads.name}: {len(near):,} of its {len(roads.customers):,} customers can be served "
            f"within the sets' nine hours, and {count:,} are wanted. Ask for fewer customers."
        )
    return sorted(random.choice(near, count, replace=False).tolist())
