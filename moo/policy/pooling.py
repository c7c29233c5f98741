"""Gives every scenario the best of what the searches for all of them have found.

Policies change what a plan costs, never whether it can be driven. So a search that was luckier
than another must not pass for an effect of its policy.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from instances.errors import InfeasibleError
from instances.model import Instance
from instances.reach import SLACK
from moo.policy.rates import Rates
from solvers.curve import Curve, Timer
from solvers.highs.builder import Builder, Terms
from solvers.highs.program import solve
from solvers.itinerary import plan_of, zone_fee
from solvers.plan import Plan, Route
from solvers.problem import build

_TIE = 1e-9
"""A share of the cost. A policy moves the carrier only if it saves more."""
_MOST_VISITS = 2500
"""Of the routes that are recombined for one scenario. The cheapest plans' come first."""
_OPTIONS = {
    "mip_max_nodes": 50,  # A limit on time would not give the same table twice.
    "mip_rel_gap": 0.0,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}


class _Day(NamedTuple):
    """A route on one vehicle, and what its cost under any policy follows from."""

    route: Route
    bare_cost: float
    electric: bool
    paying: bool
    load_kg: float

    def cost(self, rates: Rates) -> float:
        if self.electric:
            return self.bare_cost - rates.subsidy
        return self.bare_cost + rates.tax + rates.zone_fee * self.paying


class _Roster(NamedTuple):
    """A plan as its days."""

    days: tuple[_Day, ...]
    open_depots: tuple[int, ...]
    depot_cost: float

    def cost(self, rates: Rates) -> float:
        return self.depot_cost + math.fsum(day.cost(rates) for day in self.days)


@dataclass(frozen=True)
class _Known:
    """An instance as a key, so that a page which changes only the accounts pools nothing anew."""

    fingerprint: str
    instance: Instance = field(compare=False)


def pooled(
    instance: Instance,
    scenarios: tuple[Rates, ...],
    found: tuple[Plan, ...],
    recombine: bool,
    foreign: tuple[Plan, ...] = (),
) -> tuple[Plan, ...]:
    """A plan for each of `scenarios`, at its rates. None is dearer there than any of the others,
    or than any of `found`. In a tie, a scenario keeps the plan of an earlier one.

    With `recombine`, plans are also put together from the routes of all, each on any vehicle.
    `foreign` plans are of other vehicles, distances or demands, and lend the routes that fit.
    """
    return _pooled(_Known(instance.fingerprint, instance), scenarios, found, recombine, foreign)


@lru_cache(maxsize=8)
def _pooled(
    known: _Known,
    scenarios: tuple[Rates, ...],
    found: tuple[Plan, ...],
    recombine: bool,
    foreign: tuple[Plan, ...],
) -> tuple[Plan, ...]:
    instance, pool = known.instance, _Pool(known.instance, foreign)
    rosters = list(dict.fromkeys(map(pool.roster, found)))
    for rates in dict.fromkeys(scenarios) if recombine else ():
        better = pool.recombined(sorted(rosters, key=lambda each: each.cost(rates)), rates)
        rosters += [better] * (better not in rosters)
    chosen: list[_Roster] = []
    for rates in scenarios:
        enough = min(each.cost(rates) for each in rosters)
        enough += _TIE * abs(enough)
        chosen.append(next(each for each in (*chosen, *rosters) if each.cost(rates) <= enough))
    return tuple(
        plan_of(rates.imposed_on(instance), [day.route for day in each.days], each.open_depots)
        for rates, each in zip(scenarios, chosen, strict=True)
    )


