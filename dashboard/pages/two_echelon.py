"""Two-echelon networks: their plans on a map, with the hand-overs, costs and emissions."""

from dash import dcc, html, remount
from dash.development.base_component import Component

from dashboard import catalog, services, shell
from dashboard.components import basics, confirm, picker
from dashboard.components.facts import network_badge
from dashboard.components.fields import segments
from dashboard.components.graph import graph
from dashboard.echelons import downloads, form, reading, wiring  # noqa: F401
from dashboard.welcome import queue_network_example
from instances.echelons.model import WAVES
from instances.errors import InputError
from instances.wording import counted
from moo.echelons.request import NetworkRequest
from moo.echelons.wording import outline

_POLL_MS = 500
_PURPOSE = "Choose where lorries hand goods over to vans, and time each hand-over."
_WAVES = [
    {"value": "both", "label": "Both waves"},
    {"value": "delivery", "label": "Deliveries"},
    {"value": "pickup", "label": "Pickups"},
]


@shell.register(shell.NETWORKS, "Two echelons")
def layout(network: str = "", run: str = "", wave: str = "") -> Component:
    store = services.store()
    queue_network_example(store)
    network_id = network or next((record.id for record in store.networks()), None)
    entries = catalog.network_entries(store, services.settings().instances)
    side = [picker.picker_of("echelon", entries, network_id, "Network", "A two-echelon JSON file")]
    side.append(form.generator())
    if not network_id:
        words = "Choose an example on the left, generate one, or drop in your own."
        return _frame(
            side, None, basics.card(None, basics.empty("route", "Start with a network", words))
        )
    try:
        problem, every = reading.placed(network_id).network, store.runs.of(network_id)
    except InputError as error:  # The list on the left then leads to another network.
        return _frame(side, None, basics.alert("This network cannot be shown", error.problems))
    asked = next((each for each in every if each.id == run), None)
    shown = asked or next(iter(every), None)
    last = shown.request if shown and isinstance(shown.request, NetworkRequest) else None
    side += [
        form.search_form(last or NetworkRequest()),
        html.Div(id="echelon-runs", className="stack tight runs"),
    ]
    loss = f"The network {problem.name}, with its {counted(len(every), 'run')}."
    heading = basics.heading(
        problem.name,
        _PURPOSE,
        [downloads.menu(), confirm.delete_button("echelon", network_id, loss)],
        [html.Span(" · ".join(outline(problem))), network_badge(), basics.estimate_badge(problem)],
    )
    waves = segments("echelon-wave", "Wave", _WAVES, wave if wave in WAVES else "both")
    cards = [
        basics.card("Map", graph("network-map", height="auto", is_map=True), actions=waves),
        html.Section(id="echelon-summary", className="card"),
    ]
    lost = ["It was deleted, or its record is damaged. The Runs page lists damaged records."]
    stores = {"network": network_id, "shown": shown and shown.id}
    stores |= dict.fromkeys(("drawn", "cancel", "cancelled", "changed", "download"))
    return _frame(
        side,
        heading,
        basics.alert("The run in this link cannot be shown", lost, "yellow")
        if run and not asked
        else None,
        html.Div(id="echelon-status", className="stack vanishes"),
        html.Div(cards, className="map-and-totals"),
        html.Div(id="echelon-details", className="stack"),
        *confirm.dialog("echelon"),
        *(basics.store(f"echelon-{name}", data) for name, data in stores.items()),
        dcc.Interval(id="echelon-poll", interval=_POLL_MS, max_intervals=0),
    )


def _frame(side: list[Component], heading: Component | None, *main: Component | None) -> Component:
    heading = heading or basics.heading("Two echelons", _PURPOSE)
    body = html.Main([heading, picker.problems_area("echelon"), *main], className="stack")
    return remount(html.Div([html.Aside(side), body], className="workbench"))
