"""Generate a seeded instance, or whole sets of them.

Each kind is a module here with `configure(parser)` and `run(arguments)`. The first line of its
docstring is its help.
"""

import argparse
import importlib

from greenfront.terminal import Exit

KINDS = (
    "towns",
    "thesis",
    "glrp",
    "city",
    "zone-fee",
    "two-echelon",
)


def configure(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(title="kinds", metavar="KIND", required=True)
    for name in KINDS:
        module = importlib.import_module(f"{__name__}.{name.replace('-', '_')}")
        about = (module.__doc__ or "").partition("\n")[0]
        kind = kinds.add_parser(name, help=about, description=about, allow_abbrev=False)
        module.configure(kind)
        kind.set_defaults(generate=module.run, command_parser=kind)


def run(arguments: argparse.Namespace) -> int:
    arguments.generate(arguments)
    return Exit.OK
