"""The Choose tab: marks, prices, bounds and the cost of abatement."""

import math
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, html, no_update
from dash.development.base_component import Component

from dashboard.amounts import number
from dashboard.components.basics import hint, icon, sends
from dashboard.components.graph import graph
from dashboard.components.table import table
from dashboard.figures.curves import abatement_figure
from dashboard.fronts import state
from dashboard.fronts.view import BOUNDS, View
from instances.errors import InputError
from instances.model import Instance, Prices
from instances.wording import money
from moo import electric_vans
from moo.choice import MARKS
from moo.plane import Plane

_ICONS = {"thriftiest": "leaf", "knee": "scale", "cheapest": "coin", "fastest": "bolt"}
_SLIDERS = {
    "fuel": ("Fuel", "a litre", 4),
    "wage": ("Wage", "an hour", 60),
    "carbon": ("Carbon", "a tonne of CO₂", 500),
    "electricity": ("Electricity", "a kWh", 1),
}
"""A label, a unit, and where the slider ends when a litre costs about one unit of money."""


def panel(instance: Instance, prices: Prices, plane: Plane, today: Component) -> list[Component]:
    """`prices` are those in force."""
    own, idle = instance.prices, () if instance.has_electric else ("electricity",)
    bounds = [
        _bound("hours", "I have at most (hours)"),
        _bound("litres", "Burn at most (litres)"),
        _bound("cost", f"Spend at most ({own.currency})"),
    ]
    found_at = "The plot follows these prices, but its plans were sought at the instance's own."
    left = [
        html.H3("Your prices"),
        html.Div(
            [html.Div(_slider(name, own, prices), hidden=name in idle) for name in _SLIDERS],
            className="prices",
        ),
        *[hint(found_at)] * plane.priced,
        html.H3("A limit"),
        html.Div(bounds, className="pairs"),
    ]
    right = [
        html.H3("What a tonne of CO₂ costs to save"),
        hint("All extra costs, less the fuel saved. Below the carbon price, it pays."),
        graph("abatement", height=260),
    ]
    columns = [html.Div(part, className="stack tight") for part in (left, right)]
    return [
        html.Div(id="choose-marks", className="marks"),
        html.Div(id="choose-vans", className="stack tight vanishes"),
        html.Div(columns, className="columns"),
        today,
    ]


def _slider(name: str, own: Prices, prices: Prices) -> Component:
    label, unit, usual_end = _SLIDERS[name]
    value = getattr(prices, state.PRICES[name])
    scale = 10 ** max(0, math.floor(math.log10(own.fuel_per_l or 1)))
    end = max(usual_end * scale * math.ceil(own.fuel_per_l / scale / 3), 2 * value, usual_end)
    slider = dmc.Slider(
        id=f"price-{name}",
        value=value,
        min=0,
        max=end,
        step=10 ** math.floor(math.log10(end / 100)),
        updatemode="drag",
        label=None,
        thumbLabel=f"{label} price",
        size="sm",
    )
    amount = html.Strong(
        [
            f"{own.currency} " if own.currency[-1:].isalpha() else own.currency,
            html.Span(id=f"price-{name}-shown"),
        ]
    )
    return html.Div([html.Span(label), slider, html.Span([amount, f" {unit}"])], className="price")


def _bound(kind: str, label: str) -> Component:
    return dmc.NumberInput(
        id=f"bound-{kind}",
        label=label,
        allowNegative=False,
        hideControls=True,
        size="xs",
        rightSection=dmc.Button(
            "Find", id=f"bound-{kind}-find", size="compact-xs", variant="default"
        ),
        rightSectionWidth=50,
    )


def _marks(view: View) -> list[Component]:
    buttons: list[Component] = []
    for name, pick in view.marks.items():
        plan = pick.plan
        cost = money(plan.cost_at(view.prices), view.prices.currency)
        parts = [
            html.Strong([icon(_ICONS[name]), name.capitalize()], className="row"),
            html.Span(f"{plan.fuel_l:,.1f} L · {plan.time_h:,.2f} h · {cost}"),
        ]
        buttons.append(
            html.Button(parts, title=MARKS[name], className=name, **sends("fronts-plan", name))
        )
    return buttons


def _vans(view: View) -> list[Component] | None:
    if len(view.electric_steps) < 2:
        return None
    rows = []
    for step in view.electric_steps:
        pick = view.best[step.plan]
        fleet, *cells = electric_vans.row(step, pick.plan, view.prices)
        link = html.Button(fleet, className="link", **sends("fronts-plan", pick.name))
        rows.append([link, *cells])
    return [html.H3(electric_vans.TITLE), table(electric_vans.HEAD, rows, id="vans")]


@callback(
    output=[
        Output("choose-marks", "children"),
        Output("choose-vans", "children"),
        Output("abatement", "figure"),
        *(Output(f"bound-{kind}", "placeholder") for kind in BOUNDS),
    ],
    inputs=[state.VIEW_INPUTS],
)
def _show(shown: Any) -> Any:
    view = state.load(shown)
    spans = ([view.amount(kind, plan) for plan in view.plans] for kind in BOUNDS)
    return (
        [] if view.objective else _marks(view),
        _vans(view),
        abatement_figure(view.plans, [pick.name for pick in view.best], view.prices, view.plane),
        *map(_range, spans),
    )


def _range(amounts: list[float]) -> str:
    """Its start is rounded up, so that it is a bound that can be met."""
    if not amounts:
        return ""
    least = math.ceil(100 * min(amounts)) / 100
    return f"{least:,.2f} to {max(amounts):,.2f}" if max(amounts) > least else f"{least:,.2f}"


def _wire_bound(kind: str) -> None:
    field = f"bound-{kind}"

    @callback(
        output=[Output("fronts-plan", "data", allow_duplicate=True), Output(field, "error")],
        inputs=[
            (Input(f"{field}-find", "n_clicks"), Input(field, "n_submit")),
            State(field, "value"),
            state.VIEW_STATES,
        ],
        running=[(Output(f"{field}-find", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def find(_asked: Any, value: Any, shown: Any) -> Any:
        if (amount := number(value)) is None:
            return no_update, "Give an amount." if kind == "cost" else f"Give a number of {kind}."
        try:
            return state.load(shown).within(kind, amount).name, None
        except InputError as error:
            return no_update, str(error)


for _kind in BOUNDS:
    _wire_bound(_kind)
