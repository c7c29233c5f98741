"""The controls that start a run, and those that generate a network."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, html
from dash.development.base_component import Component

from dashboard import limits, services, shell
from dashboard.amounts import required
from dashboard.components import runs
from dashboard.components.basics import hint
from dashboard.components.fields import (
    KEPT,
    amount,
    budget,
    generate_button,
    run_button,
    segments,
    select,
    states,
)
from instances.echelons.generator import LAYOUTS, generate_network
from instances.errors import InputError
from moo.echelons.request import LABELS, SCHEMES, NetworkRequest
from moo.request import DEFAULT_SECONDS

_SIZES = {
    "customers": ("Customers", 34),
    "seed": ("Seed", 0),
    "points": ("Reloading points", 5),
    "terminals": ("Terminals", 1),
    "trips": ("Trips a vehicle", 1),
    "window_h": ("Window width (h)", 3),
}


def search_form(last: NetworkRequest) -> Component:
    """It starts with the settings of `last`."""
    methods: Any = [{"value": name, "label": label} for name, label in LABELS.items()]
    method = segments("echelon-method", "Method", methods, last.method, fullWidth=True)
    unit = "iterations" if last.iterations else "seconds"
    seed = amount("echelon-seed", "Seed", last.seed)
    boxes = [
        dmc.Checkbox(label=f"{k}: {words}", value=k, size="xs") for k, words in SCHEMES.items()
    ]
    schemes = dmc.CheckboxGroup(
        dmc.Stack(boxes, gap=6, mt=6),
        id="echelon-schemes",
        label="Reduction schemes",
        value=list(last.schemes),
        size="xs",
    )
    words = "The exact method suits small networks. A scheme may save time, or miss the optimum."
    parts = [
        dmc.InputWrapper(method, label="Method", size="xs"),
        html.Div([schemes, hint(words)], id="echelon-exact", className="stack tight"),
        budget("echelon", last.iterations or last.seconds or DEFAULT_SECONDS, unit, seed),
        run_button("echelon-run"),
    ]
    return html.Div(parts, className="stack tight")


def generator() -> Component:
    layouts: Any = [{"value": name, "label": f"{name}: {words}"} for name, words in LAYOUTS.items()]
    fields = [
        amount(f"network-{name}", label, value, allowDecimal=name == "window_h", **KEPT)
        for name, (label, value) in _SIZES.items()
    ]
    parts = [
        select("network-layout", "Layout", layouts, "SI3", **KEPT),
        html.Div(fields, className="pairs"),
        dmc.Checkbox(id="network-capacities", label="Goods fill the vehicles", size="xs", **KEPT),
        generate_button("network-generate"),
    ]
    return html.Details([html.Summary("Generate a network"), *parts], className="fold")


@callback(
    inputs=[
        Input("echelon-run", "n_clicks"),
        State("echelon-network", "data"),
        states("echelon", ("method", "budget", "unit", "seed", "schemes")),
    ],
    running=[(Output("echelon-run", "loading"), True, False)],
    prevent_initial_call=True,
)
def _run(_clicks: int, network_id: str, fields: dict[str, Any]) -> None:
    ticked = fields["schemes"] if fields["method"] == "exact" else None
    schemes = "".join(map(str, ticked)) if isinstance(ticked, list) else ""
    timed, labels = fields["unit"] == "seconds", {"budget": "Budget", "seed": "Seed"}
    if not timed and fields["method"] == "exact":  # One of its steps may outlast any limit.
        raise InputError("Give the exact method its budget in seconds.")
    given = required({name: fields[name] for name in labels}, labels, ["budget"] * timed)
    request = NetworkRequest(
        fields["method"],
        seconds=given["budget"] if timed else None,
        iterations=None if timed else given["budget"],
        seed=given["seed"],
        schemes=schemes,
    )
    store = services.store()
    limits.require_within_limits(request)
    store.network(network_id)
    run = store.runs.submit(network_id, request)
    shell.navigate(runs.address(run))
    if not run.active:
        runs.tell_of_stored(1)


@callback(
    inputs=[
        Input("network-generate", "n_clicks"),
        State("network-layout", "value"),
        State("network-capacities", "checked"),
        states("network", list(_SIZES)),
    ],
    running=[(Output("network-generate", "loading"), True, False)],
    prevent_initial_call=True,
)
def _generate(_clicks: int, layout: str, capacities: bool | None, sizes: dict[str, Any]) -> None:
    sizes = required(sizes, {name: label for name, (label, _) in _SIZES.items()}, ["window_h"])
    network = generate_network(str(layout), capacities=bool(capacities), **sizes)
    shell.navigate(shell.url(shell.NETWORKS, network=services.store().put_instance(network)))
