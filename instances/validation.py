"""Says which stops, or which limit, make a plan impossible.

Every test here is a proof: an instance that has a plan always passes. One that passes may
still have none, which only a search can tell.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from instances.errors import InfeasibleError
from instances.model import Instance, Matrix
from instances.reach import SLACK, Reach, Trips
from instances.unserved import unserved
from instances.wording import amount, capped, counted, fleet_words, listed


def validate(instance: Instance, places: Sequence[str] | None = None, source: str = "") -> None:
    """Raise `InfeasibleError` with every cause found.

    `places` say where each stop was read, and `source` names the file.
    """
    source, stops = source or instance.name, instance.stops
    if cause := _cannot_open(instance):
        raise InfeasibleError(f"{source}: {cause}")
    may_open = instance.open_count != 0
    depots = [i for i in instance.depots if may_open or stops[i].opening_cost is None]
    reach = Reach(instance)
    causes = unserved(instance, depots, reach)
    must_open = [i for i in sorted(causes) if may_open and stops[i].also_a_customer]
    too_many = len(must_open) > _most_open(instance)
    problems = [
        f"{places[index] if places else f'{source}, stop {index}'} ({stops[index].name}): {cause}"
        for index, cause in sorted(causes.items())
        if too_many or index not in must_open
    ]
    if too_many:
        names = listed([stops[i].name for i in must_open])
        cause = f"{len(must_open)} candidates can be served only by opening them ({names})"
        problems.insert(0, f"{source}: {cause}, but just {instance.open_count} may open.")
    if not problems:
        shortages = *_too_little_capacity(instance), *_too_few(instance, depots, reach)
        problems = [f"{source}: {cause}" for cause in shortages]
    if problems:
        raise InfeasibleError(*capped(problems))


def _cannot_open(instance: Instance) -> str | None:
    asked, candidates = instance.open_count, len(instance.candidates)
    if asked is not None and asked > candidates:
        remedy = "Ask for fewer, or add candidates"
        if not candidates:
            remedy = "A candidate is a depot with an opening cost"
        return (
            f"{counted(asked, 'depot')} must open, but it has "
            f"{counted(candidates, 'candidate') if candidates else 'no candidate'}. {remedy}."
        )
    if asked == 0 and candidates == len(instance.depots):
        return "every depot is a candidate, and none may open. Open at least 1."
    return None


def _most_open(instance: Instance) -> int:
    return len(instance.candidates) if instance.open_count is None else instance.open_count


def _too_little_capacity(instance: Instance) -> Iterator[str]:
    """A candidate that opens also meets its own demand."""
    stops, candidates, most = instance.stops, instance.candidates, _most_open(instance)
    existing = sum(stops[i].capacity_kg for i in instance.depots if i not in candidates)
    offers = sorted((stops[i].capacity_kg + stops[i].demand_kg for i in candidates), reverse=True)
    needed = math.fsum(stop.demand_kg for stop in stops) - SLACK * len(stops)
    supplies = existing + np.cumsum([0.0, *offers])
    if supplies[most] >= needed:
        return
    which, remedy = (
        "the depot" + "s" * (len(instance.depots) > 1),
        "Raise a capacity, or add a depot",
    )
    if most < len(candidates):
        which = f"with {counted(most, 'candidate')} open the depots"
        if supplies[-1] >= needed:
            remedy = f"Open at least {np.searchsorted(supplies, needed)}, or raise a capacity"
    yield (
        f"there is too little depot capacity. The stops need "
        f"{amount(sum(stop.demand_kg for stop in stops))} kg, but {which} can supply at most "
        f"{amount(supplies[most])} kg. {remedy}."
    )


def _less_the_open(instance: Instance, values: Matrix) -> Matrix:
    """`values` by stop, with 0 for the largest that opening candidates could take away."""
    values = values.copy()
    values[sorted(instance.candidates, key=lambda i: -values[i])[: _most_open(instance)]] = 0.0
    return values


def _too_few(instance: Instance, depots: Sequence[int], reach: Reach) -> Iterator[str]:
    vehicles, bases = instance.vehicles, [instance.stops[i].as_depot for i in depots]
    demand = _less_the_open(instance, np.array([stop.demand_kg for stop in instance.stops]))
    counts = np.array([min(kind.count or math.inf, len(demand)) for kind in vehicles])
    payloads = np.array([kind.payload_kg for kind in vehicles])
    count, largest, fleet = int(counts.sum()), payloads.max(), fleet_words(vehicles)
    service = _less_the_open(instance, reach.service)
    day = min(max(base.due_s - base.ready_s for base in bases), instance.longest_shift_s)
    bulky = int((demand > largest / 2 + SLACK).sum())
    if cause := _too_few_large(instance, demand):
        yield cause
    elif (more := math.ceil((demand.sum() - counts @ payloads) / largest - SLACK)) > 0:
        yield (
            f"the stops need {amount(demand.sum())} kg, but {fleet} can carry "
            f"{amount(counts @ payloads)} kg. Allow at least {count + more} "
            "vehicles, or raise the payload."
        )
    elif count >= len(instance.customers):
        return
    elif bulky > count:
        yield (
            f"{bulky} stops each fill more than half a vehicle, so {fleet} cannot carry them. "
            f"Allow at least {bulky} vehicles, or raise the payload."
        )
    elif service.sum() > count * day + SLACK:
        yield (
            f"service alone takes {service.sum() / 3600:.1f} h, but {fleet} can work "
            f"{count * day / 3600:.1f} h. Allow more vehicles or a longer day."
        )
    elif (
        len(_served_at_once(instance, reach, reach.direct(depots))) > count
        and len(clash := _served_at_once(instance, reach, reach.least(depots))) > count
    ):
        names = ", ".join(instance.stops[index].name for index in clash[:10])
        yield (
            f"{len(clash)} stops must be served at the same moment ({names}), which {fleet} "
            "cannot do. Allow more vehicles, or widen those windows."
        )


def _too_few_large(instance: Instance, demand: Matrix) -> str | None:
    """Why the vehicles above some payload cannot carry the stops that only they can take."""
    for payload in sorted({kind.payload_kg for kind in instance.vehicles}):
        larger = [kind for kind in instance.vehicles if kind.payload_kg > payload]
        room = sum((kind.count or math.inf) * kind.payload_kg for kind in larger)
        if (needed := demand[demand > payload + SLACK].sum()) > room + SLACK * len(demand):
            return (
                f"the stops of over {amount(payload)} kg need {amount(needed)} kg together, but "
                f"the vehicles that can take them ({listed([kind.name for kind in larger])}) carry "
                f"{amount(room)} kg. Allow more of those."
            )
    return None


def _served_at_once(instance: Instance, reach: Reach, trips: Trips) -> list[int]:
    """The largest set of stops whose service must overlap, however it is timed."""
    due, finish = reach.due, np.maximum(trips.arrival_s, reach.ready) + reach.service - SLACK
    pinned = np.intersect1d(np.flatnonzero(due < finish), instance.customers)
    if not len(pinned):
        return []
    busy = (due[pinned] <= due[pinned, None]) & (due[pinned, None] < finish[pinned])
    clash: list[int] = pinned[busy[busy.sum(axis=1).argmax()]].tolist()
    opened = [i for i in clash if instance.stops[i].also_a_customer][: _most_open(instance)]
    return [i for i in clash if i not in opened]
