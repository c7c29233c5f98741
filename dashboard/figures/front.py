"""Fronts in their plane."""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from dashboard import theme
from dashboard.figures.base import Figure, Trace, axis, figure, plain
from moo.plane import TIME, Plane
from moo.result import Point


class Series(NamedTuple):
    label: str
    method: str
    points: Sequence[Point]
    """Least fuel first."""
    names: Sequence[str]
    """What a click on each point gives."""
    route_sets: Sequence[int] | None = None
    """Equal where only the speeds differ. With these, the front is drawn as a curve."""
    notes: Sequence[str] = ()
    """A further line for each point's hover."""

    @property
    def key(self) -> str:
        """The label in a form that is safe in Plotly's selectors."""
        return self.label.encode().hex()


class Measure(NamedTuple):
    """What the upright axis shows, and the plane that gives the other."""

    title: str
    unit: str
    per_litre: float
    plane: Plane = TIME
    currency: str = ""


# Marks lie on the best plans, so no point of any run is below them and to their left.
_LEANS = {"Fastest": (-36, 0), "Knee": (-44, 12), "Thriftiest": (-4, 24)}
_MOST_FADE = 0.6
_TAG_LINE, _TAG_LETTER = 0.04, 0.018
"""As shares of the plot's height and width."""


def front_figure(
    fronts: Sequence[Series],
    measure: Measure,
    revision: str,
    marks: Mapping[str, Point] | None = None,
    today: Sequence[Point] = (),
    tags: Mapping[Point, Sequence[str]] | None = None,
) -> Figure:
    """`marks` are labelled by their keys. `today` is today's routes, then them at better speeds.

    `tags` are lines of text beside points.
    """
    traces: list[Trace] = []
    for front in sorted(fronts, key=lambda front: front.route_sets is None):
        drawn = _curve(front, measure, not traces) if front.route_sets else [_dots(front, measure)]
        traces += [trace | {"opacity": _opacity(front, fronts)} for trace in drawn]
    if today:
        marker = {"color": theme.INK, "size": 11, "symbol": "diamond"}
        now = _dots(Series("Today", "", today[:1], ["today"]), measure) | {"marker": marker}
        line = {"mode": "lines", "line": {"color": theme.MUTED, "width": 1.6, "dash": "dash"}}
        named = {"type": "scatter", "name": "Today's routes, new speeds", "hoverinfo": "skip"}
        traces += [now, named | line | _placed(today[1:], measure)]
    every = _placed([*today, *(at for front in fronts for at in front.points)], measure)
    upright = axis(f"{measure.title} ({measure.unit})", uirevision=f"{revision}{measure.unit}")
    notes = [_label(words, at, measure) for words, at in (marks or {}).items()]
    notes += _tags(_apart(tags or {}), measure)
    return figure(
        traces,
        xaxis=axis(measure.plane.axis(plain(measure.currency))) | _least_range(every["x"]),
        yaxis=upright | _least_range(every["y"]),
        annotations=notes,
        showlegend=True,
        uirevision=revision,
    )


def _opacity(front: Series, fronts: Sequence[Series]) -> float:
    """Runs of one method share its colour, so the earlier ones are paler."""
    alike = [other.label for other in reversed(fronts) if other.method == front.method]
    return 1 - _MOST_FADE * alike.index(front.label) / max(len(alike) - 1, 1)


def _least_range(values: Sequence[float]) -> dict[str, Any]:
    """Keeps an axis from magnifying rounding errors when all points all but coincide."""
    low, high = min(values, default=0.0), max(values, default=0.0)
    room = 0.05 * high or 1.0
    return {"range": [low - room, high + room]} if high - low <= 1e-6 * high else {}


def _dots(front: Series, measure: Measure) -> Trace:
    colour, symbol = theme.method_look(front.method)
    size = 8 if len(front.points) < 60 else 5
    second = measure.plane.amount("%{x:,.2f}", plain(measure.currency))
    return {
        "type": "scatter",
        "mode": "markers",
        "name": plain(front.label),
        "uid": f"dots{front.key}",
        "legendgroup": front.key,
        **_placed(front.points, measure),
        "customdata": list(front.names),
        "marker": {
            "color": colour,
            "symbol": symbol,
            "size": size + ("triangle" in symbol),
            "line": {"color": theme.PAPER, "width": 0.6 if size == 8 else 0},
        },
        "hovertext": [plain(note) for note in front.notes],
        "hovertemplate": (
            f"<b>{plain(front.label)}</b><br>%{{y:,.1f}} {measure.unit}, {second}"
            f"{'<br>%{hovertext}' * bool(front.notes)}<extra></extra>"
        ),
    }


