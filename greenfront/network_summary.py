"""A plan for two echelons as a few lines for the terminal."""

import re
from itertools import zip_longest
from textwrap import wrap

from dashboard.exports.network import echelons_table, in_words, trips_table
from dashboard.exports.tables import Table
from greenfront.terminal import table
from instances.echelons.model import Network
from instances.wording import counted, distance_label, listed, money
from moo.echelons.result import NetworkPlan, NetworkResult
from moo.echelons.wording import notes, outline

_MOST_TRIPS = 20
_MOST_LETTERS, _MOST_LINES = 44, 3
_NO_BREAK = "\N{NO-BREAK SPACE}"


def describe(network: Network, result: NetworkResult) -> list[str]:
    (plan,) = result.plans
    search = f"{result.method}, {result.seconds:.1f} s" + ", stopped early" * result.cancelled
    opened = [network.stops[site].name for site in (*plan.primary.bases, *plan.secondary.bases)]
    columns, trips = trips_table(network, plan).only("trip", "base", "stops", "depart", "back")
    more = len(trips) - _MOST_TRIPS
    return [
        f"{network.name}, {', '.join(outline(network)[:2])}: least cost ({search})",
        "",
        *_totals(network, plan),
        "",
        f"Open: {listed(opened)}. {counted(len(plan.hand_overs), 'hand-over')}.",
        "",
        *_trips(network, Table(columns, trips[:_MOST_TRIPS])),
        *([f"... and {counted(more, 'more trip')}"] if more > 0 else []),
        "",
        *notes(network, result),
    ]


def _totals(network: Network, plan: NetworkPlan) -> list[str]:
    """In the order and to the digits of any other plan's."""
    shown = {"fuel_l": ",.2f", "co2_kg": ",.1f", "time_h": ",.2f", "distance_km": ",.1f"}
    shown |= {"vehicles": ",", "trips": ","}
    head = ["fuel (L)", "CO2 (kg)", "time (h)", distance_label(network), "vehicles", "trips"]
    rows = [["echelon", *head, "cost"]]
    for name, *figures, cost in echelons_table(network, plan).only("echelon", *shown, "cost").rows:
        cells = map(format, figures, shown.values())
        rows.append([str(name).lower(), *cells, money(float(cost or 0), network.prices.currency)])
    return table(rows)


def _trips(network: Network, shown: Table) -> list[str]:
    head = [column.label.lower() for column in shown.columns]
    rows = [
        list(line)
        for row in in_words(network, shown)
        for line in zip_longest(*map(_wrapped, row), fillvalue="")
    ]
    return table([head, *rows], 3)


def _wrapped(text: str) -> list[str]:
    """Lines break between visits, and not within a name."""
    bound = re.sub("(?<![>;]) ", _NO_BREAK, text)
    lines = wrap(bound, _MOST_LETTERS, max_lines=_MOST_LINES, placeholder=" ...")
    return [line.replace(_NO_BREAK, " ") for line in lines]
