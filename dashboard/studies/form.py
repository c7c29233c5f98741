"""The controls that say which study is shown, and start it."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import hint, icon
from dashboard.components.fields import amount, budget, run_button, select
from dashboard.studies.requests import Asked, on_offer
from instances.model import Instance, VehicleType
from moo.studies import GROUPS, study_named
from moo.studies.options import Option


def form(instance: Instance, asked: Asked) -> list[Component]:
    offered = [
        {"group": heading, "items": [{"value": s.name, "label": s.title} for s in group]}
        for heading, group in GROUPS.items()
    ]
    studies = select("study-study", "Study", offered, asked.study, maxDropdownHeight=560)
    own = html.Div(option_fields(instance, asked), id="study-fields", className="stack tight")
    kinds: Any = [{"value": key, "label": _label(kind)} for key, kind in on_offer(instance).items()]
    fleet = dmc.MultiSelect(
        id="study-fleet", label="Fleet", data=kinds, value=asked.fleet, size="xs"
    )
    spent = budget("study", asked.budget, asked.unit, amount("study-seed", "Seed", asked.seed))
    run = run_button("study-run", "Run the study")
    cancel = dmc.Button(
        "Cancel", id="study-cancel", leftSection=icon("x"), variant="default", display="none"
    )
    words = "Each variation gets this budget, on one core. Finished runs are not done again."
    timing = html.Div([spent, hint(words)], className="stack tight")
    return [studies, fleet, own, timing, run, cancel]


def option_fields(instance: Instance, asked: Asked) -> list[Component]:
    """The chosen study's options. A group of them is folded away unless one is filled in."""
    options, stated = study_named(asked.study).options, asked.stated

    def field(option: Option) -> Component:
        return dmc.TextInput(
            id={"study-option": option.name},
            label=option.label.replace("¤", instance.prices.currency),
            value=stated.get(option.name, ""),
            placeholder=option.usual_text,
            debounce=True,
            size="xs",
            className="wide" * (option.most > 1),
        )

    fields = [field(option) for option in options if not option.group]
    for heading in dict.fromkeys(option.group for option in options if option.group):
        group = [option for option in options if option.group == heading]
        inside = [html.Summary(heading), html.Div(list(map(field, group)))]
        fields.append(html.Details(inside, open=any(option.name in stated for option in group)))
    return fields


def _label(kind: VehicleType) -> str:
    return f"{kind.name} × {kind.count}" if kind.count else kind.name
