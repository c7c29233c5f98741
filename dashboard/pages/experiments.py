"""Experiments: their list with the form for a new one, and each one's analysis."""

from dash import html, remount
from dash.development.base_component import Component

from dashboard import services, shell
from dashboard.components import basics
from dashboard.components.listing import page_number
from dashboard.experiments.form import form
from dashboard.experiments.listing import experiments_card
from dashboard.experiments.workspace import View, workspace


@shell.register("/experiments", "Experiments")
def layout(
    id: str = "",
    tab: str = "",
    indicator: str = "",
    instance: str = "",
    first: str = "",
    second: str = "",
    page: str = "1",
) -> Component:
    leaf = page_number(page)
    if id:
        view = View(tab, indicator, instance, first, second, leaf)
        return remount(workspace(services.store().experiments.get(id), view))
    words = "Compare methods over many instances and seeds, under one budget."
    columns = html.Div([experiments_card(leaf), form()], className="experiments")
    return remount(basics.page(basics.heading("Experiments", words), columns))
