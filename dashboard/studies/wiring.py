"""The callbacks of the Studies page."""

import time
from typing import Any

from dash import (
    ALL,
    ClientsideFunction,
    Input,
    Output,
    State,
    callback,
    clientside_callback,
    no_update,
)

from dashboard import services, shell
from dashboard.components import basics
from dashboard.components.runs import tell_of_stored, trouble_alerts
from dashboard.experiments.status import strip
from dashboard.exports.names import file_name
from dashboard.exports.study import FILES
from dashboard.studies.form import option_fields
from dashboard.studies.report import plan_card, report
from dashboard.studies.requests import Asked, usual_keys
from instances.errors import InputError
from moo.studies import STUDIES, running, study_named


def _asked(kind: type[Input] | type[State]) -> list[Any]:
    stored = ("instance", "options")
    return [kind(f"study-{n}", "data" if n in stored else "value") for n in Asked._fields]


@callback(
    output=[
        Output("study-fields", "children"),
        Output("study-fleet", "value"),
        Output("study-budget", "value"),
    ],
    inputs=[Input("study-study", "value"), _asked(State)],
    prevent_initial_call=True,
)
def _switch(_name: object, fields: list[Any]) -> tuple[Any, ...]:
    """A fleet or a budget that was only another study's usual one becomes this one's."""
    asked, others = Asked(*fields), STUDIES.values()
    instance, chosen = services.instance(str(asked.instance)), study_named(asked.study)
    usual_fleet = any(asked.fleet == usual_keys(instance, each) for each in others)
    usual_budget = asked.unit == "seconds" and any(asked.budget == each.seconds for each in others)
    fleet = usual_keys(instance, chosen) if usual_fleet else no_update
    return option_fields(instance, asked), fleet, chosen.seconds if usual_budget else no_update


@callback(
    output=[
        Output("study-report", "children"),
        Output("study-drawn", "data"),
        Output("study-address", "data"),
        Output("study-progress", "children"),
        Output("study-run", "display"),
        Output("study-cancel", "display"),
        Output("study-poll", "max_intervals"),
    ],
    inputs=[
        _asked(Input),
        [Input("study-poll", "n_intervals"), Input("study-changed", "data")],
        State("study-drawn", "data"),
    ],
    running=[(Output("study-poll", "disabled"), True, False)],
    on_error=shell.stop_polling("study-poll"),
)
def _show(fields: list[Any], _causes: Any, drawn: str | None) -> tuple[Any, ...]:
    store, asked = services.store(), Asked(*fields)
    try:
        setup = asked.setup()
    except InputError as error:
        refusal = basics.alert("This study cannot be run", error.problems)
        return refusal, "", no_update, [], "block", "none", 0
    runs, address = running.runs_of(store, setup), asked.address()
    active, progress = any(run and run.active for run in runs), []
    if active:
        bar = strip(running.progress(runs), runs)
        progress = [*trouble_alerts(store.troubles()), basics.card(None, *bar)]
    state = repr([address, [run and (run.id, run.status) for run in runs]])
    shown = no_update if state == drawn else report(running.findings(store, setup, runs))
    # Runs that only another study has asked for are not this one's to cancel.
    own = any(run and run.active and setup.batch in run.lanes for run in runs)
    buttons = ("none", "block") if own else ("block", "none")
    return shown, state, address, progress, *buttons, -active


@callback(
    output=Output("study-changed", "data", allow_duplicate=True),
    inputs=[Input("study-run", "n_clicks"), _asked(State)],
    running=[(Output("study-run", "loading"), True, False)],
    prevent_initial_call=True,
)
def _run(_clicks: int, fields: list[Any]) -> float:
    store, setup = services.store(), Asked(*fields).setup()
    if not setup.runnable:
        raise InputError("No variation can have a plan. The table says why.")
    runs = store.runs.readable(running.submit(store, setup))
    if not any(run.active for run in runs):
        tell_of_stored(len(runs))
    return time.time()


@callback(
    output=Output("study-changed", "data", allow_duplicate=True),
    inputs=[Input("study-cancel", "n_clicks"), _asked(State)],
    prevent_initial_call=True,
)
def _cancel(_clicks: int, fields: list[Any]) -> float:
    services.store().runs.cancel_batch(Asked(*fields).setup().batch)
    return time.time()


@callback(
    output=Output("study-plan", "children"),
    inputs=[Input("study-row", "data"), Input("study-drawn", "data"), _asked(State)],
    prevent_initial_call=True,
)
def _map(name: object, drawn: str | None, fields: list[Any]) -> Any:
    if not name or not drawn:
        return None
    store, setup = services.store(), Asked(*fields).setup()
    return plan_card(running.findings(store, setup, running.runs_of(store, setup)), name)


@callback(inputs=[Input("study-download", "data"), _asked(State)], prevent_initial_call=True)
def _download(ending: object, fields: list[Any]) -> None:
    if not isinstance(ending, str) or ending not in FILES:
        raise InputError("There is no such download.")
    store, setup = services.store(), Asked(*fields).setup()
    findings = running.findings(store, setup, running.runs_of(store, setup))
    name = file_name(setup.instance.name, f"{setup.study.name}.{ending}")
    shell.send_file(name, FILES[ending](findings))


clientside_callback(
    ClientsideFunction("studies", "gather"),
    Output("study-options", "data"),
    Input({"study-option": ALL}, "value"),
    State({"study-option": ALL}, "id"),
    State("study-options", "data"),
    prevent_initial_call=True,
)
clientside_callback(
    ClientsideFunction("studies", "reveal"), Input("study-row", "data"), prevent_initial_call=True
)
clientside_callback(ClientsideFunction("studies", "remember"), Input("study-address", "data"))
