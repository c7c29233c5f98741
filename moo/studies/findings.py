"""A study's table: each variation's plan at the true prices, or why it has none."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from statistics import median
from typing import NamedTuple

from instances.wording import counted, distance_note, listed, price_list
from moo.studies.borrowing import Loan, loans
from moo.studies.setup import Case, Setup
from moo.studies.study import Measure, Solved
from solvers.plan import Plan

_NOISY = 0.005
"""A search that another's routes beat by more than this share was too short."""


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
    routes_from: str = ""
    """The variation whose routes it took, if they beat those of its own run."""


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
        taken = [f"“{r.name}” has those of “{r.routes_from}”" for r in self.rows if r.routes_from]
        lent = f"Another row's routes did better, so {'; '.join(taken)}."
        notes = [pricing, self.setup.study.note, lent * bool(taken), distance_note(instance)]
        return " ".join(filter(None, notes))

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
    plans, lent = _settled(setup, answers)
    bases = [plans[variation.base] for variation in setup.variations]
    rows = tuple(
        StudyRow(
            case.name,
            answer.status,
            _in_short(answer.problems),
            _values(setup, case, plan, base) if plan else {},
            plan,
            answer.run_id,
            setup.cases[loan.lender].name if loan else "",
        )
        for case, answer, plan, base, loan in zip(
            setup.cases, answers, plans, bases, lent, strict=True
        )
    )
    return Findings(
        setup,
        rows,
        (
            *_doubts(rows, lent),
            *_unsettled(setup, rows, answers),
            *_unmoved(setup, rows),
            *setup.study.cautions(setup.instance),
            *cautions,
        ),
    )


def _settled(
    setup: Setup, answers: Sequence[Answer]
) -> tuple[Sequence[Plan | None], Sequence[Loan | None]]:
    """The plan that each row shows, and whose routes it has borrowed."""
    found = [answer.plan for answer in answers]
    if settle := setup.study.settle:
        final = not any(answer.status in ("queued", "running") for answer in answers)
        return settle(setup.variations, found, final), [None] * len(found)
    lent = loans(setup.cases, found)
    best = (loan.plan if loan else own for loan, own in zip(lent, found, strict=True))
    return [plan and _repriced(setup, plan) for plan in best], lent


def _repriced(setup: Setup, plan: Plan) -> Plan:
    """At the base's prices and daily costs. Its zone fees cost what they did."""
    if setup.study.given_depot_costs:
        plan = replace(plan, depot_cost=setup.instance.depot_cost(plan.open_depots))
    plan = replace(plan, vehicle_cost=setup.instance.vehicle_cost(r.vehicle for r in plan.routes))
    return replace(plan, cost=plan.cost_at(setup.instance.prices))


def _values(
    setup: Setup, case: Case, plan: Plan, base: Plan | None
) -> dict[str, float | str | None]:
    solved = Solved(replace(case.instance, prices=setup.instance.prices), plan, base)
    study = setup.study
    drawn = (part for chart in (study.chart, *study.panels) for part in chart.parts)
    return {measure.key: measure.of(solved) for measure in (*study.columns, *drawn)}


def _in_short(problems: Sequence[str]) -> str:
    others = f" And {counted(len(problems) - 1, 'more problem')}." * (len(problems) > 1)
    return problems[0] + others if problems else ""


def _unsettled(setup: Setup, rows: Sequence[StudyRow], answers: Sequence[Answer]) -> list[str]:
    """Where a study settles its own plans, what that gains is a measure of the search's noise."""
    if not setup.study.settle:
        return []
    pairs = ((row.plan, answer.plan) for row, answer in zip(rows, answers, strict=True))
    gains = [1 - shown.cost / own.cost for shown, own in pairs if shown and own and own.cost]
    if not gains or (usual := median(gains)) <= _NOISY:
        return []
    return [
        f"Pooling the routes beat half of the searches by {usual:.1%} or more, so cheaper plans "
        "may remain. Where two fleets cost nearly the same, one of those could move a step in "
        "the curves. Give the runs a larger budget."
    ]


def _unmoved(setup: Setup, rows: Sequence[StudyRow]) -> list[str]:
    """Flat curves are an answer too, but look like a fault."""
    routes = {row.plan and row.plan.routes for row in rows}
    if not setup.study.settle or len(rows) == 1 or len(routes) > 1 or None in routes:
        return []
    return [
        "Every row keeps the baseline's plan, so these policies only move money between the "
        "carrier and the state. Try higher rates."
    ]


def _doubts(rows: Sequence[StudyRow], lent: Sequence[Loan | None]) -> list[str]:
    if len(rows) == 1:
        return ["With this fleet there is nothing to compare. Choose two or more vehicle types."]
    gains = {row.name: loan.gain for row, loan in zip(rows, lent, strict=True) if loan}
    if not (beaten := [name for name, gain in gains.items() if gain > _NOISY]):
        return []
    return [
        f"Another row's routes beat the search for {listed(beaten)} by up to "
        f"{max(gains.values()):.1%}, and are shown in its place. Other differences of that size "
        "may be the search's noise. Give the runs a larger budget."
    ]
