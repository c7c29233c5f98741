"""Two echelons: the heuristic against proofs, its spread on 70 nodes, and the three schemes."""

import math
from collections.abc import Iterator
from itertools import count, islice
from statistics import mean
from time import perf_counter

from benchmarks.report import Row
from instances.echelons.generator import LAYOUTS, generate_network
from instances.echelons.model import Network
from moo.echelons.request import NetworkRequest
from moo.echelons.run import run as run_search
from solvers.budget import Budget
from solvers.echelons.milp import Program
from solvers.echelons.plan import Options

_PROOF_S = 8
_SCHEMES = (Options(), Options("a", 0.7), Options("abc", 0.8, 0.15), Options("abc", 0.7, 0.2))
"""Three of the thesis's settings."""


def run(quick: bool) -> list[Row]:
    wanted, seconds = (3, 1) if quick else (20, 10)
    proofs = list(islice(_proofs(), wanted))
    tried = proofs[-1][0]
    gaps = [_cost(network, seconds, seed=0) / least - 1 for _, network, least in proofs]
    hits = sum(gap < 1e-6 for gap in gaps)
    return [
        Row(
            f"`decomposition`, {seconds} s, on the first {wanted} of {tried} networks of 15 and 20 "
            f"nodes that `exact` proves in {_PROOF_S} s",
            "mean gap under 0.5%",
            f"{mean(gaps):.2%}, at most {max(gaps):.2%}; {hits} optimal",
            mean(gaps) < 0.005,
        ),
        _spread(*((2, 3) if quick else (5, 30))),
        *_schemes([network for _, network, _ in proofs[: 1 if quick else 3]], proofs),
    ]


def _proofs() -> Iterator[tuple[int, Network, float]]:
    """How many networks were tried so far, the last, and its optimum.

    Seeds go in order, each with every layout on 15 nodes and the clustered one on 20.
    """
    shapes = [*((layout, 9) for layout in LAYOUTS), ("SI2", 14)]
    networks = (generate_network(*shape, seed) for seed in count() for shape in shapes)
    for tried, network in enumerate(networks, 1):
        result = run_search(network, NetworkRequest("exact", seconds=_PROOF_S, seed=1))
        if result.proven:
            yield tried, network, result.plans[0].cost


def _cost(network: Network, seconds: float, seed: int) -> float:
    """`run_search` checks every plan."""
    return run_search(network, NetworkRequest(seconds=seconds, seed=seed)).plans[0].cost


def _spread(seeds: int, seconds: float) -> Row:
    network, costs, longest = generate_network("SI3", 64, 0), [], 0.0
    for seed in range(seeds):
        began = perf_counter()
        costs.append(_cost(network, seconds, seed))
        longest = max(longest, perf_counter() - began)
    spread = max(costs) / min(costs) - 1
    return Row(
        f"{network.name}, {seeds} seeds of {seconds} s, one core",
        "checked plans in that time, within 1%",
        f"{spread:.2%} apart, from £{min(costs):,.2f}; the longest took {longest:.1f} s",
        spread <= 0.01 and longest <= seconds + 1,
    )


def _schemes(networks: list[Network], proofs: list[tuple[int, Network, float]]) -> Iterator[Row]:
    """HiGHS alone, with no plan to start from."""
    optima = {network.name: least for _, network, least in proofs}
    for options in _SCHEMES:
        began = perf_counter()
        plans = [Program(n, options).solve(None, Budget(seconds=_PROOF_S))[0] for n in networks]
        seconds = (perf_counter() - began) / len(networks)
        costs = [plan.cost if plan else math.inf for plan in plans]
        gaps = [cost / optima[n.name] - 1 for n, cost in zip(networks, costs, strict=True)]
        found = [gap for gap in gaps if gap < math.inf]
        shares = f", α {options.far}" + f", β {options.close}" * ("b" in options.schemes)
        what = f"schemes `{options.schemes}`{shares}" if options.schemes else "no scheme"
        above = f", {mean(found):.2%} above the optimum" if found else ""
        measured = f"{seconds:.1f} s each; {len(found)} plans{above}"
        yield Row(f"The program alone on the first {len(networks)}, {what}", "", measured, None)
