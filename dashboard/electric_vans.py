"""What each further electric van buys along a front."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from instances.model import Instance, Prices
from instances.wording import mass, money
from moo import choice
from moo.choice import Trade
from solvers.plan import Plan


class Step(NamedTuple):
    """The cheapest plan with a number of electric vans."""

    plan: int
    """Its position."""
    vans: int
    trade: Trade | None
    """Against the step before; None for the first."""


def has_electric(instance: Instance) -> bool:
    return any(vehicle.electric for vehicle in instance.vehicles)


def vans(instance: Instance, plan: Plan) -> int:
    electric = {vehicle.name for vehicle in instance.vehicles if vehicle.electric}
    return sum(route.vehicle in electric for route in plan.routes)


def steps(instance: Instance, plans: Sequence[Plan], prices: Prices) -> Iterator[Step]:
    """From the cheapest of `plans` upwards, each with more electric vans than the last."""
    before: Plan | None = None
    for i in sorted(range(len(plans)), key=lambda i: plans[i].cost_at(prices)):
        count = vans(instance, plans[i])
        if before is None or count > vans(instance, before):
            yield Step(i, count, before and choice.trade(plans[i], before, prices))
            before = plans[i]


def bought(trade: Trade, currency: str) -> str:
    """`saves 4.1 kg for £2.10`."""
    verb = "saves" if trade.co2_saved_kg >= 0 else "adds"
    return f"{verb} {mass(abs(trade.co2_saved_kg))} for {money(trade.extra_cost, currency)}"
