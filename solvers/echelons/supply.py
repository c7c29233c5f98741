"""The first echelon as the heuristic sees it: what it costs, and the hours that it leaves to vans.

Here a primary vehicle, or lorry, makes all of its delivery calls before its first pickup call. So
it can bring goods as early and take them as late as its terminal allows, whatever the vans do.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from instances.echelons.model import WAVES, Network, Wave
from instances.echelons.reach import SLACK, Reach, horizon, in_time
from instances.model import Matrix
from solvers.echelons.timetable import Duty, Task

Chain = tuple[int, ...]

_LOST_SECOND, _ONE_WAVE = 2.0, 1.75
"""A customer's strain is the seconds from a point and back, plus so much for each second of their
window that its calls take away. It is so many times that if the point's vans serve one wave only.
"""


class Lorry(NamedTuple):
    """Its calls in each wave, as stops. Its terminal among them ends a trip and starts another."""

    terminal: int
    out: Chain = ()
    back: Chain = ()


Lorries = tuple[Lorry, ...]


class Call(NamedTuple):
    point: int
    wave: Wave
    rank: int
    """Among the point's calls in the wave, 0 leaves vans the most time."""


class Offer(NamedTuple):
    moment: float
    """The earliest end of a delivery call, or the latest start of a pickup call."""
    hold: int
    """Calls with the same number share a payload."""
    place: tuple[int, int]
    """Which lorry makes it, and where in that wave's chain."""


class Supply(NamedTuple):
    lorries: Lorries
    cost: float
    """With that of opening its terminals and its points."""
    calls: dict[Call, Offer]
    scope: Matrix
    """A supply whose scope is nowhere lower leaves vans at least as much freedom."""
    supplied: Matrix
    collected: Matrix
    """By point, as `Reach.windows` takes them."""
    assigned: list[int]
    """Phase 2: for each customer, the nearest point that can serve them in time."""
    strain: float
    """How hard it makes the vans' work, as a guide to their cost before they are routed."""


