"""A long list, shown a page at a time, that follows the store while anything on it is under way."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import dash_mantine_components as dmc
from dash import Input, Output, callback, dcc, html
from dash.development.base_component import Component

from dashboard import shell
from dashboard.amounts import number
from dashboard.components import basics, confirm
from instances.wording import counted

ACTIONS = basics.unseen("Actions")
"""The head of a column of buttons."""
DAMAGED = dmc.Badge("Damaged record", color="red")


class Leaf(NamedTuple):
    ids: Sequence[str]
    number: int
    pages: int
    total: int

    def foot(self, path: str, noun: str, remark: str = "") -> Component:
        steps = [
            dcc.Link(words, href=shell.url(path, page=to), className="link")
            for words, to in (("← Newer", self.number - 1), ("Older →", self.number + 1))
            if 1 <= to <= self.pages
        ]
        place = f", page {self.number:,} of {self.pages:,}" * (self.pages > 1)
        count = basics.hint(counted(self.total, noun) + place + f" · {remark}" * bool(remark))
        return html.Div([count, html.Div(steps, className="row")], className="table-foot")


def leaf(ids: Sequence[str], page: int, size: int) -> Leaf:
    """That page of `ids`, or the last if there are fewer."""
    pages = math.ceil(len(ids) / size)
    page = min(page, pages)
    return Leaf(ids[(page - 1) * size : page * size], page, pages, len(ids))


def page_number(text: str) -> int:
    return max(1, int(number(text) or 1))


def card(prefix: str, page: int, poll_ms: int) -> Component:
    return basics.card(
        None,
        html.Div(id=f"{prefix}-table", className="stack tight"),
        *confirm.dialog(prefix),
        dcc.Store(id=f"{prefix}-page", data=page),
        dcc.Store(id=f"{prefix}-changed"),
        dcc.Interval(id=f"{prefix}-poll", interval=poll_ms, max_intervals=0),
    )


def wire(
    prefix: str, show: Callable[[int], tuple[Any, bool]], delete: Callable[[str], None]
) -> None:
    """`show` gives a page's content, and whether anything on it is under way."""
    confirm.wire(prefix, delete)

    @callback(
        Output(f"{prefix}-table", "children"),
        Output(f"{prefix}-poll", "max_intervals"),
        Input(f"{prefix}-page", "data"),
        Input(f"{prefix}-changed", "data"),
        Input(f"{prefix}-poll", "n_intervals"),
        running=[(Output(f"{prefix}-poll", "disabled"), True, False)],
        on_error=shell.stop_polling(f"{prefix}-poll"),
    )
    def follow(page: int, *_causes: Any) -> tuple[Any, int]:
        content, active = show(page)
        return content, -active
