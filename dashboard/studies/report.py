"""A study's findings on the page: its chart, and its table with a link to each plan."""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from dashboard import shell
from dashboard.components import basics
from dashboard.components.downloads import Offer, download_menu
from dashboard.components.graph import graph
from dashboard.figures import series
from dashboard.figures.map import route_map
from dashboard.figures.studies import height_px, study_figure
from dashboard.fronts.state import PRICES
from instances.positions import layout
from instances.wording import money, vehicles_used
from moo.studies.findings import Findings, StudyRow
from moo.studies.setup import Case
from moo.studies.study import Chart, Measure
from solvers.itinerary import drive

_DOWNLOADS = {"csv": "Table", "pdf": "Chart"}
_UNFINISHED = ("cancelled", "interrupted")


def report(findings: Findings) -> list[Component | None]:
    setup, solved = findings.setup, any(row.plan for row in findings.rows)
    cautions = basics.alert("Before you read the figures", findings.cautions, "yellow")
    if solved:
        chart = graph("study-chart", study_figure(findings), height_px(findings))
    elif any(row.status in ("queued", "running") for row in findings.rows):
        chart = basics.busy("Searching", "Each variation shows as soon as it is done.")
    else:
        words = "Run the study to solve the variations below."
        chart = basics.empty("bars", "No plans yet", words)
    actions = [basics.estimate_badge(setup.instance), _downloads() if solved else None]
    return [
        cautions if findings.cautions else None,
        basics.card(setup.study.question, chart, actions=actions),
        _panels(findings) if solved and setup.study.panels else None,
        basics.card(None, _table(findings), basics.hint(findings.notes)),
    ]


def plan_card(findings: Findings, name: object) -> Component | None:
    """The map of a row whose plan is put together from several runs, and so has no page."""
    for case, row in zip(findings.setup.cases, findings.rows, strict=True):
        if row.name == name and (plan := row.plan):
            instance, kinds = case.instance, [route.vehicle for route in plan.routes]
            legs, places = [drive(instance, r) for r in plan.routes], layout(instance)
            figure = route_map(instance, places, legs, vehicles=kinds, opened=plan.open_depots)
            cost = money(plan.cost, instance.prices.currency)
            facts = basics.hint(
                f"{vehicles_used(instance, kinds)} · {plan.distance_km:,.0f} km · {cost}"
            )
            return basics.card(
                row.name, graph("study-map", figure, 480, is_map=True), actions=facts
            )
    return None


def _panels(findings: Findings) -> Component:
    def panel(chart: Chart) -> Component:
        figure, height = series.figure_of(findings, chart), series.height_px(findings, small=True)
        drawn = graph(f"study-{chart.parts[0].key}", figure, height)
        return html.Div([html.H3(findings.label(chart.title)), drawn])

    panels = list(map(panel, findings.setup.study.panels))
    return basics.card(None, html.Div(panels, className="study-panels"))


def _downloads() -> Component:
    offers = [Offer(ending, label, ending) for ending, label in _DOWNLOADS.items()]
    return download_menu("study-menu", "study-download", {"The study": offers})


def _table(findings: Findings) -> Component:
    setup = findings.setup
    head = [html.Th(findings.label(c.label), className=_kind(c)) for c in setup.study.columns]
    rows = [_row(findings, position) for position in range(len(findings.rows))]
    parts = [html.Thead(html.Tr([html.Th("Variation"), *head])), html.Tbody(rows)]
    kind = "table series" if series.has_series(findings) else "table"
    return html.Div(html.Table(parts, className=kind, id="study-table"), className="scrolls")


def _row(findings: Findings, position: int) -> Component:
    setup, row = findings.setup, findings.rows[position]
    columns, variation = setup.study.columns, setup.variations[position]
    mark = html.Small("base") if position == 0 and variation.place is None else None
    before = setup.variations[max(position - 1, 0)]
    grouped = isinstance(variation.place, str)
    first = variation.base != before.base if grouped else variation.series != before.series
    if not row.plan:
        advice = "Run the study again to finish it." * (row.status in _UNFINISHED)
        words = [html.Strong(f"{row.status.capitalize()}. "), f"{row.problem} {advice}"]
        return html.Tr(
            [html.Td([row.name, mark]), html.Td(basics.hint(words), colSpan=len(columns))]
        )
    look: dict[str, Any] = {"className": "link", "title": "Its plan"}
    link: Component
    if setup.study.settle:
        link = html.Button(row.name, **look, **basics.sends("study-row", row.name))
    else:
        link = dcc.Link(row.name, _plan_address(findings, setup.cases[position], row), **look)
    cells = [html.Td(findings.shown(row, column), className=_kind(column)) for column in columns]
    return html.Tr([html.Td([link, mark]), *cells], className="first" * first)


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
