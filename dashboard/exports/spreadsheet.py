"""The xlsx workbook: summary, front, routes, legs, any depots and zones, indicators, settings."""

import io
import math
import re
from collections.abc import Iterable, Mapping

from openpyxl import Workbook
from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from dashboard import theme
from dashboard.exports.dossier import Dossier
from dashboard.exports.shares import share_tables
from dashboard.exports.tables import (
    Cell,
    Table,
    front_table,
    indicators_table,
    legs_table,
    routes_table,
)
from instances.wording import distance_note
from moo.indicators import INDICATORS
from moo.plane import Plane

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_DAY_S = 86_400
_WIDEST = 70
_HEADING_FONT = Font("Calibri", 11, bold=True, color="FFFFFF")
_HEADING_FILL = PatternFill("solid", fgColor=theme.INK.lstrip("#"))
_NOTE_FONT = Font("Calibri", 11, color=theme.MUTED.lstrip("#"))


def workbook(dossier: Dossier) -> bytes:
    """Figures are numbers and times are time cells. No cell is a formula."""
    instance, plan, book = dossier.instance, dossier.plan, Workbook()
    book.properties.creator = "greenfront"
    _summary(book.active, dossier)
    front = front_table(instance, dossier.result)
    for title, table in (
        ("Front", front),
        ("Routes", routes_table(instance, plan)),
        ("Legs", legs_table(instance, plan)),
        *share_tables(instance, plan).items(),
        ("Indicators", indicators_table(dossier.results, dossier.names)),
        ("Settings", dossier.settings()),
    ):
        sheet = book.create_sheet(title)
        _put_table(sheet, 1, table)
        sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
        if title in ("Front", "Routes", "Legs"):
            sheet.auto_filter.ref = sheet.dimensions
    explanations = (f"{kind.label}: {kind.explanation}" for kind in INDICATORS.values())
    _put_notes(book["Indicators"], len(dossier.results) + 3, explanations)
    if len(front.rows) > 1:
        summary = book["Summary"]
        summary.add_chart(_chart(book["Front"], front, dossier.plane), f"A{summary.max_row + 2}")
    return _saved(book)


def tables_workbook(tables: Mapping[str, Table], notes: Iterable[str]) -> bytes:
    """A sheet for each of `tables`, by its title. `notes` go below the first."""
    book = Workbook()
    book.properties.creator = "greenfront"
    book.remove(book.active)
    for title, table in tables.items():
        sheet = book.create_sheet(title)
        _put_table(sheet, 1, table)
        sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    _put_notes(book.worksheets[0], book.worksheets[0].max_row + 2, notes)
    return _saved(book)


def _saved(book: Workbook) -> bytes:
    for sheet in book:
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _summary(sheet: Worksheet, dossier: Dossier) -> None:
    sheet.title, sheet.sheet_view.showGridLines = "Summary", False
    _put(sheet, 1, 1, dossier.instance.name)
    sheet["A1"].font = Font("Calibri", 16, bold=True)
    _put(sheet, 2, 1, dossier.trade)
    row = _put_table(sheet, 4, dossier.choices())
    if today := dossier.today():
        row = _put_table(sheet, row + 1, today)
    by_model, remarks = dossier.fuel_models()
    row = _put_table(sheet, row + 1, by_model)
    _put_notes(sheet, row + 1, [*remarks, *dossier.today_notes(), distance_note(dossier.instance)])


def _put_table(sheet: Worksheet, top: int, table: Table) -> int:
    """Write `table` from the row `top`, and return the first row below it."""
    sheet.row_dimensions[top].height = 32
    for at, column in enumerate(table.columns, 1):
        _put(sheet, top, at, column.label)
        heading, side = sheet.cell(top, at), "left" if column.kind == "text" else "right"
        heading.font, heading.fill = _HEADING_FONT, _HEADING_FILL
        heading.alignment = Alignment(
            side, "top", wrap_text=True, indent=int(side == "left" and at > 1)
        )
        decimals = f".{'0' * column.decimals}" if column.decimals else ""
        style = "[hh]:mm" if column.kind == "clock" else f"#,##0{decimals}"
        width = max(len(column.label) // 2 + 6, *map(len, column.label.split()), 10)
        for row, cells in enumerate(table.rows, top + 1):
            value = cells[at - 1]
            if isinstance(value, str):
                _put(sheet, row, at, value)
                sheet.cell(row, at).alignment = Alignment("left", indent=heading.alignment.indent)
                width = max(width, len(value))
            elif value is not None:
                number = value / _DAY_S if column.kind == "clock" else value
                sheet.cell(row, at, number).number_format = style
        dimension = sheet.column_dimensions[get_column_letter(at)]
        dimension.width = max(min(width + 3, _WIDEST), dimension.width if top > 1 else 0)
    return top + len(table.rows) + 1


def _put_notes(sheet: Worksheet, top: int, notes: Iterable[str]) -> None:
    for row, note in enumerate(filter(None, notes), top):
        _put(sheet, row, 1, note)
        sheet.cell(row, 1).font = _NOTE_FONT


def _put(sheet: Worksheet, row: int, column: int, text: Cell) -> None:
    """Write text that stays text, even when it looks like a formula and is then edited."""
    if text:
        cell = sheet.cell(row, column, _NOT_IN_XML.sub("\ufffd", str(text)))
        cell.data_type = "s"
        if str(text).lstrip().startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True


def _chart(sheet: Worksheet, front: Table, plane: Plane) -> ScatterChart:
    keys, chart = [column.key for column in front.columns], ScatterChart()
    references = []
    upright = "co2_kg" if plane.priced else "fuel_l"
    for axis, key in ((chart.x_axis, plane.field), (chart.y_axis, upright)):
        at = keys.index(key)
        references.append(Reference(sheet, at + 1, 2, at + 1, len(front.rows) + 1))
        axis.title, axis.delete, axis.number_format = front.columns[at].label, False, "#,##0.0"
        # Left to itself, a spreadsheet starts at zero and flattens the curve.
        axis.scaling.min = math.floor(min(float(row[at] or 0) for row in front.rows))
        axis.title.overlay, axis.majorGridlines = False, None
    series = Series(references[1], references[0])
    series.marker.symbol, series.marker.size = "circle", 4
    series.marker.graphicalProperties.solidFill = theme.ACCENT.lstrip("#")
    series.marker.graphicalProperties.line.noFill = series.graphicalProperties.line.noFill = True
    chart.series.append(series)
    chart.legend, chart.width, chart.height = None, 22, 10
    return chart
