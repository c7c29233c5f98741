"""The form that starts an experiment, from its fields or from a manifest."""

from contextlib import suppress
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, html, no_update, set_props
from dash.development.base_component import Component

from dashboard import services, shell
from dashboard.amounts import number
from dashboard.components import basics
from dashboard.components.dropzone import dropped_bytes, dropzone
from dashboard.components.fields import amount, budget, preset, run_button, states, trade
from dashboard.experiments import controls, reading, requests
from instances.errors import InputError
from instances.model import Instance
from instances.wording import counted, duration
from moo.batch import keep_instances
from moo.experiments import manifest
from moo.experiments.design import DEFAULT_SEEDS, Design
from moo.plane import PLANES
from moo.request import DEFAULT_SECONDS, Request

_SIZE_FIELDS = (*controls.SHARED_FIELDS, "name", "budget", "unit")
_FIELDS = (*_SIZE_FIELDS, "against", "preset", "loops", "step")
_PROBLEMS = Output("design-problems", "children", allow_duplicate=True)


def form() -> Component:
    seeds = amount("design-seeds", "Seeds", DEFAULT_SEEDS, min=1)
    advanced = [
        preset("design-preset"),
        amount("design-loops", "Weights or bounds", Request.loops),
        amount("design-step", "Bound step (s)", "", placeholder="automatic", allowDecimal=True),
    ]
    limit = (
        f"Each run has one core. An experiment may have {requests.MOST_RUNS:,} runs, and "
        f"{requests.MOST_SECONDS:,} seconds of search in all."
    )
    fold = [html.Summary("Advanced settings"), html.Div(advanced, className="threes")]
    return basics.card(
        "New experiment",
        controls.instances("design"),
        trade("design-against", PLANES[Request.against]),
        controls.methods(
            "design", "Methods", controls.chips(), ["envelope", "wm", "wmn", "ecm", "hm"]
        ),
        budget("design", DEFAULT_SECONDS, "seconds", seeds),
        dmc.TextInput(id="design-name", label="Name", placeholder="optional", size="xs"),
        html.Details([*fold, basics.hint(limit)], className="fold"),
        html.Div(id="design-size", className="callout"),
        html.Div(id="design-problems", className="vanishes"),
        run_button("design-start", "Run the experiment"),
        dropzone("design-file", "Or run a manifest again", "Drop an experiment's manifest.json"),
    )


@callback(
    Output("design-size", "children"),
    inputs={"fields": {name: Input(f"design-{name}", "value") for name in _SIZE_FIELDS}},
)
def _size(fields: dict[str, Any]) -> str:
    with suppress(InputError, TypeError):
        seeds, each = int(number(fields["seeds"]) or 0), number(fields["budget"])
        if runs := requests.planned_instances(fields) * len(fields["methods"]) * seeds:
            if fields["unit"] != "seconds" or not each:
                return f"{counted(runs, 'run')}."
            return f"{counted(runs, 'run')}: {duration(runs * each / 3600)} of one core's time."
    return "Choose instances, methods and a number of seeds."


@callback(
    output=_PROBLEMS,
    inputs=[Input("design-start", "n_clicks"), states("design", _FIELDS)],
    running=[(Output("design-start", "loading"), True, False)],
    prevent_initial_call=True,
)
def _start(_clicks: int, fields: dict[str, Any]) -> Component | None:
    try:
        _open(*requests.new_design(fields))
    except InputError as error:
        return basics.alert("This experiment cannot be run", error.problems)
    return None


@callback(
    _PROBLEMS,
    Input("design-file", "contents"),
    State("design-file", "filename"),
    prevent_initial_call=True,
)
def _rerun(contents: str | None, name: str) -> Any:
    if contents is None:
        return no_update
    set_props("design-file", {"contents": None})
    doubts: list[str] = []
    try:
        data = dropped_bytes(name, contents)
        _open(*manifest.from_bytes(data, name, doubts.append, requests.require_within_limits))
    except InputError as error:
        return basics.alert("That file cannot be used", error.problems)
    if doubts:
        shell.notify("Check these", doubts, "yellow")
    return None


def _open(design: Design, instances: list[Instance]) -> None:
    store = services.store()
    keep_instances(store, instances)
    record = store.experiments.submit(store.experiments.id_for(design), design)
    reading.forget()
    shell.navigate(shell.url("/experiments", id=record.id))
