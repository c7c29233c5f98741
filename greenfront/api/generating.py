"""Seeded instances, as the kinds of `greenfront generate` make them."""

from greenfront.api.files import sound
from instances.echelons.model import Network
from instances.fee_zone import generator as zone_fee_generator
from instances.fee_zone.generator import Recipe
from instances.limits import (
    require_count,
)
from instances.model import Instance

GLRP_TOWNS = 20


def generate_towns(
    customers: int = 50,
    seed: int = 0,
    *,
    depot: str | None = None,
    window_h: float = 5.0,
    stops_per_route: float = 8.0,
    fill: float = 1.0,
) -> Instance:
    """A day's deliveries to real UK towns around `depot`, with estimated distances.

    `stops_per_route` average stops take two hours to serve, and weigh `fill` times the payload.
    """
    from instances import towns

    return towns.generate_towns(
        customers, seed, depot=depot, window_h=window_h, stops_per_route=stops_per_route, fill=fill
    )


def generate_glrp(
    customers: int | None = None,
    seed: int = 0,
    *,
    source: Instance | None = None,
    depots: int | None = None,
    vehicles: int | None = None,
) -> Instance:
    """The customers of `source`, or else 20 towns, each of which may open as a depot.

    Exactly `depots` open and at most `vehicles` drive; None leaves the number to the search.
    """
    from instances import glrp

    if source is None:
        source = generate_towns(GLRP_TOWNS if customers is None else customers, seed)
        customers = None
    return glrp.generate_glrp(sound(source), depots, vehicles, customers=customers, seed=seed)


def generate_city(
    customers: int = 50,
    seed: int = 0,
    *,
    layout: str = "random",
    candidates: int | None = None,
    paths: str = "exact",
) -> Instance:
    """A grid city with three speed zones and candidate depots.

    `layout` is `centre`, `suburb` or `random`, and `paths` is `exact`, `three` or `shortest`.
    """
    from instances.city import generator

    return generator.generate_city(
        customers, seed, layout=layout, candidates=candidates, paths=paths
    )


def generate_zone_fee(
    customers: int = 15,
    seed: int = 0,
    *,
    depots: int = Recipe.depots,
    side_km: float = Recipe.side_km,
    radius_km: float = Recipe.radius_km,
    subsidy: float = Recipe.subsidy,
    zone_fee: float = Recipe.zone_fee,
    tax: float = Recipe.tax,
) -> Instance:
    """Electric and diesel vans around a zone with a fee. `Settings` gives other vans and prices."""
    recipe = Recipe(
        depots=depots,
        side_km=side_km,
        radius_km=radius_km,
        subsidy=subsidy,
        zone_fee=zone_fee,
        tax=tax,
    )
    return zone_fee_generator.generate_zone_fee(customers, seed, recipe)


def generate_network(
    customers: int = 34,
    seed: int = 0,
    *,
    layout: str = "SI3",
    points: int = 5,
    terminals: int = 1,
    capacities: bool = False,
    trips: int = 1,
    window_h: float = 3.0,
) -> Network:
    """A two-echelon network in the `layout` SI2, SI3 or SI4.

    Without `capacities` the goods weigh nothing. A vehicle makes at most `trips` trips.
    """
    from instances.echelons import generator

    return generator.generate_network(
        layout,
        customers,
        seed,
        points=points,
        terminals=terminals,
        capacities=capacities,
        trips=trips,
        window_h=window_h,
    )


def thesis_sets(
    count: int = 10, *, customers: int | None = None, roads: Instance | None = None
) -> list[Instance]:
    """`count` instances of each of the 13 sets in Demir's thesis, as `generate thesis` makes."""
    from instances.thesis_sets import SETS, generate_thesis

    roads = roads and sound(roads)
    require_count("count", count, 1, 1000)
    return [
        generate_thesis(number, seed, customers=customers, roads=roads)
        for number in SETS
        for seed in range(1, count + 1)
    ]
