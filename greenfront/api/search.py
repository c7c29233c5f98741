"""Searches, and exact plans on what they found."""

from typing import Any

from greenfront.api.files import require_one_echelon, sound, sound_network
from greenfront.cores import usable_cores
from instances.echelons.model import Network
from instances.errors import InputError
from instances.model import Instance
from moo.echelons.request import NetworkRequest
from moo.request import OBJECTIVES, Request
from moo.result import Result
from solvers.echelons.plan import Options
from solvers.plan import Plan


def solve(
    instance: Instance | Network,
    objective: str = "cost",
    *,
    method: str | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    preset: str = "default",
    schemes: str = "",
    far: float = Options.far,
    close: float = Options.close,
) -> Result | Any:
    """One plan of least `cost`, `fuel`, `time` or `distance`, as `result.plans[0]`.

    `method` is `alns` (the default), `hea`, `exact` for small instances, or `milp`, `clrsoa` or
    `ils` of Dukkanci et al. The budget and the preset are as for `front`.

    A `Network` gives a `NetworkResult` of least cost, by `decomposition` (the default) or `exact`.
    The exact method takes `schemes`, any of the letters a, b and c, which reduce its model by what
    counts as `far` and `close`. They may cut off the optimum.
    """
    settings = (objective, method, seconds, iterations, seed, workers, preset, schemes, far, close)
    request = solve_request(instance, *settings)
    if isinstance(instance, Instance) or not isinstance(request, NetworkRequest):
        return _run(instance, request)
    from moo.echelons.run import run

    return run(sound_network(instance), request)


def solve_request(
    instance: Instance | Network,
    objective: str,
    method: str | None,
    seconds: float | None,
    iterations: int | None,
    seed: int,
    workers: int | None,
    preset: str,
    schemes: str,
    far: float,
    close: float,
) -> Request:
    """What `solve`'s arguments ask for, which depends on the kind of `instance`."""
    if objective is None:  # to a `Request`, None would mean a front
        raise InputError(f"Name an objective: {', '.join(OBJECTIVES)}.")
    cores = usable_cores() if workers is None else workers
    shared = (objective, seconds, iterations, seed, cores, preset)
    if isinstance(instance, Network):
        method = NetworkRequest.method if method is None else method
        return NetworkRequest(method, *shared, schemes=schemes, far=far, close=close)
    if method == NetworkRequest.method or Options(schemes, far, close) != Options():
        raise InputError(
            "The decomposition and the reduction schemes are for two-echelon networks."
        )
    return Request("alns" if method is None else method, *shared)


def front(
    instance: Instance,
    method: str = "envelope",
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    preset: str = "default",
    loops: int = Request.loops,
    bound_step_s: float | None = None,
    against: str = "time",
) -> Result:
    """The plans from least fuel to least time. None dominates another, and all are checked.

    With `against="cost"` they run from least fuel, which is least CO₂, to least total cost.
    The budget is `seconds` of wall time (10 by default) or `iterations` for each worker.
    The same instance, seed, iterations and workers give the same plans. `workers` defaults
    to all usable cores. `preset="thesis"` uses Demir's printed settings, and `"p-l-halns"` those
    of Koç et al. `loops` is how many weights or bounds `wm`, `wmn`, `ecm` and `hm` try, and
    `bound_step_s` how far the last two raise the bound on time. Raises `InfeasibleError` if no
    plan keeps to the limits.
    """
    cores = usable_cores() if workers is None else workers
    request = Request(
        method, None, seconds, iterations, seed, cores, preset, loops, bound_step_s, against
    )
    return _run(instance, request)


def best_plan(
    instance: Instance,
    result: Result,
    *,
    max_hours: float | None = None,
    max_litres: float | None = None,
    max_cost: float | None = None,
    litres_per_hour: float | None = None,
) -> Plan:
    """The exact best plan on the routes in `result`, with no new search.

    Give one of `max_hours` or `max_cost` (least fuel within that), `max_litres` (least time or,
    on a front against cost, least cost within that fuel) and `litres_per_hour` (least litres +
    that price × hours). Raises `InfeasibleError` if no plan meets the bound.
    """
    from moo import best

    require_one_echelon(result)
    return best.best_plan(
        sound(instance),
        result,
        max_hours=max_hours,
        max_litres=max_litres,
        max_cost=max_cost,
        litres_per_hour=litres_per_hour,
    )


def _run(instance: Instance | Network, request: Request) -> Result:
    from moo.run import run

    return run(sound(instance), request)
