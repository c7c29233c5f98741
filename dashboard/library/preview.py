"""An instance in full: its map, rules, depots, zones, fleet and stops."""

import math

from dash import Input, callback, html
from dash.development.base_component import Component

from dashboard import services, shell
from dashboard.components import basics, terms
from dashboard.components.downloads import Offer, download_menu
from dashboard.components.facts import figures, instance_line, instance_links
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
from instances.wording import clock


def preview(instance_id: str) -> Component:
    try:
        instance, places = services.instance(instance_id), services.layout(instance_id)
    except InputError as error:
        words = str(error) if instance_id else "Add an instance to see it here."
        return basics.card(None, basics.empty("map-pin", "Nothing to preview", words))
    offers = [
        Offer(["json", instance_id], "Instance file (JSON)", "json"),
        Offer(["prplib", instance_id], "PRPLIB", "txt"),
    ]
    menu = download_menu("instances-menu", "instances-download", {"The instance": offers})
    return basics.card(
        instance.name,
        html.Div(instance_line(instance, places), className="subtitle"),
        html.Div(instance_links(instance_id, "/instances"), className="row"),
        graph("stops-map", stops_map(instance, places), 420, is_map=True),
        figures(terms.rules(instance)),
        basics.hint(f"{instance.distance_note} {places.note}"),
        *terms.depots(instance),
        *terms.zones(instance),
        _fleet(instance_id, instance),
        html.H3("Stops"),
        _stops(instance),
        actions=menu,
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