class _Pool:
    def __init__(self, instance: Instance, foreign: Sequence[Plan]) -> None:
        self._foreign = [plan.routes for plan in foreign]
        self._instance = Rates().imposed_on(instance)
        self._charging = Rates(zone_fee=1.0).imposed_on(instance)
        self._timer: Timer | None = None
        self._days: dict[Route, _Day] = {}
        self._refits: dict[tuple[int, tuple[int, ...]], list[_Day]] = {}

    def roster(self, plan: Plan) -> _Roster:
        return _Roster(
            _in_order(list(map(self._day, plan.routes))), plan.open_depots, plan.depot_cost
        )

    def recombined(self, ranked: Sequence[_Roster], rates: Rates) -> _Roster:
        """The first of `ranked`, or a cheaper plan from the same depots, by set partitioning."""
        best, instance = ranked[0], self._instance
        if not best.days:
            return best
        days = list(dict.fromkeys([*best.days, *self._rivals(ranked, rates)]))
        builder = Builder()
        visits: defaultdict[int, Terms] = defaultdict(list)
        for day in days:
            column = builder.binary(day.cost(rates))
            for stop in day.route.stops:
                visits[stop].append((column, 1.0))
        for terms in visits.values():
            builder.row(1, terms, 1)
        for kind in instance.vehicles:
            if kind.count is not None:
                used = [(k, 1.0) for k, day in enumerate(days) if day.route.vehicle == kind.name]
                builder.row(0, used, kind.count)
        for depot in instance.depots:
            if (capacity := instance.stops[depot].capacity_kg) < math.inf:
                sent = [(k, day.load_kg) for k, day in enumerate(days) if day.route.depot == depot]
                builder.row(0, sent, capacity)
        program = builder.program(best.cost(rates) / 1000 or 1, {*range(len(best.days))}, _OPTIONS)
        picked = best._replace(
            days=_in_order([days[k] for k in solve(program, math.inf, lambda: False)])
        )
        return picked if picked.cost(rates) < best.cost(rates) * (1 - _TIE) else best

    def _rivals(self, ranked: Sequence[_Roster], rates: Rates) -> list[_Day]:
        """The cheapest way known to serve each set of stops that the first of `ranked` could."""
        closed = set(self._instance.candidates).difference(ranked[0].open_depots)
        needy = {stop for day in ranked[0].days for stop in day.route.stops}
        limited = {kind.name for kind in self._instance.vehicles if kind.count is not None}
        cheapest: dict[tuple[int, str, frozenset[int]], _Day] = {}
        room = _MOST_VISITS
        for routes in (*([day.route for day in each.days] for each in ranked), *self._foreign):
            for route in routes:
                if route.depot in closed or not needy.issuperset(route.stops):
                    continue
                for day in self._on_each_vehicle(route):
                    kind = day.route.vehicle * (day.route.vehicle in limited)
                    key = route.depot, kind, frozenset(route.stops)
                    room -= len(route.stops) * (key not in cheapest)
                    if key not in cheapest or day.cost(rates) < cheapest[key].cost(rates):
                        cheapest[key] = day
            if room <= 0:
                break
        return list(cheapest.values())

    def _on_each_vehicle(self, route: Route) -> list[_Day]:
        """`route` at its cheapest speeds on each type that can drive it."""
        if (key := (route.depot, route.stops)) not in self._refits:
            instance, days = self._instance, []
            self._timer = self._timer or Timer(build(instance, searchable=False))
            prices, load_kg = instance.prices, self._day(route).load_kg
            price = prices.wage_per_h / prices.burnt_per_l if prices.burnt_per_l else math.inf
            for kind in instance.vehicles:
                if load_kg <= kind.payload_kg + SLACK:
                    with suppress(InfeasibleError):
                        curve = Curve(instance, [replace(route, vehicle=kind.name)], self._timer)
                        days.append(self._day(curve.at_price(price).routes[0]))
            self._refits[key] = days
        return self._refits[key]

    def _day(self, route: Route) -> _Day:
        if route not in self._days:
            instance = self._instance
            alone = plan_of(instance, [route])
            self._days[route] = _Day(
                route,
                alone.cost - alone.depot_cost,
                instance.vehicle(route.vehicle).electric,
                zone_fee(self._charging, route) > 0,
                sum(instance.stops[i].demand_kg for i in route.stops),
            )
        return self._days[route]


def _in_order(days: list[_Day]) -> tuple[_Day, ...]:
    return tuple(sorted(days, key=lambda day: day.route.stops))
