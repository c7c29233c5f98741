"""Turns a table's rows into stops, and lists every problem by its row."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from instances.limits import require_few_places, require_few_stops
from instances.model import MAX_DEPOTS, Stop
from instances.soundness import causes
from instances.tables import values
from instances.tables.columns import words
from instances.tables.fields import Fields, cell_in, name_in
from instances.tables.roles import depots_in
from instances.tables.sheets import Row, shown
from instances.tables.table import Table
from instances.text import Warn
from instances.wording import listed, quoted

_TOTAL = re.compile(r"\b((sub|grand ?)?totals?|sum|summe|gesamt|totaal|totale)\b")
_PICKUP = re.compile(r"\b(pick ?up|collect(ion)?|backhaul|abholung)s?\b")


class Entry(NamedTuple):
    row: int
    stop: Stop
    problems: list[str]
    is_depot: bool


def read_stops(
    table: Table, warn: Warn, swapped: Collection[int] = (), need_positions: bool = True
) -> tuple[list[Entry], list[str]]:
    """The stops, depots first, and the problems of the table as a whole.

    The rows in `swapped` have their latitude and longitude exchanged.
    """
    if problems := [*(table.problems or _missing_columns(table, need_positions))]:
        return [], problems
    rows = _stop_rows(table, warn)
    require_few_stops(len(rows) - MAX_DEPOTS, table.source)
    if len(rows) < 2:
        return [], [f"{table.source}: it needs a row for the depot, and one for each stop."]
    _warn_of_unused_columns(table, rows, warn)
    fields = Fields(table, rows, warn)
    read = {row.number: fields.stop(row) for row in rows}
    stops = {number: stop for number, (stop, _) in read.items()}
    depots, depot_problems = depots_in(table, fields, rows, stops, warn)
    require_few_places(len(rows), len(depots), table.source)
    _warn_of_missing_demands(table, fields, [r for r in rows if r.number not in depots], warn)
    unlimited = [r for r in rows if r.number in depots and stops[r.number].capacity_kg == math.inf]
    zeros = [
        r.number for r in unlimited if not (fields.is_blank(r, "capacity") or read[r.number][1])
    ]
    if zeros:
        warn(
            f"{table.source}: in these rows a capacity of 0 was read as no limit: {listed(zeros)}."
        )
    entries = []
    for index, row in enumerate(sorted(rows, key=lambda row: row.number not in depots)):
        is_depot, (stop, faults) = row.number in depots, read[row.number]
        stop = depots.get(row.number, stop)
        if row.number in swapped:
            stop = replace(stop, lat=stop.lon, lon=stop.lat)
        numbered = f"Depot {index + 1}" if len(depots) > 1 else "Depot"
        stop = replace(stop, name=stop.name or (numbered if is_depot else f"Stop {index}"))
        if table.delimiter and any(cell != "" for cell in row.cells[len(table.headings) :]):
            faults = [
                f"it has {len(row.cells)} cells, but the header has {len(table.headings)}. "
                f"Put quotation marks round any cell that holds {table.delimiter!r}."
            ]
        elif depot_problems:  # which rows are depots is still open
            plain = replace(stop, opening_cost=None, capacity_kg=math.inf)
            faults += causes(plain, is_depot=False, clock_times=True)
        else:
            faults += causes(stop, is_depot, clock_times=True)
        if _PICKUP.search(words(kind := shown(cell_in(table, row, "depot")))):
            faults.append(f"it is marked {quoted(kind)}, but only deliveries are modelled.")
        place = f"{table.place(row.number)} ({stop.name})"
        entries.append(Entry(row.number, stop, [f"{place}: {fault}" for fault in faults], is_depot))
    return entries, depot_problems


def _missing_columns(table: Table, need_positions: bool) -> Iterator[str]:
    missing = [field for field in ("lat", "lon") if field not in table.columns]
    if missing and "position" not in table.columns and (need_positions or len(missing) == 1):
        yield (
            f"{table.place(table.header.number)}: no column is headed {' or '.join(missing)}. "
            f"The headings are {', '.join(map(quoted, table.headings[:30]))}. Each stop needs "
            f"coordinates: rename their columns, or choose them, as in --column {missing[0]}=2."
        )


def _stop_rows(table: Table, warn: Warn) -> list[Row]:
    rows: list[Row] = []
    for row in table.body:
        if kind := _other_than_a_stop(table, row, rows):
            warn(f"{table.place(row.number)}: this row was left out as {kind}.")
        else:
            rows.append(row)
    last = max((column.position for column in table.columns.values()), default=0)
    if table.delimiter and len(rows) > 1 and len(rows[-1].cells) <= last < len(rows[-2].cells):
        warn(f"{table.place(rows[-1].number)}: this last row is short. Is the file complete?")
    return rows


def _other_than_a_stop(table: Table, row: Row, above: list[Row]) -> str:
    placed = any(
        re.search(r"\d", shown(cell_in(table, row, field))) for field in ("lat", "lon", "position")
    )
    is_last = row is table.body[-1]
    if placed and not is_last:
        return ""
    texts = [shown(cell) for cell in row.cells if cell != ""]
    says_total = any(_TOTAL.search(words(text)) for text in texts)
    if placed:
        # Total is also a chain of filling stations, so the word alone proves nothing.
        return "a total" if says_total and _sums(table, row, above, "lat") else ""
    plainly = any(_TOTAL.fullmatch(words(text)) or "subtotal" in words(text) for text in texts)
    if plainly or (says_total and len(texts) == 1):
        return "a total"
    unnamed = is_last and not name_in(table, row)
    if (says_total or unnamed) and _sums(table, row, above, "demand"):
        return "a total"
    if all(cell_in(table, row, field) == "" for field in table.columns):
        return "a note"
    return "a note" if texts[0].startswith("#") and len(texts) == 1 else ""


def _sums(table: Table, row: Row, above: list[Row], field: str) -> bool:
    """Whether the cell of `field` is the sum of those above it."""
    for mark in ".,":
        try:
            *parts, total = (
                values.number(cell_in(table, other, field) or 0.0, mark) for other in (*above, row)
            )
        except values.CellError:
            return False
        if total and len(parts) > 1 and math.isclose(sum(parts), total, rel_tol=1e-3):
            return True
    return False


def _warn_of_unused_columns(table: Table, rows: list[Row], warn: Warn) -> None:
    used = {column.position for column in table.columns.values()}
    filled = {position for row in rows for position, cell in enumerate(row.cells) if cell != ""}
    unused = [quoted(h) for p, h in enumerate(table.headings) if p in filled and p not in used]
    if unused:
        warn(f"{table.source}: these columns are not used: {', '.join(unused[:30])}.")


def _warn_of_missing_demands(table: Table, fields: Fields, rows: list[Row], warn: Warn) -> None:
    blank = [row.number for row in rows if fields.is_blank(row, "demand")]
    if blank and "demand" in table.columns:
        warn(f"{table.source}: these rows have no demand, and count as 0 kg: {listed(blank)}.")
