"""Reads the user's own vehicle types from a table with a row for each."""

import math
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from instances.errors import InputError
from instances.fleet import VEHICLES, find, unknown
from instances.limits import file_bytes, require_small_file
from instances.model import MAX_VEHICLE_TYPES, VehicleType
from instances.soundness import fleet_faults, vehicle_faults
from instances.tables import values
from instances.tables.columns import words
from instances.tables.sheets import Cell, Row, is_workbook, shown, text_sheet, workbook_sheets
from instances.tables.values import CellError
from instances.text import Warn, decode
from instances.units import KILOGRAMS
from instances.wording import capped, listed, quoted

FIGURES = {
    "count": "count",
    "payload_kg": "payload",
    "curb_kg": "curb weight",
    "daily_cost": "daily cost",
    "friction_kw": "engine friction",
    "drag_area_m2": "drag area",
    "efficiency": "efficiency",
    "rolling_resistance": "rolling resistance",
    "litres_per_km": "fuel per km",
    "kwh_per_km": "electricity per km",
    "range_km": "range",
    "subsidy": "subsidy",
    "tax": "tax",
}
"""The numbers of a `VehicleType`, and what messages call them."""

Record = Mapping[str, Cell]
"""A type's cells: its name, the type that it is `based_on`, and `FIGURES`. Any may be absent."""

_HEADINGS = {
    "name": "name vehicle vehiclename vehicletype type",
    "based_on": "basedon base like",
    "count": "count number available quantity qty howmany vehicles numberofvehicles",
    "payload_kg": "payload capacity maxload",
    "curb_kg": "curb curbweight kerb kerbweight emptyweight unladenweight tare tareweight",
    "daily_cost": "dailycost costperday fixedcost dailyfixedcost dayrate",
    "friction_kw": "frictionkw friction enginefriction enginefrictionkw",
    "drag_area_m2": "dragaream2 dragarea cda cdam2",
    "efficiency": "efficiency",
    "rolling_resistance": "rollingresistance rolling",
    "litres_per_km": "litresperkm litersperkm litreskm literskm lperkm lkm",
    "kwh_per_km": "kwhperkm kwhkm whperkm whkm",
    "range_km": "range drivingrange",
    "subsidy": "subsidy dailysubsidy subsidyperday subsidyday",
    "tax": "tax dailytax taxperday taxday vehicletax",
}
_FIELDS = {heading: field for field, headings in _HEADINGS.items() for heading in headings.split()}
_WEIGHTS = ("payload_kg", "curb_kg")
_MONEY = ("daily_cost", "subsidy", "tax")
_CONSUMPTIONS = ("litres_per_km", "kwh_per_km")
_PER_100_KM = re.compile(r"100 ?km\b")
_KILOMETRES = {"km": 1.0, "mi": 1.609344, "miles": 1.609344}
_UNITS: dict[str, Mapping[str, float]] = {
    **dict.fromkeys(_WEIGHTS, KILOGRAMS),
    "litres_per_km": {"100 km": 0.01},
    "kwh_per_km": {"100 km": 0.01, "wh": 0.001, "wh 100 km": 0.00001},
    "range_km": _KILOMETRES,
}
_OF_THE_FUEL_MODEL = ("curb_kg", "friction_kw", "drag_area_m2", "efficiency")
_MOST_PER_KM = 4
"""Litres or kWh. The heaviest lorries take under half of it."""
NONE = "none"
"""As a consumption, it clears the one of the type's base."""
_NO_LIMIT = ("unlimited", "any", "no limit", "as needed")
_CURRENCY = re.compile(r"[£$€¥]|\b(gbp|eur|usd|chf)\b")
_TITLE_ROWS = 50
_LONGEST_NAME = 40


def read_vehicles(path: str | Path, warn: Warn) -> tuple[VehicleType, ...]:
    return vehicles_from_bytes(str(path), file_bytes(Path(path)), warn)


