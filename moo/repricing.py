"""Whether a plan's saving survives another fuel model."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from instances.model import Instance, VehicleType
from instances.wording import listed
from solvers.fuel_models import MODELS
from solvers.fuel_models.legs import Legs, legs_by_vehicle
from solvers.fuel_models.model import FuelModel
from solvers.fuel_models.stretch import Values
from solvers.itinerary import rates_of
from solvers.plan import Plan

_NO_KG = 0.05


@dataclass(frozen=True)
class FuelEstimate:
    """One plan, with its own routes and speeds, as one fuel model sees it."""

    plan: int
    """The plan's position."""
    model: str
    """`instantaneous`, `elemental`, `running-speed`, `cmem`, `meet` or `copert`."""
    fuel_l: float
    co2_kg: float
    cost: float
    co2_saved_kg: float | None
    """On another plan under the same model; None if the model does not fit that one."""
    cautions: tuple[str, ...]
    """Where the two plans leave the model's valid range."""


def estimates(instance: Instance, plans: Sequence[Plan], against: Plan) -> list[FuelEstimate]:
    """Each of `plans` in turn, under each model that fits all of its vehicles."""
    every = [*plans, against]
    legs = list(legs_by_vehicle(instance, every))
    found = [one for model in MODELS.values() for one in _under(model, instance, every, legs)]
    return sorted(found, key=lambda one: one.plan)


def misfits_of(instance: Instance, plans: Sequence[Plan]) -> list[str]:
    """Why models are left out for some of `plans`, or for some of their vehicles."""
    used = {route.vehicle for plan in plans for route in plan.routes}
    return misfits([vehicle for vehicle in instance.vehicles if vehicle.name in used])


def misfits(vehicles: Sequence[VehicleType]) -> list[str]:
    labels = defaultdict(list)
    for vehicle in (vehicle for vehicle in vehicles if not vehicle.flat):
        for model in MODELS.values():
            if reason := model.misfit(vehicle):
                labels[reason].append(model.label)
    found = [f"Left out: {', '.join(names)}. {reason}" for reason, names in labels.items()]
    if flat := [vehicle.name for vehicle in vehicles if vehicle.flat]:
        found.append(f"Every model keeps the stated consumption per km of {listed(flat)}.")
    return found


def cautions(found: Sequence[FuelEstimate]) -> list[str]:
    """The cautions of one plan's estimates, each once, with the models that it is about."""
    labels: dict[str, dict[str, None]] = defaultdict(dict)
    for one in found:
        for caution in one.cautions:
            labels[caution][MODELS[one.model].label] = None
    return [f"{', '.join(names)}: {caution}" for caution, names in labels.items()]


def saved_share(one: FuelEstimate) -> float | None:
    """The saving as a share of the other plan's CO₂."""
    if one.co2_saved_kg is None:
        return None
    return one.co2_saved_kg / (one.co2_kg + one.co2_saved_kg or 1)


def co2_range(found: Sequence[FuelEstimate]) -> str:
    return _span([one.co2_kg for one in found])


def saving_range(found: Sequence[FuelEstimate]) -> str:
    return _span(_savings(found))


def verdict(found: Sequence[FuelEstimate], other: str = "the fastest plan") -> str:
    """In words, whether the models of one plan's estimates agree that it saves CO₂ on `other`."""
    savings = _savings(found)
    if all(abs(kg) < _NO_KG for kg in savings):
        return f"This plan emits {co2_range(found)} of CO₂, the same as {other}."
    agreed = sum(kg >= _NO_KG for kg in savings)
    count = "All" if agreed == len(savings) else f"{agreed or 'None'} of the"
    return (
        f"This plan emits {co2_range(found)} of CO₂. {count} {len(savings)} models "
        f"{'finds' if agreed == 1 else 'find'} a saving on {other}: {saving_range(found)}."
    )


def _savings(found: Sequence[FuelEstimate]) -> list[float]:
    return [one.co2_saved_kg for one in found if one.co2_saved_kg is not None]


def _span(kgs: Sequence[float]) -> str:
    """`84.2 to 96.0 kg`, with one unit for both ends."""
    unit, per_unit, decimals = ("kg", 1, 1) if min(map(abs, kgs)) < 1000 else ("t", 1000, 2)
    ends = dict.fromkeys(f"{kg / per_unit:z,.{decimals}f}" for kg in (min(kgs), max(kgs)))
    return f"{' to '.join(ends)} {unit}"


def _under(
    model: FuelModel, instance: Instance, plans: Sequence[Plan], legs: Sequence[Legs]
) -> Iterator[FuelEstimate]:
    """The last of `plans` is the one to save on."""
    count, prices = len(plans), instance.prices
    litres, metres, fits = np.zeros(count), np.zeros(count), np.ones(count, bool)
    beyond: dict[str, Values] = defaultdict(lambda: np.zeros(count))
    for vehicle, stretch, owners in legs:
        metres += np.bincount(owners, stretch.metres, count)
        if vehicle.flat:
            own = rates_of(vehicle).litres_per_km * stretch.metres / 1000
            litres += np.bincount(owners, own, count)
            continue
        if model.misfit(vehicle):
            fits[owners] = False
            continue
        litres += np.bincount(owners, model.litres(vehicle, stretch), count)
        for words, passed in model.limits(vehicle, stretch):
            if passed.any():
                beyond[words] += np.bincount(owners, stretch.metres * passed, count)
    for i in np.flatnonzero(fits[:-1]).tolist():
        fuel_l = litres.item(i)
        saved = (litres.item(-1) - fuel_l) * prices.co2_kg_per_l if fits[-1] else None
        cautions = tuple(
            f"Not valid for {words}, as on {_share(far[i] / metres[i])} of the distance."
            if far[i]
            else f"Not valid for {words}, as in the plan that this one is compared with."
            for words, far in beyond.items()
            if far[i] or (far[-1] and fits[-1])
        )
        cost = replace(plans[i], fuel_l=fuel_l).cost_at(prices)
        yield FuelEstimate(
            i, model.name, fuel_l, fuel_l * prices.co2_kg_per_l, cost, saved, cautions
        )


def _share(fraction: float) -> str:
    return f"{fraction:.0%}" if fraction >= 0.01 else "under 1%"
