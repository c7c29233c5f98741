"""Re-drive every plan in a result file, and list the faults."""

import argparse
from pathlib import Path

from greenfront import check, read_result, reading_flags
from greenfront.terminal import Exit, say
from instances.wording import counted

_MOST_FAULTS = 50


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="a stop table or an instance")
    parser.add_argument("result", metavar="RESULT.json", type=Path, help="what a search saved")
    reading_flags.configure(parser)


def run(arguments: argparse.Namespace) -> int:
    instance = reading_flags.any_instance_from(arguments.file, arguments)
    result = read_result(arguments.result)
    found, plans = check(instance, result), counted(len(result.plans), "plan")
    if not found:
        say(f"{arguments.result}: no fault in {plans}.")
        return Exit.OK
    say(*found[:_MOST_FAULTS])
    shown = f" The first {_MOST_FAULTS} are shown." if len(found) > _MOST_FAULTS else ""
    say(f"{arguments.result}: {counted(len(found), 'fault')} in {plans}.{shown}")
    if result.fingerprint not in (None, instance.fingerprint):
        say(
            "The result was found for other stops, roads or settings. "
            "To check it as it was found, give the search's own file and flags."
        )
    return Exit.FAULT
