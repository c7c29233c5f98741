"""Finds the table in a file: its sheet, its header and the rows below."""

import re
from collections.abc import Iterable
from functools import partial
from itertools import islice
from typing import NamedTuple

from instances.errors import InputError
from instances.limits import require_few_stops
from instances.model import MAX_DEPOTS, MAX_STOPS
from instances.tables import columns
from instances.tables.appearance import surprises
from instances.tables.columns import Choices, Column
from instances.tables.sheets import Cell, Row, Sheet, shown, text_sheet, workbook_sheets
from instances.text import Warn
from instances.wording import quoted

_TITLE_ROWS = 50
_SPARE_ROWS = MAX_DEPOTS + 500
"""Room for depots, totals and notes, which do not count towards the limit on stops."""


class Table(NamedTuple):
    source: str
    sheet: str
    sheets: list[str]
    """The names of all the workbook's sheets."""
    delimiter: str
    header: Row
    """Row 0 where the table has no header."""
    headings: list[str]
    body: list[Row]
    columns: dict[str, Column]
    problems: list[str]
    """What keeps the columns from being understood."""

    def place(self, row: int) -> str:
        return f"{self.source}, row {row}" if row else self.source


def find_table(
    content: str | bytes, source: str, choices: Choices, sheet: str | None, warn: Warn
) -> Table:
    """The table of stops in delimited text, or in the bytes of a workbook."""
    if isinstance(content, str):
        sheets = [text_sheet(content, source, partial(columns.merit, choices=choices))]
    else:
        sheets = workbook_sheets(content, source)
    chosen = _best_sheet(sheets, sheet, choices, source, warn)
    rows = list(islice(chosen.rows(), _TITLE_ROWS + MAX_STOPS + _SPARE_ROWS))
    require_few_stops(len(rows) - _TITLE_ROWS - _SPARE_ROWS + 1, source)
    header = _header(rows[:_TITLE_ROWS], choices, source)
    body = [row for row in rows if row.number > header.number and row.cells != header.cells]
    headings = [shown(cell) for cell in header.cells]
    if body and _holds_units(body[0]):
        for position, unit in enumerate(body.pop(0).cells[: len(headings)]):
            headings[position] += f" ({unit})" if columns.words(shown(unit)) else ""
    if not body:
        raise InputError(f"{source}: there are no stops below the header in row {header.number}.")
    if not chosen.delimiter or not header.number:
        headings += [""] * (max(len(row.cells) for row in body) - len(headings))
    headings = [heading or f"Column {n}" for n, heading in enumerate(headings, 1)]
    try:
        found, problems = columns.understand(headings, [row.cells for row in body], choices)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    if chosen.markup:
        used = [column.position for column in found.values()]
        for surprise in surprises(chosen.markup(), {row.number for row in body}, used):
            warn(f"{source}: {surprise}")
    names = [other.name for other in sheets if other.name]
    table = Table(source, chosen.name, names, chosen.delimiter, header, headings, body, found, [])
    table.problems.extend(f"{table.place(header.number)}: {problem}" for problem in problems)
    return table


def _best_sheet(
    sheets: list[Sheet], name: str | None, choices: Choices, source: str, warn: Warn
) -> Sheet:
    if not sheets:
        raise InputError(f"{source}: the workbook has no visible sheet.")
    if name and sheets[0].name:
        for sheet in sheets:
            if sheet.name.strip().lower() == name.strip().lower():
                return sheet
        raise InputError(f"{source}: there is no sheet {quoted(name)}, only {_listed(sheets)}.")
    likely = [
        sheet
        for sheet in sheets
        if len(sheets) > 1
        and any(_is_header(row, choices) for row in islice(sheet.rows(), _TITLE_ROWS))
    ]
    if len(likely) > 1:
        warn(f"{source}: the sheets {_listed(likely)} all hold stops. Only the first was read.")
    filled = (sheet for sheet in sheets if next(sheet.rows(), None))
    return likely[0] if likely else next(filled, sheets[0])


def _is_header(row: Row, choices: Choices) -> bool:
    fields = {found.field for cell in row.cells[:200] if (found := columns.meaning(shown(cell)))}
    placed = {"lat", "lon"} <= fields or "position" in fields
    by_heading = any(isinstance(heading, str) and heading for heading in choices.values())
    return placed or (by_heading and columns.merit(row.cells, choices) >= 2)


def _listed(sheets: Iterable[Sheet]) -> str:
    return ", ".join(quoted(sheet.name) for sheet in sheets)


def _header(rows: list[Row], choices: Choices, source: str) -> Row:
    if not rows:
        raise InputError(f"{source}: the file has no cells with anything in them.")
    best = max(rows, key=lambda row: (_is_header(row, choices), columns.merit(row.cells, choices)))
    figures = [sum(map(_is_figure, row.cells[:200])) >= 2 for row in rows]
    if _is_header(best, choices):
        return best
    if columns.merit(best.cells, choices) >= 2 and not figures[rows.index(best)]:
        return best
    if any(figures):
        above = rows[: figures.index(True)]
        if above and sum(cell != "" for cell in above[-1].cells) >= 2:
            return above[-1]
        return Row(0, [])
    raise InputError(
        f"{source}, row {rows[0].number}: this is neither a table of stops with the columns lat "
        "and lon, nor a PRPLIB, Solomon, VRPLIB or greenfront JSON file."
    )


def _is_figure(cell: Cell) -> bool:
    return re.match(r"[-+−]?\d", shown(cell)) is not None


def _holds_units(row: Row) -> bool:
    """Whether a row only states the units of the headings above it."""
    stated = [shown(cell) for cell in row.cells if cell != ""]
    found = [columns.meaning(f"demand ({cell})") for cell in stated]
    known = {"", *columns.UNITS["demand"], *columns.UNITS["service"]}
    return all(meaning and meaning.unit in known for meaning in found)
