"""Results as JSON files. Reading checks the form; `solvers.checker` judges the plans."""

import json
import math
import warnings
from collections.abc import Iterable
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

from pydantic_core import to_json

from instances.errors import InputError, InputWarning
from instances.json_text import TWO_ECHELON, without_repeats
from instances.limits import file_bytes
from instances.saving import save
from instances.text import decode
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
    wrong,
)
from moo.request import AGAINST
from moo.result import TOTALS, Moment, OperatorRecord, Point, Result
from solvers.plan import Plan, Route

FORMAT = 1

_PARTS = ("vehicle_cost", "depot_cost", "zone_cost", "electricity_kwh")
"""Written only where they are not zero."""
_NO_RESULT = "this is not a result file. `greenfront front` and `solve` write one with --out."


def route_set_numbers(plans: Iterable[Plan]) -> list[int]:
    """A number from 1 for each plan. Plans share one when only their speeds differ."""
    numbers: dict[object, int] = {}
    return [numbers.setdefault(plan.route_set, len(numbers) + 1) for plan in plans]


def to_dict(result: Result) -> dict[str, Any]:
    """`result` in plain JSON types."""
    numbered = zip(result.plans, route_set_numbers(result.plans), strict=True)
    return {
        "format": FORMAT,
        "instance": result.instance,
        "method": result.method,
        "seconds": float(result.seconds),
        **{name: _plain(getattr(result, name)) for name in _DETAILS},
        "plans": [_plan_dict(plan, number) for plan, number in numbered],
        "operators": [
            {name: _plain(value) for name, value in asdict(record).items()}
            for record in result.operators
        ],
        "history": [
            {"seconds": float(m.seconds), "points": [[float(f), float(t)] for f, t in m.points]}
            for m in result.history
        ],
    }


def to_bytes(result: Result) -> bytes:
    """The file's content: a line for each field, plan, operator and moment."""
    lines = []
    for name, value in to_dict(result).items():
        if isinstance(value, list) and value:
            # This writes floats, which are nearly all of a file, several times faster than json.
            rows = b",\n  ".join(map(to_json, value)).decode()
            lines.append(f' "{name}": [\n  {rows}\n ]')
        else:
            lines.append(f' "{name}": {json.dumps(value)}')
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def from_dict(data: object, source_name: str) -> Result:
    """The result in `data`. Errors name `source_name` and the field. Unknown fields are skipped."""
    try:
        return _result(data)
    except InputError as error:
        raise InputError(f"{source_name}: {error}") from None


def from_bytes(content: bytes, source_name: str) -> Result:
    """The result in a file's `content`."""
    return from_dict(json_in(content, source_name), source_name)


def json_in(content: bytes, source_name: str) -> Any:
    """The JSON value in the `content` of a result file of either kind."""
    text = decode(content, source_name, lambda doubt: warnings.warn(doubt, InputWarning, 2))
    return parse_json(text, source_name)


def parse_json(text: str, source_name: str, foreign: str = _NO_RESULT) -> Any:
    """The value in `text`. `foreign` is what to say of a file that is no JSON object at all."""
    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except InputError as error:
        raise InputError(f"{source_name}: {error}") from None
    except json.JSONDecodeError as error:
        if not text.lstrip().startswith("{"):
            raise InputError(f"{source_name}: {foreign}") from None
        cut = not text.rstrip().endswith("}") or error.pos >= len(text.rstrip())
        cause = "the JSON does not end properly. It may have been cut short" if cut else error.msg
        place = f"{source_name}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: {cause}.") from None
    except (RecursionError, ValueError):
        raise InputError(f"{source_name}: {foreign}") from None


def read_result(path: str | Path) -> Result:
    """Read a result file, or raise `InputError` with the place and the cause."""
    return from_bytes(file_bytes(Path(path)), str(path))


def write_result(result: Result, path: str | Path) -> None:
    """Write `result` as JSON. A failure leaves any earlier file at `path` as it was."""
    save(path, to_bytes(result))


def _plain(value: Any) -> Any:
    value = value.item() if hasattr(value, "item") else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _plan_dict(plan: Plan, route_set: int) -> dict[str, Any]:
    totals: dict[str, Any] = {name: float(getattr(plan, name)) for name in TOTALS}
    totals |= {name: float(part) for name in _PARTS if (part := getattr(plan, name)) > 0}
    if plan.open_depots:
        totals["open_depots"] = list(map(int, plan.open_depots))
    return {**totals, "route_set": route_set, "routes": [_route_dict(r) for r in plan.routes]}


