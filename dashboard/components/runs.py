"""How runs are named and how their state is shown."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard import shell, theme
from dashboard.components.basics import alert, icon, sends, spoken
from instances.wording import counted
from moo.echelons.request import LABELS, NetworkRequest
from moo.methods import FRONT_METHODS, SOLVE_METHODS
from moo.request import DEFAULT_SECONDS, PRESET_LABELS, Request
from moo.store import Run

_COLOURS = {
    "queued": "gray",
    "running": "blue",
    "done": "teal",
    "cancelled": "gray",
    "interrupted": "orange",
    "failed": "red",
}


def method_label(method: str) -> str:
    known = FRONT_METHODS.get(method) or SOLVE_METHODS.get(method)
    return known.label if known else LABELS.get(method, method)


def title(request: Request) -> str:
    """The method, with the objective of a single plan."""
    return method_label(request.method) + f", least {request.objective}" * bool(request.objective)


def sought(request: Request) -> str:
    """The kind of run: a front in one plane or the other, or a single plan."""
    if isinstance(request, NetworkRequest):
        return "Two echelons, least cost"
    return f"One plan, least {request.objective}" if request.objective else request.plane.title


def settings(request: Request) -> list[str]:
    """The budget, the seed, and whatever else differs from the defaults."""
    seconds = request.seconds or DEFAULT_SECONDS
    stated = {
        f"{request.iterations or 0:,} iterations": request.iterations is not None,
        f"{'at most ' * (request.method == 'exact')}{seconds:g} s": request.iterations is None,
        f"seed {request.seed}": request.method != "exact",
        f"{request.workers} cores": request.workers > 1,
        f"{PRESET_LABELS[request.preset]} preset": request.preset != Request.preset,
        f"{request.loops} loops": request.loops != Request.loops,
        f"step {request.bound_step_s or 0:g} s": request.bound_step_s is not None,
    }
    if isinstance(request, NetworkRequest):
        stated[f"schemes {', '.join(request.schemes)}"] = bool(request.schemes)
    return [words for words, applies in stated.items() if applies]


def labels(runs: Sequence[Run]) -> list[str]:
    """A name for each run: its method, and what tells it from others of that method."""
    names = []
    for run in runs:
        kin = [set(settings(o.request)) for o in runs if o.request.method == run.request.method]
        telling = [words for words in settings(run.request) if words not in set.intersection(*kin)]
        names.append(", ".join([title(run.request), *telling]))
    return [
        f"{name} ({names[: i + 1].count(name)})" if names.count(name) > 1 else name
        for i, name in enumerate(names)
    ]


def address(run: Run) -> str:
    """Of the page that shows it."""
    if isinstance(run.request, NetworkRequest):
        return shell.url(shell.NETWORKS, network=run.instance_id, run=run.id)
    return shell.url("/", instance=run.instance_id, runs=run.id)


def named(method: str, label: str) -> Component:
    """`label` behind the method's colour."""
    colour = theme.css_colour(theme.method_look(method).colour)
    dot = html.Span(className="dot", style={"background": colour})
    return html.Span([dot, label], className="row named")


def status_badge(run: Run, position: int | None = None) -> Component:
    """`position` is a queued run's place, from 1."""
    words = run.status.capitalize()
    if position:
        words = "Queued, next" if position == 1 else f"Queued, {ordinal(position)}"
    if run.status == "running":
        words = "Stopping" if run.cancelling else f"Running, {run.fraction:.0%}"
    return dmc.Badge(words, color=_COLOURS[run.status], className="status")


def ordinal(number: int) -> str:
    endings = {} if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}
    return f"{number:,}{endings.get(number % 10, 'th')}"


def remark(run: Run) -> str | None:
    """What went wrong with a run, if anything."""
    if run.crowded:
        return f"It had only {run.core_share:.0%} of a core, so its seconds bought less search."
    return next(iter(run.problems), None)


def progress_bar(run: Run, colour: str = "var(--mantine-color-blue-filled)") -> Component:
    fill = html.Div(style={"width": f"{run.fraction:.0%}", "background": colour})
    told: dict[str, Any] = {"aria-valuenow": round(100 * run.fraction), **spoken("Budget spent")}
    return html.Div(fill, className="progress", role="progressbar", **told)


def tell_of_stored(count: int) -> None:
    """From a callback: says that so many runs needed no search."""
    title = f"{counted(count, 'run')} answered from the store"
    shell.notify(title, "Change the seed or the budget for a new search.")


def again_button(store_id: str, value: object) -> Component:
    """For a run that was cut short. A click writes `value` to the page's store `store_id`."""
    button = dmc.Button(
        "Run again", leftSection=icon("repeat", 14), size="compact-xs", variant="default"
    )
    return html.Span(button, **sends(store_id, value))


def trouble_alerts(troubles: Sequence[str]) -> list[Component]:
    return [alert("Runs are held up", troubles, "orange")] if troubles else []
