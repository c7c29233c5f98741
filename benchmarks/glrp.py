"""Green location-routing against Dukkanci, Kara and Bektaş, The Green Location-Routing Problem.

Every row's costs go to results/glrp.csv.
"""

import math
from dataclasses import replace
from statistics import mean
from typing import NamedTuple

from benchmarks.inputs import RESULTS, instance, side_by_side
from benchmarks.report import Row
from instances.glrp import generate_glrp
from moo.request import DEFAULT_SECONDS, Request
from moo.run import run as run_search
from solvers.checker import faults

Costs = dict[tuple[str, int | None], tuple[float, float, float]]
"""Pounds by PRPLIB file and number of vehicles, for three numbers of depots."""

_OPTIMA: Costs = {
    ("UK10_01", 2): (197.61, 303.57, 433.76),
    ("UK10_02", 2): (264.12, 419.72, 577.36),
}
"""By enumeration, with continuous speeds, for 1, 2 and 3 depots."""
_APPENDIX_D: Costs = {
    ("UK10_01", 2): (197.58, 303.55, 433.75),
    ("UK10_02", 2): (265.07, 419.10, 578.19),
    ("UK10_03", 2): (267.16, 410.68, 574.54),
    ("UK10_04", 2): (244.29, 393.37, 547.25),
    ("UK15_01", 2): (310.23, 462.84, 616.77),
    ("UK15_02", 2): (241.04, 366.93, 497.23),
    ("UK15_03", 2): (360.18, 544.97, 746.14),
    ("UK15_04", 2): (267.04, 366.35, 489.17),
    ("UK20_01", 3): (346.34, 506.47, 673.49),
    ("UK20_02", 3): (306.33, 446.75, 600.98),
    ("UK20_03", 3): (206.05, 309.15, 412.67),
    ("UK20_04", 3): (296.31, 417.54, 553.35),
}
"""The paper's MILP, with speeds in steps of 5 km/h, for 1, 2 and 3 depots."""
_TABLE_13: Costs = {
    ("UK100_01", None): (1407.89, 1748.75, 2234.23),
    ("UK100_02", None): (1395.32, 1728.97, 2228.81),
    ("UK100_03", None): (1047.81, 1288.65, 1667.98),
    ("UK100_04", None): (1230.91, 1510.00, 1917.73),
}
"""The paper's ILS, for 5, 7 and 10 depots. It states no number of vehicles for them."""
_ODD_ONE = "UK15_01"
"""Its opening costs in Appendix D are means over all 16 nodes, unlike those of any other file."""


class _Case(NamedTuple):
    source: str
    vehicles: int | None
    depots: int
    seconds: float
    known: float
    old_depot_counts: bool = False
    """Whether a candidate's mean distance includes PRPLIB's depot."""


def run(quick: bool) -> list[Row]:
    appendix = _cases(_APPENDIX_D, (1, 2, 3), 2)
    groups = (
        _cases(_OPTIMA, (1, 2, 3), 1 if quick else DEFAULT_SECONDS),
        appendix[:: 7 if quick else 1],
        [case._replace(old_depot_counts=True) for case in appendix if case.source == _ODD_ONE],
        _cases(_TABLE_13, (5, 7, 10), 20)[:: 7 if quick else 1],
    )
    cases = [case for group in reversed(groups) for case in group]  # the longest first
    costs = dict(zip(cases, side_by_side(_checked_cost, cases), strict=True))
    lines = [",".join(map(str, (*case, round(cost, 2)))) for case, cost in costs.items()]
    (RESULTS / "glrp.csv").write_text("\n".join([",".join((*_Case._fields, "cost")), *lines, ""]))
    optima, small, odd, large = ({case: costs[case] for case in group} for group in groups)
    near = "within 0.4% of the paper, or cheaper"
    return [
        *(_optima(source, optima) for source, _ in _OPTIMA),
        _published("Appendix D, 2 s", near, small, 0.004),
        _published(f"{_ODD_ONE} at the opening costs that the paper used", near, odd, 0.004),
        _published("Table 13, unlimited vehicles, 20 s, one core", "at or below the paper", large),
    ]


def _cases(costs: Costs, depots: tuple[int, ...], seconds: float) -> list[_Case]:
    return [
        _Case(*key, count, seconds, known)
        for key, row in costs.items()
        for count, known in zip(depots, row, strict=True)
    ]


def _checked_cost(case: _Case) -> float:
    """Infinity for a plan that the checker faults."""
    source = instance(case.source)
    problem = generate_glrp(source, case.depots, case.vehicles)
    if case.old_depot_counts:
        costs = (source.metres[source.customers].mean(axis=1) / 365).tolist()
        stops = (replace(s, opening_cost=c) for s, c in zip(problem.stops, costs, strict=True))
        problem = replace(problem, stops=tuple(stops))
    (plan,) = run_search(problem, Request("alns", "cost", case.seconds)).plans
    return math.inf if faults(problem, plan) else plan.cost


def _optima(source: str, costs: dict[_Case, float]) -> Row:
    own = {case: cost for case, cost in costs.items() if case.source == source}
    return Row(
        f"GLRP, {source}, 2 vehicles and 1, 2, 3 depots",
        ", ".join(f"£{case.known:.2f}" for case in own) + ", to 0.02%",
        ", ".join(f"£{cost:.2f}" for cost in own.values()),
        all(abs(cost / case.known - 1) <= 0.0002 for case, cost in own.items()),
    )


def _published(what: str, target: str, costs: dict[_Case, float], allowed: float = 0.0) -> Row:
    """Names each row that misses, and where there is a tolerance, each that is outside it."""
    gaps = {case: round(cost, 2) / case.known - 1 for case, cost in costs.items()}
    met = sum(gap <= allowed for gap in gaps.values())
    spread = f"{min(gaps.values()):+.2%} to {max(gaps.values()):+.2%}"
    odd = [
        f"{case.source} with p = {case.depots}: {gap:+.2%}"
        for case, gap in gaps.items()
        if gap > allowed or (allowed and gap < -allowed)
    ]
    summary = f"{met} of {len(gaps)}, checked; {spread}, mean {mean(gaps.values()):+.2%}"
    return Row(f"GLRP, {what}", target, "; ".join([summary, *odd]), met == len(gaps))
