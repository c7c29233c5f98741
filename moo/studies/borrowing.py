"""Lets each variation take another's routes where they beat its own, which cuts a study's noise."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from instances.errors import InfeasibleError
from instances.model import Instance
from moo.studies.setup import Case
from solvers.checker import faults
from solvers.plan import Plan, Route

_FIGURES = {"cost": "cost", "fuel": "fuel_l", "time": "time_h", "distance": "distance_km"}
_ROUNDING = 1e-9


class Loan(NamedTuple):
    """Another variation's routes, as a checked plan of the borrower's instance."""

    plan: Plan
    lender: int
    """The position of that variation."""
    gain: float
    """The share of the borrower's objective that they save."""


def loans(cases: Sequence[Case], plans: Sequence[Plan | None]) -> list[Loan | None]:
    """The best loan for each case; None where it has no plan, or none is better than its own."""
    if sum(plan is not None for plan in plans) < 2:
        return [None] * len(cases)
    return [
        _best_loan(case, own, cases, plans) if own else None
        for case, own in zip(cases, plans, strict=True)
    ]


def _best_loan(
    case: Case, own: Plan, cases: Sequence[Case], plans: Sequence[Plan | None]
) -> Loan | None:
    figure = _FIGURES[case.request.objective or "cost"]
    best, least = None, getattr(own, figure)
    for lender, plan in _redriven(case, cases, plans):
        value = getattr(plan, figure)
        if value < least - _ROUNDING * abs(least) and not faults(case.instance, plan):
            best, least = Loan(plan, lender, 1 - value / (getattr(own, figure) or 1)), value
    return best


def _redriven(
    case: Case, cases: Sequence[Case], plans: Sequence[Plan | None]
) -> Iterator[tuple[int, Plan]]:
    """The others' routes, at the speeds and on the paths that suit `case`."""
    from solvers.axis import Axis
    from solvers.curve import Curve, Timer
    from solvers.problem import build

    instance = case.instance
    timer = Timer(build(instance, searchable=False))
    usual = 3600 * Axis.of_cost(instance).last_price
    price = {"fuel": 0.0, "time": math.inf}.get(case.request.objective or "", usual)
    for lender, (other, plan) in enumerate(zip(cases, plans, strict=True)):
        if plan is None or other is case:
            continue
        to = _positions(other.instance, instance)
        opened = _filled_up(instance, [to[i] for i in plan.open_depots])
        routes = [
            Route(tuple(to[i] for i in r.stops if to[i] not in opened), (), to[r.depot], r.vehicle)
            for r in plan.routes
        ]
        try:
            curve = Curve(instance, routes, timer, opened)
        except InfeasibleError:
            continue
        yield lender, curve.at_price(price)


def _filled_up(instance: Instance, opened: list[int]) -> list[int]:
    """With the cheapest further candidates, if `instance` must open more."""
    closed = (i for i in instance.candidates if i not in opened)
    wanted = max((instance.open_count or 0) - len(opened), 0)
    return opened + sorted(closed, key=lambda i: instance.depot_cost([i]))[:wanted]


def _positions(lender: Instance, borrower: Instance) -> Sequence[int]:
    """Where each stop of `lender` is in `borrower`, or -1. A variation may leave some out."""
    names, own = ([stop.name for stop in each.stops] for each in (lender, borrower))
    if names == own:
        return range(len(own))
    places = {name: i for i, name in enumerate(own)}
    return [places.get(name, -1) for name in names]