class Supplies:
    """Times and prices sets of lorries."""

    def __init__(self, network: Network) -> None:
        self.network, self.reach = network, Reach(network)
        self.points = [site.stop for site in network.points]
        self._row = {stop: row for row, stop in enumerate(self.points)}
        sites = [site.stop for site in (*network.terminals, *network.points)]
        self._metres = {
            (i, j): float(network.metres[i, j]) * (i != j) for i in sites for j in sites
        }
        self._rents = {site.stop: site.opening_cost for site in network.terminals + network.points}
        self._pace, payload = 3.6 / network.primary.speed_kmh, network.primary.vehicle.payload_kg
        self._fewest_holds = [math.ceil((network.goods_kg(w) - SLACK) / payload) for w in WAVES]
        self.tight = max(self._fewest_holds) > 1
        """Whether the lorries' payload matters."""
        self.most_calls = min(network.call_limit, len(network.customers)) if self.tight else 1
        self.most_trips = network.primary.trips if self.tight else 1
        self._last = horizon(network)
        self._spokes = self.reach.vans.outward + self.reach.vans.homeward
        self._widest = self._widths(self.reach.supplied, self.reach.collected).max(axis=0)

    def of(self, lorries: Iterable[Lorry]) -> Supply | None:
        """None if the lorries break a rule, or can be seen to leave a customer unserved."""
        lorries = tidied(lorries)
        if (calls := self._calls(lorries)) is None:
            return None
        hours = np.full((2, len(self.points), self.most_calls), -np.inf)
        for (point, wave, rank), offer in calls.items():
            pickup = wave == "pickup"
            hours[int(pickup), self._row[point], rank] = offer.moment * (1 if pickup else -1)
        holds = [len({o.hold for call, o in calls.items() if call.wave == w}) for w in WAVES]
        if holds[0] < self._fewest_holds[0] or holds[1] < self._fewest_holds[1]:
            return None
        supplied, collected = -hours[0, :, 0], hours[1, :, 0]
        servable = (widths := self._widths(supplied, collected)) > -np.inf
        if not servable.any(axis=0).all():
            return None
        strains = self._spokes + _LOST_SECOND * (self._widest - widths)
        strains[(supplied == np.inf) | (collected == -np.inf)] *= _ONE_WAVE
        nearest = np.where(servable, self._spokes, np.inf).argmin(axis=0)
        assigned, strain = np.array(self.points)[nearest].tolist(), float(strains.min(axis=0).sum())
        scope, cost = np.append(hours, holds if self.tight else []), self._cost(lorries)
        return Supply(lorries, cost, calls, scope, supplied, collected, assigned, strain)

    def without_idle(self, supply: Supply, used: Iterable[Call]) -> Supply | None:
        """`supply` with only the calls that are `used`."""
        busy = {(call.wave, supply.calls[call].place) for call in used}

        def kept(number: int, terminal: int, wave: Wave, chain: Chain) -> Chain:
            return tuple(
                s for k, s in enumerate(chain) if s == terminal or (wave, (number, k)) in busy
            )

        return self.of(
            Lorry(t, kept(number, t, "delivery", out), kept(number, t, "pickup", back))
            for number, (t, out, back) in enumerate(supply.lorries)
        )

    def on_time(self, lorry: Lorry) -> bool:
        return self._moments(lorry) is not None

    def _widths(self, supplied: Matrix, collected: Matrix) -> Matrix:
        """By point and customer, the seconds in which service can start, or else -∞."""
        earliest, latest = self.reach.windows(supplied, collected)
        return np.where(in_time(earliest, latest), latest.clip(max=self._last) - earliest, -np.inf)

    def _cost(self, lorries: Lorries) -> float:
        paths, fleet = [(t, *out, *back, t) for t, out, back in lorries], self.network.primary
        km = sum(self._metres[leg] for path in paths for leg in pairwise(path)) / 1000
        rents = sum(self._rents[stop] for stop in sorted({stop for path in paths for stop in path}))
        return rents + km * fleet.cost_per_km + len(lorries) * fleet.vehicle.daily_cost

    def _calls(self, lorries: Lorries) -> dict[Call, Offer] | None:
        offers, hold = defaultdict(list), 0
        for number, lorry in enumerate(lorries):
            if (moments := self._moments(lorry)) is None:
                return None
            for wave, chain, times in zip(WAVES, lorry[1:], moments, strict=True):
                hold += 1
                for place, (stop, moment) in enumerate(zip(chain, times, strict=True)):
                    if stop == lorry.terminal:
                        hold += 1
                    else:
                        offers[stop, wave].append(Offer(moment, hold, (number, place)))
        for each in offers.values():
            # A second call of one trip at a point offers neither more room nor more time.
            if len(each) > min(self.most_calls, len({offer.hold for offer in each})):
                return None
        return {
            Call(point, wave, rank): offer
            for (point, wave), each in offers.items()
            for rank, offer in enumerate(sorted(each, reverse=wave == "pickup"))
        }

    def _moments(self, lorry: Lorry) -> tuple[list[float], list[float]] | None:
        terminal, out, back = lorry
        stops, metres = self.network.stops, self._metres
        if (out + back).count(terminal) >= self.most_trips:
            return None
        ends, starts = [max(stops[terminal].ready_s, 0.0)], [stops[terminal].due_s]
        for i, j in pairwise((terminal, *out)):
            ends.append(ends[-1] + self._pace * metres[i, j] + stops[j].service_s * (j != terminal))
        for j, i in pairwise((terminal, *back[::-1])):
            stay = stops[i].service_s * (i != terminal)
            starts.append(starts[-1] - self._pace * metres[i, j] - stay)
        turn = ends[-1] + self._pace * metres[(terminal, *out)[-1], (*back, terminal)[0]]
        passable = all(
            metres[leg] < math.inf for leg in pairwise((terminal, *out, *back, terminal))
        )
        return (ends[1:], starts[:0:-1]) if passable and turn <= starts[-1] + SLACK else None


def tidied(lorries: Iterable[Lorry]) -> Lorries:
    """In a fixed order, with no idle lorry, empty trip or call made twice in a row."""

    def trimmed(terminal: int, chain: Chain) -> Chain:
        return tuple(stop for stop, _ in groupby((terminal, *chain, terminal)))[1:-1]

    each = (Lorry(t, trimmed(t, out), trimmed(t, back)) for t, out, back in lorries)
    return tuple(sorted(lorry for lorry in each if lorry.out or lorry.back))


def duties(supply: Supply, call_of: Mapping[int, Call]) -> list[Duty]:
    """The lorries' trips with their goods, leaving out the calls that have none."""
    goods = defaultdict(list)
    for customer, call in call_of.items():
        goods[call.wave, supply.calls[call].place].append(customer)

    def trips(number: int, lorry: Lorry) -> Iterator[Sequence[Task]]:
        tasks = [
            Task(stop, wave, tuple(goods[wave, (number, place)]))
            for wave, chain in zip(WAVES, lorry[1:], strict=True)
            for place, stop in enumerate(chain)
        ]
        for _, trip in groupby(tasks, lambda task: task.stop == lorry.terminal):
            if laden := [task for task in trip if task.customers]:
                yield laden

    each = (Duty(lorry.terminal, [*trips(n, lorry)]) for n, lorry in enumerate(supply.lorries))
    return [duty for duty in each if duty.trips]
