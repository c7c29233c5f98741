"""A network of two echelons, in a layout from Mirhedayatian's thesis."""

import argparse
from pathlib import Path

from greenfront import write_instance
from greenfront.outputs import require_writable
from greenfront.terminal import say
from instances.echelons.generator import LAYOUTS, generate_network
from moo.echelons.wording import outline

_OPTIONS = ("layout", "customers", "seed", "points", "terminals", "capacities", "trips", "window_h")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    layouts = "; ".join(f"{name}: {words.lower()}" for name, words in LAYOUTS.items())
    add(
        "--layout", type=str.upper, choices=LAYOUTS, default="SI3", help=f"{layouts} (default: SI3)"
    )
    add("--customers", type=int, default=34, metavar="N", help="of both waves (default: 34)")
    add("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    add("--points", type=int, default=5, metavar="N", help="reloading points on offer (default: 5)")
    add("--terminals", type=int, default=1, metavar="N", help="terminals on offer (default: 1)")
    add("--capacities", action="store_true", help="give the goods weight, so that vehicles fill")
    add("--trips", type=int, default=1, metavar="N", help="the most of one vehicle (default: 1)")
    add("--window-h", type=float, default=3.0, metavar="H", help="each window's width (default: 3)")
    add("--out", type=Path, required=True, metavar="FILE.json")


def run(arguments: argparse.Namespace) -> None:
    require_writable(arguments.out, inputs=[])
    network = generate_network(**{name: getattr(arguments, name) for name in _OPTIONS})
    write_instance(network, arguments.out)
    say(f"Saved {network.name} ({', '.join(outline(network))}) to {arguments.out}.")
