"""The history of runs, to reopen, repeat, cancel and delete."""

import time
from typing import Any

from dash import Input, Output, callback, dcc, html
from dash.development.base_component import Component

from dashboard import limits, services, shell
from dashboard.components import basics, confirm, listing
from dashboard.components import runs as shown_as
from dashboard.components.facts import network_badge
from dashboard.components.table import table
from instances.errors import InputError
from moo.echelons.request import NetworkRequest
from moo.store import Run

_PAGE_SIZE = 25
_HEAD = ("Instance", "Method", "Kind", "Settings", "Status", "Submitted", "Plans", "Search time")


@shell.register("/runs", "Runs")
def layout(page: str = "1") -> Component:
    new = basics.link_button("New run", "/", "plus", "filled")
    words = "Reopen, repeat or cancel any search. Each is kept until you delete it."
    return basics.page(
        basics.heading("Runs", words, new),
        listing.card("runs", listing.page_number(page), poll_ms=1000),
        dcc.Store(id="runs-action"),
    )


def _show(page: int) -> tuple[Any, bool]:
    store = services.store()
    if not (ids := store.runs.ids()):
        start = basics.link_button("Start one", "/", "player-play")
        words = "Runs that you start are listed here."
        return basics.empty("history", "No runs yet", words, start), False
    leaf = listing.leaf(ids, page, _PAGE_SIZE)
    runs = {run.id: run for run in store.runs.readable(leaf.ids)}
    places, waiting = store.runs.positions(runs.values()), store.runs.waiting()
    rows = [_row(runs[id_], places.get(id_)) if id_ in runs else _damaged(id_) for id_ in leaf.ids]
    parts = [
        *shown_as.trouble_alerts(store.troubles()),
        table((*_HEAD, listing.ACTIONS), rows, 6),
        leaf.foot("/runs", "run", f"{waiting:,} in the queue" * bool(waiting)),
    ]
    return parts, bool(waiting) or any(run.active for run in runs.values())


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
    kind = network_badge() if isinstance(run.request, NetworkRequest) else None
    return [
        html.Div([dcc.Link(name, href=address, className="link"), kind], className="row"),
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
    status = [listing.DAMAGED, remedy]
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


listing.wire("runs", _show, lambda run_id: services.store().runs.delete(run_id))
