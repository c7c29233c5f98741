"""An experiment's box plots, critical-difference plot and hypervolume over time.

They hold only scatter traces and annotations, which dashboard/exports/vector.py also draws.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard import theme
from dashboard.figures.base import Figure, Trace, axis, blank, figure, plain
from moo.experiments.design import Design
from moo.experiments.experiment import Experiment
from moo.experiments.scoreboard import Scoreboard
from moo.indicators import INDICATORS

NO_RUNS = "No finished runs yet"

_IMPORTED = (
    theme.Look("#7b68d9", "hexagon"),
    theme.Look("#937233", "star"),
    theme.Look("#cc6677", "hexagon"),
    theme.Look(theme.MUTED, "star"),
)
_MOST_DOTS, _MOST_LETTERS = 150, 34
_GOLDEN = 0.618034


def look(design: Design, method: str) -> theme.Look:
    if method in design.solvers:
        return _IMPORTED[design.solvers.index(method) % len(_IMPORTED)]
    return theme.method_look(method)


def label(design: Design, method: str) -> str:
    """A long name loses its middle, so that "(unverified)" stays in view."""
    text = design.labels[method]
    return plain(text if len(text) <= _MOST_LETTERS else f"{text[:19]}…{text[-14:]}")


def stroke(x: Sequence[Any], y: Sequence[Any], colour: str, width: float, **more: Any) -> Trace:
    """A line that has no entry in the legend and no hover. None breaks it."""
    quiet = {"type": "scatter", "mode": "lines", "showlegend": False, "hoverinfo": "skip"}
    line = {"color": colour, "width": width} | more.pop("line", {})
    return quiet | {"x": list(x), "y": list(y), "line": line} | more


def area(x: Sequence[Any], y: Sequence[Any], colour: str, opacity: float, **more: Any) -> Trace:
    red, green, blue = bytes.fromhex(colour[1:])
    fill = {"fill": "toself", "fillcolor": f"rgba({red},{green},{blue},{opacity:.2f})"}
    return stroke(x, y, colour, 0, **fill, **more)


def box_figure(board: Scoreboard, indicator: str, instance: str | None = None) -> Figure:
    """Quartiles, with Tukey's whiskers, and a dot for each run or instance."""
    samples, kind, traces = board.samples(indicator, instance), INDICATORS[indicator], []
    if not samples:
        return blank(NO_RUNS)
    for row, (method, each) in enumerate(samples.items()):
        values, colour = np.array(each), look(board.design, method).colour
        low, middle, high = np.percentile(values, [25, 50, 75]).tolist()
        near = (values >= low - 1.5 * (high - low)) & (values <= high + 1.5 * (high - low))
        least, most = float(values[near].min()), float(values[near].max())
        top, bottom = row - 0.3, row + 0.3
        box = ([low, high, high, low, low], [top, top, bottom, bottom, top])
        dots = values if len(values) <= _MOST_DOTS else values[~near]
        spread = row + 0.36 * ((0.5 + _GOLDEN * np.arange(len(dots))) % 1 - 0.5)
        words = f"median {kind.show(middle)}, quartiles {kind.show(low)} and {kind.show(high)}"
        hover = {"hoverinfo": "text", "text": f"{label(board.design, method)}: {words}"}
        marker = {"color": colour, "size": 5, "opacity": 0.75, "symbol": "circle"}
        traces += [
            area(*box, colour, 0.18),
            stroke(*box, colour, 1.2),
            stroke([least, low, None, high, most], [row, row, None, row, row], colour, 1.2),
            stroke([middle] * 3, [top, row, bottom], colour, 3, **hover),
            stroke(dots.tolist(), spread.tolist(), colour, 0, mode="markers", marker=marker),
        ]
    names = axis(
        tickvals=list(range(len(samples))),
        ticktext=[label(board.design, method) for method in samples],
        range=[len(samples) - 0.4, -0.6],
        showgrid=False,
        fixedrange=True,
        ticklabelstandoff=8,
        tickfont={"color": theme.INK, "size": 12},
    )
    title = f"{kind.label}; {'higher' if kind.higher_is_better else 'lower'} is better"
    margin = {"l": 52, "r": 12, "t": 6, "b": 44}
    return figure(traces, xaxis=axis(title), yaxis=names, margin=margin, uirevision=title)


