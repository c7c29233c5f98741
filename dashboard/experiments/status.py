"""How an experiment and its progress are put into words."""

from collections.abc import Sequence

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import spoken
from dashboard.components.runs import settings
from moo.experiments.design import Design
from moo.experiments.progress import Progress
from moo.store import Run


def outline(design: Design) -> str:
    _budget, _seed, *others = settings(design.settings)
    return " · ".join(
        [design.settings.plane.title, design.shape, f"{design.budget} a run", *others]
    )


def loss(design: Design) -> str:
    return (
        f"The experiment {design.title}, with its imported fronts and its runs. Runs that another "
        "experiment uses, or that were started singly, are kept."
    )


def badge(progress: Progress) -> Component:
    if progress.active:
        words, colour = ("Running", "blue") if progress.running else ("Queued", "gray")
    elif progress.stopped:
        words, colour = "Stopped", "orange"
    elif progress.failed:
        words, colour = f"{progress.failed:,} failed", "red"
    else:
        words, colour = "Done", "teal"
    return dmc.Badge(words, color=colour, className="status")


def strip(progress: Progress, runs: Sequence[Run | None] = ()) -> list[Component]:
    """The state in words, over a bar with a stretch for each kind of run."""
    begun = sum(run.fraction for run in runs if run and run.status == "running")
    stretches = [
        dmc.ProgressSection(value=100 * count / progress.total, color=colour, **spoken(name))
        for name, count, colour in (
            ("Done", progress.done, "teal"),
            ("Failed", progress.failed, "red"),
            ("Running", begun, "blue"),
        )
    ]
    words = html.Div([badge(progress), html.Span(f"{progress}.", role="status")], className="row")
    return [words, dmc.ProgressRoot(stretches, size=6)]
