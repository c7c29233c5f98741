"""Today's routes: where they lie in the fuel-time plane, and what changing them would save."""

import math
import warnings
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from pathlib import Path

from instances.errors import InfeasibleError, InputError, InputWarning
from instances.limits import file_bytes, require_small_file
from instances.model import Instance, Prices
from instances.text import Warn, decode
from instances.wording import capped, vehicles_used
from moo import result_file
from moo.choice import Trade, trade
from moo.result import Result
from solvers.checker import faults
from solvers.form import form_faults
from solvers.itinerary import drive, opened, plan_of
from solvers.plan import Plan, Route

_CURVE_POINTS = 25


@dataclass(frozen=True)
class Today:
    """The routes as they are driven now. They serve every stop, but may break limits."""

    plan: Plan
    faults: tuple[str, ...]
    """The windows and limits that they break. Routes are numbered in the file's order."""
    speeds_assumed: bool
    """Whether the file left speeds out, so that those legs are taken at the limit.

    In a city, a table's legs take their cheapest streets.
    """
    vehicles_assumed: bool = False
    """Whether the file left out a route's type in a mixed fleet, so that one was chosen for it."""
    depots_assumed: bool = False
    """Whether it left out a route's depot among several, so that the nearest was taken."""


@dataclass(frozen=True)
class Saving:
    """A checked plan to drive instead of today's."""

    label: str
    plan: Plan
    trade: Trade


@dataclass(frozen=True)
class Savings:
    """Today's routes against better speeds and better routes."""

    today: Today
    options: tuple[Saving, ...]
    """From speeds alone and from rerouting too: in no more hours, then at the lowest cost."""
    curve: tuple[Plan, ...]
    """Today's routes at their best speeds, thriftiest first; empty if they cannot be driven."""
    notes: tuple[str, ...]
    """What was assumed, and why an option is missing."""


def read_today(instance: Instance, path: str | Path, warn: Warn | None = None) -> Today:
    """Today's routes from a table of route and stop names, or a result file with one plan."""
    return today_from_bytes(instance, str(path), file_bytes(Path(path)), warn)


def today_from_bytes(
    instance: Instance, source: str, data: bytes, warn: Warn | None = None
) -> Today:
    """As `read_today`, from the content of the file called `source`."""
    from instances.tables.sheets import is_workbook
    from moo.current.route_table import read_visits
    from moo.current.table_routes import days_of, depots_opened, on_cheapest_streets

    require_small_file(len(data), source)
    warn = warn or (lambda doubt: warnings.warn(doubt, InputWarning, 2))
    content = data if is_workbook(data) else decode(data, source, warn)
    if isinstance(content, str) and content.lstrip().startswith("{"):
        plans = result_file.from_bytes(content.encode(), source).plans
        if len(plans) != 1:
            raise InputError(
                f"{source}: it holds {len(plans)} plans, but today's routes are one. "
                "`greenfront choose` saves a single plan with --out."
            )
        open_depots = opened(instance, plans[0].routes, plans[0].open_depots)
        routes = _drivable(instance, plans[0].routes, open_depots, source)
        plan = plan_of(instance, routes, open_depots)
        return Today(plan, tuple(faults(instance, plan)), speeds_assumed=False)
    days = days_of(instance, read_visits(instance, content, source).values(), source)
    routes = [day.route for day in days]
    open_depots = depots_opened(instance, routes)
    routes = _drivable(instance, routes, open_depots, source)
    untyped = {i for i, day in enumerate(days) if not day.typed and len(instance.vehicles) > 1}
    routes = _typed(instance, routes, untyped)
    if instance.speed_zones:
        routes = on_cheapest_streets(instance, routes, _time_price(instance.prices))
    plan = plan_of(instance, routes, open_depots)
    return Today(
        plan,
        tuple(faults(instance, plan)),
        speeds_assumed=any(day.speeds_assumed for day in days),
        vehicles_assumed=bool(untyped),
        depots_assumed=any(day.depot_assumed for day in days),
    )


