"""Icons, cards, headings and the states that any page can be in."""

import json
import time
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from instances.kinds import AnyInstance
from instances.wording import counted

TIP: dict[str, Any] = {"multiline": True, "maw": 320, "withArrow": True, "fz": "xs"}
"""The look of a tooltip."""

_MOST_PROBLEMS = 50


def icon(name: str, size: int = 16) -> Component:
    """One of assets/icons, in the colour of the text around it."""
    style = {"maskImage": f"url(/assets/icons/{name}.svg)", "width": size, "height": size}
    return html.Span(className="icon", style=style)


def unseen(words: str) -> Component:
    """Words for a screen reader alone."""
    return html.Span(words, className="unseen")


def spoken(label: str) -> dict[str, Any]:
    """Properties that name a control which shows no label."""
    return {"aria-label": label}


def sends(store_id: str, value: object) -> dict[str, Any]:
    """Properties that make a click write `value` to a store; see assets/shell.js.

    Rows that come and go use this, and so need no ids and no pattern-matching callbacks.
    """
    return {"data-store": store_id, "data-value": json.dumps(value)}


def row_button(name: str, label: str, store_id: str, value: object) -> Component:
    """A small icon button that `sends` a value."""
    return html.Button(
        icon(name), className="row-button", title=label, **spoken(label), **sends(store_id, value)
    )


def card(title: Any, *children: Any, actions: Any = None, class_name: str = "") -> Component:
    head = html.Div([html.H2(title), html.Div(actions, className="row")], className="card-head")
    return html.Section([head, *children] if title else children, className=f"card {class_name}")


def heading(title: Any, purpose: Any, actions: Any = None, facts: Any = None) -> Component:
    """`purpose` says in a line what the page is for, and `facts` describe its subject."""
    words = html.Div([html.H1(title), html.Div(purpose, className="subtitle")])
    parts = [words, html.Div(actions, className="row")]
    if facts:
        parts.append(html.Div(facts, className="subtitle facts"))
    return html.Header(parts, className="heading")


def page(*children: Any) -> Component:
    """The frame of a page without a sidebar."""
    return html.Main(children, className="page")


def hint(words: Any) -> Component:
    return html.P(words, className="hint")


def empty(name: str, title: str, words: Any = None, action: Any = None) -> Component:
    """What stands where there is nothing to show yet."""
    return _state(html.Div(icon(name, 22), className="empty-icon"), title, words, action)


def busy(title: str, words: str = "") -> Component:
    """What stands where something is on its way."""
    return _state(dmc.Loader(size="sm"), title, words)


def _state(sign: Component, title: str, words: Any, action: Any = None) -> Component:
    return html.Div([sign, html.Strong(title), hint(words), action], className="empty")


def problem_list(problems: Sequence[str]) -> Component:
    items = [html.Li(problem) for problem in problems[:_MOST_PROBLEMS]]
    if len(problems) > _MOST_PROBLEMS:
        items.append(html.Li(f"… and {len(problems) - _MOST_PROBLEMS:,} more."))
    return html.Ul(items, className="problems")


def alert(title: str, problems: Sequence[str], colour: str = "red") -> Component:
    return dmc.Alert(problem_list(problems), title=title, color=colour, icon=icon("alert-triangle"))


def link_button(label: str, href: str, name: str, variant: str = "default") -> Component:
    return dcc.Link([icon(name), label], href=href, className=f"link-button {variant}")


def estimate_badge(instance: AnyInstance) -> Component | None:
    """The label that goes wherever estimated distances are shown."""
    if not instance.estimated:
        return None
    badge = dmc.Badge("Estimated distances", color="yellow")
    return dmc.Tooltip(badge, label=instance.distance_note or "Not measured on roads.", **TIP)


def moment(timestamp: float) -> Component:
    """How long ago, which is the same in every time zone. The date shows on hover."""
    age = time.time() - timestamp
    spans = ((86_400, "day"), (3600, "hour"), (60, "minute"))
    words = next(
        (f"{counted(int(age // s), unit)} ago" for s, unit in spans if age >= s), "just now"
    )
    when = datetime.fromtimestamp(timestamp, UTC)
    return html.Time(words, dateTime=when.isoformat(), title=f"{when:%Y-%m-%d %H:%M} UTC")


def store(store_id: str, data: Any) -> Component:
    # A store that is given None announces it as a change, which would set callbacks off.
    return dcc.Store(id=store_id) if data is None else dcc.Store(id=store_id, data=data)
