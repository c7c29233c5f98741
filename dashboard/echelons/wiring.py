"""The callbacks that keep the page of a network up to date."""

import time
from typing import Any

from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, no_update

from dashboard import services, shell
from dashboard.components import confirm, picker
from dashboard.components.runs import trouble_alerts
from dashboard.echelons import reading, report
from dashboard.figures.network_map import network_map
from instances.echelons.model import WAVES
from instances.wording import money

picker.wire("echelon", shell.NETWORKS)
confirm.wire("echelon", lambda network_id: services.store().delete_instance(network_id))


@callback(
    output=[
        Output("echelon-status", "children"),
        Output("echelon-runs", "children"),
        Output("echelon-poll", "max_intervals"),
        Output("echelon-drawn", "data"),
        Output("network-map", "figure"),
        Output("echelon-summary", "children"),
        Output("echelon-details", "children"),
    ],
    inputs=[
        [Input("echelon-network", "data"), Input("echelon-shown", "data")],
        Input("echelon-wave", "value"),
        [Input("echelon-poll", "n_intervals"), Input("echelon-cancelled", "data")],
        State("echelon-drawn", "data"),
    ],
    running=[(Output("echelon-poll", "disabled"), True, False)],
    on_error=shell.stop_polling("echelon-poll"),
)
def _show(ids: list[str], wave: str, _causes: Any, drawn: str | None) -> tuple[Any, ...]:
    store, (network, layout) = services.store(), reading.placed(ids[0])
    every = store.runs.of(ids[0])
    run = next((each for each in every if each.id == ids[1]), None)
    active, status = any(each.active for each in every), []
    if run:
        costs = [money(cost, network.prices.currency) for _, cost in store.runs.points(run.id)]
        position = store.runs.positions([run]).get(run.id)
        status = report.status(run, position, next(iter(costs), None))
    troubles = trouble_alerts(store.troubles()) if active else []
    state = repr([wave, run and (run.revision, run.active)])
    live = [*troubles, *status], report.run_list(every, run), -active, state
    if state == drawn:
        return *live, no_update, no_update, no_update
    result = reading.result(network, run)
    plan = result.plans[0] if result else None
    return (
        *live,
        network_map(network, layout, plan, [wave] if wave in WAVES else WAVES),
        report.summary(network, result, searching=bool(run and run.active)),
        report.details(network, plan) if plan else [],
    )


@callback(
    Output("echelon-cancelled", "data"), Input("echelon-cancel", "data"), prevent_initial_call=True
)
def _cancel(run_id: str) -> float:
    services.store().runs.cancel(run_id)
    return time.time()


clientside_callback(
    ClientsideFunction("echelons", "forget"),
    Input("echelon-changed", "data"),
    prevent_initial_call=True,
)
clientside_callback(
    ClientsideFunction("echelons", "remember"),
    Input("echelon-drawn", "data"),
    State("echelon-network", "data"),
    State("echelon-shown", "data"),
    State("echelon-wave", "value"),
)
clientside_callback(
    "method => method !== 'exact'",
    Output("echelon-exact", "hidden"),
    Input("echelon-method", "value"),
)