def savings(instance: Instance, today: Today, result: Result) -> Savings:
    """What today's routes save at better speeds, and what the routes in `result` save."""
    from moo.best import best_plan
    from solvers.curve import Curve

    prices, now = instance.prices, today.plan
    time_price, notes = _time_price(prices), _assumptions(instance, today)
    means = "streets" if instance.speed_zones else "speeds"

    def sound(make: Callable[[], Plan | None]) -> list[Plan]:
        try:
            plan = make()
        except InfeasibleError:
            return []
        return [plan] if plan and not faults(instance, plan) else []

    curve: list[Plan] = []
    same_hours: list[Plan] = []
    cheapest: list[Plan] = []
    if sound(lambda: Curve(instance, now.routes, None, now.open_depots).at_price(math.inf)):
        own = Curve(instance, now.routes, None, now.open_depots)
        slow, fast = own.at_price(0.0), own.at_price(math.inf)
        step_h = (slow.time_h - fast.time_h) / (_CURVE_POINTS - 1)
        inner = (own.within_hours(slow.time_h - i * step_h) for i in range(1, _CURVE_POINTS - 1))
        curve = [slow, *filter(None, inner), fast] if step_h > 1e-9 else [slow]
        # Today's hours and the solver's may differ in their last digits.
        same_hours = sound(lambda: own.within_hours(now.time_h * (1 + 1e-9)))
        cheapest = sound(lambda: own.at_price(time_price))
    else:
        notes.append(f"No {means} make today's routes keep every limit, so they must change.")
    new_same_hours = sound(lambda: best_plan(instance, result, max_hours=now.time_h * (1 + 1e-9)))
    new_cheapest = sound(lambda: best_plan(instance, result, litres_per_hour=time_price))
    if not same_hours + new_same_hours:
        notes.append("No plan that was found keeps every limit within today's hours.")
    candidates = {
        f"New {means}, no more hours": same_hours,
        "New routes too, no more hours": sorted(same_hours + new_same_hours, key=_litres),
        f"New {means}, lowest cost": cheapest,
        "New routes too, lowest cost": sorted(cheapest + new_cheapest, key=_cost),
    }
    options = (
        Saving(label, plans[0], trade(plans[0], now, prices, "today"))
        for label, plans in candidates.items()
        if plans
    )
    return Savings(today, tuple(options), tuple(curve), tuple(notes))


def _time_price(prices: Prices) -> float:
    """The litres that cost as much as an hour."""
    return prices.wage_per_h / prices.burnt_per_l if prices.burnt_per_l else math.inf


def _assumptions(instance: Instance, today: Today) -> list[str]:
    notes = []
    if today.speeds_assumed and instance.speed_zones:
        notes.append("Each leg is taken to follow its cheapest streets, at their speeds.")
    elif today.speeds_assumed:
        notes.append("Legs without a speed are taken at the speed limit.")
    if today.vehicles_assumed:
        used = vehicles_used(instance, (route.vehicle for route in today.plan.routes))
        notes.append(f"Routes without a vehicle type take the cheapest that fits. In all: {used}.")
    if today.depots_assumed:
        notes.append("Routes without a depot start from the nearest that is open.")
    return notes


def _litres(plan: Plan) -> float:
    return plan.fuel_l


def _cost(plan: Plan) -> float:
    return plan.cost


def _drivable(
    instance: Instance, routes: Sequence[Route], open_depots: tuple[int, ...], source: str
) -> list[Route]:
    """`routes` with their departures. Raises `InputError` if they are no plan at all."""
    problems = form_faults(instance, routes, open_depots)
    if not problems and not all(_can_be_driven(instance, route) for route in routes):
        unknown = Plan(
            math.nan, math.nan, math.nan, math.nan, tuple(routes), open_depots=open_depots
        )
        problems = faults(instance, unknown)
    if problems:
        raise InputError(*capped([f"{source}: {problem}" for problem in problems]))
    if instance.free_departure:
        routes = [_leaving_late(instance, r) if r.departure_s is None else r for r in routes]
    return list(routes)


def _typed(instance: Instance, routes: Sequence[Route], untyped: Collection[int]) -> list[Route]:
    """`routes`, with each of those at the positions `untyped` on its cheapest spare vehicle.

    The heaviest choose first, so all find one that carries them whenever the fleet allows it.
    """
    typed = list(routes)
    used = Counter(route.vehicle for i, route in enumerate(routes) if i not in untyped)
    loads = {i: sum(instance.stops[stop].demand_kg for stop in routes[i].stops) for i in untyped}
    for i in sorted(untyped, key=lambda i: (-loads[i], i)):
        km = plan_of(instance, [routes[i]]).distance_km
        *_, name = min(
            (
                max(round(loads[i] - kind.payload_kg, 6), 0),
                km > kind.range_km,
                used[kind.name] >= (kind.count or math.inf),
                plan_of(instance, [replace(routes[i], vehicle=kind.name)]).cost,
                kind.name,
            )
            for kind in instance.vehicles
        )
        typed[i] = replace(routes[i], vehicle=name)
        used[name] += 1
    return typed


def _can_be_driven(instance: Instance, route: Route) -> bool:
    lengths = map(instance.metres.item, pairwise((route.depot, *route.stops, route.depot)))
    legs = zip(lengths, route.speeds_kmh, strict=True)
    return all(metres == 0 or (metres < math.inf and kmh > 0) for metres, kmh in legs)


def _leaving_late(instance: Instance, route: Route) -> Route:
    """`route`, put off until it waits as little as its windows allow."""
    legs = drive(instance, route)
    waited = list(accumulate(leg.start_s - leg.arrive_s for leg in legs))
    stops = (*(instance.stops[i] for i in route.stops), instance.stops[route.depot].as_depot)
    slack = (stop.due_s - leg.start_s for stop, leg in zip(stops, legs, strict=True))
    delay_s = min(waited[-1], *(w + max(s, 0.0) for w, s in zip(waited, slack, strict=True)))
    return replace(route, departure_s=legs[0].depart_s + delay_s)
