"""Studies: named variations of one instance, solved and compared."""

from typing import Any

from dash import dcc, html, remount
from dash.development.base_component import Component

from dashboard import services, shell
from dashboard.amounts import number
from dashboard.components import basics, picker
from dashboard.components.facts import instance_links
from dashboard.studies import wiring  # noqa: F401
from dashboard.studies.form import form
from dashboard.studies.requests import Asked, options_in, picked, usual_keys
from moo.studies import STUDIES, study_named
from moo.studies.running import last_settings
from moo.studies.setup import with_fleet

_POLL_MS = 700

picker.wire("studies", "/studies")


@shell.register("/studies", "Studies")
def layout(
    instance: str = "",
    study: str = "",
    fleet: str = "",
    seconds: str = "",
    iterations: str = "",
    seed: str = "",
    options: str = "",
) -> Component:
    store = services.store()
    given = (record.id for record in store.instances() if not record.variation)
    instance_id = instance or next(given, None)
    controls = [picker.picker("studies", instance_id), picker.problems_area("studies")]
    if not instance_id:
        words = "Choose an example on the left, or drop in your own stops."
        start = basics.empty("map-pin", "Start with an instance", words)
        return _page(controls, [basics.card(None, start)])
    problem = services.instance(instance_id)
    chosen = study_named(study or next(iter(STUDIES)))
    keys = fleet.split(",") if fleet else usual_keys(problem, chosen)
    budget: tuple[Any, str, Any] = (
        number(iterations or seconds),
        "iterations" if iterations else "seconds",
        number(seed) or 0,
    )
    studied = with_fleet(problem, picked(problem, tuple(keys)))
    if budget[0] is None:
        last = last_settings(store, studied, chosen)
        unit = "iterations" if last.iterations else "seconds"
        budget = last.iterations or last.seconds, unit, last.seed
    asked = Asked(instance_id, chosen.name, keys, *budget, options_in(options))
    results = [
        html.Div(id="study-progress"),
        html.Div(id="study-report", className="stack"),
        html.Div(id="study-plan"),
        dcc.Store(id="study-instance", data=instance_id),
        *(
            dcc.Store(id=f"study-{name}")
            for name in ("drawn", "address", "changed", "download", "row")
        ),
        dcc.Store(id="study-options", data=asked.options),
        dcc.Interval(id="study-poll", interval=_POLL_MS, max_intervals=0),
    ]
    links = instance_links(instance_id, "/studies")
    return _page([*controls, *form(problem, asked)], results, links)


def _page(controls: list[Component], results: list[Component], links: Any = None) -> Component:
    words = "Solve variations of one instance, and compare their plans at the same prices."
    columns = [basics.card(None, *controls), html.Div(results, className="stack")]
    body = html.Div(columns, className="studies")
    return remount(basics.page(basics.heading("Studies", words, links), body))
