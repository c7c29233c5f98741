"""The list and the drop zone through which a page gets its instance."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, html, no_update, set_props
from dash.development.base_component import Component

from dashboard import catalog, services, shell
from dashboard.components.basics import alert
from dashboard.components.dropzone import dropped_bytes, dropzone
from instances import examples
from instances.errors import InputError


def picker(
    prefix: str, instance_id: str | None, label: str = "Instance", *, stored: bool = True
) -> Component:
    entries = catalog.entries(services.store(), services.settings().instances)
    offered = [e for e in entries if stored or e.group in (catalog.EXAMPLE, catalog.FOLDER)]
    return picker_of(prefix, offered, instance_id, label, "CSV, Excel, PRPLIB, VRPLIB, JSON")


def picker_of(
    prefix: str, entries: list[catalog.Entry], instance_id: str | None, label: str, formats: str
) -> Component:
    select = dmc.Select(
        id=f"{prefix}-choice",
        label=label,
        **choices(entries),
        value=instance_id,
        placeholder="Choose one",
        searchable=True,
        clearSearchOnFocus=True,
        allowDeselect=False,
        nothingFoundMessage="Nothing has that name",
        maxDropdownHeight=380,
    )
    zone = dropzone(f"{prefix}-file", "Drop a file, or browse", formats)
    return html.Div([select, zone], className="stack tight")


def choices(entries: list[catalog.Entry]) -> dict[str, Any]:
    """The properties of a list that offers `entries` in groups. An example says what it shows."""
    groups: dict[str, list[dict[str, str]]] = {}
    for key, name, group in entries:
        groups.setdefault(group, []).append(
            {"value": key, "label": name, "note": examples.SHOWS.get(name, "")}
        )
    data = [{"group": group, "items": items} for group, items in groups.items()]
    return {"data": data, "renderOption": {"function": "noted"}}


def problems_area(prefix: str) -> Component:
    """Where the faults of a refused file are listed."""
    return html.Div(id=f"{prefix}-problems", className="vanishes")


def wire(prefix: str, path: str) -> None:
    """Makes the controls named by `prefix` open their instance on the page at `path`."""
    problems = Output(f"{prefix}-problems", "children", allow_duplicate=True)

    def follow(opened: catalog.Opened) -> None:
        if opened.warnings:
            shell.notify("Check these", opened.warnings, "yellow")
        shell.navigate(opened.address(path))

    @callback(problems, Input(f"{prefix}-choice", "value"), prevent_initial_call=True)
    def choose(key: str | None) -> Component | None:
        try:
            if key:
                follow(catalog.open_entry(services.store(), services.settings().instances, key))
        except InputError as error:
            return alert("That file cannot be used", error.problems)
        return None

    @callback(
        problems,
        Input(f"{prefix}-file", "contents"),
        State(f"{prefix}-file", "filename"),
        prevent_initial_call=True,
    )
    def drop(contents: str | None, name: str) -> Any:
        if contents is None:
            return no_update
        set_props(f"{prefix}-file", {"contents": None})
        try:
            follow(catalog.open_file(services.store(), name, dropped_bytes(name, contents)))
        except InputError as error:
            return alert("That file cannot be used", error.problems)
        return None