def rank_figure(board: Scoreboard, indicator: str, instance: str | None = None) -> Figure:
    """Demšar's diagram. Its bars come from the Wilcoxon tests, as Benavoli et al. advise."""
    design, compared = board.design, board.tests(indicator, instance)
    if compared.critical_difference is None:
        return blank("Ranks need finished runs of two methods")
    ranks, bars, count = compared.ranks, compared.cliques, len(compared.ranks)
    left, right, first_row = 0.85, count + 0.15, 1.2 + 0.45 * len(bars)
    traces, notes = [], []
    for place, (method, rank) in enumerate(ranks.items()):
        on_left, (colour, symbol) = place < count / 2, look(design, method)
        edge, y = (left, first_row + place) if on_left else (right, first_row + count - 1 - place)
        marker = {"color": colour, "size": 9, "symbol": symbol}
        traces += [
            stroke([rank, rank, edge], [0, y, y], colour, 1.6),
            stroke([rank], [0], colour, 0, mode="markers", marker=marker, cliponaxis=False),
        ]
        words = f" {label(design, method)} ({rank:.2f}) "
        notes.append(_note(words, edge, y, "right" if on_left else "left", theme.INK))
    for row, members in enumerate(bars):
        ends = [ranks[members[0]] - 0.05, ranks[members[-1]] + 0.05]
        traces.append(stroke(ends, [0.6 + 0.45 * row] * 2, theme.INK, 4))
    ruler = first_row + math.ceil(count / 2) + 0.1
    # With few blocks the critical difference is longer than the whole axis.
    if (end := 1 + compared.critical_difference) <= count:
        ticks = [ruler - 0.15, ruler + 0.15, ruler]
        traces.append(stroke([1, 1, 1, end, end, end], [*ticks, *ticks[::-1]], theme.MUTED, 1.2))
    words = f"Nemenyi's critical difference: {compared.critical_difference:.2f}"
    notes.append(_note(words, 1, ruler + 0.6, "left", theme.MUTED))
    if not compared.enough:
        words = f"Too few {compared.block}s to tell any pair apart"
        notes.append(_note(words, 1, ruler + 1.3, "left", theme.MUTED))
    room = 60 + 7 * max(len(label(design, method)) for method in ranks)
    scale = axis(
        f"{INDICATORS[indicator].label}: mean rank; 1 is best",
        tickvals=list(range(1, count + 1)),
        ticktext=[str(rank) for rank in range(1, count + 1)],
        range=[left, right],
        side="top",
        showgrid=False,
        showline=True,
        linecolor=theme.MUTED,
        ticks="outside",
        tickcolor=theme.MUTED,
        fixedrange=True,
    )
    return figure(
        traces,
        xaxis=scale,
        yaxis={"visible": False, "range": [notes[-1]["y"] + 0.5, 0], "fixedrange": True},
        annotations=notes,
        margin={"l": room, "r": room, "t": 52, "b": 4},
    )


def convergence_figure(experiment: Experiment, instance: str | None = None) -> Figure:
    """The median hypervolume after each time, in a band from quartile to quartile."""
    curves, bands, lines = experiment.convergence(instance), [], []
    if not curves:
        return blank(NO_RUNS)
    for method, (seconds, lower, median, upper) in curves.items():
        colour, name = look(experiment.design, method).colour, label(experiment.design, method)
        outline = ([*seconds, *seconds[::-1]], [*lower, *upper[::-1]])
        bands.append(area(*outline, colour, 0.13, legendgroup=method))
        hover = f"{name}: %{{y:.4f}} after %{{x:.2f}} s<extra></extra>"
        lines.append(named_line(experiment.design, method, seconds, median, hover))
    powers = range(math.floor(math.log10(seconds[0])), math.ceil(math.log10(seconds[-1])) + 1)
    ticks = [step * 10.0**power for power in powers for step in (1, 2, 5)]
    marks = {"tickvals": ticks, "ticktext": [f"{tick:g}" for tick in ticks]}
    return figure(
        [*bands, *lines],
        xaxis=axis("Search time (s, logarithmic)", type="log", **marks),
        yaxis=axis("Hypervolume (scaled, 0 to 1.21)"),
        showlegend=True,
        uirevision=instance or "all",
    )


def named_line(
    design: Design, method: str, x: Sequence[float], y: Sequence[float], hover: str
) -> Trace:
    """A method's line, with a few of its symbols, which tell it apart in black and white."""
    colour, symbol = look(design, method)
    return {
        **{"type": "scatter", "mode": "lines+markers", "x": list(x), "y": list(y)},
        **{"name": label(design, method), "legendgroup": method, "hovertemplate": hover},
        "line": {"color": colour, "width": 2},
        "marker": {"color": colour, "symbol": symbol, "size": 7, "maxdisplayed": 7},
    }


def _note(text: str, x: float, y: float, anchor: str, colour: str) -> dict[str, Any]:
    font = {"color": colour, "size": 12}
    return {"text": text, "x": x, "y": y, "xanchor": anchor, "showarrow": False, "font": font}
