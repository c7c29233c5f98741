"""A network's result as JSON. Reading checks the form; `result_faults` judges the plan."""

from typing import Any

from instances.echelons.model import WAVES
from instances.errors import InputError
from instances.json_text import TWO_ECHELON
from moo.echelons.result import NetworkPlan, NetworkResult
from moo.json_fields import (
    Reader,
    as_amount,
    as_flag,
    as_number,
    as_text,
    as_whole,
    list_of,
    one_of,
    optional,
    required,
)
from moo.result import TOTALS
from moo.result_file import FORMAT, heading, require_format
from solvers.echelons.emissions import ECHELONS
from solvers.echelons.plan import Echelon, HandOver, Trip, Visit

_SUMS = ("distance_km", "opening_cost", "vehicle_cost", "driving_cost")
_VISITS: dict[str, tuple[str, Reader[Any]]] = {
    "stops": ("stop", as_whole),
    "waves": ("wave", one_of(WAVES)),
    "arrivals_s": ("arrival_s", as_number),
    "starts_s": ("start_s", as_number),
    "departures_s": ("departure_s", as_number),
}
"""A route has a list for each field of a `Visit`."""
_HAND_OVER: dict[str, Reader[Any]] = {
    **dict.fromkeys(("point", "primary", "call", "secondary"), as_whole),
    **{"wave": one_of(WAVES), "customers": list_of(as_whole)},
    **dict.fromkeys(("left_s", "taken_s"), as_number),
}
_DETAILS: dict[str, Reader[Any]] = {
    **dict.fromkeys(("fingerprint", "schemes", "distance_note"), as_text),
    **dict.fromkeys(("seed", "workers"), as_whole),
    **dict.fromkeys(("cancelled", "proven"), as_flag),
    **dict.fromkeys(("bound", "gap", "far", "close"), as_number),
}


def to_dict(result: NetworkResult) -> dict[str, Any]:
    head = {"format": FORMAT, "kind": TWO_ECHELON, "instance": result.instance}
    head |= {"method": result.method, "objective": "cost", "seconds": result.seconds}
    details = {name: getattr(result, name) for name in _DETAILS}
    return head | details | {"plans": [_plan_dict(plan) for plan in result.plans]}


def from_dict(data: dict[str, Any], source_name: str) -> NetworkResult:
    """The result in `data`. Errors name `source_name` and the field. Unknown fields are skipped."""
    try:
        require_format(data)
        return NetworkResult(
            **heading(data),
            plans=required(data, "", "plans", list_of(_plan)),
            **optional(data, "", _DETAILS),
        )
    except InputError as error:
        raise InputError(f"{source_name}: {error}") from None


def _plan_dict(plan: NetworkPlan) -> dict[str, Any]:
    echelons: dict[str, Echelon] = {name: getattr(plan, name) for name in ECHELONS}
    return {
        **{name: getattr(plan, name) for name in TOTALS},
        **{name: {key: getattr(e, key) for key in _SUMS} for name, e in echelons.items()},
        "routes": [_route_dict(name, trip) for name, e in echelons.items() for trip in e.trips],
        "hand_overs": [vars(each) | {"customers": [*each.customers]} for each in plan.hand_overs],
    }


def _route_dict(echelon: str, trip: Trip) -> dict[str, Any]:
    return {
        **{"echelon": echelon, "vehicle_number": trip.vehicle, "depot": trip.base},
        **{"departure_s": trip.departure_s, "return_s": trip.return_s},
        **{key: [getattr(v, field) for v in trip.visits] for key, (field, _) in _VISITS.items()},
    }


def _plan(data: Any, place: str) -> NetworkPlan:
    routes = required(data, place, "routes", list_of(_route))
    primary, secondary = (
        Echelon(tuple(t for kind, t in routes if kind == name), *required(data, place, name, _sums))
        for name in ECHELONS
    )
    return NetworkPlan(
        **{name: required(data, place, name, as_amount) for name in TOTALS},
        primary=primary,
        secondary=secondary,
        hand_overs=required(data, place, "hand_overs", list_of(_hand_over)),
    )


def _sums(data: Any, place: str) -> list[float]:
    return [required(data, place, name, as_amount) for name in _SUMS]


def _route(data: Any, place: str) -> tuple[str, Trip]:
    lists = [required(data, place, key, list_of(read)) for key, (_, read) in _VISITS.items()]
    if len(set(map(len, lists))) > 1:
        raise InputError(f"{place} must have as many {', '.join(list(_VISITS)[1:])} as stops.")
    return required(data, place, "echelon", one_of(ECHELONS)), Trip(
        vehicle=required(data, place, "vehicle_number", as_whole),
        base=required(data, place, "depot", as_whole),
        departure_s=required(data, place, "departure_s", as_number),
        visits=tuple(Visit(*values) for values in zip(*lists, strict=True)),
        return_s=required(data, place, "return_s", as_number),
    )


def _hand_over(data: Any, place: str) -> HandOver:
    return HandOver(**{key: required(data, place, key, read) for key, read in _HAND_OVER.items()})
