"""The thesis's scenarios and road tests, with our figures beside the printed ones."""

from typing import Any

from dash import Input, Output, callback, html
from dash.development.base_component import Component

from dashboard.components import basics
from dashboard.components.fields import segments
from dashboard.components.graph import graph
from dashboard.components.table import table
from dashboard.figures.fuel_models import road_tests_figure
from dashboard.fuel_models.legend import model_named
from moo.fuel_study import published, scenarios
from moo.fuel_study.scenarios import SCENARIOS, Figure, Scenario
from solvers.fuel_models import MODELS

_SPEEDS = [str(kmh) for kmh in scenarios.SPEEDS_KMH]
_USUAL_SPEED = "50"
_KEY = (
    f"✓ is within {published.TOLERANCE:.0%} of the thesis's figure, which is otherwise in "
    "brackets. † is outside the model's valid range: point at it for the cause."
)
_DIFFERENCES = {
    "Instantaneous": "The thesis's tables hold about 3.5 times the air drag of its own parameters.",
    "Four-mode elemental": "At a changing speed, its tables do not follow from its formulas.",
    "Running speed": "Its tables leave the speed out of the term for uneven driving.",
    "MEET": "Its tables take 3.2 kg of CO₂ a litre, any load as full, and no gradient factor.",
    "Scenario 3": "Its tables are for 8.5 t, but a load of 30% makes the lorry weigh 8.255 t.",
    "Changing speed": "We go on to 110 or 20 km/h, and hold that. The thesis stops sooner.",
}


def scenarios_card(start: str) -> Component:
    choices: Any = _SPEEDS
    value = start if start in _SPEEDS else _USUAL_SPEED
    speed = segments("models-start", "Speed", choices, value)
    reasons = [html.Div([html.Dt(what), html.Dd(why)]) for what, why in _DIFFERENCES.items()]
    return basics.card(
        _titled("The 18 scenarios", "Litres for 100 km, in a lorry of 6.35 t"),
        html.Div(id="models-scenarios"),
        basics.hint(f"{_KEY} The thesis prints scenarios 1 to 14 for 50, 70 and 100 km/h."),
        html.H3("Why figures differ from the thesis"),
        html.Dl(reasons, className="glossary"),
        actions=[basics.hint("Starting speed (km/h)"), speed],
        class_name="models-card",
    )


def road_tests_card() -> Component:
    tests = published.ROAD_TESTS
    lorries = [f"{test.mass_kg / 1000:g} t at {test.speed_kmh:g} km/h" for test in tests]
    drives = [scenarios.road_test_drive(test.mass_kg, test.speed_kmh) for test in tests]
    rows: list[list[Any]] = [
        [html.Strong("Measured"), *(_cell(Figure(test.measured_l, ()), None) for test in tests)]
    ]
    errors = {}
    for column, (name, model) in enumerate(MODELS.items()):
        ours = list(zip((scenarios.figure(model, d) for d in drives), tests, strict=True))
        rows.append([model_named(name), *(_cell(f, test.printed_l[column]) for f, test in ours)])
        errors[name] = [found.litres / test.measured_l - 1 for found, test in ours]
    words = (
        f"{_KEY} These lorries are too heavy for the first three models. "
        "The measurements are by Erlandsson and others (2008)."
    )
    left = [
        table([basics.unseen("Source"), *lorries], rows, id="road-tests-table"),
        basics.hint(words),
    ]
    plot = graph("road-tests", road_tests_figure(lorries, errors), 330)
    return basics.card(
        _titled("Against the road", "Litres for 100 km, for three lorries that were measured"),
        html.Div([html.Div(left, className="stack tight"), plot], className="columns"),
    )


def _titled(title: str, words: str) -> Component:
    return html.Span([title, html.Small(words)], className="titled")


def _cell(found: Figure, printed_l: float | None) -> Component:
    agrees = printed_l is not None and published.agrees(found.litres, printed_l)
    beside = "" if printed_l is None else "✓" if agrees else f"({printed_l:.2f})"
    causes = [f"Not valid for {words}." for words in found.beyond]
    parts: list[Any] = [
        "† " * bool(causes) + f"{found.litres:.2f}",
        html.Small(beside, className="agrees" if agrees else None),
    ]
    printed = [f"The thesis prints {printed_l:.2f}."] if printed_l else []
    return html.Span(parts, className="beside", title=" ".join([*printed, *causes]))


def _described(scenario: Scenario) -> str:
    load, rate, degrees, fixed_kmh = scenario
    if fixed_kmh:
        return f"Load rising to {load:g}%, at {fixed_kmh:g} km/h"
    parts = [f"{load:g}% load" if load else "Empty"]
    if rate:
        parts.append(f"{'gaining' if rate > 0 else 'losing'} {abs(rate):g} km/h a second")
    if degrees:
        parts.append(f"{abs(degrees):g}° {'up' if degrees > 0 else 'down'}")
    return ", ".join(parts)


@callback(Output("models-scenarios", "children"), Input("models-start", "value"))
def _scenarios(start: str) -> Component:
    kmh, rows = float(start if start in _SPEEDS else _USUAL_SPEED), []
    for number, scenario in SCENARIOS.items():
        parts, printed = scenarios.drive(scenario, kmh), published.printed(number, kmh)
        cells = (_cell(scenarios.figure(m, parts), printed.get(name)) for name, m in MODELS.items())
        rows.append([number, _described(scenario), *cells])
    head = [
        basics.unseen("Number"),
        "Scenario (load as a share of the empty weight)",
        *map(model_named, MODELS),
    ]
    return table(head, rows, 2)
