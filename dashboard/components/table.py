"""Tables: a plain one for a few rows, and a sortable grid for many."""

from collections.abc import Iterable, Sequence
from typing import Any

import dash_ag_grid as dag
from dash import html
from dash.development.base_component import Component


def table(
    head: Sequence[Any], rows: Iterable[Sequence[Any]], text_columns: int = 1, **props: Any
) -> Component:
    """Columns after the first `text_columns` hold figures, and are set to the right."""

    def cells(tag: Any, row: Sequence[Any]) -> Component:
        return html.Tr(
            [tag(cell, className="num" if i >= text_columns else "") for i, cell in enumerate(row)]
        )

    parts = [html.Thead(cells(html.Th, head)), html.Tbody([cells(html.Td, row) for row in rows])]
    return html.Div(html.Table(parts, className="table", **props), className="scrolls")


def column(
    field: str, title: str, decimals: int | None = None, missing: str = "", **settings: Any
) -> dict[str, Any]:
    """A column of `grid`: text, or with `decimals`, figures. `missing` stands for None."""
    defined: dict[str, Any] = {"field": field, "headerName": title}
    if decimals is not None:
        figure = f"d3.format(',.{decimals}f')(params.value)"
        shown = {"function": f"params.value == null ? '{missing}' : {figure}"}
        defined |= {"type": "rightAligned", "valueFormatter": shown}
    return defined | settings


def grid(
    grid_id: str, columns: list[dict[str, Any]], rows: list[dict[str, Any]], height: int = 420
) -> Component:
    return dag.AgGrid(
        id=grid_id,
        columnDefs=columns,
        rowData=rows,
        defaultColDef={
            "flex": 1,
            "minWidth": 72,
            "wrapHeaderText": True,
            "autoHeaderHeight": True,
            "cellDataType": False,
        },
        dashGridOptions={
            "rowHeight": 32,
            "enableCellTextSelection": True,
            "animateRows": False,
            # Arrows move within it. Tab leaves it, rather than visit thousands of cells.
            **{name: {"function": "false"} for name in ("tabToNextCell", "tabToNextHeader")},
        },
        className="grid",
        style={"height": min(height, 32 * len(rows) + 64)},
    )
