"""The kinds of control on the form. Each is known by its key."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from dashboard import services
from dashboard.components import basics
from dashboard.components.dropzone import dropzone
from dashboard.upload.form import Form
from instances.errors import InputError


def control(key: str) -> dict[str, str]:
    return {"upload": key}


def select(key: str, form: Form, data: Any, value: Any = None, **props: Any) -> Component:
    if isinstance(data, dict):
        data = [{"value": choice, "label": label} for choice, label in data.items()]
    return dmc.Select(id=control(key), data=data, value=form.get(key, value), size="xs", **props)


def text(key: str, form: Form, label: str | None, placeholder: str, **props: Any) -> Component:
    shared: dict[str, Any] = {"size": "xs", "debounce": True, "placeholder": placeholder}
    shared |= props
    return dmc.TextInput(id=control(key), label=label, value=form.get(key, ""), **shared)


def number_input(
    key: str, form: Form, label: str | None, placeholder: str, **props: Any
) -> Component:
    shared: dict[str, Any] = {"size": "xs", "debounce": True, "placeholder": placeholder}
    shared |= {"hideControls": True, "allowNegative": False} | props
    return dmc.NumberInput(id=control(key), label=label, value=form.get(key, ""), **shared)


def file_zone(kind: str, form: Form, title: str, words: str) -> list[Component]:
    status = file_status(kind, form.get(kind))
    return [
        dropzone(f"upload-{kind}-file", title, words),
        html.Div(status, id=f"upload-{kind}-status", className="upload-matrix"),
    ]


def file_status(kind: str, upload_id: str | None) -> list[Any]:
    """The name of the file in use, with a way to drop it."""
    try:
        name = services.store().upload(upload_id).name if upload_id else None
    except InputError:
        name = "No longer kept"
    remove = basics.row_button("x", f"Remove the {kind}", f"upload-{kind}", None)
    return [basics.icon("file-spreadsheet"), html.Span(name), remove] if name else []


def pairs(*children: Any) -> Component:
    return html.Div(children, className="upload-pairs")
