"""Attainment surfaces in an experiment's plane, and where one method beats another."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import groupby
from typing import Any

import numpy as np

from dashboard import theme
from dashboard.figures.base import Figure, Trace, axis, blank, figure, plain
from dashboard.figures.experiments import NO_RUNS, area, label, look, named_line, stroke
from instances.errors import InputError
from moo.experiments import attainment
from moo.experiments.attainment import Points
from moo.experiments.experiment import Experiment

_CELLS, _SHADES, _DARKEST = 300, 5, 0.9
_INSET = {"legend": "legend2"}
"""Puts a key in the corner of much fuel and much time, which fronts leave empty."""


def medians_figure(experiment: Experiment, instance: str) -> Figure:
    """What each method attains in at least half of its runs."""
    medians = {method: each.median for method, each in experiment.attainment(instance).items()}
    if not medians:
        return blank(NO_RUNS)
    frame = _Frame(experiment, instance, medians.values())
    lines = [frame.line(method, surface) for method, surface in medians.items()]
    return frame.figure(lines, instance)


def spread_figure(experiment: Experiment, instance: str, methods: Sequence[str]) -> Figure:
    """The median surface of each of `methods`, in a band from its best to its worst."""
    fronts = experiment.fronts_by_method(instance)
    surfaces = {m: attainment.surfaces(fronts[m]) for m in methods if m in fronts}
    if not surfaces:
        return blank(NO_RUNS)
    frame = _Frame(experiment, instance, (s for each in surfaces.values() for s in each))
    bands, lines = [], []
    for method, (best, median, worst) in surfaces.items():
        colour, group = look(experiment.design, method).colour, {"legendgroup": method}
        (x, y), (back_x, back_y) = frame.stairs(best), frame.stairs(worst)
        bands += [
            area([*x, *back_x[::-1]], [*y, *back_y[::-1]], colour, 0.14, **group),
            stroke(x, y, colour, 1, **group),
            stroke(back_x, back_y, colour, 1, line={"dash": "dot"}, **group),
        ]
        lines.append(frame.line(method, median))
    keys = [_key("Best", theme.MUTED) | _INSET]
    keys.append(_key("Worst", theme.MUTED, line={"dash": "dot"}) | _INSET)
    return frame.figure([*bands, *lines, *keys], f"{instance}{methods}")


def difference_figure(experiment: Experiment, instance: str, methods: Sequence[str]) -> Figure:
    """Shades each goal by how much more often one of two methods attains it than the other."""
    fronts = experiment.fronts_by_method(instance)
    if len(set(methods)) != 2 or not all(method in fronts for method in methods):
        return blank("Choose two methods that have finished runs")
    first, second = (fronts[method] for method in methods)
    frame = _Frame(experiment, instance, [*first, *second])
    litres, hours = (
        np.linspace(low, high, _CELLS + 1) for low, high in (frame.litres, frame.hours)
    )
    centres = ((edges[:-1] + edges[1:]) / 2 for edges in (litres, hours))
    lead = np.round(_SHADES * attainment.difference(first, second, *centres), 9)
    shades = (np.sign(lead) * np.ceil(abs(lead))).astype(int)
    traces = []
    for method, sign in zip(methods, (1, -1), strict=True):
        colour, name = look(experiment.design, method).colour, label(experiment.design, method)
        for shade in range(1, _SHADES + 1):
            if (cells := shades == sign * shade).any():
                outline = _outline(cells, litres.tolist(), hours.tolist())
                traces.append(
                    area(*outline, colour, _DARKEST * shade / _SHADES, legendgroup=method)
                )
        traces.append(_swatch(f"{name} ahead", colour, _SHADES) | {"legendgroup": method})
    traces += [
        _swatch(f"By {n / _SHADES:.0%} of runs", theme.MUTED, n) | _INSET for n in (1, 3, _SHADES)
    ]
    drawn = frame.figure(traces, f"{instance}{methods}")
    if not shades.any():
        drawn["layout"]["annotations"] = blank("No difference")["layout"]["annotations"]
    return drawn


class _Frame:
    """The part of the plane that holds some fronts, with a margin."""

    def __init__(self, experiment: Experiment, instance: str, fronts: Iterable[Points]) -> None:
        self._design, self._plane = experiment.design, experiment.design.settings.plane
        self._currency, self._per_litre, self._upright = "", 1.0, ("Fuel", "L")
        if self._plane.priced:
            with suppress(InputError):  # Without the instance, litres and a bare cost will do.
                prices = experiment.store.instance(self._design.subject(instance).id).prices
                self._currency = plain(prices.currency)
                self._per_litre, self._upright = prices.co2_kg_per_l, ("CO₂", "kg")
        points = np.concatenate(list(fronts))
        low, high = points.min(axis=0), points.max(axis=0)
        margin = np.where(high - low > 1e-9 * high, 0.05 * (high - low), 0.01 * high + 1e-3)
        self.litres, self.hours = np.column_stack([low - margin, high + margin]).tolist()

    def stairs(self, surface: Points) -> tuple[list[float], list[float]]:
        """The hours and litres of a staircase, which begins and ends outside the frame."""
        litres, hours = np.repeat(surface, 2, axis=0).T.tolist()
        top, right = (high + 0.05 * (high - low) for low, high in (self.litres, self.hours))
        return [*hours, right], [top, *litres]

    def line(self, method: str, surface: Points) -> Trace:
        second = self._plane.amount("%{x:,.2f}", self._currency)
        hover = f"%{{y:,.1f}} {self._upright[1]}, {second}<extra>%{{fullData.name}}</extra>"
        return named_line(self._design, method, *self.stairs(surface), hover)

    def figure(self, traces: Sequence[Trace], revision: str) -> Figure:
        """`traces` are in litres."""
        return figure(
            [trace | {"y": self._scaled(trace["y"])} for trace in traces],
            xaxis=axis(self._plane.axis(self._currency), range=self.hours),
            yaxis=axis("{} ({})".format(*self._upright), range=self._scaled(self.litres)),
            showlegend=True,
            legend2={"x": 1, "y": 1, "xanchor": "right", "yanchor": "top"},
            uirevision=revision,
        )

    def _scaled(self, litres: Iterable[float | None]) -> list[float | None]:
        return [each and each * self._per_litre for each in litres]


def _key(name: str, colour: str, width: float = 1, **more: Any) -> Trace:
    """An entry for the legend alone."""
    return stroke([None], [None], colour, width, name=name, showlegend=True, **more)


def _swatch(name: str, colour: str, shade: int) -> Trace:
    marker = {"color": colour, "symbol": "square", "size": 11}
    marker["opacity"] = _DARKEST * shade / _SHADES
    return _key(name, colour, 0, mode="markers", marker=marker)


def _outline(cells: Any, litres: list[float], hours: list[float]) -> tuple[list[Any], list[Any]]:
    """Rectangles that cover the true `cells`, with None between them. A row is one time."""
    x: list[Any] = []
    y: list[Any] = []
    start = 0
    for row, alike in groupby(cells.tolist()):
        end = start + len(list(alike))
        edges = np.flatnonzero(np.diff([0, *row, 0])).reshape(-1, 2).tolist()
        for low, high in edges:
            x += [hours[start], hours[end], hours[end], hours[start], hours[start], None]
            y += [litres[low], litres[low], litres[high], litres[high], litres[low], None]
        start = end
    return x, y
