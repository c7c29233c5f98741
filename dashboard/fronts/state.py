"""The page's state in the browser, and the `View` that it stands for."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

from dash import Input, State

from dashboard import services
from dashboard.amounts import number
from dashboard.components.runs import labels
from dashboard.fronts.view import Front, View
from instances.errors import InputError
from instances.model import Instance, Prices
from moo.current import today_from_bytes
from moo.plane import PLANES, TIME, Plane
from moo.store import DamagedError, Run

PRICES = {
    "fuel": "fuel_per_l",
    "wage": "wage_per_h",
    "carbon": "carbon_per_t",
    "electricity": "electricity_per_kwh",
}
"""The prices that the address can hold, and their fields."""

_STORES = ("fronts-results", "fronts-prices", "fronts-today")
VIEW_INPUTS = tuple(Input(name, "data") for name in _STORES)
VIEW_STATES = tuple(State(name, "data") for name in _STORES)
"""As one argument of a callback, these are what `load` takes."""


def results_state(instance_id: str, plane: Plane, runs: Sequence[Run]) -> dict[str, Any]:
    """It changes only with a result, so that polls leave most of the page alone."""
    revisions = [[run.id, run.revision] for run in runs]
    return {"instance": instance_id, "against": plane.name, "runs": revisions}


def plane_of(results: dict[str, Any]) -> Plane:
    return PLANES.get(str(results.get("against")), TIME)


def load(state: Sequence[Any]) -> View:
    results, prices, today = state
    instance, runs = services.instance(results["instance"]), tuple(map(tuple, results["runs"]))
    return _view(
        results["instance"],
        instance,
        runs,
        priced(instance.prices, prices),
        today,
        plane_of(results),
    )


@lru_cache(maxsize=4)
def _view(
    instance_id: str,
    instance: Instance,
    revisions: tuple[tuple[str, int], ...],
    prices: Prices,
    upload_id: str | None,
    plane: Plane,
) -> View:
    store, today = services.store(), None
    runs = store.runs.readable(run_id for run_id, _ in revisions)
    fronts, damaged = [], list[str]()
    for run, label in zip(runs, labels(runs), strict=True):
        try:
            result = services.result(run) if run.instance_id == instance_id else None
        except DamagedError:
            damaged.append(run.id)
            continue
        if result and result.plans and result.plane == plane:
            fronts.append(Front(run, label, result))
    if upload_id:
        with suppress(InputError):
            today = today_from_bytes(instance, *store.upload(upload_id), warn=lambda _: None)
    return View(instance_id, instance, fronts, prices, today, damaged, plane)


def priced(prices: Prices, given: dict[str, Any] | None) -> Prices:
    amounts: dict[str, Any] = {PRICES[name]: number((given or {}).get(name)) for name in PRICES}
    return replace(prices, **{field: v for field, v in amounts.items() if v is not None})


def route_index(number_shown: object, routes: int) -> int | None:
    """The position of the route that is singled out, if the plan has it."""
    value = number(number_shown)
    return int(value) - 1 if value is not None and 1 <= value <= routes else None
