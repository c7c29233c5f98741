"""A study's files: its table as CSV, and its chart for a paper."""

import math
from collections.abc import Callable
from typing import Literal

from dashboard.exports.delimited import to_csv
from dashboard.exports.tables import Column
from dashboard.figures.base import Trace
from dashboard.figures.studies import height_px, study_figure
from moo.studies.findings import Findings


def table_csv(findings: Findings) -> bytes:
    keys = [measure.key for measure in findings.setup.study.columns]
    estimated = "yes" if findings.setup.instance.estimated else "no"
    head = ["variation", "status", *keys, "distance_estimated", "problem"]
    rows = (
        [row.name, row.status, *map(row.values.get, keys), estimated, row.problem]
        for row in findings.rows
    )
    return to_csv([Column(key, key) for key in head], rows)


def chart(findings: Findings, form: Literal["pdf", "svg"]) -> bytes:
    from dashboard.exports.vector import draw

    figure = study_figure(findings)
    named = figure["layout"]["showlegend"]
    shapes = [_outline(t, named) if t["type"] == "bar" else t for t in figure["data"]]
    return draw(figure | {"data": shapes}, form, height_px(findings) / 115)


def _outline(bars: Trace, named: bool) -> Trace:
    """`bars` as filled rectangles, which is what `draw` takes."""
    x, y, half = [], [], bars["width"] / 2
    for start, length, place in zip(bars["base"], bars["x"], bars["y"], strict=True):
        x += [start, start + length, start + length, start, math.nan]
        y += [place - half, place - half, place + half, place + half, math.nan]
    red, green, blue = bytes.fromhex(bars["marker"]["color"][1:])
    shape = {"x": x, "y": y, "fill": "toself", "fillcolor": f"rgba({red},{green},{blue},1)"}
    return shape | {"name": bars["name"]} if named else shape


FILES: dict[str, Callable[[Findings], bytes]] = {
    "csv": table_csv,
    "pdf": lambda findings: chart(findings, "pdf"),
    "svg": lambda findings: chart(findings, "svg"),
}
"""By the ending of the file's name."""
