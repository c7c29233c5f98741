"""The instances of Dukkanci, Kara and Bektaş, The Green Location-Routing Problem (GLRP)."""

import math
from dataclasses import replace

import numpy as np

from instances.errors import InputError
from instances.limits import (
    require_count,
    require_seed,
)
from instances.model import MAX_DEPOTS, Instance
from instances.reading import require_usable
from instances.selection import with_stops
from instances.settings import Settings

_DAYS = 365


def generate_glrp(
    source: Instance,
    depots: int | None = None,
    vehicles: int | None = None,
    *,
    customers: int | None = None,
    seed: int = 0,
) -> Instance:
    """`source` without its depot and its wage, and with every customer a candidate.

    Exactly `depots` open (p) and at most `vehicles` drive (m); None leaves the number to the
    search. `customers` keeps only so many, drawn by `seed`. Times count from when the depot of
    `source` opened, since vehicles now leave at 0.
    """
    if source.speed_zones:
        raise InputError(f"{source.name} is a city with speed zones. Give a PRPLIB file.")
    open_depots = math.inf if depots is None else depots
    settings = Settings(open_depots=open_depots, vehicle_count=vehicles, wage_per_h=0)
    kept = _drawn(source, customers, seed)
    towns = with_stops(source, kept)
    stops, metres = towns.stops, towns.metres
    np.fill_diagonal(metres, 0.0)
    if not np.isfinite(metres).all():
        raise InputError(
            f"{source.name}: some stops have no road between them, so a depot's cost, which "
            "follows from its distances to all the others, cannot be worked out."
        )
    costs = (metres.sum(axis=1) / len(kept) / _DAYS).tolist()
    for stop in stops:
        if not (stop.demand_kg or stop.service_s):
            raise InputError(
                f"{source.name}: {stop.name} has no demand or service time, so as a candidate it "
                "would need no visit. Give it one, or leave it out."
            )
    start = min(source.stops[i].as_depot.ready_s for i in source.depots)
    sites = (
        replace(s, opening_cost=cost, ready_s=max(s.ready_s - start, 0.0), due_s=s.due_s - start)
        for s, cost in zip(stops, costs, strict=True)
    )
    marks = {"n": customers, "s": None if customers is None else seed, "p": depots, "m": vehicles}
    instance = replace(
        towns,
        name=f"{source.name}-glrp" + "".join(f"-{k}{v}" for k, v in marks.items() if v is not None),
        stops=tuple(sites),
        depots=tuple(range(len(kept))),
        clock_times=source.clock_times and not start,
    )
    instance = settings.apply(instance)
    require_usable(instance, source.name, [f"{source.name}, stop {i}" for i in kept])
    return instance


def _drawn(source: Instance, customers: int | None, seed: int) -> list[int]:
    kept = source.customers
    if customers is None:
        if len(kept) > MAX_DEPOTS:
            raise InputError(
                f"{source.name} has {len(kept):,} customers, but at most {MAX_DEPOTS} can be "
                "candidates. Ask for fewer customers."
            )
        return kept
    require_count("number of customers", customers, 1, min(len(kept), MAX_DEPOTS))
    require_seed(seed)
    return sorted(np.random.default_rng(seed).choice(kept, customers, replace=False).tolist())
