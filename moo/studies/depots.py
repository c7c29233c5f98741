"""The studies of Dukkanci, Kara and Bektaş, The Green Location-Routing Problem, section 4.3."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from instances.embedding import symmetric
from instances.errors import InfeasibleError
from instances.model import Instance, Matrix
from instances.selection import with_open
from instances.validation import validate
from moo.studies import city_measures as city
from moo.studies import measures as m
from moo.studies.study import Study, Variation

_COUNTS = 5
_COST_CUTS_PCT = (30, 50, 70, 90)
"""Those of Koç, Bektaş, Jabali and Laporte (2015), Table 10."""
_NARROWINGS_PCT = (10, 20, 30, 40, 50)


def _no_candidates(instance: Instance) -> str | None:
    if instance.candidates:
        return None
    return "it has no candidate depots. `greenfront template depots` shows how to mark some"


def _no_opening_costs(instance: Instance) -> str | None:
    free = not instance.depot_cost(instance.candidates)
    return _no_candidates(instance) or ("its candidates all open free" if free else None)


def _no_windows(instance: Instance) -> str | None:
    closing = any(instance.stops[i].due_s < math.inf for i in instance.customers)
    return None if closing else "none of its customers has a window that closes"


def _may_have_plan(instance: Instance) -> bool:
    try:
        validate(instance)
    except InfeasibleError:
        return False
    return True


def _numbers(instance: Instance) -> Iterator[Variation]:
    given, counts = instance.open_count, range(len(instance.candidates) + 1)
    yield Variation("As many as pay" if given is None else f"{given} open, as given", instance)
    if given is not None:
        yield Variation("As many as pay", replace(instance, open_count=None))
    least = next((p for p in counts if _may_have_plan(replace(instance, open_count=p))), 1)
    for count in counts[max(least, (given or 0) - _COUNTS // 2) :][:_COUNTS]:
        if count != given:
            yield Variation(f"{count} open", replace(instance, open_count=count))


def _costs(instance: Instance) -> Iterator[Variation]:
    def costing(name: str, costs: Matrix) -> Variation:
        stops = list(instance.stops)
        for i, cost in zip(instance.candidates, costs.tolist(), strict=True):
            stops[i] = replace(stops[i], opening_cost=cost)
        return Variation(name, replace(instance, stops=tuple(stops)))

    given = np.array([instance.stops[i].opening_cost for i in instance.candidates])
    yield Variation("As given", instance)
    for cut in _COST_CUTS_PCT:
        yield costing(f"{cut}% cheaper", given * (1 - cut / 100))
    yield costing("Twice as dear", 2 * given)
    if (least := given.min()) < given.max():
        yield costing("All at the mean", np.full(len(given), given.mean()))
        if least > 0:
            yield costing(
                "Inversely proportional", least / given * given.sum() / sum(least / given)
            )
        yield costing("Random", np.random.default_rng(0).uniform(least, given.max(), len(given)))


def _windows(instance: Instance) -> Iterator[Variation]:
    yield Variation("As given", instance)
    for share in _NARROWINGS_PCT:
        stops = list(instance.stops)
        for i in instance.customers:
            if (stop := stops[i]).due_s < math.inf:
                cut = (stop.due_s - stop.ready_s) * share / 200
                stops[i] = replace(stop, ready_s=stop.ready_s + cut, due_s=stop.due_s - cut)
        yield Variation(f"{share}% narrower", replace(instance, stops=tuple(stops)))


def _decisions(instance: Instance) -> Iterator[Variation]:
    def at_top_speed(other: Instance) -> Instance:
        return replace(other, min_speed_kmh=other.max_speed_kmh)

    yield Variation("All together", instance)
    candidates = instance.candidates
    if len(candidates) < len(instance.depots) and instance.open_count != 0:
        yield Variation("Existing depots only", with_open(instance, ()))
    cheapest = sorted(candidates, key=lambda i: instance.depot_cost([i]))
    yield Variation("Cheapest sites first", _first_of(instance, cheapest))
    central = _first_of(instance, _by_centrality(instance))
    yield Variation("Central sites first", central)
    if not instance.speed_zones and instance.min_speed_kmh < instance.max_speed_kmh:
        yield Variation("Top speed", at_top_speed(instance))
        yield Variation("Central sites, top speed", at_top_speed(central))


def _first_of(instance: Instance, ranked: list[int]) -> Instance:
    """Opens as many of `ranked` as the instance asks for, or else the fewest that may do."""
    if instance.open_count is not None:
        return with_open(instance, ranked[: instance.open_count])
    trials = (with_open(instance, ranked[:count]) for count in range(1, len(ranked)))
    return next(filter(_may_have_plan, trials), None) or with_open(instance, ranked)


def _by_centrality(instance: Instance) -> list[int]:
    """The candidates, each next the one that most cuts the customers' distance to a depot."""
    metres = symmetric(instance.metres, np.array(instance.depots))[:, instance.customers]
    ways, waiting = dict(zip(instance.depots, metres, strict=True)), instance.candidates
    nearest = metres[[i not in waiting for i in ways]].min(axis=0, initial=math.inf)
    ranked = []
    while waiting:
        totals = [np.minimum(nearest, ways[i]).sum() for i in waiting]
        ranked.append(waiting.pop(int(np.argmin(totals))))
        nearest = np.minimum(nearest, ways[ranked[-1]])
    return ranked


# In a city the depots' zones take the room of these two.
_DRIVING = (each._replace(applies=lambda i: not i.speed_zones) for each in (m.SPEED, m.FUEL))
_COLUMNS = (m.OPEN_DEPOTS, city.DEPOTS_BY_ZONE, m.DISTANCE, *_DRIVING, m.CO2, *m.BILL)

NUMBER = Study(
    "depots",
    "Number of depots",
    "What does each further depot cost, and what does it save?",
    _numbers,
    _COLUMNS,
    m.COST_CHART,
    "The search chooses the sites for each number. Depots with no opening cost come on top.",
    misfit=_no_candidates,
)

COSTS = Study(
    "depot-costs",
    "Depot costs",
    "How do the opening costs move the depots, the routes and the fuel?",
    _costs,
    _COLUMNS,
    m.COST_CHART,
    "Each row pays its own opening costs. Inversely proportional ones keep the mean, and random "
    "ones lie between the least and the greatest given.",
    misfit=_no_opening_costs,
)

WINDOWS = Study(
    "windows",
    "Tighter windows",
    "What do narrower delivery windows cost in speed, distance and fuel?",
    _windows,
    (m.VEHICLES, *_COLUMNS),
    m.COST_CHART,
    "Each window that closes shrinks about its middle.",
    misfit=_no_windows,
)

LOCATION = Study(
    "location",
    "Location and speed",
    "What does deciding depots, routes and speeds together save?",
    _decisions,
    _COLUMNS,
    m.COST_CHART,
    "Sites that come first are picked without routing, by their cost or their distance to the "
    "customers: as many as must open, or else the fewest that may do.",
    misfit=_no_candidates,
)
