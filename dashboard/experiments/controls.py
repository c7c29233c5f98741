"""The controls that the form for a new experiment and the one that widens it share."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard import catalog, services
from dashboard.components.basics import hint
from dashboard.components.fields import amount
from dashboard.components.picker import choices
from dashboard.components.runs import named
from dashboard.experiments.requests import MOST_CUSTOMERS, MOST_IN_A_SET
from instances.thesis_sets import CUSTOMERS, SETS
from moo.methods import FRONT_METHODS

SHARED_FIELDS = ("source", "instances", "sets", "count", "customers", "methods", "seeds")


def instances(prefix: str) -> Component:
    """A choice between instances that are on offer and generated ones."""
    sets: Any = [{"value": str(each), "label": f"Set {each}"} for each in SETS]
    several: dict[str, Any] = {"size": "xs", "clearable": True, "value": []}
    stored = dmc.MultiSelect(
        id=f"{prefix}-instances",
        label="Instances",
        **choices(catalog.entries(services.store(), services.settings().instances)),
        placeholder="Choose some",
        searchable=True,
        limit=300,
        nothingFoundMessage="Nothing has that name",
        **several,
    )
    sizes = [
        amount(f"{prefix}-count", "Instances in each set", 1, min=1, max=MOST_IN_A_SET),
        amount(f"{prefix}-customers", "Customers", CUSTOMERS, min=1, max=MOST_CUSTOMERS),
    ]
    generated = [
        dmc.MultiSelect(
            id=f"{prefix}-sets", label="Sets", data=sets, placeholder="All 13", **several
        ),
        html.Div(sizes, className="pairs"),
        hint("The loads and time windows of Table 4.2 in Demir's thesis, drawn on UK towns."),
    ]
    sources = {"stored": "Your instances", "thesis": "The thesis's sets"}
    parts = [
        dmc.TabsList([dmc.TabsTab(words, value=key) for key, words in sources.items()], grow=True),
        dmc.TabsPanel(stored, value="stored", pt=8),
        dmc.TabsPanel(html.Div(generated, className="stack tight"), value="thesis", pt=8),
    ]
    return dmc.Tabs(parts, id=f"{prefix}-source", value="stored", keepMountedMode="display-none")


def chips(without: Sequence[str] = ()) -> list[Component]:
    offered = [
        dmc.Chip(named(name, method.label), value=name, size="xs", variant="light")
        for name, method in FRONT_METHODS.items()
        if name not in without
    ]
    return [*offered] or [hint("It has them all.")]


def methods(prefix: str, label: str, offered: list[Component], chosen: Sequence[str]) -> Component:
    group = dmc.ChipGroup(offered, id=f"{prefix}-methods", multiple=True, value=list(chosen))
    return dmc.InputWrapper(html.Div(group, className="chips"), label=label, size="xs")
