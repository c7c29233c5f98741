"""The Download menu."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from dash import Input, Output, State, callback
from dash.development.base_component import Component

from dashboard import shell
from dashboard.components.downloads import Offer, download_menu
from dashboard.exports import KINDS, Dossier, file_name, indicators_csv, plans_csv
from dashboard.exports.estimates import estimates_csv
from dashboard.fronts import state
from dashboard.fronts.view import Pick, View
from dashboard.road_shapes import road_shapes
from instances.errors import InputError
from moo import choice, repricing, result_file


class Download(NamedTuple):
    label: str
    ending: str
    make: Callable[[Dossier], bytes]
    own_prices: bool = False
    """Whether it keeps the instance's prices, which `greenfront check` holds a result file to."""


def _kind(label: str, name: str) -> Download:
    return Download(label, KINDS[name].ending, KINDS[name].make)


def _plan_json(dossier: Dossier) -> bytes:
    alone = replace(dossier.result, plans=(dossier.plan,), history=())
    return result_file.to_bytes(choice.repriced(alone, dossier.instance.prices))


def _repriced_csv(dossier: Dossier) -> bytes:
    plans = dossier.result.plans
    base = plans[choice.baseline(plans, dossier.instance.prices, dossier.plane)]
    found = repricing.estimates(dossier.instance, plans, base)
    return estimates_csv(plans, found)


_GROUPS = {
    "The chosen plan": {
        "workbook": _kind("Workbook", "workbook"),
        "report": _kind("Report, to print", "report"),
        "drivers": _kind("Driver sheets, to print", "drivers"),
        "geojson": _kind("Routes for a GIS", "geojson"),
        "legs": _kind("Legs", "legs"),
        "plan": Download("Result file of this plan", "plan.json", _plan_json, own_prices=True),
    },
    "The run that it comes from": {
        "result": Download(
            "Result file of all plans", "result.json", lambda d: result_file.to_bytes(d.result)
        ),
        "all-legs": Download(
            "Legs of all plans", "all-legs.csv", lambda d: plans_csv(d.instance, d.result.plans)
        ),
        "fuel-models": Download("All plans by fuel model", "fuel-models.csv", _repriced_csv),
    },
    "All runs ticked": {
        "front": _kind("Fronts", "front"),
        "indicators": Download(
            "Indicators", "indicators.csv", lambda d: indicators_csv(d.results, d.names)
        ),
    },
}
_DOWNLOADS = {name: kind for group in _GROUPS.values() for name, kind in group.items()}


def menu() -> Component:
    groups = {
        title: [Offer(name, kind.label, kind.ending) for name, kind in group.items()]
        for title, group in _GROUPS.items()
    }
    note = "To save a plot as PNG or SVG, point at it."
    return download_menu("download-menu", "fronts-download", groups, note)


def dossier(view: View, pick: Pick) -> Dossier:
    """The run that `pick` comes from goes first."""
    fronts = sorted(view.fronts, key=lambda front: front is not pick.front)
    results, names = [front.result for front in fronts], [front.label for front in fronts]
    shapes = road_shapes(view.instance, pick.plan)
    return Dossier(view.priced, pick.plan, results, names, view.savings, shapes)


@callback(
    inputs=[Input("fronts-download", "data"), state.VIEW_STATES, State("fronts-plan", "data")],
    running=[(Output("download-menu", "loading"), True, False)],
    prevent_initial_call=True,
)
def _download(name: str, shown: Any, plan: str | None) -> None:
    view, kind = state.load(shown), _DOWNLOADS[name]
    pick = view.chosen(plan)
    if pick is None or not view.fronts:
        raise InputError("There is no plan to download yet. Run a method, or tick a run.")
    case = dossier(view, pick)
    content = kind.make(replace(case, instance=view.instance) if kind.own_prices else case)
    shell.send_file(file_name(view.instance.name, kind.ending), content)
