"""Fits vans' routes to a supply, and improves them by removing and reinserting a few customers.

This is the neighbourhood search for chapter 6's rules, which the jitted search does not know.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from random import Random
from time import perf_counter
from typing import NamedTuple

from instances.echelons.model import Wave
from instances.echelons.reach import SLACK
from solvers.budget import Budget
from solvers.echelons.supply import Call, Chain, Supply
from solvers.echelons.vans import Day, Days, trips_of

STEP = 150
"""How many iterations of the jitted search one of this search counts for."""
_MOST_REMOVED = 10
_BLINK, _WHIM = 0.05, 0.15
"""The chances that the best slot is overlooked, and that a call is chosen at random."""
_HOTTEST = 0.2
"""In units of the mean cost of a customer."""


class Fit(NamedTuple):
    """The second echelon for one supply."""

    absent: int
    cost: float
    paths: tuple[Chain, ...]
    call_of: Mapping[int, Call]


class Loader:
    _days: list[Day]
    _call_of: dict[int, Call]
    _moments: dict[int, float]
    """By customer, the moment of their call."""
    _used: defaultdict[int, float]
    """By hold, the kilograms booked."""

    def __init__(self, days: Days, supply: Supply, payload: float, seed: int) -> None:
        self._rules, self._supply, self._random = days, supply, Random(seed)
        self._calls: defaultdict[tuple[int, Wave | None], list[Call]] = defaultdict(list)
        for call in supply.calls:
            self._calls[call.point, call.wave].append(call)
        self._points = sorted({call.point for call in supply.calls})
        self._payload = payload + SLACK
        self._clear()

    def load(self, paths: Sequence[Chain], call_of: Mapping[int, Call]) -> Fit:
        """Keep what holds of `paths` and of `call_of`, and insert the customers who are left."""
        self._clear()
        days, wave = [], self._rules.wave
        for path in paths:
            for stop in path:
                if calls := self._calls.get((path[0], wave.get(stop))):
                    self._moments[stop] = self._supply.calls[calls[0]].moment
            days += self._rules.remains(path, self._moments)
        for day in self._rules.joined(days, self._moments):
            for customer in sorted({*day.path} & wave.keys(), key=lambda c: (-self._kg(c), c)):
                self._book_tightest(customer, day.path, call_of.get(customer))
            self._keep(day.path)
        self._insert_all(sorted(self._absent(), key=self._kg, reverse=True))
        return self._fit()

    def improve(self, budget: Budget, heat: float = 1.0) -> Fit:
        """Anneal from what was loaded last."""
        best = current = self._fit()
        steps = math.inf if budget.iterations is None else max(budget.iterations // STEP, 1)
        unit = heat * _HOTTEST * best.cost / len(self._rules.wave)
        step, began, seconds = 0, perf_counter(), budget.seconds_left
        while step < steps and not budget.over:
            step += 1
            progress = max(step / steps, (perf_counter() - began) / seconds)
            saved = self._days[:], self._call_of.copy(), self._moments.copy(), self._used.copy()
            self._remove()
            self._insert_all(self._ordered(self._absent()))
            fit, allowance = self._fit(), unit * (1 - progress) * self._random.expovariate(1)
            if fit[:2] <= (current.absent, current.cost + allowance):
                best, current = min(best, fit, key=lambda each: each[:2]), fit
            else:
                self._days, self._call_of, self._moments, self._used = saved
        return best

    def _clear(self) -> None:
        self._days, self._call_of, self._moments, self._used = [], {}, {}, defaultdict(float)

    def _fit(self) -> Fit:
        absent, cost = len(self._rules.wave) - len(self._call_of), sum(d.cost for d in self._days)
        return Fit(absent, cost, tuple(day.path for day in self._days), self._call_of.copy())

    def _absent(self) -> list[int]:
        return [customer for customer in self._rules.wave if customer not in self._call_of]

    def _kg(self, customer: int) -> float:
        return self._rules.stops[customer].demand_kg

    def _roomy(self, customer: int, point: int) -> list[Call]:
        room, offers = self._payload - self._kg(customer), self._supply.calls
        calls = self._calls[point, self._rules.wave[customer]]
        return [call for call in calls if self._used[offers[call].hold] <= room]

    def _book(self, customer: int, call: Call) -> None:
        self._call_of[customer], offer = call, self._supply.calls[call]
        self._moments[customer] = offer.moment
        self._used[offer.hold] += self._kg(customer)

    def _unbook(self, customers: Iterable[int]) -> None:
        for customer in customers:
            if call := self._call_of.pop(customer, None):
                self._used[self._supply.calls[call].hold] -= self._kg(customer)

    def _book_tightest(self, customer: int, path: Chain, usual: Call | None) -> None:
        """The `usual` call, or else one that leaves the roomier hours to those who need them."""
        loosest, calls = self._moments[customer], self._roomy(customer, path[0])
        for call in sorted(calls, key=lambda call: (call != usual, -call.rank)):
            self._moments[customer] = self._supply.calls[call].moment
            if not call.rank or self._rules.of(path, self._moments):
                self._book(customer, call)
                return
        self._moments[customer] = loosest

    def _keep(self, path: Chain) -> None:
        """Make a day of the path's booked customers or, if that breaks a rule, unbook them."""
        booked = {stop: self._moments[stop] for stop in path if stop in self._call_of}
        self._days += (day := self._rules.remains(path, booked))
        if not day:
            self._unbook(path)

    def _remove(self) -> None:
        """A customer's nearest neighbours, and now and then the rest of their trip or day."""
        random, wave = self._random, self._rules.wave
        seed = random.choice(list(wave))
        metres, count = self._rules.metres, random.randint(1, _MOST_REMOVED)
        kin = [c for c in wave if wave[c] == wave[seed]] if random.random() < 0.7 else wave
        taken = sorted(kin, key=lambda c: min(metres[seed][c], metres[c][seed]))[:count]
        if (draw := random.random()) < 0.4:
            path = next((day.path for day in self._days if seed in day.path), (seed,))
            trips = [trip for trip in trips_of(path) if draw < 0.15 or seed in trip]
            taken = [*taken[: count // 2], *(stop for trip in trips for stop in trip)]
        self._unbook(taken)
        days, self._days, gone = self._days, [], set(taken)
        for day in days:
            if gone.isdisjoint(day.path):
                self._days.append(day)
            else:
                self._keep(day.path)

    def _ordered(self, customers: list[int]) -> list[int]:
        self._random.shuffle(customers)
        stops, draw = self._rules.stops, self._random.random()
        if draw < 0.5:
            customers.sort(key=lambda c: -self._kg(c) if draw < 0.3 else stops[c].due_s)
        return customers

    def _insert_all(self, customers: Sequence[int]) -> None:
        for customer in customers:
            self._insert(customer)

    def _insert(self, customer: int) -> None:
        """In the cheapest place that keeps the rules, but for a few that are overlooked."""
        rules, days, random = self._rules, self._days, self._random
        roomy = {point: calls for point in self._points if (calls := self._roomy(customer, point))}
        slots = [
            (cost, number, place, piece)
            for number, day in enumerate(days)
            if day.path[0] in roomy
            for cost, place, piece in rules.slots(day, customer)
        ]
        for point in roomy:
            metres = rules.metres[point][customer] + rules.metres[customer][point]
            if metres < math.inf:
                cost = rules.fleet.vehicle.daily_cost + rules.per_metre * metres
                slots.append((cost, len(days), 0, (point, customer, point)))
        slots.sort()
        if len(slots) > 1 and random.random() < _BLINK:
            slots.append(slots.pop(0))
        for _, number, place, piece in slots:
            path = days[number].path if number < len(days) else ()
            path = path[: place + 1] + piece + path[place + 1 :]
            for call in self._by_preference(customer, path, roomy[path[0]]):
                self._moments[customer] = self._supply.calls[call].moment
                if day := rules.of(path, self._moments):
                    days[number : number + 1] = [day]
                    self._book(customer, call)
                    return

    def _by_preference(self, customer: int, path: Chain, calls: list[Call]) -> list[Call]:
        """First the tightest call that the customer's trip keeps to anyway, then the loosest."""
        if len(calls) == 1 or self._random.random() < _WHIM:
            return self._random.sample(calls, len(calls))
        trip = next(trip for trip in trips_of(path) if customer in trip)
        booked = [self._call_of[stop] for stop in trip if stop != customer]
        rank = max((call.rank for call in booked if call.wave == calls[0].wave), default=0)
        return sorted(calls, key=lambda call: (call.rank > rank, abs(call.rank - rank)))
