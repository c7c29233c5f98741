"""A plan for two echelons as a few lines for the terminal."""

import re
from itertools import zip_longest
from textwrap import wrap

from dashboard.exports.network import echelons_table, in_words, trips_table
from dashboard.exports.tables import Table
from greenfront.terminal import table
from instances.echelons.model import Network
from instances.wording import counted, listed
from moo.echelons.result import NetworkResult
from moo.echelons.wording import notes, outline

_MOST_TRIPS = 20
_MOST_LETTERS, _MOST_LINES = 44, 3
_NO_BREAK = "\N{NO-BREAK SPACE}"
_HEADINGS = {"fuel_l": "fuel (L)", "co2_kg": "CO2 (kg)"}
"""Short, since a note below says that they are estimates."""


def describe(network: Network, result: NetworkResult) -> list[str]:
    (plan,) = result.plans
    search = f"{result.method}, {result.seconds:.1f} s" + ", stopped early" * result.cancelled
    opened = [network.stops[site].name for site in (*plan.primary.bases, *plan.secondary.bases)]
    totals = echelons_table(network, plan)
    totals = totals.only("echelon", "vehicles", "trips", "distance_km", "fuel_l", "co2_kg", "cost")
    columns, trips = trips_table(network, plan).only("trip", "base", "stops", "depart", "back")
    more = len(trips) - _MOST_TRIPS
    return [
        f"{network.name}, {', '.join(outline(network)[:2])}: least cost ({search})",
        "",
        *_lines(network, totals, 1),
        "",
        f"Open: {listed(opened)}. {counted(len(plan.hand_overs), 'hand-over')}.",
        "",
        *_lines(network, Table(columns, trips[:_MOST_TRIPS]), 3),
        *([f"... and {counted(more, 'more trip')}"] if more > 0 else []),
        "",
        *notes(network, result),
    ]


def _lines(network: Network, shown: Table, text_columns: int) -> list[str]:
    head = [_HEADINGS.get(c.key, c.label[0].lower() + c.label[1:]) for c in shown.columns]
    rows = [
        list(line)
        for row in in_words(network, shown)
        for line in zip_longest(*map(_wrapped, row), fillvalue="")
    ]
    return table([head, *rows], text_columns)


def _wrapped(text: str) -> list[str]:
    """Lines break between visits, and not within a name."""
    bound = re.sub("(?<![>;]) ", _NO_BREAK, text)
    lines = wrap(bound, _MOST_LETTERS, max_lines=_MOST_LINES, placeholder=" ...")
    return [line.replace(_NO_BREAK, " ") for line in lines]
