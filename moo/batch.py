"""Sees a batch of stored runs through, on workers of its own. Experiments and studies use it."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from types import ModuleType

from instances.model import Instance
from moo import workers
from moo.store import DamagedError, MissingError, Run, Store

Look = Callable[[list[Run | None]], None]
"""Is shown the batch's runs now and then, with None for one that is deleted or damaged."""

POLL_S = 0.2

_NO_SCRIPT = ModuleType("__main__")
_ROUNDS = 3
"""A run whose worker is killed is tried again, but not for ever: it may be the cause."""


def see_through(
    store: Store,
    batch: str,
    submit: Callable[[], Sequence[str]],
    processes: int,
    scheduler: str | None,
    look: Look,
) -> None:
    """`submit` queues what the batch lacks, and gives the ids of all its runs."""
    with store.runs.reserve(batch):
        run_ids = submit()
        waiting = sum(run.active for run in store.runs.readable(run_ids))
        if not waiting:
            _await(store, run_ids, look)
            return
        size = min(processes, waiting)
        with _main_hidden(), workers.pool(store.folder, size, scheduler, batch):
            for _ in range(_ROUNDS - 1):
                statuses = _await(store, run_ids, look)
                if "interrupted" not in statuses or statuses & {"cancelled", "missing"}:
                    return
                run_ids = submit()
            _await(store, run_ids, look)


def keep_instances(store: Store, instances: Iterable[Instance], *, variation: bool = False) -> None:
    """Stores those that are absent or damaged. The others keep their names and their sources."""
    for instance in instances:
        try:
            store.instance(instance.fingerprint)
        except (DamagedError, MissingError):
            store.put_instance(instance, variation=variation)


def _await(store: Store, run_ids: Sequence[str], look: Look) -> set[str]:
    """Wait until no run is queued or under way, and give the statuses that they ended with."""
    while True:
        started = time.thread_time()
        found = {run.id: run for run in store.runs.readable(run_ids)}
        runs = [found.get(run_id) for run_id in run_ids]
        look(runs)
        if not any(run.active for run in found.values()):
            return {run.status if run else "missing" for run in runs}
        # The searches may have a budget in seconds, so watching them gets a twentieth of a core.
        time.sleep(max(POLL_S, 20 * (time.thread_time() - started)))


@contextmanager
def _main_hidden() -> Iterator[None]:
    """Keeps new processes from importing the caller's script, which would run it again."""
    main, sys.modules["__main__"] = sys.modules["__main__"], _NO_SCRIPT
    try:
        yield
    finally:
        if main is not _NO_SCRIPT:  # If it is, another thread hid the script, and restores it.
            sys.modules["__main__"] = main
