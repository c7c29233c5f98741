"""An instance or a plan in a few figures."""

from collections.abc import Iterable
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import TIP, estimate_badge, link_button
from dashboard.shell import url
from instances.model import Instance
from instances.positions import Layout
from instances.wording import counted, mass

_PAGES = {
    "/": ("Fronts", "chart-line"),
    "/studies": ("Studies", "bars"),
    "/instances": ("Details", "map-pin"),
    "/upload": ("Settings", "settings"),
}


def figures(facts: Iterable[tuple[str, str]]) -> Component:
    """Large values under small labels."""
    items = [html.Div([html.Dt(label), html.Dd(value)]) for label, value in facts]
    return html.Dl(items, className="figures")


def instance_line(instance: Instance, layout: Layout) -> list[Any]:
    depots = instance.depots
    counts = {"depot": len(depots) - len(instance.candidates)}
    counts["candidate depot"] = len(instance.candidates)
    home = " and ".join(counted(count, noun) for noun, count in counts.items() if count)
    if len(depots) == 1:
        home = f"from {instance.stops[depots[0]].name}"
    load = mass(sum(stop.demand_kg for stop in instance.stops))
    words = f"{counted(len(instance.customers), 'customer')} · {load} · {home}"
    caveat = {"estimated": "Estimated positions", "schematic": "Schematic map"}.get(layout.kind)
    caveat = "Grid city" if instance.speed_zones else caveat
    badge = caveat and dmc.Tooltip(dmc.Badge(caveat, color="blue"), label=layout.note, **TIP)
    return [html.Span(words), estimate_badge(instance), badge]


def instance_links(instance_id: str, here: str) -> list[Component]:
    """The ways from the page at `here` to an instance's other pages."""
    return [
        link_button(label, url(path, instance=instance_id), name)
        for path, (label, name) in _PAGES.items()
        if path != here
    ]


def network_badge() -> Component:
    """What tells a two-echelon network from an ordinary instance in a list."""
    return dmc.Badge("Network", color="violet", className="status")
