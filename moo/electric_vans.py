"""What each further electric van buys along a front."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from instances.model import Instance, Prices
from instances.wording import mass, money
from moo import choice
from moo.choice import Trade
from moo.result import Result
from solvers.plan import Plan

TITLE = "What each further electric van buys"
HEAD = ("Cheapest plan with", "CO₂", "Cost", "Further CO₂ saved", "Further cost", "A tonne")


class Step(NamedTuple):
    """The cheapest plan with a number of electric vans."""

    plan: int
    """Its position."""
    vans: int
    trade: Trade | None
    """Against the step before; None for the first."""


def vans(instance: Instance, plan: Plan) -> int:
    electric = {vehicle.name for vehicle in instance.vehicles if vehicle.electric}
    return sum(route.vehicle in electric for route in plan.routes)


def steps(instance: Instance, plans: Sequence[Plan], prices: Prices) -> Iterator[Step]:
    """From the cheapest of `plans` upwards, each with more electric vans than the last."""
    before: Plan | None = None
    for i in sorted(range(len(plans)), key=lambda i: plans[i].cost_at(prices)):
        count = vans(instance, plans[i])
        if before is None or count > vans(instance, before):
            yield Step(i, count, choice.trade(plans[i], before, prices) if before else None)
            before = plans[i]


def row(step: Step, plan: Plan, prices: Prices) -> list[str]:
    """The cells under `HEAD` for `step`, whose plan is `plan`."""
    currency, further = prices.currency, ["–"] * 3
    if trade := step.trade:
        per_tonne = "–" if trade.cost_per_t is None else money(trade.cost_per_t, currency, 0)
        further = [mass(trade.co2_saved_kg), money(trade.extra_cost, currency), per_tonne]
    return [
        f"{step.vans:,} electric, {len(plan.routes) - step.vans:,} diesel",
        mass(plan.fuel_l * prices.co2_kg_per_l),
        money(plan.cost_at(prices), currency),
        *further,
    ]


def rows(instance: Instance, result: Result) -> list[list[str]]:
    """A row for each step of a front against cost; none if the number of vans never rises."""
    if not (result.plane.priced and instance.has_electric):
        return []
    found = list(steps(instance, result.plans, instance.prices))
    return [row(s, result.plans[s.plan], instance.prices) for s in found] if found[1:] else []


def bought(trade: Trade, currency: str) -> str:
    """`saves 4.1 kg for £2.10`."""
    verb = "saves" if trade.co2_saved_kg >= 0 else "adds"
    return f"{verb} {mass(abs(trade.co2_saved_kg))} for {money(trade.extra_cost, currency)}"
