"""A study's findings on the page: its chart, and its table with a link to each plan."""

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from dashboard import shell
from dashboard.components import basics
from dashboard.components.graph import graph
from dashboard.figures.studies import height_px, study_figure
from dashboard.fronts.state import PRICES
from moo.studies.findings import Findings, StudyRow
from moo.studies.setup import Case
from moo.studies.study import Measure

_DOWNLOADS = {"csv": "Table as CSV", "pdf": "Chart as PDF"}
_UNFINISHED = ("cancelled", "interrupted")


def report(findings: Findings) -> list[Component | None]:
    setup, solved = findings.setup, any(row.plan for row in findings.rows)
    cautions = basics.alert("Before you read the figures", findings.cautions, "yellow")
    if solved:
        chart = graph("study-chart", study_figure(findings), height_px(findings))
    elif any(row.status in ("queued", "running") for row in findings.rows):
        chart = basics.empty("clock", "Searching", "Each variation shows as soon as it is done.")
    else:
        words = "Run the study to solve the variations below."
        chart = basics.empty("bars", "No plans yet", words)
    actions = [basics.estimate_badge(setup.instance), *(_downloads() if solved else ())]
    return [
        cautions if findings.cautions else None,
        basics.card(setup.study.question, chart, actions=actions),
        basics.card(None, _table(findings), basics.hint(findings.notes)),
    ]


def _downloads() -> list[Component]:
    return [
        html.Span(
            dmc.Button(words, leftSection=basics.icon("download"), size="xs", variant="default"),
            **basics.sends("study-download", ending),
        )
        for ending, words in _DOWNLOADS.items()
    ]


def _table(findings: Findings) -> Component:
    setup = findings.setup
    head = [html.Th(findings.label(c.label), className=_kind(c)) for c in setup.study.columns]
    rows = [_row(findings, *pair) for pair in zip(setup.cases, findings.rows, strict=True)]
    parts = [html.Thead(html.Tr([html.Th("Variation"), *head])), html.Tbody(rows)]
    return html.Div(html.Table(parts, className="table", id="study-table"), className="scrolls")


def _row(findings: Findings, case: Case, row: StudyRow) -> Component:
    columns, base = findings.setup.study.columns, row is findings.rows[0]
    mark = html.Small("base") if base else None
    if not row.plan:
        advice = "Run the study again to finish it." * (row.status in _UNFINISHED)
        words = [html.Strong(f"{row.status.capitalize()}. "), f"{row.problem} {advice}"]
        return html.Tr(
            [html.Td([row.name, mark]), html.Td(basics.hint(words), colSpan=len(columns))]
        )
    link = dcc.Link(
        row.name, _plan_address(findings, case, row), className="link", title="Its plan"
    )
    cells = [html.Td(findings.shown(row, column), className=_kind(column)) for column in columns]
    return html.Tr([html.Td([link, mark]), *cells])


def _plan_address(findings: Findings, case: Case, row: StudyRow) -> str:
    """Of the run that found its routes. It carries the true prices, where that had others."""
    if row.routes_from:
        lender = [other.name for other in findings.rows].index(row.routes_from)
        case, row = findings.setup.cases[lender], findings.rows[lender]
    true, searched = findings.setup.instance.prices, case.instance.prices
    prices = {name: str(getattr(true, field)) for name, field in PRICES.items() if true != searched}
    return shell.url("/", instance=case.instance.fingerprint, runs=row.run_id, **prices)


def _kind(column: Measure) -> str:
    return "words" if column.decimals is None else "num"
