"""Green location-routing: any customer may open as a depot (Dukkanci, Kara and Bektaş)."""

import argparse
from pathlib import Path

from greenfront import generate_glrp, generating
from greenfront.api.generating import GLRP_TOWNS
from greenfront.reading_flags import print_warning

_OPTIONS = ("customers", "seed", "depots", "vehicles")


def configure(parser: argparse.ArgumentParser) -> None:
    generating.configure(parser, customers=f"all of --source, or else {GLRP_TOWNS} towns")
    add = parser.add_argument
    source = "a PRPLIB file, as in the paper, or any instance (default: bundled UK towns)"
    add("--source", type=Path, metavar="FILE", help=source)
    add("--depots", type=int, metavar="P", help="how many open (default: as many as pay)")
    add("--vehicles", type=int, metavar="M", help="the most that may drive (default: the source's)")


def run(arguments: argparse.Namespace) -> None:
    from instances.reading import read

    source = read(arguments.source, warn=print_warning) if arguments.source else None
    options = {name: getattr(arguments, name) for name in _OPTIONS}
    generating.deliver(
        lambda: generate_glrp(source=source, **options),
        arguments.out,
        filter(None, [arguments.source]),
    )
