"""A study's table: each variation's plan at the true prices, or why it has none."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from instances.wording import counted, distance_note, listed, price_list
from moo.studies.setup import Case, Setup
from moo.studies.study import Measure, Solved
from solvers.checker import faults
from solvers.plan import Plan

_NOISE = 5e-5
"""A share of the cost below which a difference does not show in the table."""


class Answer(NamedTuple):
    """What has become of a variation."""

    status: str
    plan: Plan | None = None
    problems: tuple[str, ...] = ()
    run_id: str | None = None


@dataclass(frozen=True)
class StudyRow:
    name: str
    status: str
    """`done`, `infeasible`, `not run`, or another status of a run."""
    problem: str
    """Why it has no plan, if there is more to say than its status."""
    values: dict[str, float | str | None]
    """By the keys of the study's columns. Empty without a plan."""
    plan: Plan | None = field(repr=False)
    """At the true prices."""
    run_id: str | None


@dataclass(frozen=True)
class Findings:
    """A row for each variation of a study. The first is the base."""

    setup: Setup = field(repr=False)
    rows: tuple[StudyRow, ...]
    cautions: tuple[str, ...]
    """What casts doubt on the figures."""

    @property
    def notes(self) -> str:
        """How to read the table."""
        instance = self.setup.instance
        pricing = f"Every plan is priced at {price_list(instance.prices)}."
        return " ".join(filter(None, [pricing, self.setup.study.note, distance_note(instance)]))

    def label(self, text: str) -> str:
        """A measure's or a chart's label, with the currency in it."""
        return text.replace("¤", self.setup.instance.prices.currency)

    def shown(self, row: StudyRow, measure: Measure) -> str:
        value = row.values.get(measure.key)
        if value is None or isinstance(value, str):
            return value or ""
        return f"{value:z,.{measure.decimals}f}"


def findings_of(setup: Setup, answers: Sequence[Answer], cautions: Sequence[str] = ()) -> Findings:
    """`answers` has one for each of the setup's cases."""
    plans = [answer.plan and _repriced(setup, answer.plan) for answer in answers]
    rows = tuple(
        StudyRow(
            case.name,
            answer.status,
            _in_short(answer.problems),
            _values(setup, case, plan, plans[0]) if plan else {},
            plan,
            answer.run_id,
        )
        for case, answer, plan in zip(setup.cases, answers, plans, strict=True)
    )
    return Findings(setup, rows, (*_doubts(setup, rows), *cautions))


def _repriced(setup: Setup, plan: Plan) -> Plan:
    """At the base's prices and daily costs. Its depots and zone fees cost what they did."""
    plan = replace(plan, vehicle_cost=setup.instance.vehicle_cost(r.vehicle for r in plan.routes))
    return replace(plan, cost=plan.cost_at(setup.instance.prices))


def _values(
    setup: Setup, case: Case, plan: Plan, base: Plan | None
) -> dict[str, float | str | None]:
    solved = Solved(replace(case.instance, prices=setup.instance.prices), plan, base)
    study = setup.study
    return {measure.key: measure.of(solved) for measure in (*study.columns, *study.chart.parts)}


def _in_short(problems: Sequence[str]) -> str:
    others = f" And {counted(len(problems) - 1, 'more problem')}." * (len(problems) > 1)
    return problems[0] + others if problems else ""


def _doubts(setup: Setup, rows: Sequence[StudyRow]) -> list[str]:
    base, *others = rows
    if not others:
        return ["With this fleet there is nothing to compare. Choose two or more vehicle types."]
    least = base.plan.cost * (1 - _NOISE) if base.plan else 0.0
    luckier = [
        row.name
        for row, case in zip(others, setup.cases[1:], strict=True)
        if len(case.instance.stops) == len(setup.instance.stops)  # or else positions differ
        if row.plan and row.plan.cost < least and not faults(setup.cases[0].instance, row.plan)
    ]
    if not luckier:
        return []
    return [
        f"The base missed a cheaper plan that was open to it: see {listed(luckier)}. "
        "Differences of that size are the search's noise. Give the runs a larger budget."
    ]
