"""The card that puts a zone with an entry fee on the stops."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from dashboard.components import basics
from dashboard.components.fields import segments
from dashboard.upload.draft import Draft
from dashboard.upload.form import Form
from dashboard.upload.inputs import control, file_zone, number_input, pairs
from instances.roads.straight import on_globe


def card(made: Draft, form: Form) -> Component | None:
    own = made.own_zone
    placed = bool(made.table) or bool(made.instance and on_globe(made.instance.stops))
    if not (placed or own or "zone_shape" in form):
        return None
    shapes = {"keep": "As it is" if own else "None"}
    if placed or form.get("zone_shape", "keep") != "keep":
        shapes |= {"circle": "Circle", "file": "GeoJSON"}
    shape = form["zone_shape"] if form.get("zone_shape") in shapes else "keep"
    data: Any = [{"value": value, "label": label} for value, label in shapes.items()]
    choice = segments(control("zone_shape"), "Shape of the zone", data, shape, fullWidth=True)
    circle = [
        number_input("zone_lat", form, "Centre's latitude", "", allowNegative=True),
        number_input("zone_lon", form, "Longitude", "", allowNegative=True),
        number_input("zone_radius_km", form, "Radius (km)", ""),
    ]
    panels: dict[str, list[Component]] = {
        "circle": [html.Div(circle, className="upload-pairs three")],
        "file": file_zone("zone", form, "The zone's outline", "GeoJSON, with one or more polygons"),
    }
    fee = [
        pairs(number_input("zone_fee", form, "Fee to enter", f"{own.fee if own else 0:.10g}")),
        basics.hint("A route pays once if any leg enters, unless its vehicle is electric."),
    ]

    def panel(shown_for: list[str], parts: list[Component]) -> Component:
        identity = {"upload-zone": " ".join(shown_for)}
        return html.Div(parts, id=identity, hidden=shape not in shown_for, className="upload-panel")

    return basics.card(
        "Zone with a fee",
        html.Div(choice, hidden=len(shapes) == 1),
        *(panel([name], parts) for name, parts in panels.items()),
        panel([*panels, *["keep"] * bool(own)], fee),
    )
