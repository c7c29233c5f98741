"""Write a small table of stops, of stops with depots, or of vehicle types, to start from."""

import argparse
from pathlib import Path

from greenfront.terminal import Exit, say
from instances.errors import InputError

_NEXT = {
    "stops": "Put your depot in its first row, and your stops below.",
    "depots": "Mark your depots with yes, and give each candidate its opening cost for a day.",
    "vehicles": "Give each of your vehicle types a row, and name the file after --vehicles.",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("kind", nargs="?", choices=_NEXT, default="stops", help="(default: stops)")
    add(
        "--out",
        type=Path,
        metavar="FILE",
        help=".csv or .xlsx (default: the kind, as in stops.csv)",
    )


def run(arguments: argparse.Namespace) -> int:
    from instances.saving import save
    from instances.tables import template

    kind = arguments.kind
    out = arguments.out or Path(f"{kind}.csv")
    writer = {".csv": template.as_csv, ".xlsx": template.as_xlsx}.get(out.suffix.lower())
    if writer is None:
        raise InputError(f"{out}: the name must end in .csv or .xlsx.")
    if out.exists():
        raise InputError(f"{out}: it exists already, and may hold your {kind}. Give another --out.")
    save(out, writer(kind))
    say(f"Saved to {out}. {_NEXT[kind]}")
    return Exit.OK
