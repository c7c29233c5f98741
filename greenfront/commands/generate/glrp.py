"""Green location-routing: any customer may open as a depot (Dukkanci, Kara and Bektaş)."""

import argparse
from pathlib import Path

from greenfront.outputs import require_writable
from greenfront.reading_flags import print_warning
from greenfront.terminal import say
from instances import json_format
from instances.towns import generate_towns
from instances.wording import counted

_TOWNS = 20


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    source = "a PRPLIB file, as in the paper, or any instance (default: bundled UK towns)"
    add("--source", type=Path, metavar="FILE", help=source)
    add("--depots", type=int, metavar="P", help="how many open (default: as many as pay)")
    add("--vehicles", type=int, metavar="M", help="the most that may drive (default: the source's)")
    drawn = f"how many to draw (default: all of --source, or else {_TOWNS} towns)"
    add("--customers", type=int, metavar="N", help=drawn)
    add("--seed", type=int, default=0, metavar="N", help="of that draw (default: 0)")
    add("--out", type=Path, required=True, metavar="FILE.json")


def run(arguments: argparse.Namespace) -> None:
    from instances.glrp import generate_glrp
    from instances.reading import read

    require_writable(arguments.out, inputs=[arguments.source] if arguments.source else [])
    customers, seed = arguments.customers, arguments.seed
    if arguments.source:
        source = read(arguments.source, warn=print_warning)
    else:
        source, customers = generate_towns(_TOWNS if customers is None else customers, seed), None
    instance = generate_glrp(
        source, arguments.depots, arguments.vehicles, customers=customers, seed=seed
    )
    json_format.write(instance, arguments.out)
    candidates = counted(len(instance.candidates), "candidate depot")
    say(f"Saved {instance.name}, with {candidates}, to {arguments.out}.", instance.distance_note)
