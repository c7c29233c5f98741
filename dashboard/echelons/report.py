"""A run and its plan on the page: the state, the totals, the timeline and the tables."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from dashboard.components import basics, runs
from dashboard.components.facts import figures
from dashboard.components.graph import graph
from dashboard.components.table import table
from dashboard.exports import network as tables
from dashboard.exports.tables import Table
from dashboard.figures.hand_overs import hand_over_timeline, height_px
from instances.echelons.model import Network
from instances.wording import listed, mass, money
from moo.echelons.result import NetworkPlan, NetworkResult
from moo.echelons.wording import notes
from moo.store import Run

_MOST_RUNS = 8
_MOST_ROWS = 200


def run_list(every: Sequence[Run], shown: Run | None) -> list[Component]:
    """Links to a network's latest runs."""
    rows: list[Component] = []
    for run in every[:_MOST_RUNS]:
        name = runs.named(run.request.method, runs.method_label(run.request.method))
        line = html.Div([name, runs.status_badge(run)], className="row")
        current = " current" * (shown is not None and run.id == shown.id)
        parts = [line, basics.hint(" · ".join(runs.settings(run.request)))]
        rows.append(dcc.Link(parts, href=runs.address(run), className=f"network-run{current}"))
    older = [basics.hint("The Runs page lists the older ones.")] * (len(every) > _MOST_RUNS)
    return [html.H2("Runs on this network"), *(rows or [basics.hint("None yet.")]), *older]


def status(run: Run, position: int | None, cost: str | None) -> list[Component]:
    """What stands above the plan while `run` is under way, or once it has gone wrong."""
    if not run.active:
        if run.problems:
            title = "This run failed" if run.status == "failed" else "This run was interrupted"
            advice = ["Press Run, on the left, to search anew."] * (run.status != "failed")
            return [basics.alert(title, [*run.problems, *advice])]
        return [basics.hint(f"This run shared the machine. {runs.remark(run)}")] * run.crowded
    words = f"Best so far: {cost}." if cost else "No plan yet."
    cancel = dmc.Button("Cancel", leftSection=basics.icon("x"), size="xs", variant="default")
    line = [
        html.Div(
            [runs.status_badge(run, position), html.Span(words, role="status")], className="row"
        ),
        html.Span(cancel, **basics.sends("echelon-cancel", run.id)),
    ]
    return [basics.card(None, html.Div(line, className="card-head"), runs.progress_bar(run))]


def summary(network: Network, result: NetworkResult | None, searching: bool) -> list[Any]:
    if result is None:
        if searching:
            return [basics.busy("Searching", "A plan shows as soon as it is found.")]
        words = "Run a method to choose the reloading points, the vehicles and their trips."
        return [basics.empty("route", "No plan yet", words)]
    plan, currency = result.plans[0], network.prices.currency
    facts = [
        ("Cost", money(plan.cost, currency)),
        ("CO₂, estimated", mass(plan.fuel_l * network.prices.co2_kg_per_l)),
        (f"Distance{', estimated' * network.estimated}", f"{plan.distance_km:,.0f} km"),
    ]
    totals = tables.echelons_table(network, plan).without("echelon", "time_h")
    labels = [column.label for column in totals.columns]
    rows = list(zip(labels, *tables.in_words(network, totals), strict=True))
    opened = [network.stops[site].name for site in (*plan.primary.bases, *plan.secondary.bases)]
    return [
        html.Div([html.H2("Costs and emissions"), _proof(result)], className="card-head"),
        figures(facts),
        table(
            (basics.unseen("Figure"), "Primary", "Secondary", "Total"), rows, id="echelon-totals"
        ),
        basics.hint(" ".join([f"Open: {listed(opened)}.", *notes(network, result)])),
    ]


def details(network: Network, plan: NetworkPlan) -> list[Component]:
    title: list[Any] = [
        "Hand-overs",
        html.Small("Each arrow is goods passing from one vehicle to another"),
    ]
    timeline = graph("hand-overs", hand_over_timeline(network, plan), height_px(plan))
    weightless = not any(stop.demand_kg for stop in network.stops)
    loads = ("load_kg", "delivered_kg", "picked_up_kg") if weightless else ()
    hand_overs = tables.hand_overs_table(network, plan).without(*loads)
    trips = tables.trips_table(network, plan).without("echelon", "fuel_l", *loads)
    return [
        basics.card(
            html.Span(title, className="titled"),
            timeline,
            *_listing(network, hand_overs, "hand-overs"),
        ),
        basics.card("Trips", *_listing(network, trips, "trips")),
    ]


def _proof(result: NetworkResult) -> Component | None:
    return dmc.Badge("Proven optimal", color="teal") if result.proven else None


def _listing(network: Network, whole: Table, name: str) -> list[Component]:
    head = [column.label for column in whole.columns]
    rows = tables.in_words(network, Table(whole.columns, whole.rows[:_MOST_ROWS]))
    texts = sum(column.kind == "text" for column in whole.columns)
    more = f"These are the first {_MOST_ROWS} of {len(whole.rows):,}. The downloads have them all."
    listing = table(head, rows, texts, id=f"echelon-{name}", tabIndex=0)
    return [listing, *[basics.hint(more)] * (len(whole.rows) > _MOST_ROWS)]
