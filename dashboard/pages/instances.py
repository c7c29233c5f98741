"""The instances: a list, a preview, and ways to add more."""

import math
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, dcc, html, remount
from dash.development.base_component import Component

from dashboard import services, shell
from dashboard.components import basics, confirm, picker, terms
from dashboard.components.facts import figures, instance_line
from dashboard.components.graph import graph
from dashboard.components.table import column, grid, table
from dashboard.exports import file_name
from dashboard.figures.map import stops_map
from dashboard.upload import fleet_form
from dashboard.upload.form import to_address
from instances import json_format
from instances.errors import InputError
from instances.formats import prplib
from instances.model import Instance
from instances.towns import generate_towns
from instances.wording import clock, counted
from moo.store import InstanceRecord

_GENERATOR = {
    "customers": ("Customers", 40),
    "seed": ("Seed", 0),
    "window_h": ("Window width (h)", 5),
    "stops_per_route": ("Stops a route", 8),
}
_FIELD: dict[str, Any] = {"size": "xs", "persistence": True, "persistence_type": "session"}
_MOST_LISTED = 200

picker.wire("instances", "/instances")
confirm.wire("instances", lambda instance_id: services.store().delete_instance(instance_id))


@shell.register("/instances", "Instances")
def layout(instance: str = "") -> Component:
    records = services.store().instances()
    shown = instance or (records[0].id if records else "")
    add = basics.card(
        "Add an instance",
        picker.picker("instances", None, "From the examples or the folder", stored=False),
        picker.problems_area("instances"),
        actions=basics.link_button("Import a stop table", "/upload", "file-spreadsheet"),
    )
    left = [_list(records, shown), add, _generator()]
    words = "An instance is its depots and stops, the roads between them, and the vehicles."
    return remount(
        basics.page(
            basics.heading("Instances", words),
            html.Div([html.Div(left, className="stack"), _preview(shown)], className="library"),
            *confirm.dialog("instances"),
            dcc.Store(id="instances-changed"),
            dcc.Store(id="instances-download"),
        )
    )


def _list(records: list[InstanceRecord], shown: str) -> Component:
    rows = []
    for record in records[:_MOST_LISTED]:
        runs = len(services.store().runs.ids(record.id))
        link = dcc.Link(
            record.name,
            href=shell.url("/instances", instance=record.id),
            className="link current" if record.id == shown else "link",
        )
        loss = f"The instance {record.name}, with its {counted(runs, 'run')}."
        delete = confirm.delete_button("instances", record.id, loss)
        rows.append([link, basics.moment(record.added), f"{record.customers:,}", runs, delete])
    head = ("Name", "Added", "Customers", "Runs", "")
    listing = table(head, rows, 2, id="instances-list") if rows else basics.hint("None yet.")
    more = len(records) > _MOST_LISTED and basics.hint("The Fronts page lists the older ones too.")
    return basics.card("Your instances", listing, more or None, class_name="listing")


def _generator() -> Component:
    fields = [
        dmc.NumberInput(
            id=f"generate-{name}", label=label, value=value, hideControls=True, **_FIELD
        )
        for name, (label, value) in _GENERATOR.items()
    ]
    depot = dmc.TextInput(id="generate-depot", label="Depot town", placeholder="any", **_FIELD)
    button = dmc.Button("Generate", id="generate", leftSection=basics.icon("sparkles"), size="xs")
    return basics.card(
        "Generate one on UK towns",
        basics.hint(
            "A day's deliveries around a depot. The towns are real, the distances estimated."
        ),
        html.Div([*fields, depot, button], className="generator"),
    )


