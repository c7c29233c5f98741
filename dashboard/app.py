"""Puts the Dash app together."""

import importlib
import pkgutil
from pathlib import Path

import dash
import dash_mantine_components as dmc
from dash import _dash_renderer

import assets
from dashboard import limits, pages, shell
from dashboard.guard import Access, Guard
from dashboard.services import Settings


def create_app(settings: Settings, access: Access | None = None) -> dash.Dash:
    """The app. Dash hands all callbacks to the first one, so a process can have only one."""
    access = access or Access()
    _dash_renderer._set_react_version("19.2.4")  # Mantine needs it, and Dash defaults to 18.
    dmc.pre_render_color_scheme()
    app = dash.Dash(
        __name__,
        title="greenfront",
        update_title="",
        assets_folder=str(Path(assets.__file__).parent),
        use_pages=True,
        pages_folder="",
        include_pages_meta=False,
        suppress_callback_exceptions=True,
        on_error=shell.on_error,
    )
    app.index_string = app.index_string.replace("<html>", '<html lang="en">').replace(
        "{%favicon%}", '<link rel="icon" type="image/svg+xml" href="/assets/logo.svg">'
    )
    app.server.config["GREENFRONT"] = settings
    app.server.config["MAX_CONTENT_LENGTH"] = limits.MOST_BODY_BYTES  # for a body in chunks
    app.server.wsgi_app = Guard(app.server.wsgi_app, access)
    for module in pkgutil.iter_modules(pages.__path__):
        importlib.import_module(f"{pages.__name__}.{module.name}")
    app.layout = shell.layout(logged_in=bool(access.password))
    return app
