"""The fleet's part of the form: a numbered key, such as `fleet2_count`, for each cell."""

import math
import re
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from instances.limits import LARGEST_NUMBER
from instances.model import VehicleType
from instances.tables.sheets import Cell
from instances.tables.vehicles import FIGURES, NONE, vehicles_from
from instances.text import Warn

Cells = dict[str, Any]
"""One type's values by the fields of `VehicleType`."""

_KEY = re.compile(rf"fleet([0-9]{{1,2}})_(name|{'|'.join(FIGURES)})")
_EMPTY: dict[str, Cell] = {"range_km": "unlimited", "litres_per_km": NONE, "kwh_per_km": NONE}
"""What these mean when left empty, even in a row that has a name from the catalogue."""


def key(row: int, field: str) -> str:
    return f"fleet{row}_{field}"


def field_of(form_key: str) -> str | None:
    """The field that a key of the form stands for, if it is one of the fleet's."""
    return match[2] if (match := _KEY.fullmatch(form_key)) else None


def rows_in(form: dict[str, Any]) -> list[Cells]:
    rows: dict[int, Cells] = {}
    for form_key, value in form.items():
        if match := _KEY.fullmatch(form_key):
            rows.setdefault(int(match[1]), {})[match[2]] = value
    return [rows[number] for number in sorted(rows)]


def rows_of(vehicles: Iterable[VehicleType]) -> list[Cells]:
    return [
        {f: value for f, value in asdict(v).items() if value not in (None, math.inf)}
        for v in vehicles
    ]


def form_of(rows: Iterable[Cells]) -> dict[str, Any]:
    return {key(n, field): value for n, row in enumerate(rows) for field, value in row.items()}


def fleet_in(form: dict[str, Any], warn: Warn) -> tuple[VehicleType, ...] | None:
    """The types that the form lists, held to the rules of a file of vehicles."""
    records = {
        f"Fleet, row {number}": _EMPTY | {field: _cell(value) for field, value in row.items()}
        for number, row in enumerate(rows_in(form), 1)
    }
    return vehicles_from(records, "Fleet", warn) if records else None


def _cell(value: str | float) -> Cell:
    return str(value) if isinstance(value, str) or abs(value) > LARGEST_NUMBER else float(value)
