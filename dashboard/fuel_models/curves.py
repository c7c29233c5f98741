"""Each model's fuel against speed, load and gradient, for one vehicle."""

from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import Input, Output, callback, html
from dash.development.base_component import Component

from dashboard.components import basics
from dashboard.components.fields import segments
from dashboard.components.graph import graph
from dashboard.figures.fuel_models import curves_figure
from dashboard.fuel_models.legend import glossary
from instances.model import VehicleType
from instances.settings import VEHICLES
from instances.wording import mass
from moo import repricing
from moo.fuel_study.scenarios import METRES
from solvers.fuel_models import MODELS
from solvers.fuel_models.stretch import Stretch

SLIDERS = {
    "speed": ("Speed", "km/h", 20, 110, 5, 60),
    "load": ("Load", "% of payload", 0, 100, 5, 50),
    "gradient": ("Gradient", "%", -6, 6, 0.5, 0),
}
"""Label, unit, least, most, step and default."""

_AXES = {
    "speed": ("Speed (km/h)", np.arange(10.0, 121)),
    "load": ("Load (% of payload)", np.arange(0.0, 101)),
    "gradient": ("Gradient (%)", np.arange(-60, 61) / 10),
}


def card(vehicle: str, given: dict[str, str]) -> Component:
    choices: Any = [{"value": name, "label": name.capitalize()} for name in VEHICLES]
    chosen = vehicle if vehicle in VEHICLES else VehicleType.name
    columns = [
        html.Div([graph(f"fuel-by-{name}", height=300), _slider(name, given[name])])
        for name in SLIDERS
    ]
    return basics.card(
        html.Span(["Curves", html.Small(id="models-weights")], className="titled"),
        glossary(),
        html.Div(columns, className="model-curves"),
        html.Div(id="models-notes", className="stack tight"),
        actions=segments("models-vehicle", "Vehicle", choices, chosen),
        class_name="models-card",
    )


def _slider(name: str, text: str) -> Component:
    label, _, least, most, step, _ = SLIDERS[name]
    slider = dmc.Slider(
        id=f"models-{name}",
        min=least,
        max=most,
        step=step,
        value=_within(name, text),
        size="sm",
        thumbLabel=label,
    )
    return html.Div([html.Span(id=f"models-{name}-shown"), slider], className="held")


def _within(name: str, text: object) -> float:
    """The value of a slider from an address or a request; its default for anything else."""
    _, _, least, most, _, default = SLIDERS[name]
    try:
        value = float(str(text))
    except ValueError:
        return default
    return value if least <= value <= most else default


def _stretch(vehicle: VehicleType, at: dict[str, Any]) -> Stretch:
    load_kg = vehicle.payload_kg * at["load"] / 100
    return Stretch.of(METRES, at["speed"], load_kg=load_kg, gradient_pct=at["gradient"])


def _notes(vehicle: VehicleType, stretches: list[Stretch]) -> list[str]:
    passed: dict[str, dict[str, None]] = {}
    for model in MODELS.values():
        for stretch in () if model.misfit(vehicle) else stretches:
            for limit in model.limits(vehicle, stretch):
                if limit.passed.any():
                    passed.setdefault(model.label, {})[limit.words] = None
    alike: dict[str, list[str]] = {}
    for label, limits in passed.items():
        alike.setdefault(", ".join(limits), []).append(label)
    dotted = " ".join(f"For {', '.join(labels)}: {words}." for words, labels in alike.items())
    return [
        "Each slider sets its quantity for the other two plots. MEET jumps at a level road, "
        "since it has one factor for all climbs and one for all descents.",
        f"Lines are dotted outside a model's valid range. {dotted}",
        *repricing.misfits([vehicle]),
    ]


@callback(
    output=[
        [Output(f"fuel-by-{name}", "figure") for name in SLIDERS],
        [Output(f"models-{name}-shown", "children") for name in SLIDERS],
        Output("models-weights", "children"),
        Output("models-notes", "children"),
    ],
    inputs=[
        Input("models-vehicle", "value"),
        {name: Input(f"models-{name}", "value") for name in SLIDERS},
    ],
)
def _draw(name: str, sliders: dict[str, Any]) -> Any:
    vehicle = VEHICLES.get(name, VehicleType())
    held = {key: _within(key, value) for key, value in sliders.items()}
    stretches = {key: _stretch(vehicle, held | {key: x}) for key, (_, x) in _AXES.items()}
    return (
        [curves_figure(vehicle, stretches[key], x, title) for key, (title, x) in _AXES.items()],
        [
            [f"{label} ", html.Strong(f"{held[key]:g}"), unit if "%" in unit else f" {unit}"]
            for key, (label, unit, *_) in SLIDERS.items()
        ],
        f"{mass(vehicle.curb_kg)} empty, with a payload of {mass(vehicle.payload_kg)}",
        [basics.hint(words) for words in _notes(vehicle, list(stretches.values()))],
    )