def vehicles_from_bytes(source: str, data: bytes, warn: Warn) -> tuple[VehicleType, ...]:
    """The types in delimited text, or in the first sheet of a workbook that has any."""
    require_small_file(len(data), source)
    if is_workbook(data):
        sheets = workbook_sheets(data, source)
    else:
        sheets = [text_sheet(decode(data, source, warn), source, _merit)]
    for sheet in sheets:
        rows = sheet.rows()
        if header := next((row for row in islice(rows, _TITLE_ROWS) if _merit(row.cells)), None):
            body = (
                row
                for row in rows
                if row.cells != header.cells and not values.says_total(row.first)
            )
            kept = list(islice(body, MAX_VEHICLE_TYPES + 1))
            return _from_table(source, header, kept, warn)
    raise InputError(
        f"{source}: no header of vehicle types was found. It needs the column name, and one "
        "such as payload_kg or based_on. `greenfront template vehicles` writes an example."
    )


def vehicles_from(
    records: Mapping[str, Record], source: str, warn: Warn, units: Mapping[str, float] = {}
) -> tuple[VehicleType, ...]:
    """The types in `records`, whose keys say where each stands. Empty cells are its base's."""
    mark = values.decimal_mark(
        _bare(record.get(field, ""), field) for record in records.values() for field in FIGURES
    )
    vehicles: list[VehicleType] = []
    problems: list[str] = []
    for place, record in records.items():
        name = " ".join(shown(record.get("name", "")).split())
        where = f"{place} ({name[:_LONGEST_NAME]})" if name else place
        based_on = shown(record.get("based_on", ""))
        base = find(based_on or name, VEHICLES.values())
        causes = list(_name_faults(name, vehicles))
        if based_on and not base:
            causes.append(f"there is {unknown(based_on, VEHICLES.values())}")
        elif not base and all(record.get(field, "") == "" for field in FIGURES):
            causes.append("it has no figures. Give it some, or delete the row.")
        figures: dict[str, Any] = {}
        for field, what in FIGURES.items():
            if (cell := record.get(field, "")) != "":
                try:
                    figures[field] = _figure(cell, field, mark, units.get(field, 1.0))
                except CellError as error:
                    causes.append(f"the {what}, {quoted(shown(cell))}, {error}.")
        if any(figures.get(field) for field in _CONSUMPTIONS):
            figures = dict.fromkeys(_CONSUMPTIONS) | figures  # in place of its base's
        vehicles.append(replace(base or VehicleType(), name=name, **figures))
        causes += vehicle_faults(vehicles[-1])
        problems += [f"{where}: {cause}" for cause in causes]
        needed = {"payload_kg", "daily_cost", *_OF_THE_FUEL_MODEL * (not vehicles[-1].flat)}
        borrowed = [what for field, what in FIGURES.items() if field in needed - figures.keys()]
        if borrowed and not base and not causes:
            warn(f"{where}: what it leaves out is the standard lorry's: {listed(borrowed)}.")
    if problems := problems or [f"{source}: {cause}" for cause in fleet_faults(vehicles)]:
        raise InputError(*capped(problems))
    return tuple(vehicles)