def _route_dict(route: Route) -> dict[str, Any]:
    departure = {} if route.departure_s is None else {"departure_s": float(route.departure_s)}
    paths = [[[float(x), float(y)] for x, y in turns] for turns in route.turns or ()]
    return {
        "depot": int(route.depot),
        "vehicle": route.vehicle,
        **departure,
        "stops": list(map(int, route.stops)),
        "speeds_kmh": list(map(float, route.speeds_kmh)),
        **({} if route.turns is None else {"turns": paths}),
    }


def require_format(data: dict[str, Any]) -> None:
    version = required(data, "", "format", as_whole)
    if version != FORMAT:
        remedy = " Upgrade greenfront." if version > FORMAT else ""
        raise InputError(f"it has format {version}, but this version reads {FORMAT}.{remedy}")


def heading(data: dict[str, Any]) -> dict[str, Any]:
    """What a result of either kind must state beside its plans."""
    readers: dict[str, Reader[Any]] = {"instance": as_text, "method": as_text, "seconds": as_number}
    return {name: required(data, "", name, read) for name, read in readers.items()}


def _result(data: object) -> Result:
    if not isinstance(data, dict) or ("plans" not in data and data.get("format") in (None, FORMAT)):
        raise InputError(_NO_RESULT)
    require_format(data)
    if data.get("kind") == TWO_ECHELON:
        raise InputError(
            "this is the plan of a two-echelon network, which is no front. "
            "`greenfront check` and `export` take it, with the network's file."
        )
    return Result(
        **heading(data),
        plans=required(data, "", "plans", list_of(_plan)),
        **optional(data, "", _DETAILS),
        **optional(data, "", {"operators": list_of(_operator), "history": list_of(_moment)}),
    )


def _plan(data: Any, place: str) -> Plan:
    totals: dict[str, Any] = {name: required(data, place, name, as_amount) for name in TOTALS}
    parts = optional(data, place, _OF_A_PLAN)
    return Plan(routes=required(data, place, "routes", list_of(_route)), **totals, **parts)


def _route(data: Any, place: str) -> Route:
    return Route(
        stops=required(data, place, "stops", list_of(as_whole)),
        speeds_kmh=required(data, place, "speeds_kmh", list_of(as_number)),
        **optional(data, place, _OF_A_ROUTE),
    )


def _corner(data: Any, place: str) -> tuple[float, float]:
    if not (isinstance(data, list) and len(data) == 2):
        raise wrong(data, place, "a pair of x and y in metres")
    return as_number(data[0], place), as_number(data[1], place)


def _operator(data: Any, place: str) -> OperatorRecord:
    kind, name = (required(data, place, key, as_text) for key in ("kind", "name"))
    counts = (required(data, place, count.name, as_whole) for count in fields(OperatorRecord)[2:])
    return OperatorRecord(kind, name, *counts)


def _moment(data: Any, place: str) -> Moment:
    seconds = required(data, place, "seconds", as_number)
    return Moment(seconds, required(data, place, "points", list_of(as_point)))


def as_point(data: Any, place: str) -> Point:
    if not (isinstance(data, list) and len(data) == 2):
        raise wrong(data, place, "a pair of litres and hours or cost")
    return as_amount(data[0], place), as_amount(data[1], place)


as_against = one_of(AGAINST)
_OF_A_PLAN: dict[str, Reader[Any]] = {
    **dict.fromkeys(_PARTS, as_amount),
    "open_depots": list_of(as_whole),
}
_OF_A_ROUTE: dict[str, Reader[Any]] = {
    "depot": as_whole,
    "vehicle": as_text,
    "departure_s": as_number,
    "turns": list_of(list_of(_corner)),
}
_DETAILS: dict[str, Reader[Any]] = {
    "fingerprint": as_text,
    "objective": as_text,
    "against": as_against,
    "seed": as_whole,
    "iterations": as_whole,
    "workers": as_whole,
    "preset": as_text,
    "cancelled": as_flag,
    "proven": as_flag,
    "bound": as_number,
    "gap": as_number,
    "distance_note": as_text,
}
