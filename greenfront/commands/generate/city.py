"""A grid city with three speed zones and candidate depots, by the recipe of Koç et al."""

import argparse
from pathlib import Path

from greenfront.outputs import require_writable
from greenfront.terminal import say
from instances import json_format
from instances.city.generator import LAYOUTS, generate_city
from instances.wording import counted
from instances.zones import PATH_RULES


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--customers", type=int, default=50, metavar="N", help="(default: 50)")
    add("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    add("--layout", choices=LAYOUTS, default="random", help="of the customers (default: random)")
    sites = "candidate depots (default: 4 for 25 customers, and 2 more for each further 25)"
    add("--candidates", type=int, metavar="N", help=sites)
    rule = "the cheapest path, the best of the paper's three, or the shortest (default: exact)"
    add("--paths", choices=PATH_RULES, default="exact", help=rule)
    add("--out", type=Path, required=True, metavar="FILE.json")


def run(arguments: argparse.Namespace) -> None:
    require_writable(arguments.out, inputs=[])
    city = generate_city(
        arguments.customers,
        arguments.seed,
        layout=arguments.layout,
        candidates=arguments.candidates,
        paths=arguments.paths,
    )
    json_format.write(city, arguments.out)
    sites = counted(len(city.candidates), "candidate depot")
    say(f"Saved {city.name}, with {sites}, to {arguments.out}.")