def _curve(front: Series, measure: Measure, is_first: bool) -> list[Trace]:
    """A line where only the speeds change, and a ring where the routes do."""
    colour = theme.method_look(front.method).colour
    numbered = zip(front.route_sets or (), front.points, strict=True)
    pieces = [[at for _, at in piece] for _, piece in groupby(numbered, key=lambda pair: pair[0])]
    speeds = [at for piece in pieces for at in (*piece, None)]
    jumps = [at for a, b in pairwise(pieces) for at in (a[-1], b[0], None)]
    drawn = {"type": "scatter", "hoverinfo": "skip", "legendgroup": front.key}
    # The exact front is thin and broken, so that a curve which matches it still shows.
    stroke = {"width": 1.3, "dash": "4px,4px"} if front.method == "exact" else {"width": 2.6}
    # An unseen line makes every plan clickable, and is far quicker to draw than unseen dots.
    targets: Trace = _dots(front, measure) | {"showlegend": False}
    if len(front.points) > 1:
        targets |= {"mode": "lines", "line": {"width": 0}}
    line = {"mode": "lines", "name": plain(front.label), "line": {"color": colour, **stroke}}
    dotted = {"mode": "lines", "line": {"color": colour, "width": 1.2, "dash": "dot"}}
    ring = {"color": theme.PAPER, "size": 6, "line": {"color": colour, "width": 1.6}}
    rings = {"mode": "markers", "marker": ring, "name": "Routes change", "showlegend": is_first}
    starts = [piece[0] for piece in pieces[1:] if len(piece) > 1]
    # A plan whose routes no neighbour shares has no line to show it.
    lone = [piece[0] for piece in pieces if len(piece) == 1]
    dot = {"color": colour, "size": 9 if len(front.points) < 30 else 5}
    return [
        drawn | _placed(speeds, measure) | line,
        drawn | _placed(jumps, measure) | dotted | {"showlegend": False},
        drawn | _placed(starts, measure) | rings,
        drawn | _placed(lone, measure) | {"mode": "markers", "marker": dot, "showlegend": False},
        targets,
    ]


def _placed(points: Sequence[Point | None], measure: Measure) -> Trace:
    return {
        "x": [at and at[1] for at in points],
        "y": [at and at[0] * measure.per_litre for at in points],
    }


def _apart(tags: Mapping[Point, Sequence[str]]) -> dict[Point, Sequence[str]]:
    """Without the tags that would be written over an earlier one on the smallest plot."""
    spans = [max(values) - min(values) or 1.0 for values in zip(*tags, strict=True)]
    kept: dict[Point, Sequence[str]] = {}
    for at, lines in tags.items():
        if all(
            abs(at[0] - other[0]) / spans[0] > _TAG_LINE * max(len(lines), len(theirs))
            or abs(at[1] - other[1]) / spans[1] > _TAG_LETTER * max(map(len, theirs))
            for other, theirs in kept.items()
        ):
            kept[at] = lines
    return kept


def _tags(tags: Mapping[Point, Sequence[str]], measure: Measure) -> list[dict[str, Any]]:
    """Above and to the right of their points, where a front leaves room."""
    look = {"showarrow": False, "xanchor": "left", "yanchor": "bottom", "align": "left"}
    look |= {"xshift": 7, "yshift": 3, "font": {"size": 10.5}}
    return [
        {
            "text": "<br>".join([f"<b>{plain(first)}</b>", *map(plain, rest)]),
            "x": along,
            "y": litres * measure.per_litre,
            **look,
        }
        for (litres, along), (first, *rest) in tags.items()
    ]


def _label(words: str, at: Point, measure: Measure) -> dict[str, Any]:
    right, down = _LEANS.get(words, (30, -30))
    return {
        "text": plain(words),
        "x": at[1],
        "y": at[0] * measure.per_litre,
        "ax": right,
        "ay": down,
        "standoff": 4,
        "bgcolor": theme.PAPER,
        "arrowhead": 0,
        "arrowwidth": 1,
        "arrowcolor": theme.MUTED,
        "font": {"color": theme.INK, "size": 11.5},
    }
