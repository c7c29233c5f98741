"""The inputs that the forms for runs, experiments and studies share."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import State, html
from dash.development.base_component import Component

from dashboard.components.basics import icon, spoken
from moo.plane import PLANES, Plane
from moo.request import PRESET_LABELS, Request

KEPT: dict[str, Any] = {"persistence": True, "persistence_type": "session"}
"""Properties that make a control keep its value from page to page."""


def states(prefix: str, names: Sequence[str]) -> dict[str, State]:
    return {name: State(f"{prefix}-{name}", "value") for name in names}


def amount(control_id: str, label: str, value: float | str, **props: Any) -> Component:
    """A number input, which takes whole numbers unless `props` say otherwise."""
    plain = {"allowNegative": False, "allowDecimal": False, "hideControls": True, "size": "xs"}
    return dmc.NumberInput(id=control_id, label=label, value=value, **(plain | props))


def select(control_id: str, label: str, data: Any, value: str | None, **props: Any) -> Component:
    plain = {"allowDeselect": False, "withCheckIcon": False, "size": "xs"}
    return dmc.Select(id=control_id, label=label, data=data, value=value, **(plain | props))


def segments(control_id: Any, label: str, data: Any, value: str, **props: Any) -> Component:
    """A choice among a few, side by side. Only a screen reader gets its `label`."""
    return dmc.SegmentedControl(
        id=control_id, data=data, value=value, size="xs", **spoken(label), **props
    )


def trade(control_id: str, plane: Plane) -> Component:
    """The choice of a front's second objective."""
    trades = [{"value": name, "label": each.title} for name, each in PLANES.items()]
    choice = segments(control_id, "Trade", trades, plane.name, fullWidth=True)
    return dmc.InputWrapper(choice, label="Trade", size="xs")


def budget(prefix: str, value: float, unit: str, seeds: Component, **props: Any) -> Component:
    """The budget of one run and its unit, beside the field for the seed or seeds."""
    fields = [
        amount(f"{prefix}-budget", "Budget", value, allowDecimal=True, **props),
        select(f"{prefix}-unit", "Unit", ["seconds", "iterations"], unit, **props),
    ]
    return html.Div([*fields, seeds], className="budget")


def run_button(button_id: str, label: str = "Run") -> Component:
    return dmc.Button(label, id=button_id, leftSection=icon("player-play"), fullWidth=True)


def generate_button(button_id: str) -> Component:
    look: dict[str, Any] = {"size": "xs", "variant": "default", "fullWidth": True}
    return dmc.Button("Generate", id=button_id, leftSection=icon("sparkles"), **look)


def preset(control_id: str, **props: Any) -> Component:
    choices = [{"value": name, "label": label} for name, label in PRESET_LABELS.items()]
    return select(control_id, "Search settings", choices, Request.preset, **props)
