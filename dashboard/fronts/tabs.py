"""The tabs under the plot. Only the open one is drawn."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, callback, ctx, html, no_update
from dash.development.base_component import Component

from dashboard.components import basics
from dashboard.fronts import comparison, details, repriced, state
from dashboard.fronts.side_by_side import side_by_side

TITLES = {
    "choose": "Choose",
    "compare": "Compare runs",
    "costs": "Costs",
    "emissions": "Emissions",
    "models": "Fuel models",
    "speed": "Speed and load",
    "timeline": "Timeline",
    "legs": "Legs",
    "pinned": "Side by side",
    "search": "Search",
}
_OF_RUNS = {"compare": comparison.scores, "search": comparison.search}
_OF_PLAN = {
    "costs": details.costs,
    "emissions": details.emissions,
    "models": repriced.panel,
    "speed": details.profile,
    "timeline": details.timeline,
    "legs": details.legs,
}


def tabs(opened: str, choose: list[Component]) -> Component:
    parts = [
        dmc.TabsList([dmc.TabsTab(title, value=name) for name, title in TITLES.items()]),
        dmc.TabsPanel(html.Div(choose, className="stack panel"), value="choose"),
        html.Div(id="fronts-panel", className="vanishes"),
    ]
    value = opened if opened in TITLES else "choose"
    bar = dmc.Tabs(parts, id="fronts-tab", value=value, keepMountedMode="display-none")
    return basics.card(None, bar, class_name="tabs")


@callback(
    output=Output("fronts-panel", "children"),
    inputs=[
        Input("fronts-tab", "value"),
        state.VIEW_INPUTS,
        Input("fronts-plan", "data"),
        Input("fronts-pin", "data"),
        Input("fronts-route", "data"),
    ],
)
def _show(tab: str, shown: Any, name: str | None, pin: str | None, route: Any) -> Any:
    causes = set(ctx.triggered_prop_ids.values())
    if tab in ("choose", *_OF_RUNS) and causes and not causes & {"fronts-tab", "fronts-results"}:
        return no_update
    if tab == "choose":
        return None
    view = state.load(shown)
    pick = view.chosen(name)
    if pick is None or (tab in _OF_RUNS and not view.fronts):
        parts = [basics.empty("chart-line", "No plans yet", "They appear here as runs find them.")]
    elif tab in _OF_RUNS:
        parts = _OF_RUNS[tab](view)
    elif tab in _OF_PLAN and tab != "costs" and not pick.plan.routes:
        parts = [basics.empty("map-pin", "No routes", "Every customer opens as a depot.")]
    elif tab in _OF_PLAN:
        parts = _OF_PLAN[tab](view, pick, state.route_index(route, len(pick.plan.routes)))
    else:
        parts = side_by_side(view, pick, view.pick(pin))
    return html.Div(parts, className="stack panel", id=f"panel-{tab}", role="tabpanel")
