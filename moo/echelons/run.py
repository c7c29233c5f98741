"""Runs one request on a network: the path that the API, the commands and the workers all take."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from time import perf_counter
from typing import NamedTuple

from instances.echelons.generator import generate_network
from instances.echelons.model import Network
from instances.echelons.validation import validate
from moo.echelons.request import NetworkRequest
from moo.echelons.result import NetworkResult, totalled
from moo.request import DEFAULT_SECONDS
from moo.result import Point
from solvers.budget import Budget
from solvers.echelons.checker import faults
from solvers.echelons.plan import EchelonPlan, Outcome
from solvers.echelons.solve import solve

_REPORT_S = 0.2


class NetworkProgress(NamedTuple):
    fraction: float
    """Of the seconds. Under a budget in iterations it stays 0."""
    seconds: float
    points: list[Point]
    """The litres and the cost of the best plan, once there is one."""
    snapshot: Callable[[], NetworkResult]


def run(
    network: Network,
    request: NetworkRequest,
    watch: Callable[[NetworkProgress], None] | None = None,
    cancel: threading.Event | None = None,
) -> NetworkResult:
    """Search, calling `watch` a few times a second. Setting `cancel` keeps what was found."""
    validate(network)
    _prepare(request.method)
    seconds = math.inf if request.iterations else request.seconds or DEFAULT_SECONDS
    budget = Budget(request.iterations, seconds, cancel=cancel or threading.Event())
    best: dict[str, EchelonPlan] = {}

    def solved() -> Outcome:
        settings = (request.seed, request.workers, request.options)
        return solve(network, request.method, budget, *settings, lambda p: best.update(plan=p))

    def snapshot() -> NetworkResult:
        return _result(network, request, Outcome(best["plan"]), budget)

    with ThreadPoolExecutor(1) as thread:
        search = thread.submit(solved)
        try:
            while not wait([search], _REPORT_S).done:
                if watch:
                    plans = [totalled(network, best["plan"])] if best else []
                    spent = perf_counter() - budget.start
                    points = [(plan.fuel_l, plan.cost) for plan in plans]
                    watch(NetworkProgress(min(spent / seconds, 1.0), spent, points, snapshot))
        except BaseException:
            budget.cancel.set()
            raise
    return _result(network, request, search.result(), budget)


@cache
def _prepare(method: str) -> None:
    """Solve a toy, so that compiling and importing are no part of any budget."""
    solve(generate_network(customers=3, points=1), method, Budget(iterations=10))


def _result(
    network: Network, request: NetworkRequest, outcome: Outcome, budget: Budget
) -> NetworkResult:
    seconds, plan, bound = perf_counter() - budget.start, outcome.plan, outcome.bound
    if found := faults(network, plan):
        raise RuntimeError(f"A plan failed its check, which is a bug: {' '.join(found)}")
    gap = None
    if bound is not None:
        bound = min(max(bound, 0.0), plan.cost)
        gap = 0.0 if outcome.proven or not plan.cost else 1 - bound / plan.cost
    return NetworkResult(
        instance=network.name,
        method=request.method,
        seconds=seconds,
        plans=(totalled(network, plan),),
        fingerprint=network.fingerprint,
        seed=request.seed,
        workers=request.workers,
        cancelled=budget.cancel.is_set(),
        proven=outcome.proven,
        bound=bound,
        gap=gap,
        schemes=request.schemes,
        far=request.far if request.schemes else None,
        close=request.close if request.schemes else None,
        distance_note=network.distance_note,
    )
