"""Green location-routing against Dukkanci, Kara and Bektaş, The Green Location-Routing Problem.

Every row's costs go to results/glrp.csv.
"""

import math
from itertools import combinations
from statistics import mean
from typing import NamedTuple

from benchmarks.collecting import backwards, from_depots, stepped_litres
from benchmarks.inputs import RESULTS, instance, side_by_side
from benchmarks.report import Row
from instances.glrp import generate_glrp
from instances.model import Instance
from moo.request import Request
from moo.run import run as run_search
from solvers.checker import faults
from solvers.plan import Plan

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
_DEPOT_COSTS: Costs = {
    ("UK10_01", 2): (114.14, 232.10, 366.09),
    ("UK10_02", 2): (146.78, 308.31, 471.84),
    ("UK10_03", 2): (158.64, 318.20, 484.79),
    ("UK10_04", 2): (141.64, 293.84, 448.82),
    ("UK15_01", 2): (158.81, 313.80, 478.11),
    ("UK15_02", 2): (128.25, 260.82, 396.15),
    ("UK15_03", 2): (194.25, 384.44, 625.25),
    ("UK15_04", 2): (128.16, 249.03, 374.26),
    ("UK20_01", 3): (168.82, 353.12, 522.26),
    ("UK20_02", 3): (145.12, 291.04, 450.16),
    ("UK20_03", 3): (101.97, 210.79, 316.58),
    ("UK20_04", 3): (131.54, 269.71, 409.63),
}
"""The depots' part of those totals, which tells which sites it opened."""
_TABLE_13: Costs = {
    ("UK100_01", None): (1407.89, 1748.75, 2234.23),
    ("UK100_02", None): (1395.32, 1728.97, 2228.81),
    ("UK100_03", None): (1047.81, 1288.65, 1667.98),
    ("UK100_04", None): (1230.91, 1510.00, 1917.73),
}
"""The paper's ILS, for 5, 7 and 10 depots. It states no number of vehicles for them."""
_ODD_ONE = "UK15_01"
"""Its opening costs in Appendix D are means over all 16 nodes, unlike those of any other file."""
_NEAR, _PENNIES = 0.004, 0.02
_PAPERS_METHODS = ("milp", "clrsoa", "ils")


class _Case(NamedTuple):
    source: str
    vehicles: int | None
    depots: int
    seconds: float
    known: float
    method: str = "alns"

    @property
    def label(self) -> str:
        return f"{self.source} with p = {self.depots}"

    def problem(self) -> Instance:
        return generate_glrp(instance(self.source), self.depots, self.vehicles)


class _Replay(NamedTuple):
    """The best totals from the sites that the paper opened."""

    collecting: float
    """By its model and its opening costs."""
    delivering: float
    """By ours."""


def run(quick: bool) -> list[Row]:
    optima = [case._replace(method="exact") for case in _cases(_OPTIMA, (1, 2, 3), 60)]
    small = _cases(_APPENDIX_D, (1, 2, 3), 2)[:: 7 if quick else 1]
    large = _cases(_TABLE_13, (5, 7, 10), 2 if quick else 20)[:: 7 if quick else 1]
    sample = [case._replace(seconds=1 if quick else 10) for case in small[1::6]]
    rivals = {
        f"{len(sample)} of Appendix D": [
            case._replace(method=method) for method in _PAPERS_METHODS for case in sample
        ],
        "part of Table 13": [case._replace(method="ils") for case in large[::4]],
    }
    cases = [*large, *(case for group in rivals.values() for case in group), *small, *optima]
    costs = dict(zip(cases, side_by_side(_checked_cost, cases), strict=True))
    replays = dict(zip(small, side_by_side(_replay, small), strict=True))
    lines = [",".join(map(str, (*case, round(cost, 2)))) for case, cost in costs.items()]
    (RESULTS / "glrp.csv").write_text("\n".join([",".join((*_Case._fields, "cost")), *lines, ""]))
    ours = {case.label: costs[case] for case in (*small, *large)}
    return [
        *(_optima(source, {case: costs[case] for case in optima}) for source, _ in _OPTIMA),
        _appendix({case: costs[case] for case in small}, replays),
        _as_collections(replays),
        _table_13({case: costs[case] for case in large}),
        *(_rivals(what, {c: costs[c] for c in group}, ours) for what, group in rivals.items()),
    ]


def _cases(costs: Costs, depots: tuple[int, ...], seconds: float) -> list[_Case]:
    return [
        _Case(*key, count, seconds, known)
        for key, row in costs.items()
        for count, known in zip(depots, row, strict=True)
    ]


