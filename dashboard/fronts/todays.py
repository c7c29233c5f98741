"""Today's routes: loading them, and what new speeds and new routes would save."""

from typing import Any

from dash import Input, Output, State, callback, html, no_update, set_props
from dash.development.base_component import Component

from dashboard import services, shell
from dashboard.components import basics
from dashboard.components.basics import unseen
from dashboard.components.dropzone import dropped_bytes, dropzone
from dashboard.components.table import table
from dashboard.fronts import state
from dashboard.fronts.view import Pick, View
from instances.errors import InputError
from instances.wording import mass, money
from moo import choice
from moo.current import today_from_bytes

_HEAD = ("Plan", "Fuel", "Time", "Cost", "CO₂ saved", "Money saved", unseen("Actions"))


def section() -> Component:
    zone = dropzone(
        "today-file",
        "Drop the routes that you drive today, to see what you would save",
        "A table of route and stop, in driving order; vehicle and speed_kmh are optional",
    )
    parts = [
        html.H3("Today's routes"),
        html.Div(id="today-savings", className="stack tight vanishes"),
        html.Div(id="today-problems", className="vanishes"),
        zone,
    ]
    return html.Div(parts, className="stack tight today")


@callback(
    Output("fronts-today", "data"),
    Output("today-problems", "children"),
    Input("today-file", "contents"),
    State("today-file", "filename"),
    State("fronts-results", "data"),
    prevent_initial_call=True,
)
def _drop(contents: str | None, name: str, results: Any) -> Any:
    if contents is None:
        return no_update, no_update
    set_props("today-file", {"contents": None})
    warnings: list[str] = []
    try:
        data = dropped_bytes(name, contents)
        today_from_bytes(services.instance(results["instance"]), name, data, warnings.append)
    except InputError as error:
        return no_update, basics.alert("Those routes cannot be used", error.problems)
    if warnings:
        shell.notify("Check these", warnings, "yellow")
    return services.store().put_upload(name, data), None


@callback(output=Output("today-savings", "children"), inputs=[state.VIEW_INPUTS])
def _show(shown: Any) -> list[Any] | None:
    view = state.load(shown)
    if view.savings is None:
        lost = "The file in this page's address is no longer kept. Drop it in again."
        return [basics.hint(lost)] if shown[-1] else None
    now, *options = view.today_picks
    remove = basics.row_button("x", "Remove today's routes", "fronts-today", None)
    rows = [[*_row(view, now), "", "", remove]]
    for pick in options:
        trade = choice.trade(pick.plan, now.plan, view.prices)
        saved = (mass(trade.co2_saved_kg), money(-trade.extra_cost, view.prices.currency))
        rows.append([*_row(view, pick), *map(html.Strong, saved), ""])
    faults = view.savings.today.faults
    return [
        table(_HEAD, rows, id="savings"),
        basics.alert("Today's routes break limits", faults, "yellow") if faults else None,
        basics.hint(" ".join(view.savings.notes)),
    ]


def _row(view: View, pick: Pick) -> list[Any]:
    plan, prices = pick.plan, view.prices
    return [
        html.Button(pick.title, className="link", **basics.sends("fronts-plan", pick.name)),
        f"{plan.fuel_l:,.1f} L",
        f"{plan.time_h:,.2f} h",
        money(plan.cost_at(prices), prices.currency),
    ]
