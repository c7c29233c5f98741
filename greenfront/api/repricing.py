"""Plans under other fuel models than the one that they were found with."""

import math
import warnings

from greenfront.api.files import require_one_echelon, sound
from instances.errors import InputError, InputWarning
from instances.model import Instance
from moo import choice, repricing
from moo.audit import adopted
from moo.plane import TIME
from moo.repricing import FuelEstimate
from moo.result import Result
from solvers.form import form_faults
from solvers.plan import Plan


def reprice(
    instance: Instance, result: Result | Plan, *, against: Plan | None = None
) -> list[FuelEstimate]:
    """A `FuelEstimate` of one plan, or of each in a result, under each model that fits it.

    Savings are on the plan `against`, by default the fastest of those given or, on a front
    against cost, the cheapest. A model that does not fit a plan's vehicles is left out, with an
    `InputWarning`.
    """
    require_one_echelon(sound(instance), result, against)
    if isinstance(result, Plan):
        plans: tuple[Plan, ...] = (_drivable(instance, result, "The plan"),)
    else:
        plans = adopted(instance, result).plans
    if against is None:
        plane = TIME if isinstance(result, Plan) else result.plane
        against = plans[choice.baseline(plans, instance.prices, plane)]
    _drivable(instance, against, "The plan to compare with")
    for reason in repricing.misfits_of(instance, plans):
        warnings.warn(reason, InputWarning, stacklevel=2)
    return repricing.estimates(instance, plans, against)


def _drivable(instance: Instance, plan: Plan, name: str) -> Plan:
    """`plan`, which may break windows and limits, as today's routes often do."""
    if not isinstance(plan, Plan):
        raise TypeError(f"Expected a Plan, not {plan!r}. greenfront.choose gives one.")
    found = form_faults(instance, plan.routes, plan.open_depots) or [
        f"Route {number} has a leg with no road or no speed."
        for number, route in enumerate(plan.routes, 1)
        for metres, kmh in zip(
            instance.metres[[route.depot, *route.stops], [*route.stops, route.depot]],
            route.speeds_kmh,
            strict=True,
        )
        if metres == math.inf or (metres and kmh <= 0)
    ]
    if found:
        raise InputError(f"{name} does not fit {instance.name}.", *dict.fromkeys(found))
    return plan
