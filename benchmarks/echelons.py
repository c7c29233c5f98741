"""Two echelons: the heuristic against proofs, its spread on 70 nodes, and the three schemes."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice, product
from statistics import mean
from time import perf_counter
from typing import NamedTuple

from benchmarks.inputs import side_by_side
from benchmarks.report import Row
from instances.echelons.generator import LAYOUTS, generate_network
from instances.echelons.model import Network
from moo.echelons.request import NetworkRequest
from moo.echelons.run import run as run_search
from solvers.budget import Budget
from solvers.echelons.milp import Program
from solvers.echelons.plan import Options

_PROOF_S = 8
_SCHEMES = (
    Options(),
    Options("a", far=0.5),
    Options("b", close=0.2),
    Options("c", far=0.5, close=0.2),
    Options("abc"),
)
_ROUNDING = 1e-6


class _Proof(NamedTuple):
    network: Network
    cost: float
    points: int
    """How many the optimum opens."""


def run(quick: bool) -> list[Row]:
    wanted, seconds = (4, 3) if quick else (20, 10)
    networks, tried, proofs = _networks(), 0, list[_Proof]()
    while missing := wanted - len(proofs):
        tried += missing
        proofs += filter(None, side_by_side(_prove, islice(networks, missing)))
    found = side_by_side(_search, [(proof.network, seconds, 0) for proof in proofs])
    gaps = [cost / proof.cost - 1 for (cost, _), proof in zip(found, proofs, strict=True)]
    sizes, points = [len(p.network.stops) for p in proofs], [p.points for p in proofs]
    return [
        Row(
            f"The first {wanted} of {tried} networks that `exact` proves in {_PROOF_S} s, and "
            "whose optimum is dearer for having to wait for the lorries",
            "",
            f"{min(sizes)} to {max(sizes)} nodes; {min(points)} to {max(points)} points open; "
            f"{sum(p.network.secondary.trips > 1 for p in proofs)} with chapter 6's rules",
            None,
        ),
        Row(
            f"`decomposition` on those, {seconds} s each",
            "mean gap under 0.5%",
            f"{mean(gaps):.2%}, at most {max(gaps):.2%}; "
            f"{sum(gap < _ROUNDING for gap in gaps)} optimal",
            mean(gaps) < 0.005 and min(gaps) > -_ROUNDING,
        ),
        *_spreads(*((2, 6) if quick else (5, 30))),
        *_schemes(proofs[: 1 if quick else 6]),
    ]


def _networks() -> Iterator[Network]:
    """Windows of an hour make hand-overs bind, and let HiGHS prove twice as many customers."""
    for seed in count():
        for layout, plain, extended in (("SI2", 24, 14), ("SI3", 19, 12), ("SI4", 14, 12)):
            yield generate_network(layout, plain, seed, window_h=1)
            yield generate_network(
                layout, extended, seed, points=3, terminals=2, capacities=True, trips=2, window_h=1
            )


def _prove(network: Network) -> _Proof | None:
    """None without a proof, or if lorries that took no time to drive would save nothing."""
    result = run_search(network, NetworkRequest("exact", seconds=_PROOF_S, seed=1))
    instant = replace(network, primary=replace(network.primary, speed_kmh=1e6))
    eased, plan = run_search(instant, NetworkRequest(iterations=50_000)).plans[0], result.plans[0]
    if result.proven and eased.cost < plan.cost * (1 - _ROUNDING):
        return _Proof(network, plan.cost, len(plan.secondary.bases))
    return None


def _search(case: tuple[Network, float, int]) -> tuple[float, float]:
    """The cost of a plan, which `run_search` has checked, and the seconds that it took."""
    network, seconds, seed = case
    result = run_search(network, NetworkRequest(seconds=seconds, seed=seed))
    return result.plans[0].cost, result.seconds


def _spreads(seeds: int, seconds: float) -> Iterator[Row]:
    networks = [generate_network(layout, 64) for layout in LAYOUTS]
    networks.append(generate_network("SI3", 64, terminals=2, capacities=True, trips=2))
    found = iter(side_by_side(_search, product(networks, [seconds], range(seeds))))
    for network in networks:
        costs, taken = zip(*islice(found, seeds), strict=True)
        spread, plain = max(costs) / min(costs) - 1, network.secondary.trips == 1
        yield Row(
            f"{network.name}, {seeds} seeds of {seconds} s, one core",
            "checked plans in that time, within 1%" if plain else "",
            f"{spread:.2%} apart, from £{min(costs):,.2f}; the longest took {max(taken):.1f} s",
            spread <= 0.01 and max(taken) <= seconds + 1 if plain else None,
        )


def _schemes(proofs: list[_Proof]) -> Iterator[Row]:
    found = iter(side_by_side(_reduced, product(_SCHEMES, proofs)))
    for options in _SCHEMES:
        columns, rows, seconds, gaps = zip(*islice(found, len(proofs)), strict=True)
        gaps = tuple(gap for gap in gaps if gap is not None)
        what = f"schemes `{options.schemes}`" if options.schemes else "no scheme"
        what += f", α {options.far}" * (options.schemes not in ("", "b"))
        what += f", β {options.close}" * (options.schemes not in ("", "a"))
        above = f", {max(mean(gaps), 0):.2%} above the optimum" if gaps else ""
        yield Row(
            f"HiGHS alone on the first {len(proofs)}, up to {_PROOF_S} s, {what}",
            "",
            f"{mean(columns):,.0f} columns, {mean(rows):,.0f} rows and {mean(seconds):.1f} s on "
            f"average; {len(gaps)} with a plan{above}",
            None,
        )


def _reduced(case: tuple[Options, _Proof]) -> tuple[int, int, float, float | None]:
    """The program's columns and rows, its seconds with no plan to start from, and its gap."""
    options, proof = case
    program, began = Program(proof.network, options), perf_counter()
    plan, _ = program.solve(None, Budget(seconds=_PROOF_S))
    seconds = perf_counter() - began
    return *program.size(), seconds, plan.cost / proof.cost - 1 if plan else None
