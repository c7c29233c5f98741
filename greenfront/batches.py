"""What the commands and functions that run a batch share: its workers, and its progress line."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from greenfront.cores import usable_cores
from greenfront.terminal import Exit, ProgressLine, announce_compiling
from instances.errors import InputError
from instances.limits import require_between
from moo.request import MAX_WORKERS

if TYPE_CHECKING:
    from moo.experiments.progress import Progress, Watch


def configure_workers(group: argparse._ArgumentGroup) -> None:
    place = group.add_mutually_exclusive_group().add_argument
    place("--workers", type=int, metavar="N", help="runs at once (default: one a core)")
    place("--scheduler", metavar="ADDRESS", help="send the runs to this Dask scheduler")


def runs_at_once(workers: int | None, scheduler: str | None) -> int:
    if workers is not None and scheduler is not None:
        raise InputError("Give a number of workers or a scheduler, not both.")
    workers = usable_cores() if workers is None else workers
    require_between("number of workers", workers, 1, MAX_WORKERS)
    return workers


@contextmanager
def watching(line: ProgressLine, scheduler: str | None) -> Iterator["Watch"]:
    """Gives what shows a batch's progress on `line`, and clears the line afterwards."""

    def watch(progress: "Progress") -> None:
        # Local workers may be compiling, which the line already says.
        if progress.fraction or progress.running or scheduler:
            line.show_bar(progress.fraction, str(progress))

    try:
        if line.visible:
            line.show("Starting the workers.")
            announce_compiling(line)
        yield watch
    finally:
        line.clear()


def interrupted() -> int:
    print("Interrupted. Finished runs are kept: repeat the command to go on.", file=sys.stderr)
    return Exit.INTERRUPTED
