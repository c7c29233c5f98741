"""The inputs that the forms for runs, experiments and studies share."""

from typing import Any

import dash_mantine_components as dmc
from dash.development.base_component import Component

from moo.plane import PLANES, Plane
from moo.request import PRESET_LABELS, Request


def amount(control_id: str, label: str, value: float | str, **props: Any) -> Component:
    """A number input, which takes whole numbers unless `props` say otherwise."""
    plain = {"allowNegative": False, "allowDecimal": False, "hideControls": True, "size": "xs"}
    return dmc.NumberInput(id=control_id, label=label, value=value, **(plain | props))


def select(control_id: str, label: str, data: Any, value: str | None, **props: Any) -> Component:
    plain = {"allowDeselect": False, "withCheckIcon": False, "size": "xs"}
    return dmc.Select(id=control_id, label=label, data=data, value=value, **(plain | props))


def trade(control_id: str, plane: Plane) -> Component:
    """The choice of a front's second objective."""
    trades: Any = [{"value": name, "label": each.title} for name, each in PLANES.items()]
    spoken: dict[str, Any] = {"aria-label": "Trade"}
    choice = dmc.SegmentedControl(
        id=control_id, data=trades, value=plane.name, size="xs", fullWidth=True, **spoken
    )
    return dmc.InputWrapper(choice, label="Trade", size="xs")


def preset(control_id: str, **props: Any) -> Component:
    choices = [{"value": name, "label": label} for name, label in PRESET_LABELS.items()]
    return select(control_id, "Search settings", choices, Request.preset, **props)
