"""The charts of a study whose variations form series: lines along a rate, or groups of bars."""

import math
from typing import Any

from dashboard import theme
from dashboard.figures.base import Figure, Trace, axis, figure, plain
from moo.studies.findings import Findings
from moo.studies.study import Chart, Measure

# Policies often have the same effect, so each line is thinner than the one that it may cover.
_LOOKS = (("square", 13, 5.0), ("circle", 9, 3.0), ("diamond", 7, 1.5))
_COLOURS = ("#1d97dc", "#d55e00", "#b448a2")
_GROUP = 0.8
"""The share of a group's place that its bars fill."""


def has_series(findings: Findings) -> bool:
    return any(variation.series for variation in findings.setup.variations)


def height_px(findings: Findings, small: bool = False) -> int:
    if groups := len(_groups(findings)):
        return 40 + 34 * groups if small else 90 + 58 * groups
    return 190 if small else 360


def figure_of(findings: Findings, chart: Chart) -> Figure:
    """Any chart but the study's main one is small, and leaves its title and legend to the page."""
    main = chart == findings.setup.study.chart
    measure, title = chart.parts[0], plain(findings.label(chart.title)) if main else ""
    layout: dict[str, Any] = {"showlegend": main}
    if not main:
        layout["margin"] = {"l": 8, "r": 8, "t": 8, "b": 28}
    values = [_value(findings, row, measure) for row in range(len(findings.rows))]
    known = [value for value in values if not math.isnan(value)] or [0.0]
    low, high = min(known), max(known)
    groups = _groups(findings)
    if groups:
        low, high = min(low, 0.0), max(high, 0.0)
    room = 0.1 * (high - low) or 1.0
    limits = [0 if groups and low == 0 < high else low - room, high + room]
    along = axis(title, range=limits, zeroline=True, zerolinecolor=theme.MUTED, zerolinewidth=1)
    if measure.decimals == 0 and high - low < 5:
        along["dtick"] = 1
    if not groups:
        across = axis(plain(findings.label(findings.setup.study.across)) if main else "")
        lines = _lines(findings, measure, values, 1.0 if main else 0.7)
        return figure(lines, xaxis=across, yaxis=along, **layout)
    bars = _bars(findings, measure, values)
    places = axis(
        tickvals=list(range(len(groups))),
        ticktext=list(map(plain, groups)),
        range=[len(groups) - 0.5, -0.5],
        showgrid=False,
        fixedrange=True,
        ticklabelstandoff=6,
    )
    labels = [
        {"x": x + math.copysign(room / 12, x), "y": y, "text": f"{x:z,.{measure.decimals}f}"}
        | {"xanchor": "left" if x >= 0 else "right", "showarrow": False, "font": {"size": 10.5}}
        for trace in bars * main
        for x, y in zip(trace["x"], trace["y"], strict=True)
    ]
    return figure(bars, barmode="overlay", xaxis=along, yaxis=places, annotations=labels, **layout)


def _value(findings: Findings, row: int, measure: Measure) -> float:
    value = findings.rows[row].values.get(measure.key)
    return math.nan if value is None else float(value)


def _groups(findings: Findings) -> list[str]:
    places = (variation.place for variation in findings.setup.variations)
    return list(dict.fromkeys(place for place in places if isinstance(place, str)))


def _series(findings: Findings, values: list[float]) -> dict[str, list[int]]:
    """The rows of each that have a value."""
    rows: dict[str, list[int]] = {}
    for row, variation in enumerate(findings.setup.variations):
        if variation.series:
            rows.setdefault(variation.series, []).extend([row] * (not math.isnan(values[row])))
    return rows


def _hover(findings: Findings, measure: Measure, rows: list[int]) -> Trace:
    label, chosen = findings.label(measure.label), (findings.rows[row] for row in rows)
    texts = [
        f"<b>{plain(r.name)}</b><br>{plain(label)}: {findings.shown(r, measure)}" for r in chosen
    ]
    return {"hovertext": texts, "hoverinfo": "text"}


def _lines(findings: Findings, measure: Measure, values: list[float], scale: float) -> list[Trace]:
    """Each starts at the base."""
    traces, variations = [], findings.setup.variations
    for k, (name, rows) in enumerate(_series(findings, values).items()):
        rows = [0] * (not math.isnan(values[0])) + rows
        (symbol, size, width), colour = _LOOKS[k % len(_LOOKS)], _COLOURS[k % len(_COLOURS)]
        trace = {
            "type": "scatter",
            "mode": "lines+markers",
            "name": plain(name),
            "x": [variations[row].place for row in rows],
            "y": [values[row] for row in rows],
            "line": {"color": colour, "width": scale * width},
            "marker": {"symbol": symbol, "size": scale * size, "color": colour},
        }
        traces.append(trace | _hover(findings, measure, rows))
    return traces


def _bars(findings: Findings, measure: Measure, values: list[float]) -> list[Trace]:
    traces, groups, series = [], _groups(findings), _series(findings, values)
    places, width = [str(each.place) for each in findings.setup.variations], _GROUP / len(series)
    for k, (name, rows) in enumerate(series.items()):
        trace = {
            "type": "bar",
            "orientation": "h",
            "name": plain(name),
            "x": [values[row] for row in rows],
            "y": [groups.index(places[row]) + (k + 0.5) * width - _GROUP / 2 for row in rows],
            "base": [0.0] * len(rows),
            "width": 0.9 * width,
            "marker": {"color": _COLOURS[k % len(_COLOURS)]},
        }
        traces.append(trace | _hover(findings, measure, rows))
    return traces
