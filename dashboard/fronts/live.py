"""The list of runs and their warnings, which with the plot follow the store during searches."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, html, no_update
from dash.development.base_component import Component

from dashboard import limits, services, shell, theme
from dashboard.components import runs as shown_as
from dashboard.components.basics import alert, hint, icon, row_button
from dashboard.fronts import state
from dashboard.fronts.drawing import drawing, searching
from dashboard.fronts.view import View
from instances.wording import counted
from moo.store import MissingError, Run

_MOST_LISTED = 30
_DAMAGED = "No other run is affected. Run it again, or restore a backup."
_LAST_FRONT = "The plot shows the last front it saved."
_PREPARING: Component = dmc.Alert(
    "The first start compiles it, in about half a minute. Runs then start by themselves.",
    title="Preparing the solver",
    icon=dmc.Loader(size="xs"),
    color="blue",
)


@callback(
    Output("fronts-shown", "children"),
    Output("fronts-banner", "children"),
    Output("fronts-drawn", "data"),
    Output("fronts-stamp", "data"),
    Output("fronts-results", "data"),
    Output("fronts-poll", "max_intervals"),
    Input("fronts-poll", "n_intervals"),
    Input("fronts-shown", "value"),
    Input("fronts-axis", "value"),
    Input("fronts-today", "data"),
    Input("fronts-prices", "data"),
    State("fronts-results", "data"),
    State("fronts-stamp", "data"),
    # Dash drops an answer that a newer request overtakes, so the clock waits for each one.
    running=[(Output("fronts-poll", "disabled"), True, False)],
    on_error=shell.stop_polling("fronts-poll"),
)
def _follow(
    _tick: int, shown: list[str], axis: str, today: str | None, prices: Any, known: Any, drawn: Any
) -> Any:
    store, plane = services.store(), state.plane_of(known)
    ids = store.runs.ids(known["instance"])  # An experiment can leave thousands.
    recent = store.runs.readable(
        id_ for i, id_ in enumerate(ids) if i < _MOST_LISTED or id_ in shown
    )
    listed = [run for run in recent if run.request.plane == plane]
    runs = [run for run in reversed(listed) if run.id in shown]
    results = state.results_state(known["instance"], plane, runs)
    prices = prices if plane.priced else None  # Only a plot of costs follows the sliders.
    view = state.load((results, prices, today))
    ready, busy = store.roster.ready(), any(run.active for run in listed)
    places = store.runs.positions(listed)
    rows = [_row(run, places.get(run.id)) for run in listed]
    rows = rows or [hint("None yet. Choose methods, and press Run.")]
    if len(listed) < len(recent):
        rows.append(hint("Runs of the other trade are listed once you switch to it."))
    delays = shown_as.trouble_alerts(store.troubles())
    states = [[run.id, run.status, run.revision, run.seconds] for run in runs]
    stamp = [axis, today, prices, states]
    return (
        rows if ready or busy or delays else [*rows, hint("Preparing the solver…")],
        (delays or [_PREPARING] * (busy and not ready)) + _warnings(view, runs),
        no_update if stamp == drawn else drawing(view, runs, axis),
        stamp,
        no_update if results == known else results,
        -1 if busy or not ready else 0,
    )


@callback(Input("fronts-cancel", "data"), prevent_initial_call=True)
def _cancel(run_id: str) -> None:
    with suppress(MissingError):
        services.store().runs.cancel(run_id)


@callback(
    Output("fronts-shown", "value", allow_duplicate=True),
    Input("fronts-again", "data"),
    State("fronts-shown", "value"),
    prevent_initial_call=True,
)
def _run_again(run_id: str, shown: list[str]) -> list[str]:
    runs = services.store().runs
    cut_short = runs.get(run_id)
    limits.require_within_limits(cut_short.request)
    new = runs.submit(cut_short.instance_id, cut_short.request)
    return [*(other for other in shown if other not in (run_id, new.id)), new.id]


def _row(run: Run, position: int | None) -> Component:
    details = shown_as.settings(run.request)
    if run.status == "done":
        details.append(counted(run.points, "plan"))
    label = [
        html.Strong(shown_as.title(run.request)),
        html.Small(" · ".join(details)),
    ]
    colour = theme.method_look(run.request.method).colour.replace(theme.INK, theme.MUTED)
    tick = dmc.Checkbox(value=run.id, label=label, color=colour, size="xs", radius="sm")
    parts = [
        tick,
        None if run.status == "done" else shown_as.status_badge(run, position),
        row_button("x", "Cancel", "fronts-cancel", run.id) if run.active else None,
    ]
    if run.status == "running":
        parts.append(shown_as.progress_bar(run, colour))
    return html.Div(parts, className="run", key=run.id, id=f"run-{run.id}")


def _warnings(view: View, runs: Sequence[Run]) -> list[Component]:
    banners = []
    for run, label in zip(runs, shown_as.labels(runs), strict=True):
        if run.id in view.damaged:
            banners.append(_setback(run, f"The result of {label} is damaged", [_DAMAGED], "red"))
        elif run.status == "interrupted":
            kept = _LAST_FRONT if run.revision else "It had saved no plan."
            lines = [*run.problems, kept]
            banners.append(_setback(run, f"{label} was interrupted", lines, "orange"))
        elif run.status == "failed" and run.revision:
            banners.append(_setback(run, f"{label} failed", [*run.problems, _LAST_FRONT], "red"))
        elif run.status == "failed":
            banners.append(alert(f"{label} found no {_noun(run)}", run.problems))
    for run, _, result in view.fronts:
        if result.method == "exact" and not result.proven and not searching(runs):
            words = "It stopped first, so better plans may exist."
            banners.append(alert(f"The exact {_noun(run)} is not proven", [words], "yellow"))
    return banners


def _noun(run: Run) -> str:
    return "plan" if run.request.objective else "front"


def _setback(run: Run, title: str, words: Sequence[str], colour: str) -> Component:
    parts = [html.Span(" ".join(words)), shown_as.again_button("fronts-again", run.id)]
    mark = icon("alert-triangle")
    return dmc.Alert(dmc.Group(parts, gap="sm"), title=title, color=colour, icon=mark)
