"""What `solve` and `front` share: their flags, and a search that Ctrl-C ends cleanly."""

import argparse
import gc
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from greenfront import reading_flags
from greenfront.cores import usable_cores
from greenfront.outputs import reading_inputs, require_writable
from greenfront.summary import describe
from greenfront.terminal import Exit, ProgressLine, announce_compiling, say
from instances.echelons.model import Network
from instances.kinds import AnyInstance
from instances.model import Instance
from instances.wording import money
from moo import kinds
from moo.echelons.result import NetworkResult
from moo.request import DEFAULT_SECONDS, PRESETS, Request
from moo.result import Point, Result

_OBJECTS_A_COLLECTION = 200_000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="a stop table or an instance")
    group = parser.add_argument_group("search")
    budget = group.add_mutually_exclusive_group()
    budget.add_argument(
        "--seconds", type=float, metavar="S", help=f"wall time (default: {DEFAULT_SECONDS:g})"
    )
    budget.add_argument(
        "--iterations", type=int, metavar="N", help="iterations for each worker; repeatable exactly"
    )
    group.add_argument("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    group.add_argument("--workers", type=int, metavar="N", help="(default: all usable cores)")
    group.add_argument(
        "--preset",
        choices=PRESETS,
        default="default",
        help="the printed settings of Demir's thesis, or of the P-L-HALNS of Koç et al.",
    )
    group.add_argument(
        "--scheduler", metavar="ADDRESS", help="search on a worker of this Dask scheduler"
    )
    group.add_argument("--out", type=Path, metavar="RESULT.json", help="where to save the plans")
    reading_flags.configure(parser)


def request_from(arguments: argparse.Namespace) -> Request:
    """The search that the shared flags, `--method` and any `--objective` ask for."""
    return Request(
        method=arguments.method,
        objective=getattr(arguments, "objective", None),
        seconds=arguments.seconds,
        iterations=arguments.iterations,
        seed=arguments.seed,
        workers=usable_cores() if arguments.workers is None else arguments.workers,
        preset=arguments.preset,
    )


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Loading the solver and building plans make a great many objects, and next to no garbage."""
    before = gc.get_threshold()
    gc.set_threshold(_OBJECTS_A_COLLECTION)
    try:
        yield
    finally:
        gc.set_threshold(*before)


def search(request: Request, arguments: argparse.Namespace) -> int:
    """Read the instance, search, save and describe the result, and return the exit code."""
    return search_any(
        lambda: (reading_flags.instance_from(arguments.file, arguments), request), arguments
    )


@_seldom_collecting()
def search_any(
    read: Callable[[], tuple[AnyInstance, Request]], arguments: argparse.Namespace
) -> int:
    """The same, where the request depends on the kind of file that `read` finds."""
    if arguments.out:
        require_writable(arguments.out, reading_inputs(arguments))
    instance, request = read()
    line, found, cancel = ProgressLine(), threading.Event(), threading.Event()

    def report(fraction: float, seconds: float, points: Sequence[Point]) -> None:
        text = f"{seconds:.1f} s"
        if points:
            found.set()
            litres, second = map(min, zip(*points, strict=True))
            amount = request.plane.amount(f"{second:,.2f}", instance.prices.currency)
            if isinstance(instance, Network):
                text += f"  least {money(second, instance.prices.currency)}"
            else:
                text += f"  least {litres:,.1f} L, least {amount}"
        line.show_bar(fraction, text)

    try:
        with _cancel_on_interrupt(cancel, found):
            if arguments.scheduler is None:
                if isinstance(instance, Instance):
                    announce_compiling(line)
                result = kinds.run(
                    instance, request, lambda p: report(p.fraction, p.seconds, p.points), cancel
                )
            else:
                from moo.workers.single import search_on_cluster

                result = search_on_cluster(instance, request, arguments.scheduler, report, cancel)
            if arguments.out:
                kinds.write_result(result, arguments.out)
    finally:
        line.clear()
    say(*_described(instance, result))
    say("", f"Saved to {arguments.out}." if arguments.out else "Add --out RESULT.json to save it.")
    return Exit.INTERRUPTED if result.cancelled else Exit.OK


def _described(instance: AnyInstance, result: kinds.AnyResult) -> list[str]:
    if isinstance(instance, Instance) and isinstance(result, Result):
        return describe(instance, result)
    from greenfront import network_summary

    assert isinstance(instance, Network)
    assert isinstance(result, NetworkResult)
    return network_summary.describe(instance, result)


@contextmanager
def _cancel_on_interrupt(cancel: threading.Event, found: threading.Event) -> Iterator[None]:
    """Let Ctrl-C set `cancel` once there is something to keep. A second one ends the process."""

    def interrupt(_signal: int, _frame: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        cancel.set()
        if not found.is_set():
            raise KeyboardInterrupt

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
