"""Reads the cells of one table, with the habits that its cells reveal."""

import math
import re
from collections import Counter
from collections.abc import Callable
from typing import TypeVar

from instances.model import Stop
from instances.tables import values
from instances.tables.columns import marks_depot
from instances.tables.sheets import Cell, Row, shown
from instances.tables.table import Table
from instances.tables.values import CellError
from instances.text import Warn
from instances.units import KILOGRAMS, SECONDS
from instances.wording import moment, quoted

Value = TypeVar("Value")

_NOTHING = ("", "-", "--", "n/a", "na", "none", "null", "any", "anytime", "any time", "all day")
_NO_LIMIT = ("unlimited", "no limit", "inf", "∞")
_NO = ("0", "n", "no", "false", "nein", "non", "falsch", "faux", "customer", "stop", "delivery")
_AMOUNTS = ("demand", "service", "cost", "capacity")
_JOINTS = {
    "position": (("lat", "lon"), (r"\s*;\s*", r",\s+", r",", r"(?<=[nsNS])\s+", r"\s+")),
    "window": (("ready", "due"), (r"\s+(?:[-–—]|to|until|bis)\s+", r"\s*[-–—]\s*")),
}


class Fields:
    def __init__(self, table: Table, rows: list[Row], warn: Warn) -> None:
        self._table, self._rows, self._warn = table, rows, warn
        self._marks = self._decimal_marks()
        self._factors = {
            "demand": self._factor("demand", KILOGRAMS, "kg"),
            "capacity": self._factor("capacity", KILOGRAMS, "kg"),
            "service": self._factor("service", SECONDS, "min"),
        }
        times = [values.split_date(cell) for end in ("ready", "due") for cell in self._cells(end)]
        days = Counter(day for day, _ in times if day)
        self._day = days.most_common(1)[0][0] if days else ""
        bare = [values.tidy(cell) for _, cell in times if values.is_bare_number(cell)]
        self._military = all(re.fullmatch(r"[0-4]\d[0-5]\d", text) for text in bare) and any(
            text.startswith("0") for text in bare
        )
        self._whole_hours = all(text.isdecimal() and int(text) <= 24 for text in bare)
        if bare and self._whole_hours and not (self._unit("ready") or self._unit("due")):
            warn(f"{table.source}: times such as {bare[-1]} were read as hours of the day.")
        if 3600 in (SECONDS.get(self._unit(end)) for end in ("ready", "due")):
            self._warn_of_decimal_hours(bare)

    def stop(self, row: Row) -> tuple[Stop, list[str]]:
        """The stop in `row`, with defaults for the cells that cannot be read, and why not."""
        causes: list[str] = []

        def read(field: str, default: Value, convert: Callable[[Cell], Value]) -> Value:
            try:
                cell = self._cell(row, field)
                return default if cell == "" else convert(cell)
            except CellError as error:
                column = self._table.columns[self._holder(field)].position
                heading, value = self._table.headings[column], shown(row.cells[column])
                causes.append(f"{quoted(value)} in column {quoted(heading)} {error}.")
                return default

        marks, factors = self._marks, self._factors
        lat: float | None = read("lat", None, lambda cell: values.degrees(cell, "ns"))
        lon: float | None = read("lon", None, lambda cell: values.degrees(cell, "ew"))
        if causes:
            lat = lon = None
        elif lat is None and lon is None and self._holder("lat") in self._table.columns:
            causes.append("it has no latitude and longitude.")

        def weight(field: str) -> float:
            return read(
                field,
                0.0,
                lambda cell: values.quantity(cell, marks[field], factors[field], KILOGRAMS),
            )

        stop = Stop(
            name_in(self._table, row),
            weight("demand"),
            read("ready", 0.0, lambda cell: self._time(cell, "ready")),
            read("due", math.inf, lambda cell: self._time(cell, "due")),
            read(
                "service",
                0.0,
                lambda cell: values.duration(cell, marks["service"], factors["service"]),
            ),
            lat,
            lon,
            # Spreadsheets often hold 0 where a column does not apply.
            opening_cost=read("cost", 0.0, lambda c: values.quantity(c, marks["cost"], 1, {}))
            or None,
            capacity_kg=weight("capacity") or math.inf,
        )
        return stop, list(dict.fromkeys(causes))

    def is_blank(self, row: Row, field: str) -> bool:
        return self._cell(row, field) == ""

    def marks_depot(self, row: Row) -> bool | None:
        """Whether `row` is marked as a depot or candidate; None if its mark is unclear."""
        cell = self._cell(row, "depot")
        if marks_depot(cell):
            return True
        column = self._table.columns["depot"].position
        yes_or_no = "depot" in self._table.headings[column].lower()
        return None if yes_or_no and cell != "" and values.tidy(cell) not in _NO else False

    def _holder(self, field: str) -> str:
        """The field whose column holds `field`: itself, or one that holds two values."""
        for joint, (parts, _) in _JOINTS.items():
            if field in parts and joint in self._table.columns:
                return joint
        return field

    def _cell(self, row: Row, field: str) -> Cell:
        holder = self._holder(field)
        cell = cell_in(self._table, row, holder)
        if isinstance(cell, str) and values.tidy(cell) in _NOTHING:
            return ""
        if field == "capacity" and values.tidy(cell) in _NO_LIMIT:
            return ""
        if field == "cost":
            return values.without_currency(cell)
        if holder == field:
            return cell
        parts, separators = _JOINTS[holder]
        for separator in separators:
            if len(halves := re.split(separator, shown(cell).strip("()"))) == 2:
                if field == "ready" and values.may_share_pm(*halves):
                    raise CellError("could begin before or after noon. Add am or pm to its start")
                return halves[parts.index(field)]
        example = "53.80, -1.55" if holder == "position" else "09:00-12:00"
        raise CellError(f"is not a pair such as {example}")

    def _cells(self, field: str) -> list[Cell]:
        cells = []
        for row in self._rows:
            try:
                cells.append(self._cell(row, field))
            except CellError:
                continue  # reported when its row is read
        return cells

    def _unit(self, field: str) -> str:
        column = self._table.columns.get(self._holder(field))
        return column.unit if column else ""

    def _factor(self, field: str, units: dict[str, float], usual: str) -> float:
        unit = self._unit(field)
        if not unit and any(map(values.is_bare_number, self._cells(field))):
            heading = self._table.headings[self._table.columns[field].position]
            self._warn(
                f"{self._table.source}: column {quoted(heading)} states no unit, "
                f"so it was read as {usual}."
            )
        return units.get(unit, units[usual])

    def _warn_of_decimal_hours(self, times: list[str]) -> None:
        """Many people write 9.30 for half past nine."""
        if not all(re.fullmatch(r"\d\d?([.,][0-5]\d?)?", text) for text in times):
            return
        if odd := [text for text in times if not re.fullmatch(r"\d+([.,](00?|25|50?))?", text)]:
            read = moment(values.number(odd[0], None) * 3600, clock_times=True)
            self._warn(
                f"{self._table.source}: times such as {odd[0]} were read as decimal hours, "
                f"which gives {read}. If they are hours and minutes, write them with a colon."
            )

    def _decimal_marks(self) -> dict[str, str | None]:
        cells = {field: self._cells(field) for field in (*_AMOUNTS, "ready", "due")}
        shared = values.decimal_mark(cell for field in _AMOUNTS for cell in cells[field])
        return {
            field: values.decimal_mark(own) or shared or self._mark_of_positions(own)
            for field, own in cells.items()
        }

    def _mark_of_positions(self, cells: list[Cell]) -> str | None:
        """The coordinates' decimal mark, as far as it can be trusted for `cells`."""
        doubtful = [shown(cell) for cell in cells if values.reads_two_ways(cell)]
        if not doubtful:
            return None
        angles = [cell for cell in self._cells("lat") + self._cells("lon") if isinstance(cell, str)]
        marks = [mark for mark in ".," if any(mark in cell for cell in angles)]
        if marks != ["."]:
            return "," if marks == [","] else None
        # Pasted coordinates keep their points even where the spreadsheet writes commas.
        delimiter = self._table.delimiter
        if delimiter == ";" or (delimiter != "," and any("." in text for text in doubtful)):
            return None
        role = "decimal mark" if "." in doubtful[0] else "thousands separator"
        self._warn(
            f"{self._table.source}: {quoted(doubtful[0])} was read as having a {role}, "
            "since the coordinates have decimal points."
        )
        return "."

    def _time(self, cell: Cell, field: str) -> float:
        day, cell = values.split_date(cell)
        if day and day != self._day:
            raise CellError(
                f"is not on {self._day}, as the other times are. Plan one day at a time, "
                "or count on from 24:00, as in 26:30"
            )
        if not values.is_bare_number(cell):
            return values.clock(cell)
        text, unit = values.tidy(cell), self._unit(field)
        # A heading such as "Opens (hrs)" stands over clock times as often as over hours.
        in_hours = SECONDS.get(unit) == 3600
        if self._military and (in_hours or unit not in SECONDS):
            return values.clock(f"{text[:2]}:{text[2:]}")
        if in_hours and re.fullmatch(r"([1-9]|1\d|2[0-4])[0-5]\d", text):
            raise CellError(
                f"could be {text} hours or {text[:-2]}:{text[-2:]}. Write it with a colon"
            )
        if unit in SECONDS:
            return values.quantity(cell, self._marks[field], SECONDS[unit], {})
        if self._whole_hours or text == "0":
            return values.clock(text)
        raise CellError(
            "could be a time of day, hours, minutes or seconds. Write it like 09:30, or put "
            f"the unit in the heading, as in {field}_min"
        )


def cell_in(table: Table, row: Row, field: str) -> Cell:
    column = table.columns.get(field)
    return row.cells[column.position] if column and column.position < len(row.cells) else ""


def name_in(table: Table, row: Row) -> str:
    return " ".join(shown(cell_in(table, row, "name")).split())
