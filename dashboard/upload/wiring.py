"""The upload page's callbacks."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dash import ALL, Input, Output, State, callback, clientside_callback, ctx, no_update, set_props

from dashboard import services, shell
from dashboard.components.dropzone import dropped_bytes
from dashboard.upload import controls, depots, fleet, fleet_form, preview, settings
from dashboard.upload import form as forms
from dashboard.upload.draft import Draft, Origin, draft
from dashboard.upload.form import STORED, Form
from dashboard.upload.inputs import control, file_status
from instances.tables import template
from instances.tables.vehicles import vehicles_from_bytes

_ABOUT_ONE_TABLE = ("_column", "_in", "swapped")
_SIDE_FILES = ("distances", "durations", "zone")
_FOR_ANY_FILE = (
    "name",
    "detour",
    *forms.ZONE,
    *(key for key in forms.SETTINGS if key != "open_depots"),
)


def _form_parts(kind: type[Input] | type[State]) -> dict[str, Any]:
    return {
        "values": kind({"upload": ALL}, "value"),
        "ids": State({"upload": ALL}, "id"),
        "free": kind("upload-free", "checked"),
        "stored": [kind(f"upload-{key}", "data") for key in STORED],
    }


def _form(parts: dict[str, Any]) -> Form:
    keys = [identity["upload"] for identity in parts["ids"]]
    values = dict(zip([*keys, *STORED], [*parts["values"], *parts["stored"]], strict=True))
    return forms.cleaned(values | {"free_departure": parts["free"]})


def _address(origin: Origin, form: Form) -> str:
    return shell.url("/upload", **origin, form=forms.to_address(form))


def _show(made: Draft, form: Form) -> tuple[Any, ...]:
    return preview.findings(made, form), preview.summary(made, form), not made.ready


_SHOWN = (
    ("upload-findings", "children"),
    ("upload-summary", "children"),
    ("upload-save", "disabled"),
)


@callback(
    output=[
        *(Output(*place) for place in _SHOWN),
        Output("stops-map", "figure"),
        Output("upload-grid", "children"),
        Output({"upload": ALL}, "placeholder"),
        Output("upload-form", "data"),
        Output("upload-address", "data"),
    ],
    inputs={
        "parts": _form_parts(Input),
        "origin": State("upload-origin", "data"),
        "before": State("upload-form", "data"),
        "_rows": Input("upload-fleet-edited", "data"),
    },
    prevent_initial_call=True,
)
def refresh(parts: dict[str, Any], origin: Origin, before: Form, _rows: float | None) -> Any:
    form = _form(parts)
    if ctx.triggered_id in (control("sheet"), control("encoding")):
        # Other headings need other controls, so the page is built again.
        kept = {key: value for key, value in form.items() if not key.endswith(_ABOUT_ONE_TABLE)}
        shell.navigate(_address(origin, kept))
        return no_update
    made = draft(origin, form)
    hints = settings.placeholders(made, form) | {"open_depots": depots.usual(made)}
    depots.refresh(made, form)
    if made.table:
        hints |= {f"{f}_in": controls.unit_placeholder(made.table, f) for f in forms.COLUMNS}
    placeholders = [hints.get(identity["upload"], no_update) for identity in parts["ids"]]
    for kind in _SIDE_FILES:
        if form.get(kind) != before.get(kind):
            status = file_status(kind, form.get(kind))
            set_props(f"upload-{kind}-status", {"children": status})
    views = preview.stop_map(made), preview.stop_grid(made)
    return [*_show(made, form), *views, placeholders, form, _address(origin, form)]


@callback(
    output=[Output(*place, allow_duplicate=True) for place in _SHOWN],
    inputs={
        "_clicks": Input("upload-save", "n_clicks"),
        "parts": _form_parts(State),
        "origin": State("upload-origin", "data"),
    },
    running=[(Output("upload-save", "loading"), True, False)],
    prevent_initial_call=True,
)
def save(_clicks: int, parts: dict[str, Any], origin: Origin) -> Any:
    form = _form(parts)
    made = draft(origin, form, online=True)
    if not made.ready or made.instance is None:
        # The button stays live, since a server that failed may answer next time.
        return [*_show(made, form)[:2], False]
    instance_id, name = made.instance.fingerprint, form.get("name", "").strip()
    if name or instance_id != origin.get("instance"):
        services.store().put_instance(replace(made.instance, name=name or made.name))
    if form.get("roads") == "osrm":
        seen = draft(origin, form).warnings
        if news := [preview.plain(made, note) for note in made.warnings if note not in seen]:
            shell.notify("Check these", news, "yellow")
    shell.navigate(shell.url("/", instance=instance_id))
    return no_update


@callback(
    Input("upload-swap", "n_clicks"),
    State(control("lat_column"), "value"),
    State(control("lon_column"), "value"),
    prevent_initial_call=True,
)
def swap_columns(_clicks: int, lat: str | None, lon: str | None) -> None:
    set_props(control("lat_column"), {"value": lon})
    set_props(control("lon_column"), {"value": lat})


@callback(
    output=[
        Output("upload-fleet", "children"),
        Output("upload-one-type", "hidden"),
        Output("upload-fleet-edited", "data"),
    ],
    inputs={
        "action": Input("upload-fleet-action", "data"),
        "contents": Input("upload-fleet-file", "contents"),
        "name": State("upload-fleet-file", "filename"),
        "parts": _form_parts(State),
    },
    prevent_initial_call=True,
)
def edit_fleet(action: object, contents: str | None, name: str, parts: dict[str, Any]) -> Any:
    if ctx.triggered_id == "upload-fleet-action":
        rows = fleet.edited(fleet_form.rows_in(_form(parts)), action)
    elif contents is None:
        return no_update
    else:
        set_props("upload-fleet-file", {"contents": None})
        warnings: list[str] = []
        imported = vehicles_from_bytes(name, dropped_bytes(name, contents), warnings.append)
        kept = fleet_form.rows_in(_form(parts))
        rows = fleet.merged(kept, fleet_form.rows_of(imported))
        if warnings:
            shell.notify("Check these", warnings, "yellow")
    return [fleet.editor(rows), bool(rows), time.time()]


def _on_drop(zone: str, follow: Callable[[str, Form], None]) -> None:
    @callback(
        Input(zone, "contents"),
        State(zone, "filename"),
        State("upload-form", "data"),
        prevent_initial_call=True,
    )
    def drop(contents: str | None, name: str, form: Form) -> None:
        if contents is not None:
            set_props(zone, {"contents": None})
            follow(services.store().put_upload(name, dropped_bytes(name, contents)), form)


def _open(upload_id: str, form: Form) -> None:
    kept = {key: form[key] for key in form if key in _FOR_ANY_FILE or fleet_form.field_of(key)}
    if kept.get("free_departure") is False:
        del kept["free_departure"]  # off is no choice, and must not overrule the next file
    shell.navigate(_address({"file": upload_id}, kept))


def _offer_template(button: str, name: str, content: Callable[[], bytes]) -> None:
    @callback(Input(button, "n_clicks"), prevent_initial_call=True)
    def download(clicks: int | None) -> None:
        if clicks:
            shell.send_file(name, content())


_on_drop("upload-file", _open)
_on_drop("upload-distances-file", lambda id_, _: set_props("upload-distances", {"data": id_}))
_on_drop("upload-durations-file", lambda id_, _: set_props("upload-durations", {"data": id_}))
_on_drop("upload-zone-file", lambda id_, _: set_props("upload-zone", {"data": id_}))
_offer_template("upload-template-xlsx", "stops.xlsx", template.as_xlsx)
_offer_template("upload-template-csv", "stops.csv", template.as_csv)
_offer_template("upload-template-depots", "depots.xlsx", lambda: template.as_xlsx("depots"))
_offer_template("upload-fleet-template", "vehicles.xlsx", lambda: template.as_xlsx("vehicles"))

clientside_callback(
    "(mode, panels) => panels.map((panel) => panel['upload-roads'] !== mode)",
    Output({"upload-roads": ALL}, "hidden"),
    Input(control("roads"), "value"),
    State({"upload-roads": ALL}, "id"),
    prevent_initial_call=True,
)
clientside_callback(
    "(shape, panels) => panels.map((panel) => !panel['upload-zone'].split(' ').includes(shape))",
    Output({"upload-zone": ALL}, "hidden"),
    Input(control("zone_shape"), "value"),
    State({"upload-zone": ALL}, "id"),
    prevent_initial_call=True,
)
clientside_callback(
    "(address) => { if (address && location.pathname === '/upload') "
    "history.replaceState(null, '', address); }",
    Input("upload-address", "data"),
    prevent_initial_call=True,
)
