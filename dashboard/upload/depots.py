"""The card that sets how many of the candidate depots open."""

from dash import html, set_props
from dash.development.base_component import Component

from dashboard.components import basics
from dashboard.upload.draft import Draft
from dashboard.upload.form import AS_MANY_AS_PAY, Form
from dashboard.upload.inputs import control, select

_KEY, _CARD = "open_depots", "upload-depots"
_ANY = "As many as pay"


def card(made: Draft, form: Form) -> Component:
    """It is there even without candidates, since choosing a column can bring some."""
    count = select(
        _KEY, form, _choices(made, form), label="Candidates to open", placeholder=usual(made)
    )
    hint = basics.hint("The search picks which. Depots with no opening cost are always open.")
    return html.Div(basics.card("Depots", count, hint), id=_CARD, hidden=_is_idle(made, form))


def refresh(made: Draft, form: Form) -> None:
    set_props(_CARD, {"hidden": _is_idle(made, form)})
    set_props(control(_KEY), {"data": _choices(made, form)})


def usual(made: Draft) -> str:
    count = made.instance and made.instance.open_count
    return _ANY if count is None else f"Exactly {count}"


def _is_idle(made: Draft, form: Form) -> bool:
    return not made.candidates and _KEY not in form


def _choices(made: Draft, form: Form) -> list[dict[str, str]]:
    candidates = len(made.candidates)
    counts = [str(count) for count in range(candidates == len(made.depots), candidates + 1)]
    return [
        {"value": value, "label": _ANY if value == AS_MANY_AS_PAY else f"Exactly {value}"}
        for value in dict.fromkeys([AS_MANY_AS_PAY, *counts, form.get(_KEY, AS_MANY_AS_PAY)])
    ]
