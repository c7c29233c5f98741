"""One search on a Dask cluster, for a command that keeps nothing in the store."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from instances.errors import InputError
from instances.kinds import AnyInstance
from moo.kinds import AnyResult
from moo.request import Request
from moo.result import Point
from moo.store import Store
from moo.workers import pool

_POLL_S = 0.05


def search_on_cluster(
    instance: AnyInstance,
    request: Request,
    scheduler: str,
    report: Callable[[float, float, Sequence[Point]], None],
    cancel: threading.Event,
) -> AnyResult:
    """`report` hears of the fraction done, the seconds and the front. `cancel` keeps the plans."""
    # A store of its own gives the run all that a server's has, such as a retry on a lost worker.
    with TemporaryDirectory(prefix="greenfront-", ignore_cleanup_errors=True) as folder:
        store = Store(Path(folder))
        runs = store.runs
        with pool(store.folder, 1, scheduler):
            run = runs.submit(store.put_instance(instance), request)
            while (run := runs.get(run.id)).active:
                if cancel.is_set() and not run.cancelling:
                    runs.cancel(run.id)
                report(run.fraction, run.seconds, runs.points(run.id))
                time.sleep(_POLL_S)
        result = runs.any_result(run.id) if run.status in ("done", "cancelled") else None
    if result is None:
        raise InputError(*run.problems or [f"{instance.name}: stopped before a plan was saved."])
    return replace(result, cancelled=run.status == "cancelled")
