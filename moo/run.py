"""Runs one request: the one path that the API, the commands and the workers all take."""

import importlib
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from functools import cache
from time import perf_counter

import numpy as np

from instances.errors import InfeasibleError, InputError
from instances.model import Instance, Stop
from instances.validation import validate
from moo.archive import efficient, thin
from moo.job import Job
from moo.methods import FRONT_METHODS, SOLVE_METHODS, Method
from moo.request import Request
from moo.result import Moment, OperatorRecord, Point, Result
from solvers.alns.search import OPERATORS
from solvers.checker import faults
from solvers.curve import Timer
from solvers.jit import cache_folder
from solvers.plan import Plan

_HIGHS_ONLY = ("milp", "clrsoa")
"""These have no kernels of their own, and even a toy would start a process."""
_POLL_S = 0.02
_REPORT_S = 0.2
_HISTORY_POINTS = 100
_HISTORY_GROWTH = 1.15
"""Each moment of the history is so many times later than the one before, at least."""


@dataclass(frozen=True)
class Progress:
    fraction: float
    seconds: float
    points: list[Point]
    snapshot: Callable[[], Result]
    """The result as it stands. It builds and checks every plan, so it is slow."""


def run(
    instance: Instance,
    request: Request,
    watch: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """Search, calling `watch` a few times a second. Setting `cancel` keeps what was found."""
    method, customers = _method(request), len(instance.customers)
    if customers > method.most_customers:
        raise InputError(
            f"{instance.name} has {customers} customers, and the work of an exact "
            f"{'plan' if request.objective else 'front'} grows exponentially with them: its "
            f"limit is {method.most_customers}. Use the default method."
        )
    validate(instance)
    _prepare(method)
    return _supervise(Job(instance, request), watch, cancel or threading.Event())


def warm_up() -> None:
    """Compile or load the kernels of every method."""
    for name, method in (*FRONT_METHODS.items(), *SOLVE_METHODS.items()):
        if name not in _HIGHS_ONLY:
            _prepare(method)


def is_compiled() -> bool:
    """Whether the search's kernels are in the cache, so that a run starts at once."""
    return any(cache_folder().rglob("loop.iterate*.nbi"))


def _method(request: Request) -> Method:
    return (SOLVE_METHODS if request.objective else FRONT_METHODS)[request.method]


def _search(method: Method, job: Job) -> None:
    importlib.import_module(f"moo.methods.{method.module}").search(job)
    job.settle_vehicles()


@cache
def _prepare(method: Method) -> None:
    """Run a method on a toy, so that compiling and importing are no part of any budget."""
    stops = (Stop("Depot"), *(Stop(f"Stop {i}", 1500.0) for i in range(3)))
    toy = Instance("toy", stops, 1000 * (1 - np.eye(len(stops))))
    job = Job(toy, Request(iterations=100))
    _search(method, job)
    _result(job, [], cancelled=False)


def _supervise(
    job: Job, watch: Callable[[Progress], None] | None, cancel: threading.Event
) -> Result:
    budget, history, reported = job.budget, list[Moment](), -_REPORT_S
    with ThreadPoolExecutor(1) as thread:
        search = thread.submit(_search, _method(job.request), job)
        try:
            while not wait([search], _POLL_S).done:
                if cancel.is_set():
                    budget.cancel.set()
                job.halt[0] = budget.over
                seconds = perf_counter() - budget.start
                if not history or seconds > history[-1].seconds * _HISTORY_GROWTH + _POLL_S:
                    history += _moment(job)
                if watch and seconds > reported + _REPORT_S:
                    reported = seconds
                    watch(_progress(job, seconds, history))
        except BaseException:
            budget.cancel.set()
            job.halt[0] = True
            raise
        search.result()
    return _result(job, history, cancelled=budget.cancel.is_set())


def _progress(job: Job, seconds: float, history: list[Moment]) -> Progress:
    fraction = seconds / job.budget.seconds
    if job.budget.iterations:
        fraction = job.iterations / (job.budget.iterations * job.request.workers)
    points = list(map(job.point, job.findings()))
    return Progress(min(fraction, 1.0), seconds, points, lambda: _result(job, history, False))


def _moment(job: Job) -> list[Moment]:
    points = list(map(job.point, thin(job.findings(), _HISTORY_POINTS, job.axis)))
    return [Moment(perf_counter() - job.budget.start, tuple(points))] if points else []


def _result(job: Job, history: list[Moment], cancelled: bool) -> Result:
    instance, request, timer = job.instance, job.request, Timer(job.problem)
    seconds, history = perf_counter() - job.budget.start, history + _moment(job)
    plans = tuple(timer.plan(instance, found.tour, found.price) for found in job.findings())
    totals = np.array([request.plane.point(plan) for plan in plans]).reshape(-1, 2)
    plans = tuple(plans[i] for i in efficient(*totals.T))  # rounding can make two alike
    if not plans:
        raise InfeasibleError(f"{instance.name}: the search ended before it had found a plan.")
    for plan in plans:
        if found := faults(instance, plan):
            raise RuntimeError(f"A plan failed its check, which is a bug: {' '.join(found)}")
    result = Result(
        instance=instance.name,
        method=request.method,
        seconds=seconds,
        plans=plans,
        fingerprint=instance.fingerprint,
        objective=request.objective,
        seed=request.seed,
        iterations=job.iterations,
        workers=request.workers,
        preset=request.preset,
        cancelled=cancelled,
        proven=job.proof.proven,
        distance_note=instance.distance_note,
        operators=_operators(job),
        history=tuple(history),
        against=request.against,
    )
    return result if job.proof.bound is None else _with_bound(result, job, plans[0])


def _with_bound(result: Result, job: Job, plan: Plan) -> Result:
    """Turn the bound on the goal's value into one in the objective's own unit."""
    goal = job.goal
    fees = plan.fixed_cost + job.instance.prices.cost(0.0, 0.0, plan.electricity_kwh)
    value = plan.fuel_l + goal.price * (3600 * plan.time_h + job.axis.fee(fees))
    value = 1000 * plan.distance_km if goal.by_distance else value
    gap = 0.0 if job.proof.proven or not value else max(1 - (job.proof.bound or 0.0) / value, 0.0)
    reached = {"fuel": plan.fuel_l, "time": plan.time_h, "distance": plan.distance_km}
    return replace(
        result, bound=reached.get(result.objective or "", plan.cost) * (1 - gap), gap=gap
    )


def _operators(job: Job) -> tuple[OperatorRecord, ...]:
    fields = ("used", "new_best", "improved", "accepted")
    counts = sum(np.column_stack([s.operators[f] for f in fields]) for s in job.searches)
    rows = zip(OPERATORS, np.asarray(counts).tolist(), strict=True)
    return tuple(OperatorRecord(kind, name, *row) for (kind, name), row in rows if row[0])
