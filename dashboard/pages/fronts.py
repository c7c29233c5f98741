"""The first screen: run methods on an instance, compare their fronts, and choose a plan."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html, remount
from dash.development.base_component import Component

from dashboard import services, shell
from dashboard.amounts import number
from dashboard.components import basics, picker
from dashboard.components.facts import instance_line, instance_links
from dashboard.components.fields import segments
from dashboard.components.graph import graph
from dashboard.fronts import choose, downloads, live, state, tabs, todays, wiring  # noqa: F401
from dashboard.fronts.form import form
from dashboard.fronts.plan_card import plan_card
from instances.model import Instance
from instances.wording import counted
from moo.plane import PLANES, TIME, Plane
from moo.store import Run, Store
from moo.trade_offs import telling_plane

_POLL_MS = 500
_PURPOSE = "Trade fuel against time or cost, and choose a plan."
_KEYS = "Choose a plan with the arrows, Page Up, Page Down, Home and End"

picker.wire("fronts", "/")


@shell.register("/", "Fronts")
def layout(
    instance: str = "",
    runs: str | None = None,
    plan: str | None = None,
    pin: str | None = None,
    route: str | None = None,
    tab: str = "choose",
    against: str = "",
    axis: str = "",
    map: str = "outlines",
    today: str | None = None,
    fuel: str | None = None,
    wage: str | None = None,
    carbon: str | None = None,
    electricity: str | None = None,
) -> Component:
    instance_id = instance or _latest_instance(services.store())
    if not instance_id:
        return _without_instance()
    problem, places = services.instance(instance_id), services.layout(instance_id)
    every = services.store().runs.of(instance_id)
    plane = PLANES.get(against) or _likely_plane(problem, every, runs)
    shown = _shown([run for run in every if run.request.plane == plane], runs)
    typed = zip(state.PRICES, (fuel, wage, carbon, electricity), strict=True)
    given = {name: number(text) for name, text in typed}
    stores = {
        "results": state.results_state(instance_id, plane, shown),
        "own-prices": asdict(problem.prices),
        "prices": given,
        "plan": plan,
        "pin": pin,
        "route": route,
        "today": today,
    } | dict.fromkeys(("drawn", "stamp", "picked", "cancel", "again", "download"))
    ticked = dmc.CheckboxGroup([], id="fronts-shown", value=[run.id for run in shown])
    side = [
        picker.picker("fronts", instance_id),
        form(problem, plane),
        html.Div([html.H2("Runs on this instance"), ticked], className="stack tight runs"),
    ]
    actions = [*instance_links(instance_id, "/"), downloads.menu()]
    prices = state.priced(problem.prices, given)
    main = [
        basics.heading(problem.name, _PURPOSE, actions, instance_line(problem, places)),
        picker.problems_area("fronts"),
        *_lost(runs, every),
        html.Div(id="fronts-banner", className="stack vanishes"),
        html.Div(
            [_front_card(plane, axis), plan_card(places.kind != "schematic", map == "streets")],
            className="front-and-plan" + " detailed" * _detailed(problem),
        ),
        tabs.tabs(tab, choose.panel(problem, prices, plane, todays.section())),
        *(basics.store(f"fronts-{name}", data) for name, data in stores.items()),
        dcc.Interval(id="fronts-poll", interval=_POLL_MS, max_intervals=0),
    ]
    return _frame(side, main)


def _detailed(instance: Instance) -> bool:
    """Whether its plans come with shares and a legend, and so need a taller card."""
    return bool(len(instance.depots) > 1 or instance.speed_zones or instance.fee_zone)


def _frame(side: list[Any], main: list[Any]) -> Component:
    parts = [html.Aside(side), html.Main(main, className="stack")]
    return remount(html.Div(parts, className="workbench", id="workbench"))


def _without_instance() -> Component:
    words = "Choose an example on the left, or drop in your own stops."
    start = basics.card(None, basics.empty("map-pin", "Start with an instance", words))
    return _frame(
        [picker.picker("fronts", None)],
        [basics.heading("Fronts", _PURPOSE), picker.problems_area("fronts"), start],
    )


def _front_card(plane: Plane, axis: str) -> Component:
    choices = [{"value": "fuel", "label": "Fuel"}, {"value": "co2", "label": "CO₂"}]
    value = axis if axis in ("fuel", "co2") else "co2" if plane.priced else "fuel"
    return basics.card(
        html.Span([plane.title, html.Small("Click a point for its plan")], className="titled"),
        graph("front", height="auto", keys=_KEYS),
        html.Div(id="plan-trade", className="callout vanishes"),
        actions=segments("fronts-axis", "Upright axis", choices, value),
        class_name="front",
    )


def _latest_instance(store: Store) -> str | None:
    """The instance that was last added or run, other than a study's variation."""
    latest = {each.id: each.added for each in store.instances() if not each.variation}
    for run in store.runs.readable(store.runs.ids()[:1]):
        if run.instance_id in latest:
            latest[run.instance_id] = max(run.submitted, latest[run.instance_id])
    return max(latest, key=lambda instance_id: latest[instance_id], default=None)


def _lost(asked: str | None, every: Sequence[Run]) -> list[Component]:
    """Tells of runs that the address names in vain."""
    lost = set((asked or "").split(",")) - {"", *(run.id for run in every)}
    title = f"{counted(len(lost), 'run')} in this link cannot be shown"
    words = "Such a run was deleted, or its record is damaged. The Runs page lists damaged records."
    return [basics.alert(title, [words], "yellow")] if lost else []


def _likely_plane(instance: Instance, every: Sequence[Run], asked: str | None) -> Plane:
    """That of the latest run that the address names, or else of the latest front.

    Before any front, it is the one that tells most about the instance.
    """
    if asked is None:
        usual = telling_plane(instance)
        return next((run.request.plane for run in every if not run.request.objective), usual)
    ids = asked.split(",")
    return next((run.request.plane for run in every if run.id in ids), TIME)


def _shown(every: Sequence[Run], asked: str | None) -> list[Run]:
    """The runs that the address names, or else each method's latest front, oldest first.

    Where there is no front, the latest single plan stands in.
    """
    fronts = [run for run in every if not run.request.objective] or every[:1]
    latest = {run.request.method: run.id for run in reversed(fronts)}
    ids = list(latest.values()) if asked is None else asked.split(",")
    return [run for run in reversed(every) if run.id in ids]