def _preview(instance_id: str) -> Component:
    try:
        instance, places = services.instance(instance_id), services.layout(instance_id)
    except InputError as error:
        words = str(error) if instance_id else "Add an instance to see it here."
        return basics.card(None, basics.empty("map-pin", "Nothing to preview", words))
    kinds = {"json": "greenfront (JSON)", "prplib": "PRPLIB (text)"}
    items = [
        dmc.MenuItem(label, **basics.sends("instances-download", [kind, instance_id]))
        for kind, label in kinds.items()
    ]
    save = dmc.Button("Download", leftSection=basics.icon("download"), variant="default", size="xs")
    actions = [
        dmc.Menu([dmc.MenuTarget(save), dmc.MenuDropdown(items)]),
        basics.link_button("Settings", shell.url("/upload", instance=instance_id), "settings"),
        basics.link_button("Fronts", shell.url("/", instance=instance_id), "chart-line", "filled"),
    ]
    return basics.card(
        instance.name,
        html.Div(instance_line(instance, places), className="subtitle"),
        graph("stops-map", stops_map(instance, places), 420, is_map=True),
        figures(terms.rules(instance)),
        basics.hint(f"{instance.distance_note} {places.note}"),
        *terms.depots(instance),
        *terms.zones(instance),
        _fleet(instance_id, instance),
        html.H3("Stops"),
        _stops(instance),
        actions=actions,
        class_name="preview",
    )


def _fleet(instance_id: str, instance: Instance) -> Component:
    form = to_address(fleet_form.form_of(fleet_form.rows_of(instance.vehicles)))
    address = shell.url("/upload", instance=instance_id, form=form)
    head = [html.H3("Fleet"), basics.link_button("Change fleet", address, "settings")]
    listing = table(*terms.fleet(instance), id="fleet")
    return html.Div([html.Div(head, className="card-head"), listing])


def _stops(instance: Instance) -> Component:
    roles = dict.fromkeys(instance.depots, " (depot)")
    roles |= dict.fromkeys(instance.candidates, " (candidate)")
    rows = [
        {
            "name": stop.name + roles.get(i, ""),
            "demand": stop.demand_kg,
            "opens": clock(stop.ready_s, instance.clock_times),
            "closes": clock(stop.due_s, instance.clock_times) if stop.due_s < math.inf else "never",
            "service": stop.service_s / 60,
        }
        for i, stop in enumerate(instance.stops)
    ]
    columns = [
        *(column("name", "Stop", flex=2), column("demand", "Demand (kg)", 0)),
        *(column(key, key.capitalize(), type="rightAligned") for key in ("opens", "closes")),
        column("service", "Service (min)", 0),
    ]
    return grid("stops", columns, rows, 260)


@callback(
    inputs={
        "_clicks": Input("generate", "n_clicks"),
        "numbers": {name: State(f"generate-{name}", "value") for name in _GENERATOR},
        "depot": State("generate-depot", "value"),
    },
    running=[(Output("generate", "loading"), True, False)],
    prevent_initial_call=True,
)
def _generate(_clicks: int, numbers: dict[str, Any], depot: str | None) -> None:
    for name, value in numbers.items():
        whole = name in ("customers", "seed")
        if not isinstance(value, int if whole else int | float):
            raise InputError(f"{_GENERATOR[name][0]}: give a {'whole ' * whole}number.")
    instance = generate_towns(**numbers, depot=(depot or "").strip() or None)
    shell.navigate(shell.url("/instances", instance=services.store().put_instance(instance)))


@callback(Input("instances-download", "data"), prevent_initial_call=True)
def _download(asked: list[str]) -> None:
    kind, instance = asked[0], services.instance(asked[1])
    warnings: list[str] = []
    if kind == "json":
        ending, text = "instance.json", json_format.dumps(instance)
    else:
        ending, text = "prplib.txt", prplib.dumps(instance, warnings.append)
    if warnings:
        shell.notify("Check these", warnings, "yellow")
    shell.send_file(file_name(instance.name, ending), text.encode())


@callback(Input("instances-changed", "data"), prevent_initial_call=True)
def _after_deleting(_when: float) -> None:
    shell.navigate("/instances")
