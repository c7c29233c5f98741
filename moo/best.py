"""The exact best plan on a result's route sets, for any bound or price, with no new search."""

import math

from instances.errors import InfeasibleError, InputError
from instances.model import Instance, Prices
from instances.wording import money
from moo.plane import Plane
from moo.result import Result
from solvers.checker import faults
from solvers.curve import Curve, Timer
from solvers.plan import Plan
from solvers.problem import build

_HALVINGS = 60
_DEAREST = 1e12
"""A price of time at which fuel no longer counts."""


def best_plan(
    instance: Instance,
    result: Result,
    *,
    max_hours: float | None = None,
    max_litres: float | None = None,
    max_cost: float | None = None,
    litres_per_hour: float | None = None,
) -> Plan:
    """The thriftiest plan within `max_hours` or `max_cost`, the quickest (against cost, the
    cheapest) within `max_litres`, or the one with the least litres + `litres_per_hour` × hours.
    Give one of the four."""
    given = [x for x in (max_hours, max_litres, max_cost, litres_per_hour) if x is not None]
    if len(given) != 1:
        raise InputError("Give one of a bound on hours, on litres or on cost, and a price of time.")
    if not given[0] >= 0:
        raise InputError(f"A bound or a price must be a number from 0 up, not {given[0]!r}.")
    if not result.plans:
        raise InfeasibleError(f"The result for {result.instance} holds no plan.")
    timer = Timer(build(instance, searchable=False))
    route_sets = {plan.route_set: plan for plan in result.plans}
    curves = [Curve(instance, p.routes, timer, p.open_depots) for p in route_sets.values()]
    if max_hours is not None:
        plan = _within_hours(curves, max_hours)
    elif max_litres is not None:
        plan = _within_litres(curves, max_litres, instance.prices, result.plane)
    elif max_cost is not None:
        plan = _within_cost(curves, max_cost, instance.prices)
    else:
        price = min(given[0], _DEAREST)
        plans = [curve.at_price(price) for curve in curves]
        plan = min(plans, key=lambda plan: plan.fuel_l + price * plan.time_h)
    if found := faults(instance, plan):
        raise InfeasibleError(f"The result does not fit {instance.name}. {found[0]}")
    return plan


def _within_hours(curves: list[Curve], hours: float) -> Plan:
    plans = [plan for curve in curves if (plan := curve.within_hours(hours))]
    if not plans:
        least = min(curve.at_price(math.inf).time_h for curve in curves)
        raise InfeasibleError(_beyond(hours, "hours", "fastest takes", least))
    return min(plans, key=lambda plan: (plan.fuel_l, plan.time_h))


def _within_litres(curves: list[Curve], litres: float, prices: Prices, plane: Plane) -> Plan:
    plans = [plan for curve in curves if (plan := curve.within_litres(litres))]
    if not plans:
        least = min(curve.at_price(0).fuel_l for curve in curves)
        raise InfeasibleError(_beyond(litres, "litres", "thriftiest burns", least))
    if plane.priced:  # Past the cheapest speeds, more fuel buys nothing.
        cheapest = (curve.at_price(_cheapest_price(prices)) for curve in curves)
        plans += [plan for plan in cheapest if plan.fuel_l <= litres]
    return min(plans, key=lambda plan: plane.point(plan)[::-1])


def _within_cost(curves: list[Curve], cost: float, prices: Prices) -> Plan:
    top = _cheapest_price(prices)
    cheapest = [curve.at_price(top) for curve in curves]
    able = [curve for curve, plan in zip(curves, cheapest, strict=True) if plan.cost <= cost]
    if not able:
        enough = math.ceil(min(plan.cost for plan in cheapest) * 100) / 100
        raise InfeasibleError(
            f"No plan keeps within {money(cost, prices.currency)}: "
            f"the cheapest costs {money(enough, prices.currency)}."
        )
    best = min((plan for plan in cheapest if plan.cost <= cost), key=lambda plan: plan.fuel_l)
    for curve in able:
        # From a price of 0 up to `top`, the cost only falls and the fuel only rises.
        low, high, price = 0.0, top, 0.0
        for _ in range(_HALVINGS):
            plan = curve.at_price(price)
            if plan.cost <= cost:
                best, high = min(best, plan, key=lambda plan: plan.fuel_l), price
            else:
                low = price
            if not high or (plan.cost > cost and plan.fuel_l >= best.fuel_l):
                break
            price = (low + high) / 2
    return best


def _cheapest_price(prices: Prices) -> float:
    """The price of time, in litres an hour, at which any routes cost the least."""
    return min(prices.wage_per_h / prices.burnt_per_l, _DEAREST) if prices.burnt_per_l else _DEAREST


def _beyond(limit: float, unit: str, best: str, least: float) -> str:
    # Rounded up, so that the figure quoted is itself a bound that can be met.
    enough = math.ceil(least * 100) / 100
    asked = f"{limit:g} {unit[:-1] if limit == 1 else unit}"
    return f"No plan keeps within {asked}: the {best} {enough:,.2f} {unit}."
