"""The controls that say which study is shown, and start it."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import hint, icon
from dashboard.components.fields import amount, select
from dashboard.studies.requests import Asked, on_offer
from instances.model import Instance, VehicleType
from moo.studies import STUDIES


def form(instance: Instance, asked: Asked) -> list[Component]:
    radios = [dmc.Radio(label=each.title, value=name, size="xs") for name, each in STUDIES.items()]
    studies = dmc.RadioGroup(
        dmc.Stack(radios, gap=8, mt=6), id="study-study", label="Study", value=asked.study
    )
    kinds: Any = [{"value": key, "label": _label(kind)} for key, kind in on_offer(instance).items()]
    fleet = dmc.MultiSelect(
        id="study-fleet", label="Fleet", data=kinds, value=asked.fleet, size="xs"
    )
    spoken: dict[str, Any] = {"aria-label": "Unit of the budget"}
    budget = [
        amount("study-budget", "Budget", asked.budget, allowDecimal=True),
        select("study-unit", "", ["seconds", "iterations"], asked.unit, **spoken),
        amount("study-seed", "Seed", asked.seed),
    ]
    run = dmc.Button("Run the study", id="study-run", leftSection=icon("player-play"))
    cancel = dmc.Button(
        "Cancel", id="study-cancel", leftSection=icon("x"), variant="default", display="none"
    )
    words = "Each variation gets this budget, on one core. Finished runs are not done again."
    timing = html.Div([html.Div(budget, className="budget"), hint(words)], className="stack tight")
    return [studies, fleet, timing, run, cancel]


def _label(kind: VehicleType) -> str:
    return f"{kind.name} × {kind.count}" if kind.count else kind.name
