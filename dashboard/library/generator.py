"""The form that generates an instance on UK towns."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, html
from dash.development.base_component import Component

from dashboard import services, shell
from dashboard.amounts import required
from dashboard.components import basics
from dashboard.components.fields import KEPT, amount, generate_button, states
from instances.towns import generate_towns

_GENERATOR = {
    "customers": ("Customers", 40),
    "seed": ("Seed", 0),
    "window_h": ("Window width (h)", 5),
    "stops_per_route": ("Stops a route", 8),
}
_DECIMAL = ("window_h", "stops_per_route")


def generator() -> Component:
    fields = [
        amount(f"generate-{name}", label, value, allowDecimal=name in _DECIMAL, **KEPT)
        for name, (label, value) in _GENERATOR.items()
    ]
    depot = dmc.TextInput(
        id="generate-depot", label="Depot town", placeholder="any", size="xs", **KEPT
    )
    return basics.card(
        "Generate one on UK towns",
        basics.hint(
            "A day's deliveries around a depot. The towns are real, the distances estimated."
        ),
        html.Div([*fields, depot, generate_button("generate")], className="generator"),
    )


@callback(
    inputs={
        "_clicks": Input("generate", "n_clicks"),
        "numbers": states("generate", list(_GENERATOR)),
        "depot": State("generate-depot", "value"),
    },
    running=[(Output("generate", "loading"), True, False)],
    prevent_initial_call=True,
)
def _generate(_clicks: int, numbers: dict[str, Any], depot: str | None) -> None:
    numbers = required(numbers, {name: label for name, (label, _) in _GENERATOR.items()}, _DECIMAL)
    instance = generate_towns(**numbers, depot=(depot or "").strip() or None)
    shell.navigate(shell.url("/instances", instance=services.store().put_instance(instance)))
