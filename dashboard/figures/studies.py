"""A study's chart: a stacked bar for each variation, unless they form series."""

from dashboard import theme
from dashboard.figures import series
from dashboard.figures.base import Figure, axis, figure, plain
from moo.studies.findings import Findings, StudyRow
from moo.studies.measures import ABOVE_BASE

BAR_WIDTH = 0.62

_MOST_LETTERS = 32
_ROOM_FOR_LABELS = 1.22


def height_px(findings: Findings) -> int:
    if series.has_series(findings):
        return series.height_px(findings)
    return 96 + 42 * len(findings.rows)


def study_figure(findings: Findings) -> Figure:
    chart, rows = findings.setup.study.chart, findings.rows
    if series.has_series(findings):
        return series.figure_of(findings, chart)
    places, ends, bars = list(range(len(rows))), [0.0] * len(rows), []
    for i, part in enumerate(chart.parts):
        lengths = [float(row.values.get(part.key) or 0) for row in rows]
        name = plain(findings.label(part.label))
        bar = {"type": "bar", "orientation": "h", "width": BAR_WIDTH, "name": name}
        hover = f"{name}: %{{x:,.{part.decimals}f}}<extra></extra>"
        look = {"marker": {"color": theme.route_colour(i)}, "hovertemplate": hover}
        bars.append(bar | look | {"x": lengths, "y": places, "base": ends})
        ends = [end + length for end, length in zip(ends, lengths, strict=True)]
    longest = max(ends) or 1.0
    beside = {"showarrow": False, "xanchor": "left"}
    labels = [
        beside
        | {"x": end + longest / 100, "y": place, "text": _label(findings, row, end)}
        | {"font": {"color": theme.INK if row.plan else theme.MUTED}}
        for place, row, end in zip(places, rows, ends, strict=True)
    ]
    return figure(
        bars,
        barmode="overlay",
        xaxis=axis(plain(findings.label(chart.title)), range=[0, _ROOM_FOR_LABELS * longest]),
        yaxis=axis(
            tickvals=places,
            ticktext=[plain(_short(row.name)) for row in rows],
            range=[len(rows) - 0.5, -0.5],
            showgrid=False,
            fixedrange=True,
            ticklabelstandoff=6,
        ),
        annotations=labels,
        showlegend=len(bars) > 1,
    )


def _label(findings: Findings, row: StudyRow, total: float) -> str:
    """The length of a bar and, where that is the total cost, how far it is above the base."""
    if not row.plan:
        return row.status.capitalize()
    words, above = f"{total:,.1f}", row.values.get(ABOVE_BASE.key)
    is_cost = abs(total - row.plan.cost) < 0.005
    compared = is_cost and above is not None and row is not findings.rows[0]
    return f"{words} ({above:+z.1f}%)" if compared else words


def _short(name: str) -> str:
    return name if len(name) <= _MOST_LETTERS else f"{name[: _MOST_LETTERS - 1]}…"
