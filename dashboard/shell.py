"""What surrounds every page, and the ways in which a callback reaches it."""

import functools
import inspect
import logging
import secrets
from collections.abc import Callable, Sequence
from typing import Any
from urllib.parse import urlencode

import dash
import dash_mantine_components as dmc
from dash import ClientsideFunction, Input, dcc, html, set_props
from dash.development.base_component import Component

from dashboard import theme
from dashboard.components import basics
from instances.errors import InputError
from instances.model import MAX_FILE_BYTES

NETWORKS = "/two-echelon"
"""The page of two-echelon networks, to which their files and runs lead from any other."""

_LINKS = {
    "Plan": (
        ("Fronts", "/", "chart-line"),
        ("Studies", "/studies", "bars"),
        ("Two echelons", NETWORKS, "route"),
    ),
    "Stored": (("Instances", "/instances", "map-pin"), ("Runs", "/runs", "history")),
    "Research": (
        ("Experiments", "/experiments", "scale"),
        ("Fuel models", "/fuel-models", "gas-station"),
    ),
}
_log = logging.getLogger(__name__)


def layout(logged_in: bool = False) -> Component:
    logo: list[Any] = [html.Img(src="/assets/logo.svg", alt=""), "greenfront"]
    groups = [
        html.Div([_link(*link) for link in links], role="group", **basics.spoken(name))
        for name, links in _LINKS.items()
    ]
    toggle = dmc.ColorSchemeToggle(
        lightIcon=basics.icon("moon", 18),
        darkIcon=basics.icon("sun", 18),
        variant="subtle",
        color="gray",
        size="lg",
        id="scheme",
        **basics.spoken("Switch between light and dark"),
    )
    skip = html.A("Skip to the content", href="#content", className="skip")
    bar = [skip, dcc.Link(logo, href="/", className="brand"), html.Nav(groups), toggle]
    if logged_in:
        way_out = html.Button("Log out", className="log-out")
        bar.append(html.Form(way_out, action="/logout", method="post"))
    limit: dict[str, Any] = {"data-most-bytes": MAX_FILE_BYTES}
    parts = [
        html.Header(bar, className="top-bar", **limit),
        dash.page_container,
        dmc.NotificationContainer(id="notices", position="bottom-right", containerWidth=460),
        dcc.Download(id="download"),
        dcc.Store(id="navigation"),
    ]
    return dmc.MantineProvider(parts, theme=theme.MANTINE, defaultColorScheme="auto")


def _link(label: str, href: str, icon: str) -> Component:
    return dmc.NavLink(label=label, href=href, leftSection=basics.icon(icon), active="exact")


def register(path: str, title: str) -> Callable[[Callable[..., Component]], Callable[..., Any]]:
    """Makes a function the layout of a page.

    It gets those of the URL's query parameters that it names, each as one string. An
    `InputError` becomes a page that tells the cause.
    """

    def decorate(build: Callable[..., Component]) -> Callable[..., Component]:
        known = inspect.signature(build).parameters

        @functools.wraps(build)
        def guarded(**query: str | list[str]) -> Component:
            given = {name: query[name] for name in known if name in query}
            try:
                return build(**{k: v if isinstance(v, str) else v[-1] for k, v in given.items()})
            except InputError as error:
                return dead_end("This page cannot be shown", str(error))

        dash.register_page(build.__module__, path, title=f"{title} · greenfront", layout=guarded)
        return guarded

    return decorate


def dead_end(title: str, words: str) -> Component:
    way_out = basics.link_button("See your instances", "/instances", "map-pin", "filled")
    state = basics.empty("alert-triangle", "Nothing to show", words, way_out)
    return basics.page(
        basics.heading(title, "The bar above leads to every page."), basics.card(None, state)
    )


def url(path: str, **query: object) -> str:
    stated = urlencode({name: value for name, value in query.items() if value}, safe=",:")
    return f"{path}?{stated}" if stated else path


def navigate(address: str) -> None:
    """From a callback: opens another page of the dashboard."""
    set_props("navigation", {"data": {"url": address}})


def notify(title: str, words: str | Sequence[str] = "", colour: str = "teal") -> None:
    """From a callback: shows a notice. One that is not good news stays until it is closed."""
    notice = {
        "id": secrets.token_hex(4),
        "action": "show",
        "title": title,
        "message": words if isinstance(words, str) else basics.problem_list(words),
        "color": colour,
        "withBorder": True,
        "autoClose": 5000 if colour == "teal" else False,
    }
    set_props("notices", {"sendNotifications": [notice]})


def send_file(name: str, data: bytes) -> None:
    """From a callback: hands the browser a download."""
    set_props("download", {"data": dcc.send_bytes(data, name)})


def on_error(error: Exception) -> None:
    """Tells the user of an error that a callback let through, and leaves the page as it was."""
    if isinstance(error, InputError):
        notify("That did not work", error.problems, "red")
    else:
        _log.error("A callback failed", exc_info=error)
        notify("Something went wrong", "Nothing was lost. The server's log has the details.", "red")


def stop_polling(interval_id: str) -> Callable[[Exception], None]:
    """The `on_error` of a callback that a clock drives, so that a fault is told only once."""

    def handle(error: Exception) -> None:
        set_props(interval_id, {"max_intervals": 0})
        on_error(error)

    return handle


dash.clientside_callback(
    ClientsideFunction("shell", "navigate"),
    Input("navigation", "data"),
    prevent_initial_call=True,
)
