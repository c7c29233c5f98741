"""The instances: a list, a preview, and ways to add more."""

from dash import Input, callback, dcc, html, remount
from dash.development.base_component import Component

from dashboard import services, shell
from dashboard.components import basics, confirm, picker
from dashboard.components.facts import network_badge
from dashboard.components.listing import ACTIONS
from dashboard.components.table import table
from dashboard.library.generator import generator
from dashboard.library.preview import preview
from instances.wording import counted
from moo.store import InstanceRecord

_MOST_LISTED = 200

picker.wire("instances", "/instances")
confirm.wire("instances", lambda instance_id: services.store().delete_instance(instance_id))


@shell.register("/instances", "Instances")
def layout(instance: str = "") -> Component:
    records = services.store().instances()
    shown = instance or next((record.id for record in records if not record.variation), "")
    add = basics.card(
        "Add an instance",
        picker.picker("instances", None, "From the examples or the folder", stored=False),
        picker.problems_area("instances"),
        actions=basics.link_button("Import a stop table", "/upload", "file-spreadsheet"),
    )
    every = sorted([*records, *services.store().networks()], key=lambda record: -record.added)
    left = [_list(every, shown), add, generator()]
    words = "Add and inspect what is to be planned: depots, stops, roads and vehicles."
    return remount(
        basics.page(
            basics.heading("Instances", words),
            html.Div([html.Div(left, className="stack"), preview(shown)], className="library"),
            *confirm.dialog("instances"),
            dcc.Store(id="instances-changed"),
            dcc.Store(id="instances-download"),
        )
    )


def _list(records: list[InstanceRecord], shown: str) -> Component:
    own, varied = ([r for r in records if r.variation == kind] for kind in (False, True))
    parts = [_table(own, shown, "instances-list") if own else basics.hint("None yet.")]
    if varied:
        label = html.Summary(f"{counted(len(varied), 'variation')} that studies made")
        listing, is_open = _table(varied, shown, "variations-list"), shown in (r.id for r in varied)
        parts.append(html.Details([label, listing], open=is_open, className="fold"))
    if max(len(own), len(varied)) > _MOST_LISTED:
        parts.append(basics.hint("Fronts and Two echelons list the rest."))
    return basics.card("Your instances", *parts)


def _table(records: list[InstanceRecord], shown: str, table_id: str) -> Component:
    rows = []
    for record in records[:_MOST_LISTED]:
        runs = len(services.store().runs.ids(record.id))
        if record.two_echelon:
            noun, address = "network", shell.url(shell.NETWORKS, network=record.id)
        else:
            noun, address = "instance", shell.url("/instances", instance=record.id)
        link = dcc.Link(record.name, address, className="link" + " current" * (record.id == shown))
        name = html.Div([link, network_badge() if record.two_echelon else None], className="row")
        loss = f"The {noun} {record.name}, with its {counted(runs, 'run')}."
        delete = confirm.delete_button("instances", record.id, loss)
        rows.append([name, basics.moment(record.added), f"{record.customers:,}", runs, delete])
    return table(("Name", "Added", "Customers", "Runs", ACTIONS), rows, 2, id=table_id)


@callback(Input("instances-changed", "data"), prevent_initial_call=True)
def _after_deleting(_when: float) -> None:
    shell.navigate("/instances")
