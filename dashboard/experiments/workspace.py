"""One experiment's page: its heading, its progress, and the tabs over its analysis."""

import time
from typing import Any, NamedTuple

import dash_mantine_components as dmc
from dash import (
    ClientsideFunction,
    Input,
    Output,
    State,
    callback,
    clientside_callback,
    dcc,
    html,
    no_update,
    set_props,
)
from dash.development.base_component import Component

from dashboard import services, shell
from dashboard.components import basics
from dashboard.components.fields import select
from dashboard.experiments import actions, downloads, status
from dashboard.experiments.controls import chips
from dashboard.experiments.panels import TABS
from dashboard.experiments.reading import recent_runs
from dashboard.exports.experiment.plots import Focus
from moo.experiments.design import Design
from moo.experiments.progress import Progress, progress_of
from moo.experiments.scoring import Backlog, scored_within
from moo.indicators import INDICATORS
from moo.store import MissingError
from moo.store.experiments import ExperimentRecord

_ALL = "all"
_SCORING_S = 0.4
"""How long one request may spend on runs that have not been scored."""
_LEAST_REST_S, _RUNS_A_SECOND = 4, 500
"""While runs finish, the analysis is redrawn this seldom: large ones the more so."""


class View(NamedTuple):
    """What the address says. Anything that does not fit the experiment is passed over."""

    tab: str
    indicator: str
    instance: str
    first: str | None
    second: str | None
    page: int

    def focus(self, design: Design) -> Focus:
        names = {subject.id: subject.name for subject in design.subjects}
        return Focus(
            self.indicator if self.indicator in INDICATORS else "hypervolume",
            names.get(self.instance),
            [m for m in (self.first, self.second) if m and m in design.labels],
        )


def _view(kind: type[Input] | type[State]) -> list[Any]:
    return [kind(f"experiment-{n}", "data" if n == "page" else "value") for n in View._fields]


def workspace(record: ExperimentRecord, view: View) -> Component:
    design, runs = record.design, recent_runs(record)
    progress = progress_of(runs)
    title = html.Span(design.title, id="experiment-title")
    back = dcc.Link("Experiments", href="/experiments", className="link")
    outline = html.Span(status.outline(design), id="experiment-outline")
    facts = [back, "›", outline, "·", basics.moment(record.created)]
    buttons = actions.buttons(record, progress, downloads.menu())
    tab = view.tab if view.tab in TABS else next(iter(TABS))
    titles = dmc.TabsList([dmc.TabsTab(each.title, value=name) for name, each in TABS.items()])
    panel = html.Div(
        basics.busy("Opening the results"), id="experiment-panel", className="stack panel"
    )
    parts = [titles, html.Div(_selectors(design, view), id="experiment-selectors"), panel]
    return basics.page(
        basics.heading(title, "See which method does best, and how sure that is.", buttons, facts),
        basics.card(None, html.Div(status.strip(progress, runs), id="experiment-progress")),
        html.Div(id="experiment-cautions", className="vanishes"),
        basics.card(None, dmc.Tabs(parts, id="experiment-tab", value=tab), class_name="tabs"),
        *actions.dialogs(design),
        dcc.Store(id="experiment-id", data=record.id),
        dcc.Store(id="experiment-page", data=view.page),
        dcc.Store(id="experiment-drawn", data=_drawn(progress)),
        *(dcc.Store(id=f"experiment-{name}") for name in ("changed", "again", "busy", "download")),
        dcc.Interval(id="experiment-poll", interval=1000, max_intervals=-progress.active),
    )


def _selectors(design: Design, view: View) -> list[Component]:
    focus, methods = view.focus(design), _methods(design)
    indicators = [{"value": key, "label": kind.label} for key, kind in INDICATORS.items()]
    instance, free = view.instance if focus.instance else _ALL, {"clearable": True}
    first, second = (m if m in focus.pair else None for m in (view.first, view.second))
    controls: dict[str, tuple[str, Any, str | None, dict[str, Any]]] = {
        "instance": ("Instance", _instances(design), instance, {"searchable": True, "limit": 300}),
        "indicator": ("Indicator", indicators, focus.indicator, {}),
        "first": ("Method", methods, first, free | {"placeholder": "The best"}),
        "second": ("Against", methods, second, free | {"placeholder": "The best of the rest"}),
    }
    return [
        select(f"experiment-{name}", label, data, value, className=name, **props)
        for name, (label, data, value, props) in controls.items()
    ]


