"""A grid city with three speed zones and candidate depots, by the recipe of Koç et al."""

import argparse

from greenfront import generate_city, generating
from instances.city.generator import LAYOUTS
from instances.zones import PATH_RULES

_OPTIONS = ("customers", "seed", "layout", "candidates", "paths")


def configure(parser: argparse.ArgumentParser) -> None:
    generating.configure(parser, customers=50)
    add = parser.add_argument
    add(
        "--layout",
        type=str.lower,
        choices=LAYOUTS,
        default="random",
        help="of the customers (default: random)",
    )
    sites = "candidate depots (default: 4 for 25 customers, and 2 more for each further 25)"
    add("--candidates", type=int, metavar="N", help=sites)
    rule = "the cheapest path, the best of the paper's three, or the shortest (default: exact)"
    add("--paths", choices=PATH_RULES, default="exact", help=rule)


def run(arguments: argparse.Namespace) -> None:
    options = {name: getattr(arguments, name) for name in _OPTIONS}
    generating.deliver(lambda: generate_city(**options), arguments.out)
