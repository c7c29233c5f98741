"""Choosing among the plans of a front, and saying what the choice buys.

The pickers return a position in `plans`, which may be in any order but not empty.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from instances.errors import InputError
from instances.model import Prices
from instances.wording import duration, mass, money
from moo.plane import TIME, Plane
from moo.result import Result
from solvers.plan import Plan

MARKS = {
    "thriftiest": "Burns the least fuel.",
    "knee": "The best balance: beyond it, gains on one side cost more and more on the other.",
    "cheapest": "Has the lowest total cost at your prices.",
    "fastest": "Takes the fewest hours.",
}

_NO_LITRES = 1e-6


def thriftiest(plans: Sequence[Plan]) -> int:
    return _least([(plan.fuel_l, plan.time_h) for plan in plans])


def fastest(plans: Sequence[Plan]) -> int:
    return _least([(plan.time_h, plan.fuel_l) for plan in plans])


def cheapest(plans: Sequence[Plan], prices: Prices) -> int:
    return _least([(p.cost_at(prices), p.fuel_l, p.time_h) for p in plans])


def baseline(plans: Sequence[Plan], prices: Prices, plane: Plane) -> int:
    """The plan that savings are measured on: the fastest or, against cost, the cheapest."""
    return _least([plane.point(plan, prices)[::-1] for plan in plans])


def knee(plans: Sequence[Plan], prices: Prices | None = None, plane: Plane = TIME) -> int:
    """The plan farthest below the line between the ends of the front in `plane`.

    That is the same plan in any units. Where no plan lies below the line, it is an end.
    """
    points = [plane.point(plan, prices) for plan in plans]
    least_litres, most = points[_least(points)]
    least, most_litres = min(point[::-1] for point in points)
    scaled = [
        (
            (litres - least_litres) / (most_litres - least_litres or 1),
            (x - least) / (most - least or 1),
        )
        for litres, x in points
    ]
    return _least([(round(fuel + x, 12), abs(fuel - x), fuel) for fuel, x in scaled])


def marks(plans: Sequence[Plan], prices: Prices, plane: Plane = TIME) -> dict[str, int]:
    """The position of each of `MARKS`."""
    return {
        "thriftiest": thriftiest(plans),
        "knee": knee(plans, prices, plane),
        "cheapest": cheapest(plans, prices),
        "fastest": fastest(plans),
    }


def at_prices(plan: Plan, prices: Prices) -> Plan:
    return replace(plan, cost=plan.cost_at(prices))


def repriced(result: Result, prices: Prices) -> Result:
    """`result` with each plan's cost at `prices`."""
    return replace(result, plans=tuple(at_prices(plan, prices) for plan in result.plans))


@dataclass(frozen=True)
class Trade:
    """What one plan saves and costs against another. `str` gives it in words."""

    fuel_saved_l: float
    co2_saved_kg: float
    extra_h: float
    extra_cost: float
    """In the total cost; below 0 if the plan is the cheaper."""
    cost_per_t: float | None
    """The extra cost for each tonne of CO₂ saved; None if none is saved.

    It leaves the carbon price out, so that it can be held against that price.
    """
    words: str

    def __str__(self) -> str:
        return self.words


def trade(plan: Plan, other: Plan, prices: Prices, other_name: str = "the fastest plan") -> Trade:
    """`plan` against `other`, which the words call `other_name`."""
    litres, hours = other.fuel_l - plan.fuel_l, plan.time_h - other.time_h
    co2_kg, extra_cost = litres * prices.co2_kg_per_l, plan.cost_at(prices) - other.cost_at(prices)
    if abs(litres) < 0.005 and abs(hours) < 0.5 / 3600 and abs(extra_cost) < 0.005:
        words = f"This plan takes the same fuel and time as {other_name}."
    else:
        share = f", {abs(litres) / other.fuel_l:.1%}" if other.fuel_l > 0 else ""
        carbon = f"{mass(abs(co2_kg))} of CO₂ ({abs(litres):,.1f} L of fuel{share})"
        clauses = [
            f"saves {carbon}" if litres > -0.005 else f"adds {carbon}",
            _more_or_less("takes", duration(abs(hours)), hours, 0.5 / 3600, "the same time"),
        ]
        if abs(kwh := plan.electricity_kwh - other.electricity_kwh) >= 0.05:
            clauses.insert(1, _more_or_less("charges", f"{abs(kwh):,.1f} kWh", kwh, 0))
        costs = _more_or_less("costs", money(abs(extra_cost), prices.currency), extra_cost, 0.005)
        words = f"Against {other_name}, this plan {', '.join(clauses)} and {costs}."
    return Trade(litres, co2_kg, hours, extra_cost, _per_tonne(plan, other, prices), words)


def against_baseline(
    plan: Plan, plans: Sequence[Plan], prices: Prices, plane: Plane = TIME
) -> Trade:
    """`plan`, which need not be one of `plans`, against their `baseline`."""
    other = plans[baseline(plans, prices, plane)]
    found = trade(plan, other, prices, plane.baseline_name)
    same = plane.point(plan, prices) == plane.point(other, prices)
    return replace(found, words=f"This is {plane.baseline_name}.") if same else found


@dataclass(frozen=True)
class Abatement:
    """What it costs to save CO₂ by choosing one plan. Below 0, it saves money too."""

    plan: int
    """The plan's position."""
    co2_saved_kg: float
    """Against the baseline: the fastest plan or, on a front against cost, the cheapest."""
    average_per_t: float
    """For each tonne saved against the baseline."""
    marginal_per_t: float
    """For each tonne saved against the next plan towards the baseline."""


def abatement(plans: Sequence[Plan], prices: Prices, plane: Plane = TIME) -> list[Abatement]:
    """The cost per tonne along the front, from next to the baseline to the thriftiest."""
    steps: list[int] = []
    for i in sorted(range(len(plans)), key=lambda i: plane.point(plans[i], prices)[::-1]):
        if not steps or plans[steps[-1]].fuel_l - plans[i].fuel_l > _NO_LITRES:
            steps.append(i)
    curve = []
    for before, i in pairwise(steps):
        average = _per_tonne(plans[i], plans[steps[0]], prices)
        marginal = _per_tonne(plans[i], plans[before], prices)
        if average is not None and marginal is not None:
            saved_kg = (plans[steps[0]].fuel_l - plans[i].fuel_l) * prices.co2_kg_per_l
            curve.append(Abatement(i, saved_kg, average, marginal))
    return curve


def _per_tonne(plan: Plan, other: Plan, prices: Prices) -> float | None:
    litres, hours = other.fuel_l - plan.fuel_l, plan.time_h - other.time_h
    if litres <= _NO_LITRES or prices.co2_kg_per_l <= 0:
        return None
    extra_bill = prices.wage_per_h * hours - prices.fuel_per_l * litres
    extra_bill += prices.electricity_per_kwh * (plan.electricity_kwh - other.electricity_kwh)
    extra_bill += plan.fixed_cost - other.fixed_cost
    return extra_bill / (litres * prices.co2_kg_per_l / 1000)


def _more_or_less(
    verb: str, amount: str, change: float, unnoticed: float, same: str = "the same"
) -> str:
    if abs(change) < unnoticed:
        return f"{verb} {same}"
    return f"{verb} {amount} {'more' if change > 0 else 'less'}"


def _least(keys: Sequence[tuple[float, ...]]) -> int:
    if not keys:
        raise InputError("The result holds no plan to choose from.")
    return keys.index(min(keys))