def _instances(design: Design) -> list[dict[str, str]]:
    each = [{"value": subject.id, "label": subject.name} for subject in design.subjects]
    whole = {"value": _ALL, "label": "All instances" if len(each) > 1 else each[0]["label"]}
    return [whole, *each] if len(each) > 1 else [whole]


def _methods(design: Design) -> list[dict[str, str]]:
    return [{"value": method, "label": label} for method, label in design.labels.items()]


def _drawn(progress: Progress) -> dict[str, Any]:
    counts = [progress.done, progress.failed, progress.stopped]
    return {"counts": counts, "at": time.time()}


def _on_error(error: Exception) -> None:
    """Leaves the page of an experiment that has been deleted, here or by another visitor."""
    if isinstance(error, MissingError):
        shell.navigate("/experiments")
    else:
        shell.stop_polling("experiment-poll")(error)


@callback(
    Output("experiment-progress", "children"),
    Output("experiment-cancel", "display"),
    Output("experiment-resume", "display"),
    Output("experiment-drawn", "data"),
    Output("experiment-poll", "max_intervals"),
    Input("experiment-poll", "n_intervals"),
    Input("experiment-changed", "data"),
    *(State(f"experiment-{name}", "data") for name in ("id", "drawn", "busy")),
    running=[(Output("experiment-poll", "disabled"), True, False)],
    on_error=_on_error,
    prevent_initial_call=True,
)
def _poll(
    _tick: int, _changed: float, experiment_id: str, drawn: dict[str, Any], busy: bool
) -> tuple[Any, ...]:
    runs = recent_runs(services.store().experiments.get(experiment_id))
    progress = progress_of(runs)
    now = _drawn(progress)
    behind = now["counts"] != drawn["counts"]
    resting = progress.active and any(drawn["counts"])  # The first result shows at once.
    rest = max(_LEAST_REST_S, progress.total / _RUNS_A_SECOND) * resting
    due = behind and not busy and now["at"] - drawn["at"] >= rest
    polls = -1 if progress.active or (behind and not due) else 0
    return status.strip(progress, runs), *actions.shown(progress), now if due else no_update, polls


@callback(
    *(Output(f"experiment-{name}", "children") for name in ("title", "outline")),
    *(Output(f"experiment-{name}", "data") for name in ("instance", "first", "second")),
    Output("import-instance", "data"),
    Output("widen-methods", "children"),
    Input("experiment-changed", "data"),
    State("experiment-id", "data"),
    prevent_initial_call=True,
)
def _follow_design(_changed: float, experiment_id: str) -> tuple[Any, ...]:
    design = services.store().experiments.get(experiment_id).design
    words, methods = (design.title, status.outline(design)), _methods(design)
    dialogs = actions.owners(design), chips(design.methods)
    return *words, _instances(design), methods, methods, *dialogs


@callback(
    output=[
        Output("experiment-panel", "children"),
        Output("experiment-cautions", "children"),
    ],
    inputs=[
        _view(Input),
        [Input(f"experiment-{name}", "data") for name in ("drawn", "changed", "again")],
        State("experiment-id", "data"),
    ],
    running=[(Output("experiment-busy", "data"), True, False)],
    on_error=_on_error,
)
def _show(chosen: list[Any], _causes: Any, experiment_id: str) -> tuple[Any, Any]:
    store, view = services.store(), View(*chosen)
    record = store.experiments.get(experiment_id)
    found = scored_within(store, record, recent_runs(record), _SCORING_S)
    if isinstance(found, Backlog):
        set_props("experiment-again", {"data": time.time()})
        words = "Each run is opened once. After that, this page opens at once."
        return basics.busy(f"Scoring the runs: {found.fraction:.0%}", words), no_update
    tab = TABS.get(view.tab) or next(iter(TABS.values()))
    cautions = found.cautions and basics.alert(
        "Before you read the figures", found.cautions, "yellow"
    )
    panel = tab.panel(found, view.focus(record.design), view.page)
    return html.Div(panel, className="stack", id=f"panel-{view.tab}"), cautions or None


@callback(
    inputs=[Input("experiment-download", "data"), State("experiment-id", "data"), _view(State)],
    running=[(Output("experiment-downloads", "loading"), True, False)],
    prevent_initial_call=True,
)
def _download(name: str, experiment_id: str, chosen: list[Any]) -> None:
    record = services.store().experiments.get(experiment_id)
    shell.send_file(*downloads.file(record, name, View(*chosen).focus(record.design)))


clientside_callback(
    ClientsideFunction("experiments", "remember"),
    Output("experiment-selectors", "className"),
    *_view(Input),
    State("experiment-id", "data"),
)
