"""Writes tables as CSV or xlsx, and an instance's stops as a table that reads back the same."""

import csv
import io
import math
from collections.abc import Sequence
from datetime import time

from instances.errors import InputError
from instances.model import Instance, Stop
from instances.roads.straight import DEFAULT_DETOUR, on_globe
from instances.text import Warn
from instances.wording import moment

Rows = Sequence[Sequence[str | float | time]]

_FORMULA_STARTS = ("=", "+", "-", "@")
_TWO_DAYS_S = 48 * 3600


def inert(text: str) -> str:
    """`text` as a cell of a CSV file that no spreadsheet runs as a formula."""
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text


def to_csv(rows: Rows) -> bytes:
    out = io.StringIO()
    csv.writer(out).writerows(map(_written, row) for row in rows)
    text = out.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def to_xlsx(rows: Rows, title: str) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = title, "A2"
    for row in rows:
        sheet.append([ILLEGAL_CHARACTERS_RE.sub("", c) if isinstance(c, str) else c for c in row])
    for heading, *cells in sheet.columns:
        heading.font = Font(bold=True)
        width = 24 if heading.column == 1 else max(13, len(heading.value) + 2)
        sheet.column_dimensions[heading.column_letter].width = width
        for cell in cells:
            if isinstance(cell.value, time):
                cell.number_format = "hh:mm"
            elif isinstance(cell.value, str):
                cell.data_type = "s"  # a name that starts with = is no formula
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def stop_rows(instance: Instance, warn: Warn) -> Rows:
    """The header, and a row for each stop. `warn` is told what a table cannot hold."""
    stops = instance.stops
    if not on_globe(stops):
        raise InputError(
            f"{instance.name}: a stop table needs a latitude and longitude for every stop, and "
            "this instance has none. Write JSON instead."
        )
    if lost := _left_out(instance):
        warn(f"A stop table holds only stops. JSON would also keep {', '.join(lost)}.")
    times = [t for stop in stops for t in (stop.ready_s, stop.due_s) if t < math.inf]
    clock = instance.clock_times and all(t % 1 == 0 and t < _TWO_DAYS_S for t in times)

    def at(seconds: float) -> str | float:
        return "" if seconds == math.inf else moment(seconds, True) if clock else seconds

    in_minutes = all(stop.service_s % 6 == 0 for stop in stops)
    header = ["name", "lat", "lon", "demand_kg"]
    header += ["ready", "due"] if clock else ["ready_s", "due_s"]
    header += ["service_min" if in_minutes else "service_s"]
    header += ["depot", "opening_cost", "depot_capacity_kg"]
    body = [
        [
            *(stop.name, stop.lat or 0.0, stop.lon or 0.0, stop.demand_kg),
            *(at(stop.ready_s), at(stop.due_s), stop.service_s / (60 if in_minutes else 1)),
            *(_as_depot(stop) if index in instance.depots else ("", "", "")),
        ]
        for index, stop in enumerate(stops)
    ]
    return [header, *body]


def _as_depot(stop: Stop) -> tuple[str | float, ...]:
    mark = ("yes", "") if stop.opening_cost is None else ("candidate", stop.opening_cost)
    return *mark, "" if stop.capacity_kg == math.inf else stop.capacity_kg


def _left_out(instance: Instance) -> list[str]:
    parts = {
        "its roads": instance.detour != DEFAULT_DETOUR,
        "its vehicles": instance.vehicles != Instance.vehicles,
        "its prices": instance.prices != Instance.prices,
        "its limits on speed and time": any(
            getattr(instance, rule) != getattr(Instance, rule)
            for rule in ("min_speed_kmh", "max_speed_kmh", "free_departure", "longest_shift_s")
        ),
        "the number of depots to open": instance.open_count is not None,
        "its fee zone": instance.fee_zone is not None,
    }
    return [part for part, present in parts.items() if present]


def _written(cell: str | float | time) -> str:
    if isinstance(cell, str):
        return inert(cell)
    if isinstance(cell, time):
        return f"{cell:%H:%M}"
    text = f"{cell:.12g}"
    return text + "0" * (text[-4:-3] == ".")  # 1.234 would also read as 1,234
