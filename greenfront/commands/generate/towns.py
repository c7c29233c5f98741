"""A day's deliveries to real UK towns. Distances are estimates."""

import argparse

from greenfront import generate_towns, generating

_OPTIONS = ("customers", "seed", "depot", "window_h", "stops_per_route", "fill")


def configure(parser: argparse.ArgumentParser) -> None:
    generating.configure(parser, customers=50)
    add = parser.add_argument
    add("--depot", metavar="TOWN", help="(default: an inland city, picked by the seed)")
    add("--window-h", type=float, default=5.0, metavar="H", help="each window's width (default: 5)")
    length = "how many average stops make a route (default: 8)"
    add("--stops-per-route", type=float, default=8.0, metavar="N", help=length)
    fill = "the share of the payload that so many stops weigh (default: 1)"
    add("--fill", type=float, default=1.0, metavar="SHARE", help=fill)


def run(arguments: argparse.Namespace) -> None:
    options = {name: getattr(arguments, name) for name in _OPTIONS}
    generating.deliver(lambda: generate_towns(**options), arguments.out)
