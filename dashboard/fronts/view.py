"""The runs on show, and the plans that the page's address can name.

A plan's name is a mark such as `knee`; `RUN:LITRES` for the plan of a run nearest that
fuel; `hours:H`, `litres:L` or `cost:C` for the best plan within a bound; or one of today's.
"""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from dashboard.amounts import number
from instances.errors import InfeasibleError
from instances.model import Instance, Prices
from instances.wording import money
from moo import choice, electric_vans
from moo.current import Savings, Today, savings
from moo.plane import TIME, Plane, Point
from moo.repricing import FuelEstimate, estimates
from moo.result import Result
from moo.store import Run
from solvers.plan import Plan

DEFAULT_PLAN = "cheapest"
BOUNDS = {"hours": "time_h", "litres": "fuel_l", "cost": "cost"}
"""What a plan can be held within, and its field."""


class Front(NamedTuple):
    run: Run
    label: str
    result: Result


class Pick(NamedTuple):
    name: str
    title: str
    plan: Plan
    front: Front | None
    """None for a plan that no run found."""


@dataclass(frozen=True)
class View:
    instance_id: str
    instance: Instance
    fronts: Sequence[Front]
    """Those that hold a plan."""
    prices: Prices
    today: Today | None = None
    damaged: Sequence[str] = ()
    """The ids of the runs whose results could not be read."""
    plane: Plane = TIME

    def point(self, plan: Plan) -> Point:
        return self.plane.point(plan, self.prices)

    def amount(self, kind: str, plan: Plan) -> float:
        """What `plan` has of one of `BOUNDS`."""
        return plan.cost_at(self.prices) if kind == "cost" else float(getattr(plan, BOUNDS[kind]))

    @property
    def objective(self) -> str | None:
        """What was minimised, if all that is on show is one run for a single plan."""
        return self.fronts[0].result.objective if len(self.fronts) == 1 else None

    @cached_property
    def best(self) -> list[Pick]:
        """The plans that no plan on show dominates, least fuel first."""
        everything = [(plan, front) for front in self.fronts for plan in front.result.plans]
        picks: list[Pick] = []
        for plan, front in sorted(everything, key=lambda pair: self.point(pair[0])):
            if not picks or self.point(plan)[1] < self.point(picks[-1].plan)[1]:
                picks.append(_plain_pick(front, plan))
        return picks

    @cached_property
    def plans(self) -> list[Plan]:
        return [pick.plan for pick in self.best]

    @cached_property
    def marks(self) -> dict[str, Pick]:
        found = choice.marks(self.plans, self.prices, self.plane) if self.plans else {}
        only = self.objective and f"Plan of least {self.objective}"
        return {
            name: self.best[i]._replace(name=name, title=only or f"{name.capitalize()} plan")
            for name, i in found.items()
        }

    @cached_property
    def electric_steps(self) -> list[electric_vans.Step]:
        """Among `plans`, on a front against cost where electric vans are to be had."""
        if not (self.plane.priced and self.instance.has_electric):
            return []
        return list(electric_vans.steps(self.instance, self.plans, self.prices))

    @cached_property
    def priced(self) -> Instance:
        """The instance at the user's prices."""
        same = self.prices == self.instance.prices
        return self.instance if same else replace(self.instance, prices=self.prices)

    @cached_property
    def estimates(self) -> list[FuelEstimate]:
        """`plans` under each fuel model, against the baseline."""
        base = self.marks.get(self.plane.baseline)
        return estimates(self.priced, self.plans, base.plan) if base else []

    @cached_property
    def savings(self) -> Savings | None:
        """Today's routes against better speeds, and against the routes of every run on show."""
        if self.today is None:
            return None
        plans = tuple(plan for front in self.fronts for plan in front.result.plans)
        return savings(self.priced, self.today, Result(self.instance.name, "", 0.0, plans))

    @cached_property
    def today_picks(self) -> list[Pick]:
        """Today's routes, and then the plans that could replace them."""
        if self.savings is None:
            return []
        options = [
            Pick(re.sub(r"\W+", "-", option.label.lower()), option.label, option.plan, None)
            for option in self.savings.options
        ]
        return [Pick("today", "Today's routes", self.savings.today.plan, None), *options]

    def pick(self, name: str | None) -> Pick | None:
        """The plan of that name, if it is on show."""
        named = self.marks | {pick.name: pick for pick in self.today_picks}
        if name is None or name in named:
            return named.get(name or "")
        kind, _, text = name.partition(":")
        amount = number(text)
        if amount is None:
            return None
        if kind in BOUNDS:
            with suppress(InfeasibleError):
                return self.within(kind, amount)
        for front in self.fronts:
            if front.run.id == kind:
                plans = front.result.plans
                return _plain_pick(front, min(plans, key=lambda plan: abs(plan.fuel_l - amount)))
        return None

    def chosen(self, name: str | None) -> Pick | None:
        """The plan of that name, or else the default one."""
        return self.pick(name) or self.pick(DEFAULT_PLAN)

    def within(self, kind: str, amount: float) -> Pick:
        """The least fuel within `amount` of hours or cost, or the best plan on so many litres."""
        from moo.best import best_plan  # It loads numba, which would slow the server's start.

        bound, found = {f"max_{kind}": amount}, []
        asked = self._with_unit(kind, amount, ",g")
        for front in self.fronts if amount > 0 else ():
            with suppress(InfeasibleError):
                plan = best_plan(self.priced, front.result, **bound)
                found.append(Pick(f"{kind}:{amount}", f"Best within {asked}", plan, front))
        if not found:
            least = min((self.amount(kind, plan) for plan in self.plans), default=0.0)
            enough = self._with_unit(kind, math.ceil(least * 100) / 100, ",.2f")
            raise InfeasibleError(f"No plan found is within {asked}. The least is {enough}.")
        return min(found, key=lambda pick: self.point(pick.plan)[kind == "litres"])

    def _with_unit(self, kind: str, amount: float, form: str) -> str:
        if kind == "cost":
            return money(amount, self.prices.currency)
        return f"{amount:{form}} {'h' if kind == 'hours' else 'L'}"


def plan_name(run_id: str, litres: float) -> str:
    return f"{run_id}:{litres:.6f}"


def _plain_pick(front: Front, plan: Plan) -> Pick:
    return Pick(plan_name(front.run.id, plan.fuel_l), "Selected plan", plan, front)
