"""Judges a whole result: each plan on its own, and the plans as a front."""

from dataclasses import replace

from instances.errors import InputError
from instances.model import Instance
from moo.result import Result
from solvers.checker import faults
from solvers.itinerary import priced


def result_faults(instance: Instance, result: Result) -> list[str]:
    """One line for each fault. Plans are numbered from 1, in the result's order."""
    if not result.plans:
        return ["The result holds no plan."]
    found = [
        f"Plan {number}: {fault}"
        for number, plan in enumerate(result.plans, 1)
        for fault in faults(instance, plan)
    ]
    points = result.points
    best, *others = sorted(range(len(points)), key=points.__getitem__)
    for i in others:
        if points[i][1] < points[best][1]:
            best = i
        elif points[i] == points[best]:
            found.append(
                f"Plan {i + 1}: It repeats the fuel and {result.against} of plan {best + 1}."
            )
        else:
            found.append(f"Plan {i + 1}: It is dominated by plan {best + 1}.")
    return found


def adopted(instance: Instance, result: Result, name: str = "The result") -> Result:
    """`result` at the prices of `instance`. Raises `InputError` if a plan is unsound there."""
    if not result.plans:
        raise InputError(f"{name} holds no plan.")
    for number, plan in enumerate(result.plans, 1):
        if found := faults(instance, plan, costs=False):
            raise InputError(
                f"{name} does not fit {instance.name}. Plan {number}: {found[0]}",
                "Give the same file, and the same settings and roads, as the search had.",
            )
    plans = tuple(
        priced(instance, p.fuel_l, p.time_h, p.distance_km, p.routes, p.open_depots)
        for p in result.plans
    )
    result = replace(result, plans=plans)
    if result.fingerprint == instance.fingerprint:
        return result
    # A proof holds only for the prices and limits that it was made under.
    return replace(result, fingerprint=instance.fingerprint, proven=False, bound=None, gap=None)
