"""The Download menu, as every page has it."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import icon, sends


class Offer(NamedTuple):
    value: object
    """What choosing it writes to the menu's store."""
    label: str
    ending: str
    """Of the file's name."""


def download_menu(
    button_id: str, store_id: str, groups: Mapping[str, Iterable[Offer]], note: str = ""
) -> Component:
    items: list[Component] = []
    for title, offers in groups.items():
        items.append(dmc.MenuLabel(title))
        for value, label, ending in offers:
            suffix = html.Small(f".{ending.rpartition('.')[2]}", className="hint")
            items.append(dmc.MenuItem(label, rightSection=suffix, py=5, **sends(store_id, value)))
    if note:
        items.append(dmc.MenuLabel(note))
    button = dmc.Button("Download", id=button_id, leftSection=icon("download"), size="xs")
    parts = [dmc.MenuTarget(button), dmc.MenuDropdown(items)]
    return dmc.Menu(parts, position="bottom-end", width=290, shadow="md")
