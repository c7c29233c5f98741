"""A worker process on this machine."""

import logging
import multiprocessing
import os
import signal
import threading
import time
from functools import lru_cache
from pathlib import Path

from instances.kinds import AnyInstance
from moo.store import Run, Store, StoreError
from moo.workers import duty, searching

_RETRY_S = 10.0
_log = logging.getLogger(__name__)


def main(folder: Path, batch: str | None) -> None:
    """Serves the store in `folder` for as long as the parent process lives."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which stops us.
    threading.Thread(target=_die_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(5)  # The pages come first when every core is searching.
    try:
        store = Store(folder)
        with store.roster.compiling():
            searching.warm_up()
    except StoreError as error:
        _log.warning("%s", error)
        time.sleep(_RETRY_S)  # The pool then starts another worker.
        return
    duty.serve(store, batch, search_here(store), threading.Event())


def search_here(store: Store) -> duty.Search:
    @lru_cache(maxsize=1)  # An experiment's runs come instance by instance.
    def load(instance_id: str, added: float) -> AnyInstance:
        return store.any_instance(instance_id)

    def search(
        run: Run, listener: searching.Listener, cancel: threading.Event
    ) -> searching.Outcome:
        instance = load(run.instance_id, store.instance_record(run.instance_id).added)
        return searching.search(instance, run.request, listener, cancel)

    return search


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
