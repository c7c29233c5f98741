"""What can be done to an experiment: cancel, resume, widen, import a front, delete."""

import time
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, ctx, dcc, html, no_update, set_props
from dash.development.base_component import Component

from dashboard import services, shell
from dashboard.components import basics, confirm
from dashboard.components.dropzone import dropped_bytes, dropzone
from dashboard.components.fields import amount, select, states
from dashboard.experiments import controls, reading, requests, status
from instances.errors import InputError
from instances.wording import counted
from moo.batch import keep_instances
from moo.experiments import front_file
from moo.experiments.design import Design
from moo.experiments.progress import Progress
from moo.store.experiments import ExperimentRecord

_ID = State("experiment-id", "data")


def buttons(record: ExperimentRecord, progress: Progress, downloads: Component) -> list[Component]:
    cancel, resume = shown(progress)
    return [
        _button("Cancel", "experiment-cancel", "x", display=cancel),
        _button("Resume", "experiment-resume", "player-play", display=resume),
        _button("Widen", "experiment-widen", "plus"),
        _button("Import a front", "experiment-import", "upload"),
        downloads,
        confirm.delete_button("this-experiment", record.id, status.loss(record.design)),
    ]


def shown(progress: Progress) -> tuple[str, str]:
    """The `display` of the buttons that cancel and resume."""
    unfinished = progress.done - progress.outdated < progress.total and not progress.active
    return ("block" if progress.active else "none"), ("block" if unfinished else "none")


def owners(design: Design) -> list[dict[str, str]]:
    return [{"value": subject.id, "label": subject.name} for subject in design.subjects]


def dialogs(design: Design) -> list[Component]:
    widen = [
        basics.hint("Finished runs are kept. Only those that are missing are run."),
        controls.instances("widen"),
        controls.methods("widen", "Further methods", controls.chips(design.methods), []),
        amount("widen-seeds", "Further seeds", 0),
        html.Div(id="widen-problems", className="vanishes"),
        dmc.Button("Add the runs", id="widen-add"),
    ]
    only = design.subjects[0].id if len(design.subjects) == 1 else None
    told: dict[str, Any] = {"placeholder": "Unless the file names it", "searchable": True}
    told |= {"clearable": True, "limit": 300}
    words = (
        "Routes in a result file are checked against the instance. A front without routes is "
        "marked unverified. Give several runs of one solver the same name."
    )
    bring = [
        basics.hint(words),
        select("import-instance", "For the instance", owners(design), only, **told),
        dmc.TextInput(id="import-solver", label="Solver's name", size="xs", placeholder="optional"),
        dropzone(
            "import-file",
            "Drop a file, or browse",
            f"A result, or a CSV of fuel_l and {design.settings.plane.field}",
        ),
        html.Div(id="import-problems", className="vanishes"),
    ]
    return [
        *(
            dmc.Modal(html.Div(parts, className="stack tight"), id=name, title=title, centered=True)
            for name, title, parts in (
                ("widen-dialog", "Widen the experiment", widen),
                ("import-dialog", "Import another solver's front", bring),
            )
        ),
        *confirm.dialog("this-experiment"),
        *(dcc.Store(id=name) for name in ("this-experiment-changed", "import-removed")),
    ]


def _button(label: str, button_id: str, icon: str, **props: Any) -> Component:
    look: dict[str, Any] = {"variant": "default", "size": "xs", "leftSection": basics.icon(icon)}
    return dmc.Button(label, id=button_id, **look, **props)


def _changed() -> None:
    reading.forget()
    set_props("experiment-changed", {"data": time.time()})


@callback(
    Input("experiment-widen", "n_clicks"),
    Input("experiment-import", "n_clicks"),
    prevent_initial_call=True,
)
def _open(*_clicks: int) -> None:
    dialog = "widen-dialog" if ctx.triggered_id == "experiment-widen" else "import-dialog"
    set_props(dialog, {"opened": True})


@callback(Input("experiment-cancel", "n_clicks"), _ID, prevent_initial_call=True)
def _cancel(_clicks: int, experiment_id: str) -> None:
    store = services.store()
    store.runs.cancel_batch(store.experiments.get(experiment_id).id)
    _changed()


@callback(
    Input("experiment-resume", "n_clicks"),
    _ID,
    running=[(Output("experiment-resume", "loading"), True, False)],
    prevent_initial_call=True,
)
def _resume(_clicks: int, experiment_id: str) -> None:
    experiments = services.store().experiments
    requests.require_within_limits(experiments.get(experiment_id).design)
    experiments.resume(experiment_id)
    _changed()


@callback(
    output=Output("widen-problems", "children"),
    inputs=[Input("widen-add", "n_clicks"), states("widen", controls.SHARED_FIELDS), _ID],
    running=[(Output("widen-add", "loading"), True, False)],
    prevent_initial_call=True,
)
def _widen(_clicks: int, fields: dict[str, Any], experiment_id: str) -> Component | None:
    store = services.store()
    try:
        more = requests.additions(fields)
        requests.widened(store.experiments.get(experiment_id).design, *more)  # before any write
        keep_instances(store, more[0])
        store.experiments.resume(experiment_id, lambda design: requests.widened(design, *more))
    except InputError as error:
        return basics.alert("That cannot be added", error.problems)
    set_props("widen-dialog", {"opened": False})
    for control, unset in (("seeds", 0), ("methods", []), ("instances", [])):
        set_props(f"widen-{control}", {"value": unset})
    _changed()
    return None


@callback(
    Output("import-problems", "children"),
    Input("import-file", "contents"),
    State("import-file", "filename"),
    State("import-instance", "value"),
    State("import-solver", "value"),
    _ID,
    prevent_initial_call=True,
)
def _import(
    contents: str | None, name: str, instance: str | None, solver: str | None, experiment_id: str
) -> Any:
    if contents is None:
        return no_update
    set_props("import-file", {"contents": None})
    store, doubts = services.store(), list[str]()
    try:
        design = store.experiments.get(experiment_id).design
        found = front_file.parse(
            dropped_bytes(name, contents), name, doubts.append, design.settings.plane
        )
        subject = design.subject(instance) if instance else design.owner(found.front, name)
        front = found.checked(services.instance(subject.id))
        front = replace(front, solver=str(solver or front.solver))
        requests.require_few_imports(design.with_import(front, subject, name))
        store.experiments.change_imports(experiment_id, lambda d: d.with_import(front, subject))
    except InputError as error:
        return basics.alert("That file cannot be used", error.problems)
    title = f"Imported {counted(len(front.points), 'point')} for {subject.name}, {front.routes}"
    shell.notify(title, doubts or "", "yellow" if doubts else "teal")
    set_props("import-dialog", {"opened": False})
    set_props("experiment-instance", {"value": subject.id if len(design.subjects) > 1 else "all"})
    _changed()
    return None


@callback(Input("import-removed", "data"), _ID, prevent_initial_call=True)
def _remove(place: list[int], experiment_id: str) -> None:
    def without(design: Design) -> Design:
        position, count = place
        if count != len(design.imports):
            raise InputError("The imported fronts have changed meanwhile. Look again.")
        return replace(
            design, imports=(*design.imports[:position], *design.imports[position + 1 :])
        )

    _changed()
    services.store().experiments.change_imports(experiment_id, without)


def _delete(experiment_id: str) -> None:
    services.store().experiments.delete(experiment_id)
    shell.navigate("/experiments")


confirm.wire("this-experiment", _delete)
