"""A network of two echelons, in a layout from Mirhedayatian's thesis."""

import argparse

from greenfront import generate_network, generating
from instances.echelons.generator import LAYOUTS

_OPTIONS = ("customers", "seed", "layout", "points", "terminals", "capacities", "trips", "window_h")


def configure(parser: argparse.ArgumentParser) -> None:
    generating.configure(parser, customers=34)
    add = parser.add_argument
    layouts = "; ".join(f"{name}: {words.lower()}" for name, words in LAYOUTS.items())
    add(
        "--layout", type=str.upper, choices=LAYOUTS, default="SI3", help=f"{layouts} (default: SI3)"
    )
    add("--points", type=int, default=5, metavar="N", help="reloading points on offer (default: 5)")
    add("--terminals", type=int, default=1, metavar="N", help="terminals on offer (default: 1)")
    add("--capacities", action="store_true", help="give the goods weight, so that vehicles fill")
    add("--trips", type=int, default=1, metavar="N", help="the most of one vehicle (default: 1)")
    add("--window-h", type=float, default=3.0, metavar="H", help="each window's width (default: 3)")


def run(arguments: argparse.Namespace) -> None:
    options = {name: getattr(arguments, name) for name in _OPTIONS}
    generating.deliver(lambda: generate_network(**options), arguments.out)
