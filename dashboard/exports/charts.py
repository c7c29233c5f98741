"""The report's charts, worked out in pixels. templates/drawings.html turns them into SVG.

They are not Plotly's, so that a report prints, survives e-mail and needs no script.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from dashboard import theme
from dashboard.exports.dossier import Dossier
from moo import choice, electric_vans
from moo.methods import FRONT_METHODS
from moo.result import Result
from solvers.plan import Plan

Pixel = tuple[float, float]

_WIDTH, _LEFT, _RIGHT, _TOP, _BELOW = 880, 70, 16, 14, 46
_LINE_HEIGHT, _LETTER_WIDTH = 17, 7
_TODAY = "#5f3dc4"  # the colour of no method


class Series(NamedTuple):
    name: str
    colour: str
    lines: Sequence[Sequence[Pixel]] = ()
    dots: Sequence[Pixel] = ()
    dashed: bool = False


class Callout(NamedTuple):
    text: str
    at: Pixel
    text_at: Pixel
    colour: str


class Axis:
    """Maps `values`, with a margin, onto the pixels from `first` to `last`."""

    def __init__(self, title: str, values: Iterable[float], first: float, last: float) -> None:
        self.title, self.first, self.last = title, first, last
        ordered = sorted(values)
        low, high = ordered[0], ordered[-1]
        margin = 0.07 * (high - low) if high - low > 1e-6 else 0.05 * abs(high) or 1.0
        self._low, self._high = low - margin, high + margin

    def __call__(self, value: float) -> float:
        share = (value - self._low) / (self._high - self._low)
        return round(self.first + share * (self.last - self.first), 1)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        rough = (self._high - self._low) / 8
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * times for times in (1, 2, 5, 10) if power * times >= rough)
        decimals = max(0, -math.floor(math.log10(step) + 1e-9))
        steps = range(math.ceil(self._low / step), math.floor(self._high / step) + 1)
        return [(self(i * step), f"{i * step:,.{decimals}f}") for i in steps]


@dataclass
class Chart:
    x: Axis
    y: Axis
    height: int
    width: int = _WIDTH
    series: list[Series] = field(default_factory=list)
    callouts: list[Callout] = field(default_factory=list)

    def pixels(self, points: Iterable[tuple[float, float]]) -> list[Pixel]:
        return [(self.x(x), self.y(y)) for x, y in points]

    def point_out(self, text: str, point: tuple[float, float], colour: str) -> None:
        """Label `point` above and to its right, clear of the labels before it."""
        (at,), length = self.pixels([point]), _LETTER_WIDTH * len(text)
        x, y = min(at[0] + 16, self.x.last - length), max(at[1] - 16, _TOP + 10)
        taken = [
            other.text_at[1]
            for other in self.callouts
            if -length < x - other.text_at[0] < _LETTER_WIDTH * len(other.text)
        ]
        heights = [y + _LINE_HEIGHT * shift for shift in (0, -1, -2, -3, 1, 2, 3, 4, 5, 6)]
        free = (h for h in heights if h > _TOP and all(abs(h - t) >= _LINE_HEIGHT for t in taken))
        self.callouts.append(Callout(text, at, (x, next(free, y)), colour))


def front_chart(dossier: Dossier) -> Chart:
    """The fronts in their plane, the marked plans, the chosen one and today's."""
    savings, plane, prices = dossier.savings, dossier.plane, dossier.instance.prices
    upright, per_litre = ("CO₂ (kg)", prices.co2_kg_per_l) if plane.priced else ("Fuel (L)", 1.0)

    def place(plan: Plan) -> tuple[float, float]:
        litres, second = plane.point(plan, prices)
        return second, litres * per_litre

    today = [savings.today.plan, *savings.curve] if savings else []
    plans = [dossier.plan, *today, *(plan for result in dossier.results for plan in result.plans)]
    points = list(map(place, plans))
    chart = _chart(plane.axis(prices.currency), upright, points, 400)
    for name, result in zip(dossier.names, dossier.results, strict=True):
        chart.series.append(_front_series(chart, name, result, place))
    if len(today) > 2:
        line = chart.pixels(map(place, today[1:]))
        chart.series.append(Series("Today's routes at other speeds", _TODAY, [line], (), True))
    named: dict[tuple[float, float], list[str]] = {points[0]: ["chosen"]}
    for name, plan in dossier.marks.items():
        named.setdefault(place(plan), []).append(name)
    if plane.priced and dossier.instance.has_electric:
        for step in electric_vans.steps(dossier.instance, dossier.result.plans, prices):
            at = place(dossier.result.plans[step.plan])
            named.setdefault(at, []).append(f"{step.vans:,} electric")
    for point, names in sorted(named.items(), reverse=True):
        colour = theme.INK if "chosen" in names else theme.MUTED
        chart.point_out(", ".join(names).capitalize(), point, colour)
    if today:
        chart.point_out("Today", points[1], _TODAY)
    return chart


def abatement_chart(dossier: Dossier) -> Chart | None:
    """The cost of each tonne of CO₂ saved against the baseline; None if there is no curve."""
    plans, prices, plane = dossier.result.plans, dossier.instance.prices, dossier.plane
    steps = choice.abatement(plans, prices, plane)
    if len(steps) < 2:
        return None
    points = [(step.co2_saved_kg, step.average_per_t) for step in steps]
    chosen = choice.against_baseline(dossier.plan, plans, prices, plane)
    marked = [] if chosen.cost_per_t is None else [(chosen.co2_saved_kg, chosen.cost_per_t)]
    titles = (f"CO₂ saved against {plane.baseline_name} (kg)", f"Cost ({prices.currency} a tonne)")
    chart = _chart(*titles, [*points, *marked, (0, 0)], 280)
    chart.series.append(Series("", theme.ACCENT, [chart.pixels(points)]))
    for point in marked:
        chart.point_out("Chosen", point, theme.INK)
    return chart


def _chart(x_title: str, y_title: str, points: list[tuple[float, float]], height: int) -> Chart:
    xs, ys = zip(*points, strict=True)
    y = Axis(y_title, ys, height - _BELOW, _TOP)
    left = max(_LEFT, 32 + _LETTER_WIDTH * max(len(text) for _, text in y.ticks))
    x = Axis(x_title, xs, left, _WIDTH - _RIGHT)
    return Chart(x, y, height)


def _front_series(
    chart: Chart, name: str, result: Result, place: Callable[[Plan], tuple[float, float]]
) -> Series:
    """A curve is drawn as one line for each stretch on the same routes, with a dot at its start."""
    colour, method = theme.method_look(result.method).colour, FRONT_METHODS.get(result.method)
    if any(series.colour == colour for series in chart.series):
        colour = theme.FADED  # a further run of the same method
    if not (method and method.curve):
        return Series(name, colour, dots=chart.pixels(map(place, result.plans)))
    stretches = groupby(result.plans, lambda plan: plan.route_set)
    lines = [chart.pixels(map(place, plans)) for _, plans in stretches]
    return Series(f"{name} (a dot marks a change of routes)", colour, lines, [s[0] for s in lines])
