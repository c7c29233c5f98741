"""The list of experiments."""

from typing import Any

from dash import dcc
from dash.development.base_component import Component

from dashboard import services, shell
from dashboard.components import basics, confirm, listing
from dashboard.components.table import table
from dashboard.experiments import status
from dashboard.experiments.reading import recent_runs
from instances.errors import InputError
from moo.experiments.progress import progress_of

_PAGE_SIZE = 10


def experiments_card(page: int) -> Component:
    return listing.card("experiments", page, poll_ms=2000)


def _show(page: int) -> tuple[Any, bool]:
    if not (ids := services.store().experiments.ids()):
        words = (
            "One run of one method proves little. An experiment runs several methods on several "
            "instances, with many seeds, and tests which differences are real."
        )
        return basics.empty("scale", "No experiments yet", words), False
    leaf = listing.leaf(ids, page, _PAGE_SIZE)
    rows, active = zip(*map(_row, leaf.ids), strict=True)
    head = ("Experiment", "Status", "Submitted", "Runs done", listing.ACTIONS)
    return [table(head, rows, 3), leaf.foot("/experiments", "experiment")], any(active)


def _row(experiment_id: str) -> tuple[list[Any], bool]:
    """An experiment's cells, and whether it is under way."""
    try:
        record = services.store().experiments.get(experiment_id)
    except InputError:
        delete = confirm.delete_button(
            "experiments", experiment_id, "A record that cannot be read."
        )
        return [experiment_id, listing.DAMAGED, "–", "–", delete], False
    design, progress = record.design, progress_of(recent_runs(record))
    link = dcc.Link(design.title, href=shell.url("/experiments", id=record.id), className="link")
    return [
        [link, basics.hint(status.outline(design))],
        status.badge(progress),
        basics.moment(record.created),
        f"{progress.done:,} of {progress.total:,}",
        confirm.delete_button("experiments", record.id, status.loss(design)),
    ], progress.active


listing.wire(
    "experiments", _show, lambda experiment_id: services.store().experiments.delete(experiment_id)
)
