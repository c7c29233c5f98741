"""Seeded instances on real towns of England and Wales."""

import math
from collections import Counter

import numpy as np

from instances import gazetteer
from instances.errors import InputError
from instances.limits import (
    require_between,
    require_count,
    require_seed,
)
from instances.model import MAX_STOPS, Instance, Stop, VehicleType
from instances.roads.straight import (
    DEFAULT_DETOUR,
    estimate_note,
    estimated_metres,
    great_circle,
)

# All lie far enough inland that no straight line within reach of them crosses much water.
DEPOTS = ("Birmingham", "Leicester", "Sheffield", "Northampton", "Derby", "Coventry", "Oxford")
_OPENS_S, _CLOSES_S = 8 * 3600, 17 * 3600
_REACH_M = 80_000
_SERVICE_PER_ROUTE_S = 2 * 3600
_SCATTER_DEGREES = (0.012, 0.02)


def generate_towns(
    customers: int,
    seed: int = 0,
    *,
    window_h: float = 5.0,
    stops_per_route: float = 8.0,
    fill: float = 1.0,
    depot: str | None = None,
) -> Instance:
    """A day's deliveries from 08:00 to 17:00, within 80 km of a depot. It always has a plan.

    Windows are `window_h` wide. `stops_per_route` average stops take two hours to serve,
    and weigh `fill` times the payload: at 1 the vehicles run full, and well below it only
    time ends a route. Towns are used again, at nearby addresses, when they run out.
    """
    require_count("number of customers", customers, 1, MAX_STOPS)
    require_seed(seed)
    require_between("window width in hours", window_h, 0, 9)
    require_between("number of stops per route", stops_per_route, 1, 200)
    require_between("fill", fill, 0, 1)
    random = np.random.default_rng(seed)
    home = _home(depot or DEPOTS[random.integers(len(DEPOTS))])
    sites = [Stop(home.name, 0.0, _OPENS_S, _CLOSES_S, 0.0, home.lat, home.lon)]
    sites += _sites(home, customers, random)
    metres = estimated_metres(sites, DEFAULT_DETOUR)

    size = random.uniform(0.25, 1.75, customers) / stops_per_route
    payload = VehicleType().payload_kg
    demand = np.minimum(np.rint(size * fill * payload), payload)
    service = np.maximum(60 * np.rint(size * _SERVICE_PER_ROUTE_S / 60), 60)
    # Each window holds a moment that a lorry can reach, and return from, at 80 km/h.
    drive = metres[0, 1:] / (80 / 3.6)
    moment = 60 * np.rint(random.uniform(_OPENS_S + drive, _CLOSES_S - drive - service) / 60)
    width = 60 * round(60 * window_h)
    lead = 60 * np.rint(random.uniform(0, width / 60, customers))
    ready = np.clip(moment - lead, _OPENS_S, _CLOSES_S - width)
    figures = np.column_stack([demand, ready, ready + width, service]).tolist()
    stops = [
        Stop(site.name, kg, opens, closes, seconds, site.lat, site.lon)
        for site, (kg, opens, closes, seconds) in zip(sites[1:], figures, strict=True)
    ]
    return Instance(
        f"towns-{customers}-seed-{seed}",
        (sites[0], *stops),
        metres,
        clock_times=True,
        estimated=True,
        distance_note=estimate_note(DEFAULT_DETOUR),
        detour=DEFAULT_DETOUR,
    )


def _home(name: str) -> gazetteer.Town:
    if matches := gazetteer.named(name):
        return matches[0]
    raise InputError(f"There is no UK town {name!r} in the gazetteer. Try {', '.join(DEPOTS)}.")


def _sites(home: gazetteer.Town, count: int, random: np.random.Generator) -> list[Stop]:
    towns = gazetteer.towns()
    away = great_circle(np.array([home[1:3]]), np.array([town[1:3] for town in towns]))[0]
    near = [town for town, metres in zip(towns, away, strict=True) if 0 < metres <= _REACH_M]
    # Small instances keep to the larger towns, whose names people know.
    near = near[: max(4 * count, 100)] or [home]
    rounds = [random.permutation(len(near)) for _ in range(math.ceil(count / len(near)))]
    sites, uses = [], Counter({home.name: 1})
    for order, index in enumerate(np.concatenate(rounds)[:count]):
        name, lat, lon, _ = near[index]
        if order >= len(near):
            lat, lon = random.normal((lat, lon), _SCATTER_DEGREES).round(4).tolist()
        uses[name] += 1
        sites.append(Stop(f"{name} {uses[name]}" if uses[name] > 1 else name, lat=lat, lon=lon))
    return sites
