"""Save an instance, with its roads and settings, as JSON or PRPLIB, or its stops as a table."""

import argparse
from pathlib import Path

from greenfront import reading_flags
from greenfront.outputs import reading_inputs, require_writable
from greenfront.terminal import Exit, say
from instances.errors import InputError

_ENDINGS = ".json, or in .txt for PRPLIB, or in .csv or .xlsx for a stop table"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="a stop table or an instance")
    parser.add_argument(
        "--out", type=Path, required=True, metavar="FILE", help=f"ends in {_ENDINGS}"
    )
    reading_flags.configure(parser)


def run(arguments: argparse.Namespace) -> int:
    from instances import json_format
    from instances.formats import prplib
    from instances.saving import save
    from instances.tables import writing

    out, ending = arguments.out, arguments.out.suffix.lower()
    if ending not in (".json", ".txt", ".csv", ".xlsx"):
        raise InputError(f"{out}: the name must end in {_ENDINGS}.")
    require_writable(out, reading_inputs(arguments))
    instance = reading_flags.instance_from(arguments.file, arguments)
    if ending == ".json":
        json_format.write(instance, out)
    elif ending == ".txt":
        save(out, prplib.dumps(instance, reading_flags.print_warning).encode())
    else:
        rows = writing.stop_rows(instance, reading_flags.print_warning)
        save(out, writing.to_csv(rows) if ending == ".csv" else writing.to_xlsx(rows, "Stops"))
        say(f"Saved the stops of {instance.name} to {out}.")
        return Exit.OK
    say(f"Saved {instance.name} to {out}. {instance.distance_note}".rstrip())
    return Exit.OK
