"""The page's two states: asking for a file, and showing one."""

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from dashboard.components import basics
from dashboard.components.dropzone import dropzone
from dashboard.components.graph import graph
from dashboard.components.table import grid, table
from dashboard.figures.base import blank
from dashboard.upload import controls, fleet, fleet_form, preview
from dashboard.upload.draft import Origin, draft
from dashboard.upload.form import Form
from instances.model import MAX_STOPS

_COLUMNS = (
    ("lat, lon", "The position, in degrees. Nothing else is required.", "53.9576, -1.0827"),
    ("name", "Shown on maps and on the drivers' sheets.", "York"),
    ("demand_kg", "The weight to deliver. Tonnes and pounds work too: demand_t, demand_lb.", "900"),
    (
        "ready, due",
        "When service may start. For the depot, when it opens and closes.",
        "08:00, 12:00",
    ),
    ("service_min", "The time spent at the stop.", "20"),
    ("depot", "With several depots: yes for one that exists, candidate for one that may.", "yes"),
    ("opening_cost", "What a candidate costs for a day, if the search opens it.", "120"),
    ("depot_capacity_kg", "The most that a depot can send out.", "8000"),
)


def invitation() -> Component:
    words = f"CSV, TSV or Excel with up to {MAX_STOPS:,} stops, or a PRPLIB, VRPLIB or JSON file"
    zone = dropzone("upload-file", "Drop your stops here, or browse", words)
    rows = [(html.Code(heading), meaning, example) for heading, meaning, example in _COLUMNS]
    hint = basics.hint(
        "One row for each stop, with the depot first. Other headings, semicolons, titles and "
        "totals are fine: you will see how the file was understood before anything runs."
    )
    columns = table(("Column", "Meaning", "Example"), rows, text_columns=3)
    return basics.page(
        basics.heading(
            "Add your stops",
            "Make an instance of a file. It goes nowhere else, unless you choose the road server.",
        ),
        basics.card(None, zone, class_name="upload-invitation"),
        basics.card("What a table needs", hint, columns, actions=_templates()),
        dcc.Store(id="upload-form", data={}),
        # The preview's scripts are large, so they load while the user looks for the file.
        html.Div([dcc.Graph(figure=blank()), grid("upload-warm-up", [], [])], hidden=True),
    )


def workbench(origin: Origin, form: Form) -> Component:
    made = draft(origin, form)
    mixed = made.instance.vehicles if made.instance and len(made.instance.vehicles) > 1 else ()
    if not fleet_form.rows_in(form):
        form = form | fleet_form.form_of(fleet_form.rows_of(mixed))
    save = dmc.Button(
        "Save and continue",
        id="upload-save",
        disabled=not made.ready,
        leftSection=basics.icon("check"),
    )
    summary = html.Div(preview.summary(made, form), id="upload-summary", className="subtitle")
    main = [
        html.Div(preview.findings(made, form), id="upload-findings", className="stack"),
        fleet.card(form),
        basics.card(None, graph("stops-map", preview.stop_map(made), 440, is_map=True)),
        html.Div(preview.stop_grid(made), id="upload-grid"),
    ]
    actions = [save] if made.kind == "stored" else [*_templates(), save]
    purpose = (
        "Change the roads, vehicles, limits or prices, and save the result as a variant."
        if made.kind == "stored"
        else "Check how the file was understood, set the vehicles and prices, and save it."
    )
    return basics.page(
        html.Div(basics.heading(made.source, purpose, actions, summary), className="upload-head"),
        html.Div(
            [controls.sidebar(made, form), html.Div(main, className="stack upload-main")],
            className="upload-bench",
        ),
        dcc.Store(id="upload-origin", data=origin),
        dcc.Store(id="upload-form", data=form),
        dcc.Store(id="upload-address"),
        *controls.stores(form),
    )


def _templates() -> list[Component]:
    return [
        dmc.Button(
            title,
            id=f"upload-template-{kind}",
            leftSection=basics.icon("download"),
            variant="default",
            size="xs",
        )
        for title, kind in (
            ("Excel template", "xlsx"),
            ("CSV template", "csv"),
            ("Template with depots", "depots"),
        )
    ]
