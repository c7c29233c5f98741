"""The form that starts runs."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, ctx, html
from dash.development.base_component import Component

from dashboard import limits, services, shell
from dashboard.amounts import typed
from dashboard.components.basics import TIP
from dashboard.components.fields import KEPT, amount, budget, preset, run_button, states, trade
from dashboard.components.runs import named, tell_of_stored
from dashboard.fronts import state
from instances.errors import InputError
from instances.model import Instance
from moo.methods import FRONT_METHODS
from moo.plane import TIME, Plane
from moo.request import DEFAULT_SECONDS, Request

_EXACT, _EXACT_SECONDS = "exact", 120.0
_FIELDS = ("methods", "budget", "unit", "seed", "workers", "preset", "loops", "step")


def form(instance: Instance, plane: Plane) -> Component:
    chips = [
        dmc.Tooltip(
            dmc.Chip(named(name, method.label), value=name, size="xs", variant="light"),
            label=method.summary,
            position="right",
            openDelay=400,
            **TIP,
        )
        for name, method in FRONT_METHODS.items()
        if name != _EXACT
    ]
    methods = dmc.ChipGroup(chips, id="form-methods", multiple=True, value=["envelope"], **KEPT)
    small = len(instance.customers) <= FRONT_METHODS[_EXACT].most_customers
    parts = [
        trade("fronts-against", plane),
        dmc.InputWrapper(html.Div(methods, className="chips"), label="Methods", size="xs"),
        budget("form", DEFAULT_SECONDS, "seconds", _number("seed", "Seed", 0), **KEPT),
        _advanced(),
        run_button("form-run"),
        dmc.Button(
            "Overlay the exact front",
            id="form-exact",
            variant="default",
            size="xs",
            display="block" if small else "none",
        ),
    ]
    return html.Div(parts, className="stack tight")


def _advanced() -> Component:
    cores: dict[str, Any] = {"min": 1, "max": services.settings().cores}
    fields = [
        _number("workers", "Cores for each run", "", placeholder="a fair share", **cores),
        preset("form-preset", **KEPT),
        _number("loops", "Weights or bounds", Request.loops),
        _number("step", "Bound step (s)", "", placeholder="automatic", allowDecimal=True),
    ]
    words = (
        "The last two are for the weighting, epsilon-constraint and hybrid methods. A run may "
        f"take up to {limits.MOST_SECONDS:,} seconds or {limits.MOST_ITERATIONS:,} iterations."
    )
    parts = [html.Div(fields, className="pairs"), html.P(words, className="hint")]
    return html.Details([html.Summary("Advanced settings"), *parts], className="fold")


def _number(name: str, label: str, value: float | str, **props: Any) -> Component:
    return amount(f"form-{name}", label, value, **KEPT, **props)


def requests_from(fields: dict[str, Any], cores: int, plane: Plane = TIME) -> list[Request]:
    """A request for each method ticked. Raises `InputError` for a field that is wrong.

    Unless the form says otherwise, the methods share `cores` equally.
    """
    if not isinstance(fields["methods"], list) or not fields["methods"]:
        raise InputError("Choose at least one method.")
    spent, seed, workers, loops, step = (
        typed(fields[name]) for name in ("budget", "seed", "workers", "loops", "step")
    )
    for name, value in (("budget", spent), ("seed", seed), ("weights or bounds", loops)):
        if value is None:
            raise InputError(f"Give a number for the {name}.")
    methods = dict.fromkeys(map(str, fields["methods"]))
    timed = fields["unit"] == "seconds"
    return [
        Request(
            method,
            seconds=spent if timed else None,
            iterations=None if timed else spent,
            seed=seed,
            workers=max(cores // len(methods), 1) if workers is None else workers,
            preset=fields["preset"],
            loops=loops,
            bound_step_s=step,
            against=plane.name,
        )
        for method in methods
    ]


@callback(inputs=[Input("fronts-against", "value"), state.VIEW_STATES], prevent_initial_call=True)
def _switch(against: str, shown: Any) -> None:
    """Each plane is a page of its own, so that runs of the two never meet."""
    results, prices, today = shown
    given = {name: (prices or {}).get(name) for name in state.PRICES}
    kept = {name: str(price) for name, price in given.items() if price is not None}
    shell.navigate(
        shell.url("/", instance=results["instance"], against=against, today=today, **kept)
    )


@callback(
    Output("fronts-shown", "value"),
    inputs={
        "_clicks": (Input("form-run", "n_clicks"), Input("form-exact", "n_clicks")),
        "fields": states("form", _FIELDS),
        "shown": State("fronts-shown", "value"),
        "results": State("fronts-results", "data"),
    },
    prevent_initial_call=True,
)
def _start(_clicks: Any, fields: dict[str, Any], shown: list[str], results: Any) -> list[str]:
    plane = state.plane_of(results)
    if ctx.triggered_id == "form-exact":
        requests = [Request(_EXACT, seconds=_EXACT_SECONDS, against=plane.name)]
    else:
        requests = requests_from(fields, services.settings().cores, plane)
    for request in requests:
        limits.require_within_limits(request)
    runs = [services.store().runs.submit(results["instance"], request) for request in requests]
    if known := sum(run.status == "done" for run in runs):
        tell_of_stored(known)
    return list(dict.fromkeys([*shown, *(run.id for run in runs)]))
