"""The form beside the preview: the file, its columns, the roads and the settings."""

from typing import Any
from urllib.parse import urlsplit

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard import services
from dashboard.components import basics
from dashboard.components.dropzone import dropzone
from dashboard.components.fields import segments
from dashboard.upload import depots, zone
from dashboard.upload.draft import Draft
from dashboard.upload.form import COLUMNS, JOINTS, STORED, UNUSED, Form
from dashboard.upload.inputs import control, file_zone, number_input, pairs, select, text
from dashboard.upload.settings import settings_cards
from instances.roads.straight import DEFAULT_DETOUR, on_globe
from instances.tables.table import Table

_TITLES = (
    *("Name", "Latitude", "Longitude", "Demand", "Opens", "Closes", "Service"),
    *("Depot mark", "Opening cost", "Depot capacity"),
)
TITLES = dict(zip(COLUMNS, _TITLES, strict=True))
_TIME_UNITS = ["s", "min", "h"]
_WEIGHT_UNITS = ["kg", "t", "lb", "g"]
_UNITS = {"demand": _WEIGHT_UNITS, "capacity": _WEIGHT_UNITS, "service": _TIME_UNITS}
_UNITS |= {"ready": [*_TIME_UNITS, "day"], "due": [*_TIME_UNITS, "day"]}
_ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp850": "DOS Western",
    "mac_roman": "Mac Western",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
}
ROADS = {"keep": "As it is", "estimate": "Estimate", "matrices": "Matrix files", "osrm": "OSRM"}


def sidebar(made: Draft, form: Form) -> Component:
    cards = [_file(made, form)]
    if made.table:
        cards.append(_columns(made.table, form))
    cards.append(depots.card(made, form))
    if made.kind == "VRPLIB":
        cards.append(_vrplib_units(form))
    elif made.table or made.instance:
        cards.append(_roads(made, form))
    return html.Div([*cards, zone.card(made, form), *settings_cards(made, form)], className="stack")


def _file(made: Draft, form: Form) -> Component:
    parts = [text("name", form, "Save as", made.name)]
    if made.table and len(made.table.sheets) > 1:
        sheets, sheet = made.table.sheets, made.table.sheet
        parts.append(select("sheet", form, sheets, sheet, label="Sheet", allowDeselect=False))
    elif "sheet" in form:
        parts.append(select("sheet", form, [form["sheet"]], label="Sheet", clearable=True))
    if "encoding" in form or any("encoding" in note for note in made.warnings + made.problems):
        parts.append(select("encoding", form, _ENCODINGS, label="Encoding", placeholder="Guessed"))
    if made.kind != "stored":
        parts.append(dropzone("upload-file", "Replace the file", "Your settings are kept"))
    return basics.card(None, *parts)


def _columns(table: Table, form: Form) -> Component:
    headings = {str(n): heading[:60] for n, heading in enumerate(table.headings[:500], 1)}
    columns = dict(table.columns)
    for joint, parts in JOINTS.items():
        columns |= dict.fromkeys(parts, columns[joint]) if joint in columns else {}
    cells: list[Any] = []
    for field, title in TITLES.items():
        column = columns.get(field)
        absent = "First row" if field == "depot" else "Not used"
        props: dict[str, Any] = {"aria-label": f"{title} column", "allowDeselect": False}
        props |= {"placeholder": absent, "className": "" if field in _UNITS else "wide"}
        number = str(column.position + 1) if column else None
        choices = headings | {UNUSED: absent}
        cells += [html.Span(title), select(f"{field}_column", form, choices, number, **props)]
        if field in _UNITS:
            props = {"aria-label": f"{title} unit", "allowDeselect": True}
            props["placeholder"] = unit_placeholder(table, field)
            cells.append(select(f"{field}_in", form, _UNITS[field], **props))
    swap = dmc.Button("Swap lat and lon", id="upload-swap", variant="subtle", size="compact-xs")
    return basics.card("Columns", html.Div(cells, className="upload-columns"), actions=swap)


def unit_placeholder(table: Table, field: str) -> str:
    """The unit that a column is read in while the user has not picked one."""
    column = table.columns.get(field)
    usual = {"demand": "kg", "capacity": "kg", "service": "min"}
    return (column and column.unit) or usual.get(field, "clock")


def _vrplib_units(form: Form) -> Component:
    lengths, weights = ["m", "10 m", "100 m", "km", "mi"], ["kg", "10 kg", "100 kg", "t", "lb"]
    selects = [
        select(f"{kind}_unit", form, units, label=kind.capitalize(), placeholder="Choose")
        for kind, units in (("distance", lengths), ("demand", weights), ("time", _TIME_UNITS))
    ]
    hint = basics.hint("What 1 stands for in this file. Time matters only where it has windows.")
    return basics.card("Units", hint, html.Div(selects, className="upload-pairs three"))


def _roads(made: Draft, form: Form) -> Component:
    own = None if made.table else made.instance
    offered = [mode for mode in ROADS if mode != "keep" or own]
    if own and not on_globe(own.stops):
        offered = ["keep", "matrices"]
    mode = form["roads"] if form.get("roads") in offered else offered[0]
    data: Any = [{"value": choice, "label": ROADS[choice]} for choice in offered]
    panels = {
        "keep": [basics.hint((own and own.distance_note) or "The instance's own distances.")],
        "estimate": [
            number_input("detour", form, "Detour factor", f"{DEFAULT_DETOUR}"),
            basics.hint("The straight line times this factor. Results are labelled as estimates."),
        ],
        "matrices": [
            *file_zone("distances", form, "Distances", "A square table, from row to column"),
            *file_zone("durations", form, "Durations (optional)", "They cap each leg's speed"),
            pairs(
                select(
                    "distance_unit",
                    form,
                    ["m", "km", "mi"],
                    label="Distances in",
                    placeholder="As it says",
                ),
                select(
                    "time_unit", form, _TIME_UNITS, label="Durations in", placeholder="As it says"
                ),
            ),
        ],
        "osrm": [basics.hint(_osrm_words())],
    }
    return basics.card(
        "Roads",
        segments(control("roads"), "Roads", data, mode, fullWidth=True),
        *(
            html.Div(
                parts, id={"upload-roads": name}, hidden=name != mode, className="upload-panel"
            )
            for name, parts in panels.items()
        ),
    )


def _osrm_words() -> str:
    if server := services.settings().osrm:
        return (
            f"Distances and durations on real roads, from {urlsplit(server).netloc}. "
            "The stops' coordinates go there when you save, and not before."
        )
    return (
        "An OSRM server gives distances and durations on real roads. Whoever starts greenfront "
        "can name one, with --osrm URL or GREENFRONT_OSRM."
    )


def stores(form: Form) -> list[Component]:
    """The parts of the form that have no control of their own."""
    return [basics.store(f"upload-{key}", form.get(key)) for key in STORED]
