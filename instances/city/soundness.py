"""Finds what makes no sense in a city."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from instances.city.plane import speed_limits, taxicab_metres
from instances.city.streets import holds, point_words
from instances.model import Instance
from instances.wording import amount, listed, quoted
from instances.zones import PATH_RULES, SpeedZone

MAX_CITY_STOPS = 300
"""Depots included. The work of finding paths grows with the square of this."""
MAX_ZONES = 5
_SLOWEST_KMH, _FASTEST_KMH = 1, 300
_NARROWEST_M, _FARTHEST_M = 1, 1e8


def faults(instance: Instance) -> Iterator[str]:
    zones = instance.speed_zones
    if instance.path_rule not in PATH_RULES:
        rule = quoted(instance.path_rule)
        yield f"there is no path rule {rule}. Choose from {listed(PATH_RULES)}."
    elif not zones and instance.path_rule != Instance.path_rule:
        yield "a path rule is for a city. Give `speed_zones`, or leave out `path_rule`."
    if not zones:
        return
    if len(instance.stops) > MAX_CITY_STOPS:
        yield (
            f"a city may have {MAX_CITY_STOPS} stops, depots included, but this one has "
            f"{len(instance.stops):,}. Split them by day or by district."
        )
    elif len(zones) > MAX_ZONES:
        yield f"a city may have {MAX_ZONES} speed zones, but this one has {len(zones):,}."
    else:
        yield from list(_zone_faults(zones)) or [*_stop_faults(instance), *_limit_faults(instance)]
        yield from _unsupported(instance)


def _zone_faults(zones: Sequence[SpeedZone]) -> Iterator[str]:
    for name, count in Counter(zone.name.strip() for zone in zones).items():
        if not name:
            yield "a speed zone has no name. Give it one."
        elif count > 1:
            yield f"{count} speed zones are called {quoted(name)}. Give each a name of its own."
    for zone in zones:
        if not _SLOWEST_KMH <= zone.speed_kmh <= _FASTEST_KMH:
            yield (
                f"the speed in zone {quoted(zone.name)} must be from {_SLOWEST_KMH} to "
                f"{_FASTEST_KMH} km/h, not {amount(zone.speed_kmh)}."
            )
    misshapen = [cause for zone in zones for cause in _shape_faults(zone)]
    yield from misshapen or (cause for pair in pairwise(zones) for cause in _nesting_faults(*pair))


def _shape_faults(zone: SpeedZone) -> Iterator[str]:
    for low, high in (("west", "east"), ("south", "north")):
        first, last = getattr(zone, low), getattr(zone, high)
        if not (abs(first) <= _FARTHEST_M and abs(last) <= _FARTHEST_M):
            yield f"the {low} or {high} edge of zone {quoted(zone.name)} is too far out to be real."
        elif last - first < _NARROWEST_M:
            yield (
                f"zone {quoted(zone.name)} is empty: its {high} edge, {amount(last)}, must be at "
                f"least {_NARROWEST_M} m beyond its {low} edge, {amount(first)}."
            )


def _nesting_faults(inner: SpeedZone, outer: SpeedZone) -> Iterator[str]:
    one, other = quoted(inner.name), quoted(outer.name)
    out, back = _edges_outside(inner, outer), _edges_outside(outer, inner)
    if out and back:
        yield (
            f"the speed zones are not nested: {one} reaches beyond {other} to the "
            f"{' and '.join(out)}. Each zone must lie within the next."
        )
    elif out:
        yield (
            f"the speed zones are not nested in order: {one} holds {other}, which follows it. "
            "List them from the innermost out."
        )
    elif not back:
        yield f"zone {other} is empty: {one} covers all of it. Remove one of them."


def _edges_outside(zone: SpeedZone, other: SpeedZone) -> list[str]:
    outward = {"west": -1, "south": -1, "east": 1, "north": 1}
    return [
        edge
        for edge, sign in outward.items()
        if sign * getattr(zone, edge) > sign * getattr(other, edge)
    ]


def _stop_faults(instance: Instance) -> Iterator[str]:
    city, misplaced = instance.speed_zones[-1], []
    for index, stop in enumerate(instance.stops):
        who = f"stop {index} ({stop.name})"
        if stop.xy is None:
            misplaced.append(f"{who} has no `xy`. In a city every stop needs one, in metres.")
        elif not holds(city, stop.xy):
            misplaced.append(
                f"{who} is at {point_words(stop.xy)}, outside the outermost zone, "
                f"{quoted(city.name)}. Move the stop, or widen the zone."
            )
        if stop.due_s < np.inf or stop.ready_s > 0:
            yield f"{who} has a time window, which a city cannot have. Clear it."
    yield from misplaced
    if not misplaced and not np.allclose(instance.metres, taxicab_metres(instance.stops), 0, 1e-6):
        yield (
            "the distances are not those along a city's grid. Leave out `metres` and any other "
            "source of distances: they follow from each stop's `xy`."
        )


def _limit_faults(instance: Instance) -> Iterator[str]:
    limits = speed_limits(instance.speed_zones)
    for which, (field, speed) in zip(("lowest", "highest"), limits.items(), strict=True):
        if (stated := getattr(instance, field)) != speed:
            yield (
                f"the {which} speed is given as {amount(stated)} km/h, but the zones fix it at "
                f"{amount(speed)} km/h. Leave it out, or change the zones' speeds."
            )


def _unsupported(instance: Instance) -> Iterator[str]:
    for what, given in (
        ("a longest shift", instance.longest_shift_s < np.inf),
        ("a matrix of durations", instance.least_seconds is not None),
        ("a fee zone", instance.fee_zone is not None),
    ):
        if given:
            yield f"a city with speed zones cannot have {what}. Leave it out."
