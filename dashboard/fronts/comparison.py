"""The tabs that set runs against each other."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import hint, unseen
from dashboard.components.graph import graph
from dashboard.components.runs import named
from dashboard.components.table import column, grid, table
from dashboard.figures.curves import hypervolume_figure
from dashboard.fronts.view import View
from moo import indicators
from moo.indicators import INDICATORS, PAIR_INDICATORS

_MOST_PAIRED = 12


def scores(view: View) -> list[Component]:
    names = [named(front.run.request.method, front.label) for front in view.fronts]
    points = [front.result.points for front in view.fronts]
    scored = indicators.score(points)
    best = {key: indicators.best_rows(scored, key) if len(scored) > 1 else [] for key in INDICATORS}
    rows = [
        [names[i], *(_cell(INDICATORS[k].show(getattr(row, k)), i in best[k]) for k in INDICATORS)]
        for i, row in enumerate(scored)
    ]
    head = [f"{it.label} {'↑' if it.higher_is_better else '↓'}" for it in INDICATORS.values()]
    glossary = [
        html.Div([html.Dt(it.label), html.Dd(it.explanation)]) for it in INDICATORS.values()
    ]
    words = "Each run is measured against the best plans of all runs ticked. The best is marked."
    parts = [
        hint(words if len(scored) > 1 else "Tick or start a second run to compare this one with."),
        table(["Run", *head], rows, id="indicators"),
        html.Dl(glossary, className="glossary"),
    ]
    return parts + (_pairs(view, names) if 1 < len(scored) <= _MOST_PAIRED else [])


def search(view: View) -> list[Component]:
    results = [front.result for front in view.fronts]
    over_time = hypervolume_figure(results, [front.label for front in view.fronts])
    rows = [
        {"run": front.label, "kind": record.kind.capitalize(), "used": record.used}
        | {"name": record.name.replace("_", " ").capitalize(), "new_best": record.new_best}
        | {key: 100 * getattr(record, key) / record.used for key in ("improved", "accepted")}
        for front in view.fronts
        for record in front.result.operators
        if record.used
    ]
    columns = [
        *(column("run", "Run", flex=2), column("kind", "Kind"), column("name", "Operator", flex=2)),
        *(column("used", "Times used", 0), column("new_best", "New best plans", 0)),
        *(column("improved", "Improved (%)", 2), column("accepted", "Worse, yet accepted (%)", 2)),
    ]
    return [
        html.H3("Hypervolume over search time"),
        graph("hypervolume", over_time, 300),
        html.H3("Operators"),
        grid("operators", columns, rows, 380)
        if rows
        else hint("None of these runs uses removal and insertion operators."),
    ]


def _cell(words: str, is_best: bool) -> Any:
    return html.Mark(words, title="The best") if is_best else words


def _pairs(view: View, names: list[Component]) -> list[Component]:
    paired = indicators.pairwise([front.result.points for front in view.fronts])
    folds: list[Component] = []
    for key, indicator in PAIR_INDICATORS.items():
        rows = [
            [
                names[i],
                *("" if i == j else indicator.show(getattr(p, key)) for j, p in enumerate(row)),
            ]
            for i, row in enumerate(paired)
        ]
        parts = [
            html.Summary(f"{indicator.label}, row against column"),
            hint(indicator.explanation),
            table([unseen("Run"), *(front.label for front in view.fronts)], rows),
        ]
        folds.append(html.Details(parts, className="fold"))
    return [html.H3("Pair by pair"), html.Div(folds, className="stack tight")]
