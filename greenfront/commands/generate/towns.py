"""A day's deliveries to real UK towns. Distances are estimates."""

import argparse
from pathlib import Path

from greenfront.outputs import require_writable
from greenfront.terminal import say
from instances import json_format
from instances.towns import generate_towns


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--customers", type=int, default=50, metavar="N", help="(default: 50)")
    add("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    add("--depot", metavar="TOWN", help="(default: an inland city, picked by the seed)")
    add("--window-h", type=float, default=5.0, metavar="H", help="each window's width (default: 5)")
    length = "how many average stops make a route (default: 8)"
    add("--stops-per-route", type=float, default=8.0, metavar="N", help=length)
    fill = "the share of the payload that so many stops weigh (default: 1)"
    add("--fill", type=float, default=1.0, metavar="SHARE", help=fill)
    add("--out", type=Path, required=True, metavar="FILE.json")


def run(arguments: argparse.Namespace) -> None:
    require_writable(arguments.out, inputs=[])
    instance = generate_towns(
        arguments.customers,
        arguments.seed,
        window_h=arguments.window_h,
        stops_per_route=arguments.stops_per_route,
        fill=arguments.fill,
        depot=arguments.depot,
    )
    json_format.write(instance, arguments.out)
    say(
        f"Saved {instance.name}, around {instance.stops[0].name}, to {arguments.out}.",
        instance.distance_note,
    )
