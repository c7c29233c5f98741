"""The history of runs, to reopen, repeat, cancel and delete."""

import math
import time
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, callback, dcc, html
from dash.development.base_component import Component

from dashboard import limits, services, shell
from dashboard.components import basics, confirm
from dashboard.components import runs as shown_as
from dashboard.components.table import table
from dashboard.fronts.view import number
from instances.errors import InputError
from instances.wording import counted
from moo.store import Run

_PAGE_SIZE = 25
_HEAD = (
    "Instance",
    "Method",
    "Kind",
    "Settings",
    "Status",
    "Submitted",
    "Plans",
    "Search time",
    "",
)


@shell.register("/runs", "Runs")
def layout(page: str = "1") -> Component:
    new = basics.link_button("New run", "/", "plus", "filled")
    words = "Every search is kept until you delete it. Closing the page stops none."
    return basics.page(
        basics.heading("Runs", words, new),
        basics.card(None, html.Div(id="runs-table", className="stack tight")),
        *confirm.dialog("runs"),
        dcc.Store(id="runs-page", data=max(1, int(number(page) or 1))),
        dcc.Store(id="runs-action"),
        dcc.Store(id="runs-changed"),
        dcc.Interval(id="runs-poll", interval=1000, max_intervals=0),
    )


@callback(
    Output("runs-table", "children"),
    Output("runs-poll", "max_intervals"),
    Input("runs-page", "data"),
    Input("runs-changed", "data"),
    Input("runs-poll", "n_intervals"),
    running=[(Output("runs-poll", "disabled"), True, False)],
    on_error=shell.stop_polling("runs-poll"),
)
def _show(page: int, *_causes: Any) -> tuple[Any, int]:
    store = services.store()
    ids = store.runs.ids()
    if not ids:
        start = basics.link_button("Start one", "/", "player-play")
        return basics.empty(
            "history", "No runs yet", "Runs that you start are listed here.", start
        ), 0
    pages = math.ceil(len(ids) / _PAGE_SIZE)
    page = min(page, pages)
    listed = ids[(page - 1) * _PAGE_SIZE : page * _PAGE_SIZE]
    runs = {run.id: run for run in store.runs.readable(listed)}
    places = store.runs.positions(runs.values())
    rows = [_row(runs[id_], places.get(id_)) if id_ in runs else _damaged(id_) for id_ in listed]
    steps = [
        dcc.Link(words, href=shell.url("/runs", page=to), className="link")
        for words, to in (("← Newer", page - 1), ("Older →", page + 1))
        if 1 <= to <= pages
    ]
    count = counted(len(ids), "run") + (f", page {page} of {pages:,}" if pages > 1 else "")
    if waiting := store.runs.waiting():
        count += f" · {waiting:,} in the queue"
    foot = html.Div([basics.hint(count), html.Div(steps, className="row")], className="table-foot")
    parts = [*shown_as.trouble_alerts(store.troubles()), table(_HEAD, rows, 6), foot]
    return parts, -1 if waiting or any(run.active for run in runs.values()) else 0


def _row(run: Run, position: int | None) -> list[Any]:
    try:
        name = services.store().instance_record(run.instance_id).name
    except InputError:
        name = run.instance_id
    address = shown_as.address(run)
    method = shown_as.method_label(run.request.method)
    again = ("x", "Cancel") if run.active else ("repeat", "Repeat")
    actions = [
        dcc.Link(basics.icon("eye"), href=address, title="Open", className="row-button"),
        basics.row_button(*again, "runs-action", [again[1], run.id]),
        confirm.delete_button("runs", run.id, f"The {method} run on {name}, with its plans."),
    ]
    status = [shown_as.status_badge(run, position)]
    if run.status == "interrupted":
        status.append(shown_as.again_button("runs-action", ["Repeat", run.id]))
    remark = shown_as.remark(run)
    return [
        dcc.Link(name, href=address, className="link"),
        shown_as.named(run.request.method, method),
        shown_as.sought(run.request),
        " · ".join(shown_as.settings(run.request)),
        [html.Div(status, className="row"), remark and basics.hint(remark)],
        basics.moment(run.submitted),
        f"{run.points:,}" if run.points else "–",
        f"{run.seconds:,.1f} s" if run.seconds else "–",
        actions,
    ]


def _damaged(run_id: str) -> list[Any]:
    delete = confirm.delete_button("runs", run_id, "A record that cannot be read.")
    remedy = basics.hint("Delete it, or restore a backup.")
    status = [dmc.Badge("Damaged record", color="red"), remedy]
    return [basics.hint(f"Run {run_id}"), "–", "–", "–", status, "–", "–", "–", delete]


@callback(
    Output("runs-changed", "data", allow_duplicate=True),
    Input("runs-action", "data"),
    prevent_initial_call=True,
)
def _act(action: list[str]) -> float:
    runs, (verb, run_id) = services.store().runs, action
    if verb == "Cancel":
        runs.cancel(run_id)
    else:
        run = runs.get(run_id)
        limits.require_within_limits(run.request)
        runs.submit(run.instance_id, run.request, again=True)
        shell.notify("Queued again", "The new run is first in the list.")
    return time.time()


confirm.wire("runs", lambda run_id: services.store().runs.delete(run_id))
