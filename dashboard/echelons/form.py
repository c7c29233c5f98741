"""The controls that start a run, and those that generate a network."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, html
from dash.development.base_component import Component

from dashboard import limits, services, shell
from dashboard.components import runs
from dashboard.components.basics import hint, icon
from dashboard.components.fields import amount, select, states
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
_KEPT: dict[str, Any] = {"persistence": True, "persistence_type": "session"}


def search_form(last: NetworkRequest) -> Component:
    """It starts with the settings of `last`."""
    methods: Any = [{"value": name, "label": label} for name, label in LABELS.items()]
    method = dmc.SegmentedControl(
        id="echelon-method", data=methods, value=last.method, size="xs", fullWidth=True
    )
    budget = [
        amount("echelon-seconds", "Seconds", last.seconds or DEFAULT_SECONDS, allowDecimal=True),
        amount("echelon-seed", "Seed", last.seed),
    ]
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
        dmc.InputWrapper(method, label="Method"),
        html.Div([schemes, hint(words)], id="echelon-exact", className="stack tight"),
        html.Div(budget, className="pairs"),
        dmc.Button("Run", id="echelon-run", leftSection=icon("player-play"), fullWidth=True),
    ]
    return html.Div(parts, className="stack tight")


def generator() -> Component:
    layouts: Any = [{"value": name, "label": f"{name}: {words}"} for name, words in LAYOUTS.items()]
    fields = [
        amount(f"network-{name}", label, value, allowDecimal=name == "window_h", **_KEPT)
        for name, (label, value) in _SIZES.items()
    ]
    parts = [
        select("network-layout", "Layout", layouts, "SI3", **_KEPT),
        html.Div(fields, className="pairs"),
        dmc.Checkbox(id="network-capacities", label="Goods fill the vehicles", size="xs", **_KEPT),
        dmc.Button(
            "Generate",
            id="network-generate",
            leftSection=icon("sparkles"),
            size="xs",
            fullWidth=True,
            variant="default",
        ),
    ]
    return html.Details([html.Summary("Generate a network"), *parts], className="fold")


@callback(
    inputs=[
        Input("echelon-run", "n_clicks"),
        State("echelon-network", "data"),
        states("echelon", ("method", "seconds", "seed", "schemes")),
    ],
    running=[(Output("echelon-run", "loading"), True, False)],
    prevent_initial_call=True,
)
def _run(_clicks: int, network_id: str, fields: dict[str, Any]) -> None:
    ticked = fields["schemes"] if fields["method"] == "exact" else None
    fields["schemes"] = "".join(map(str, ticked)) if isinstance(ticked, list) else ""
    if fields["seconds"] is None:
        raise InputError("Seconds: give a number.")
    request, store = NetworkRequest(**fields), services.store()
    limits.require_within_limits(request)
    store.network(network_id)
    run = store.runs.submit(network_id, request)
    shell.navigate(runs.address(run))
    if not run.active:
        shell.notify("This run is done already", "Change the seed or the seconds to search anew.")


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
    for name, value in sizes.items():
        whole = name != "window_h"
        if not isinstance(value, int if whole else int | float):
            raise InputError(f"{_SIZES[name][0]}: give a {'whole ' * whole}number.")
    network = generate_network(str(layout), capacities=bool(capacities), **sizes)
    shell.navigate(shell.url(shell.NETWORKS, network=services.store().put_instance(network)))