def _from_table(source: str, header: Row, body: list[Row], warn: Warn) -> tuple[VehicleType, ...]:
    place = f"{source}, row {header.number}"
    positions: dict[str, int] = {}
    units, unread = {}, []
    for position, heading in enumerate(map(shown, header.cells[:200])):
        field, unit = _meaning(heading)
        if not field:
            unread += [quoted(heading)] * bool(heading)
        elif field in positions:
            raise InputError(
                f"{place}: both {quoted(header.cells[positions[field]])} and {quoted(heading)} "
                f"could be the {field} column. Rename one."
            )
        elif unit and unit not in _UNITS[field]:
            raise InputError(
                f"{place}: the unit of column {quoted(heading)} is unknown or ambiguous. "
                f"Use {'km or mi' if field == 'range_km' else 'kg, t or lb'}."
            )
        else:
            positions[field], units[field] = position, _UNITS[field][unit] if unit else 1.0
    if not body:
        raise InputError(f"{place}: there are no vehicle types below this header.")
    for row in body:
        if any(cell != "" for cell in row.cells[len(header.cells) :]):
            raise InputError(
                f"{source}, row {row.number}: it has more cells than the header. "
                "Put a value that holds a comma in quotation marks."
            )
    if unread:
        warn(f"{place}: not read: {listed(unread)}. The columns are {', '.join(_HEADINGS)}.")
    records = {
        f"{source}, row {row.number}": {
            field: cell
            for field, position in positions.items()
            if position < len(row.cells) and (cell := row.cells[position]) not in ("-", "n/a")
        }
        for row in body
    }
    return vehicles_from(records, source, warn, units)


def _meaning(heading: str) -> tuple[str, str]:
    """The field that a heading names, if any, and the unit that it states."""
    text = words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:100]))
    parts = _PER_100_KM.sub(" km", text).split()
    for start in range(len(parts)):  # Any words may stand before a consumption's unit.
        if (field := _FIELDS.get("".join(parts[start:]), "")) in _CONSUMPTIONS:
            unit = ["wh"] * (parts[start] == "wh") + ["100 km"] * bool(_PER_100_KM.search(text))
            return field, " ".join(unit)
    for length in range(len(parts), 0, -1):
        field = _FIELDS.get("".join(parts[:length]), "")
        rest = " ".join(part for part in parts[length:] if part != "in")
        if field in (*_WEIGHTS, "range_km"):
            return field, rest
        if field and (not rest or field == "daily_cost" or _is_daily(field, rest)):
            return field, ""
    return "", ""


def _is_daily(field: str, rest: str) -> bool:
    """Whether the rest of a heading only adds a currency, or "a day", to an amount of money."""
    return field in _MONEY and set(_CURRENCY.sub("", rest).split()) <= {"a", "per", "day"}


def _merit(cells: list[Cell]) -> int:
    """How many fields a row names; 0 if it cannot be the header."""
    fields = {_meaning(shown(cell))[0] for cell in cells[:200]} - {""}
    return len(fields) if "name" in fields and len(fields) > 1 else 0


def _name_faults(name: str, earlier: Sequence[VehicleType]) -> Iterator[str]:
    if not name:
        yield "the type has no name. Give it one."
    elif len(name) > _LONGEST_NAME or {"Cc", "Cs"} & set(map(unicodedata.category, name)):
        yield f"a type's name must be plain text of up to {_LONGEST_NAME} characters."
    elif find(name, earlier):
        yield "an earlier type has this name. Give each a name of its own."


def _bare(cell: Cell, field: str) -> Cell:
    """`cell` without the signs that a spreadsheet's format adds."""
    if not isinstance(cell, str):
        return cell
    text = values.tidy(cell)
    if field in _MONEY:
        return _CURRENCY.sub("", text).strip()
    return text.removesuffix("%").strip() if field == "efficiency" else text


def _figure(cell: Cell, field: str, mark: str | None, factor: float) -> float | None:
    bare = _bare(cell, field)
    if field == "count" and bare in _NO_LIMIT:
        return None
    if field == "range_km" and bare in _NO_LIMIT:
        return math.inf
    if field in _CONSUMPTIONS and bare == NONE:
        return None
    value = values.quantity(bare, mark, factor, _UNITS.get(field, {}))
    if field in _CONSUMPTIONS:
        if value > _MOST_PER_KM:
            raise CellError("is too much for one km. Is it for 100 km, or in Wh?")
        return value or None  # Tables fill the other kind's column with 0.
    if field != "count":
        return value / 100 if shown(cell).endswith("%") else value
    if value % 1 or value < 1:
        raise CellError("must be a whole number from 1. Leave it empty for as many as needed")
    return int(value)