def _checked(problem: Instance, request: Request) -> Plan:
    (plan,) = run_search(problem, request).plans
    if found := faults(problem, plan):
        raise AssertionError(f"{problem.name}: {found}")
    return plan


def _checked_cost(case: _Case) -> float:
    return _checked(case.problem(), Request(case.method, "cost", case.seconds)).cost


def _replay(case: _Case) -> _Replay:
    source, problem = instance(case.source), case.problem()
    costs = [problem.depot_cost([i]) for i in problem.candidates]
    if case.source == _ODD_ONE:
        costs = (source.metres[source.customers].mean(axis=1) / 365).tolist()
    paid = _DEPOT_COSTS[case.source, case.vehicles][case.depots - 1]
    sites = min(
        combinations(problem.candidates, case.depots),
        key=lambda chosen: abs(sum(costs[i] for i in chosen) - paid),
    )
    fixed, request = from_depots(problem, sites), Request("alns", "cost", iterations=10_000)
    mirrored = backwards(fixed)
    litres = math.fsum(stepped_litres(mirrored, r) for r in _checked(mirrored, request).routes)
    return _Replay(
        sum(costs[i] for i in sites) + problem.prices.cost(litres, 0),
        problem.depot_cost(sites) + _checked(fixed, request).cost,
    )


def _optima(source: str, costs: dict[_Case, float]) -> Row:
    own = {case: cost for case, cost in costs.items() if case.source == source}
    return Row(
        f"GLRP, {source}, 2 vehicles and 1, 2, 3 depots, exact",
        ", ".join(f"£{case.known:.2f}" for case in own) + ", to 0.02%",
        ", ".join(f"£{cost:.2f}" for cost in own.values()),
        all(abs(cost / case.known - 1) <= 0.0002 for case, cost in own.items()),
    )


def _gaps(costs: dict[_Case, float]) -> dict[_Case, float]:
    return {case: round(cost, 2) / case.known - 1 for case, cost in costs.items()}


def _spread(gaps: dict[_Case, float]) -> str:
    low, high = min(gaps.values()), max(gaps.values())
    return f"{low:+.2%} to {high:+.2%}, mean {mean(gaps.values()):+.2%}"


def _appendix(costs: dict[_Case, float], replays: dict[_Case, _Replay]) -> Row:
    """A dearer row is explained if collecting gives the paper's total, and delivering from the
    paper's sites is no cheaper than our plan."""
    gaps = _gaps(costs)
    dearer = [case for case, gap in gaps.items() if gap > _NEAR]
    explained = sum(
        abs(replays[case].collecting - case.known) <= _PENNIES
        and costs[case] <= replays[case].delivering + _PENNIES
        for case in dearer
    )
    summary = (
        f"{len(gaps) - len(dearer)} of {len(gaps)} within it or cheaper; {_spread(gaps)}. "
        f"{explained} of the {len(dearer)} dearer are explained by the next row"
    )
    far = [f"{case.label}: {gap:+.2%}" for case, gap in gaps.items() if abs(gap) > _NEAR]
    target = "within 0.4% of the paper, cheaper, or explained"
    return Row(
        "GLRP, Appendix D, 2 s", target, "; ".join([summary, *far]), explained == len(dearer)
    )


def _as_collections(replays: dict[_Case, _Replay]) -> Row:
    misses = [abs(replay.collecting - case.known) for case, replay in replays.items()]
    return Row(
        "The same as collections, from the paper's sites, in steps of 5 km/h",
        f"the paper's totals, to £{_PENNIES}",
        f"{len(misses)} totals differ by at most £{max(misses):.3f}",
        max(misses) <= _PENNIES,
    )


def _table_13(costs: dict[_Case, float]) -> Row:
    gaps = _gaps(costs)
    dearer = [f"{case.label}: {gap:+.2%}" for case, gap in gaps.items() if gap > 0]
    return Row(
        f"GLRP, Table 13, unlimited vehicles, {next(iter(costs)).seconds:g} s, one core",
        "at or below the paper",
        "; ".join([f"{len(gaps) - len(dearer)} of {len(gaps)}", _spread(gaps), *dearer]),
        not dearer,
    )


def _rivals(what: str, costs: dict[_Case, float], ours: dict[str, float]) -> Row:
    gaps: dict[str, dict[_Case, float]] = {}
    for case, cost in costs.items():
        gaps.setdefault(case.method, {})[case] = round(cost / ours[case.label] - 1, 6) + 0.0
    return Row(
        f"The paper's methods above ours, on {what}, up to {next(iter(costs)).seconds:g} s",
        "",
        "; ".join(f"`{method}` {_spread(own)}" for method, own in gaps.items()),
        None,
    )
