"""A plot with its zoom and save buttons."""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.components.basics import spoken
from dashboard.figures.base import Figure, blank

_ZOOM = ["zoomIn2d", "zoomOut2d", "resetScale2d"]
_CONFIG: Any = {
    "displaylogo": False,
    "showSendToCloud": False,
    "showTips": False,
    "scrollZoom": "map",
    "modeBarButtons": [_ZOOM],
}


def graph(
    graph_id: str,
    figure: Figure | None = None,
    height: int | str = 360,
    *,
    is_map: bool = False,
    keys: str = "",
) -> Component:
    """The saved picture is named after `graph_id`.

    A plot that can be worked by keyboard says how in `keys`, and Tab then stops at it.
    """
    plot = dcc.Graph(
        id=graph_id,
        figure=figure or blank(),
        config=_CONFIG,
        responsive=True,
        style={"height": "100%"},
    )
    buttons = html.Div([_save_button(graph_id, kind) for kind in ("png", "svg")], className="save")
    class_name = "graph map" if is_map else "graph"
    if keys:
        stop = html.Div(
            html.Small(keys), className="keys", tabIndex=0, role="application", **spoken(keys)
        )
        return html.Div([plot, stop, buttons], className=class_name, style={"height": height})
    return html.Div([plot, buttons], className=class_name, style={"height": height})


def _save_button(graph_id: str, kind: str) -> Component:
    marks: dict[str, Any] = {"data-save": graph_id, "data-format": kind}
    words = f"Save as {kind.upper()}"
    return html.Button(kind.upper(), title=words, **spoken(words), **marks)
