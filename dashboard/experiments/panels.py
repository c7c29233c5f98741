"""The tabs of an experiment. Only the open one is worked out."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from dashboard import shell, theme
from dashboard.components import basics
from dashboard.components.basics import hint, unseen
from dashboard.components.graph import graph
from dashboard.components.runs import status_badge
from dashboard.components.table import table
from dashboard.exports.experiment import plots, summaries
from dashboard.exports.experiment.plots import Focus
from dashboard.exports.experiment.summaries import Entry, Summary
from dashboard.figures.experiments import look
from instances.wording import counted
from moo.experiments.design import Design
from moo.experiments.experiment import Experiment
from moo.experiments.scoreboard import Outcome
from moo.indicators import INDICATORS
from moo.store import Run

_Item = TypeVar("_Item")
Panel = Callable[[Experiment, Focus, int], list[Any]]

_PAGE_SIZE = 15
_URGENCY = {"running": 1, "done": 2, "queued": 3, "cancelled": 3}
"""What went wrong comes before all of these."""
_MORE_BLOCKS = {
    "instance": "Widen the experiment, or choose one instance to test over its seeds.",
    "seed": "Widen the experiment with further seeds.",
}


class Tab(NamedTuple):
    title: str
    panel: Panel


def _once_scored(panel: Panel) -> Panel:
    """`panel`, or why there is nothing for it to show."""

    def guarded(experiment: Experiment, focus: Focus, page: int) -> list[Any]:
        if any(outcome.scores for outcome in experiment.outcomes):
            return panel(experiment, focus, page)
        if any(run and run.active for run in experiment.runs):
            words = "Results appear here as runs finish. Closing the page stops none."
            return [basics.empty("clock", "No run has finished yet", words)]
        words = "The Runs tab says what became of each. Resume tries them again."
        return [basics.empty("alert-triangle", "No run finished", words)]

    return guarded


def _indicators(experiment: Experiment, focus: Focus, page: int) -> list[Any]:
    design = experiment.design
    parts = _summary(design, summaries.medians(experiment, focus.instance), "medians")
    if len(design.subjects) > 1 and not focus.instance:
        subjects, foot = _paged(design.subjects, page, "instance")
        each = summaries.by_instance(experiment, focus.indicator, subjects)
        parts += [*_summary(design, each, "by-instance"), foot]
    glossary = [
        html.Div([html.Dt(INDICATORS[key].label), html.Dd(INDICATORS[key].explanation)])
        for key in summaries.SCALE_FREE
    ]
    scale = "All runs on an instance share one scale, and one set of the best plans known."
    glossary.append(html.Div([html.Dt("Scaling"), html.Dd(scale)]))
    return [*parts, html.Dl(glossary, className="glossary")]


def _boxes(experiment: Experiment, focus: Focus, _page: int) -> list[Any]:
    one = focus.instance or len(experiment.design.subjects) == 1
    words = (
        f"A dot is {'a run' if one else 'the median of the runs on one instance'}. A box holds the "
        "middle half, and whiskers reach at most one and a half boxes further."
    )
    return _plot(experiment, focus, "box", f"Spread {_scope(experiment, focus)}", words)


def _tests(experiment: Experiment, focus: Focus, _page: int) -> list[Any]:
    compared = experiment.tests(focus.indicator, focus.instance)
    if not compared.pairs:
        return [basics.empty("scale", "Nothing to test", " ".join(compared.notes))]
    parts: list[Any] = []
    if verdict := summaries.verdict(experiment, compared):
        parts.append(html.Div(verdict, className="callout"))
    if notes := list(compared.notes):
        if not compared.enough:
            notes.append(_MORE_BLOCKS[compared.block])
        title = (
            "Not every run is in these tests"
            if compared.enough
            else "No pair can be told apart yet"
        )
        parts.append(basics.alert(title, notes, "yellow"))
    words = "Thick bars join methods that the tests below do not tell apart.\n"
    words += summaries.friedman(compared)
    parts += _plot(experiment, focus, "ranks", f"Ranks {_scope(experiment, focus)}", words)
    return parts + _summary(experiment.design, summaries.pairs(experiment, compared), "pairs")


def _wins(experiment: Experiment, focus: Focus, _page: int) -> list[Any]:
    return _summary(experiment.design, summaries.wins(experiment, focus.indicator), "wins")


def _attainment(experiment: Experiment, focus: Focus, _page: int) -> list[Any]:
    title = f"Median attainment on {plots.instance_of(experiment, focus)}"
    words = "At least half of a method's runs reach its line. Lower and further left is better."
    if len(experiment.design.subjects) > 1 and not focus.instance:
        words += " Surfaces belong to one instance, so this is the first."
    band = "From what at least one run reaches to what every run does."
    shade = "The darker a goal, the greater the lead in the share of runs that reach it."
    pair = [
        _plot(experiment, focus, "spread", "Best, median and worst", band),
        _plot(experiment, focus, "difference", "Where each is ahead", shade),
    ]
    columns = html.Div([html.Div(half, className="stack") for half in pair], className="columns")
    return [*_plot(experiment, focus, "attainment", title, words), columns]


def _convergence(experiment: Experiment, focus: Focus, _page: int) -> list[Any]:
    words = (
        "The line is the median of a method's runs, and the band holds their middle half. A run "
        "that has ended keeps its last value."
    )
    title = f"Hypervolume over search time, {_scope(experiment, focus)}"
    return _plot(experiment, focus, "convergence", title, words)


def _runs(experiment: Experiment, focus: Focus, page: int) -> list[Any]:
    design, kind = experiment.design, INDICATORS[focus.indicator]
    every = zip(experiment.outcomes, experiment.runs, strict=False)
    chosen = [(o, run) for o, run in every if focus.instance in (None, o.instance)]
    chosen.sort(key=lambda pair: _URGENCY.get(pair[0].status, 0))
    shown, foot = _paged(chosen, page, "run")
    rows = [
        [
            _link(o, run),
            _named(design, o.method),
            [_badge(o, run), hint(o.problem)],
            str(o.seed),
            kind.show(getattr(o.scores, focus.indicator, None)),
            "–" if o.seconds is None else f"{o.seconds:,.2f} s",
        ]
        for o, run in shown
    ]
    head = ("Instance", "Method", "Status", "Seed", kind.label, "Search time")
    return [table(head, rows, 3, id="trials"), foot]


def _imports(experiment: Experiment, _focus: Focus, page: int) -> list[Any]:
    design = experiment.design
    if not design.imports:
        words = (
            "Set another solver beside these methods with Import a front. It takes a result file, "
            f"or a CSV with the columns fuel_l and {design.settings.plane.field}."
        )
        return [basics.empty("upload", "No imported fronts", words)]
    shown, foot = _paged(list(enumerate(design.imports)), page, "front")
    rows = [
        [
            _named(design, front.solver, front.solver),
            front.instance,
            dmc.Badge("Verified", color="teal")
            if front.routes == "verified"
            else dmc.Badge("Unverified: no routes", color="yellow"),
            f"{len(front.points):,}",
            basics.row_button("trash", "Remove", "import-removed", [i, len(design.imports)]),
        ]
        for i, front in shown
    ]
    words = (
        "A solver joins the tables of all instances once it has a front for each, and the tests "
        "of one instance once it has as many fronts there as there are seeds."
    )
    return [
        hint(words),
        table(("Solver", "Instance", "Routes", "Plans", unseen("Actions")), rows, 3),
        foot,
    ]


TABS = {
    "indicators": Tab("Indicators", _once_scored(_indicators)),
    "boxes": Tab("Box plots", _once_scored(_boxes)),
    "tests": Tab("Tests", _once_scored(_tests)),
    "wins": Tab("Wins", _once_scored(_wins)),
    "attainment": Tab("Attainment", _once_scored(_attainment)),
    "time": Tab("Over time", _once_scored(_convergence)),
    "runs": Tab("Runs", _runs),
    "imports": Tab("Imported fronts", _imports),
}


def _scope(experiment: Experiment, focus: Focus) -> str:
    if focus.instance or len(experiment.design.subjects) == 1:
        return f"on {plots.instance_of(experiment, focus)}"
    return f"across {counted(len(experiment.complete_instances), 'instance')}"


def _titled(title: str, words: str, action: Any = None) -> Component:
    return html.Div([html.Div([html.H2(title), hint(words)]), action], className="section-head")


def _plot(experiment: Experiment, focus: Focus, plot: str, title: str, words: str) -> list[Any]:
    save = dmc.Button(
        "PDF",
        leftSection=basics.icon("download", 14),
        variant="default",
        size="compact-xs",
        **basics.sends("experiment-download", plot),
    )
    figure, height = plots.PLOTS[plot](experiment, focus), plots.height_px(experiment, plot)
    return [_titled(title, words, save), graph(f"{plot}-plot", figure, height)]


def _summary(design: Design, summary: Summary, table_id: str) -> list[Any]:
    def cell(entry: Entry) -> Any:
        if entry.method:
            return _named(design, entry.method)
        value = html.Mark(entry.text) if entry.best else entry.text
        return [value, html.Small(entry.interval)] if entry.interval else value

    if not summary.rows:
        return [_titled(summary.title, "It needs a finished run of every method on an instance.")]
    head, *rows = ([cell(entry) for entry in row] for row in (summary.head, *summary.rows))
    listed = table(head, rows, summary.text_columns, id=table_id)
    return [_titled(summary.title, summary.caption), listed]


def _named(design: Design, method: str, label: str = "") -> Component:
    dot = {"background": theme.css_colour(look(design, method).colour)}
    parts: list[Any] = [html.Span(className="dot", style=dot), label or design.labels[method]]
    return html.Span(parts, className="row named")


def _link(outcome: Outcome, run: Run | None) -> Any:
    if run is None:
        return outcome.instance
    address = shell.url("/", instance=run.instance_id, runs=run.id)
    return dcc.Link(outcome.instance, href=address, className="link")


def _badge(outcome: Outcome, run: Run | None) -> Component:
    if run and run.status == outcome.status:
        return status_badge(run)
    return dmc.Badge(outcome.status.capitalize(), color="red")


def _paged(items: Sequence[_Item], page: int, noun: str) -> tuple[Sequence[_Item], Any]:
    """One page of `items`, and the table's foot that leads to the others."""
    pages = math.ceil(len(items) / _PAGE_SIZE)
    if pages <= 1:
        return items, None
    page = min(max(page, 1), pages)
    steps = [
        html.Button(words, className="link", **basics.sends("experiment-page", to))
        for words, to in (("← Previous", page - 1), ("Next →", page + 1))
        if 1 <= to <= pages
    ]
    where = hint(f"{counted(len(items), noun)}, page {page:,} of {pages:,}")
    foot = html.Div([where, html.Div(steps, className="row")], className="table-foot")
    return items[(page - 1) * _PAGE_SIZE : page * _PAGE_SIZE], foot
