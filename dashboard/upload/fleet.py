"""The fleet editor: a row for each vehicle type that the search may choose."""

from dataclasses import replace
from itertools import count
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from dashboard.components import basics
from dashboard.components.table import table
from dashboard.upload import fleet_form
from dashboard.upload.fleet_form import Cells
from dashboard.upload.form import Form
from dashboard.upload.inputs import number_input, text
from instances.errors import InputError
from instances.fleet import VEHICLES
from instances.model import MAX_VEHICLE_TYPES, VehicleType

_COLUMNS = {
    "name": ("Type", "Shown on maps and on the drivers' sheets"),
    "count": ("How many", "Empty for as many as are needed"),
    "payload_kg": ("Payload (kg)", "The most that one carries"),
    "daily_cost": ("Daily cost", "What it costs to send one out, beside fuel and wages"),
    "subsidy": ("Subsidy", "What the state pays for one, a day"),
    "tax": ("Tax", "What the state takes for one, a day"),
    "range_km": ("Range (km)", "Its longest route. Empty for no limit"),
    "kwh_per_km": ("kWh/km", "Makes it electric: it burns no fuel, and pays no zone fee"),
    "litres_per_km": ("Litres/km", "A flat consumption, in place of the fuel model"),
}
_MODEL_COLUMNS = {
    "curb_kg": ("Empty (kg)", "Its weight with no load"),
    "friction_kw": ("Friction (kW)", "The engine's friction factor × speed × displacement"),
    "drag_area_m2": ("Drag (m²)", "Drag coefficient × frontal area"),
    "efficiency": ("Efficiency", "Drive train × engine, from 0 to 1"),
    "rolling_resistance": ("Rolling", "The tyres' coefficient of rolling resistance"),
}


def card(form: Form) -> Component:
    items = [
        dmc.MenuItem(
            f"{name.capitalize()}, {kind.payload_kg:,.0f} kg",
            **basics.sends("upload-fleet-action", ["add", name]),
        )
        for name, kind in VEHICLES.items()
    ]
    own = dmc.MenuItem("Your own type", **basics.sends("upload-fleet-action", ["add", ""]))
    look: dict[str, Any] = {"variant": "default", "size": "xs"}
    add = dmc.Button("Add a type", leftSection=basics.icon("plus"), **look)
    load = html.Span([basics.icon("upload"), "Import types"], className="link-button")
    actions = [
        dmc.Button("Template", id="upload-fleet-template", variant="subtle", size="xs"),
        dcc.Upload(load, id="upload-fleet-file", className="file-button", style_active={}),
        dmc.Menu([dmc.MenuTarget(add), dmc.MenuDropdown([*items, dmc.MenuDivider(), own])]),
    ]
    return basics.card(
        "Fleet",
        html.Div(editor(fleet_form.rows_in(form)), id="upload-fleet", className="stack tight"),
        dcc.Store(id="upload-fleet-action"),
        dcc.Store(id="upload-fleet-edited"),
        actions=actions,
        class_name="upload-fleet",
    )


def editor(rows: list[Cells]) -> list[Component]:
    if not rows:
        words = "List the types that you run, and the search chooses one for each route."
        return [basics.hint(f"{words} Until then, all routes use one type.")]
    form = fleet_form.form_of(rows)
    head, model_head = (
        [html.Span(title, title=meaning) for title, meaning in columns.values()]
        for columns in (_COLUMNS, _MODEL_COLUMNS)
    )
    body = [
        [
            *(_input(number, field, form) for field in _COLUMNS),
            basics.row_button(
                "x", f"Remove type {number + 1}", "upload-fleet-action", ["remove", number]
            ),
        ]
        for number in range(len(rows))
    ]
    words = "Each route gets one of these types. Point at a heading to see what it means."
    if len(rows) > 1 and any(row.get("name") == VehicleType.name for row in rows):
        words += " The standard lorry is frugal and has no daily cost, so it crowds out the others."
    figures = [
        [row.get("name", ""), *(_input(number, field, form) for field in _MODEL_COLUMNS)]
        for number, row in enumerate(rows)
    ]
    model = [
        html.Summary("Fuel model, for types with neither kWh/km nor litres/km"),
        table(["Type", *model_head], figures, text_columns=1 + len(model_head)),
    ]
    modelled = any(not row.keys() & {"kwh_per_km", "litres_per_km"} for row in rows)
    return [
        table([*head, basics.unseen("Actions")], body, text_columns=len(head)),
        html.Details(model, open=modelled),
        basics.hint(words),
    ]


def edited(rows: list[Cells], action: object) -> list[Cells]:
    """`rows` after a click on one of the editor's buttons."""
    match action:
        case ["remove", int(number)]:
            return [row for n, row in enumerate(rows) if n != number]
        case ["add", str(name)]:
            kind = VEHICLES.get(name) or VehicleType("own type")
            taken = {row.get("name") for row in rows}
            names = (f"{kind.name} {n}" if n > 1 else kind.name for n in count(1))
            free = next(each for each in names if each not in taken)
            return merged(rows, fleet_form.rows_of([replace(kind, name=free)]))
    return rows


def merged(rows: list[Cells], added: list[Cells]) -> list[Cells]:
    """`rows` and then `added`, which replace those of the same name."""
    names = {row["name"] for row in added}
    rows = [*(row for row in rows if row.get("name") not in names), *added]
    if len(rows) > MAX_VEHICLE_TYPES:
        raise InputError(f"A fleet has at most {MAX_VEHICLE_TYPES} vehicle types. Remove some.")
    return rows


def _input(number: int, field: str, form: Form) -> Component:
    make = text if field == "name" else number_input
    spoken = {"aria-label": f"{(_COLUMNS | _MODEL_COLUMNS)[field][0]}, row {number + 1}"}
    return make(
        fleet_form.key(number, field),
        form,
        None,
        "Any" * (field in ("count", "range_km")),
        **spoken,
    )
