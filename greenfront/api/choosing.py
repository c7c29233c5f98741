"""Choosing a plan, making the case for it, and taking it away.

Costs are at the instance's prices. `Settings(wage_per_h=20).apply(instance)` gives others.
"""

import warnings
from collections.abc import Sequence
from pathlib import Path

from greenfront.api.files import require_one_echelon, sound
from greenfront.api.judging import OTHER_KIND, network_result
from instances.echelons.model import Network
from instances.errors import InputError, InputWarning
from instances.limits import require_choice
from instances.model import Instance
from instances.saving import save
from instances.text import Warn
from moo import choice, current
from moo.audit import adopted
from moo.choice import Abatement, Trade
from moo.current import Savings
from moo.echelons.result import NetworkResult
from moo.indicators import require_one_instance
from moo.result import Result
from solvers.checker import faults
from solvers.plan import Plan


def choose(instance: Instance, result: Result, pick: str = "cheapest") -> Plan:
    """The `thriftiest`, `knee`, `cheapest` or `fastest` of the plans in `result`."""
    require_choice("pick", pick, choice.MARKS)
    require_one_echelon(result)
    plans = adopted(sound(instance), result).plans
    return plans[choice.marks(plans, instance.prices, result.plane)[pick]]


def trade(instance: Instance, result: Result, plan: Plan) -> Trade:
    """What `plan` saves and costs against the fastest in `result`. Print it for the words.

    On a front against cost, it is against the cheapest.
    """
    require_one_echelon(instance, result, plan)
    return choice.against_baseline(plan, result.plans, instance.prices, result.plane)


def abatement(instance: Instance, result: Result) -> list[Abatement]:
    """The cost of each tonne of CO₂ saved, along the front from its fast or its cheap end."""
    require_one_echelon(instance, result)
    return choice.abatement(result.plans, instance.prices, result.plane)


def savings(instance: Instance, result: Result, today: str | Path) -> Savings:
    """What the routes in the file `today` save by new speeds, and by the routes in `result`.

    The file is a table with the columns route and stop, or a result file with one plan.
    """
    require_one_echelon(result)
    result = adopted(sound(instance), result)
    return current.savings(instance, current.read_today(instance, today), result)


def export(
    instance: Instance | Network,
    result: Result | NetworkResult,
    kind: str,
    path: str | Path,
    *,
    plan: Plan | None = None,
    today: str | Path | None = None,
    others: Sequence[Result] = (),
) -> None:
    """Write a `workbook`, `report`, `drivers`, `geojson`, `legs` or `front` file to `path`.

    `plan` is by default the cheapest in `result`. The workbook and the report also show the
    routes in the file `today`, as `savings` reads them, and score `others` beside `result`.

    A two-echelon network has a `workbook`, `trips`, `legs` and `hand-overs`, and no options.
    """
    from dashboard.exports import KINDS, Dossier
    from dashboard.exports.network import kind_named

    if isinstance(instance, Network):
        if plan or today or others:
            raise InputError("A two-echelon result has one plan, with none to pick or compare.")
        save(path, kind_named(kind).make(instance, network_result(instance, result)))
        return
    if isinstance(result, NetworkResult):
        raise InputError(OTHER_KIND.format("The result", instance.name))
    require_choice("export", kind, KINDS)
    require_one_echelon(plan, *others)
    results = [adopted(sound(instance), one) for one in (result, *others)]
    require_one_instance(results, ["result", *(f"others[{i}]" for i in range(len(others)))])
    plan = plan or results[0].plans[choice.cheapest(results[0].plans, instance.prices)]
    if found := faults(instance, choice.at_prices(plan, instance.prices)):
        raise InputError(f"The plan does not fit {instance.name}.", *found)
    names = [f"{one.method} ({n})" if others else one.method for n, one in enumerate(results, 1)]
    saved = savings(instance, result, today) if today else None
    roads = road_shapes(instance, plan, _python_warning) if KINDS[kind].has_map else {}
    save(path, KINDS[kind].make(Dossier(instance, plan, results, names, saved, roads)))


def road_shapes(instance: Instance, plan: Plan, warn: Warn) -> dict[int, list[tuple[float, float]]]:
    """Each route's road, if the user named an OSRM server. A failure is only a warning."""
    from instances.roads.osrm import road_shape

    try:
        roads = [road_shape(instance, (r.depot, *r.stops, r.depot)) for r in plan.routes]
    except InputError as error:
        warn(f"{error} Routes are drawn as straight lines.")
        return {}
    return {i: road for i, road in enumerate(roads) if road}


def _python_warning(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=4)
