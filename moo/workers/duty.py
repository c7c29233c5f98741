"""A worker's dealings with the store: it takes runs, and records what becomes of them."""

import logging
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress

from instances.errors import InputError
from moo.kinds import AnyResult
from moo.result import Point
from moo.store import DamagedError, MissingError, Run, Store, StoreError
from moo.workers.searching import Listener, Outcome, failure

Search = Callable[[Run, Listener, threading.Event], Outcome | None]
"""Makes a run's search, until the event is set. None means that its machine was lost."""

_POLL_S = 0.02
_CANCEL_POLL_S = 0.1
_RETRY_S = 1.0
_log = logging.getLogger(__name__)


def serve(store: Store, batch: str | None, search: Search, leave: threading.Event) -> None:
    """Executes runs one at a time until `leave` is set, and outlasts any fault of the store."""
    told = None
    while not leave.is_set():
        try:
            # Leaving the roster marks a run as interrupted even when nothing can be written.
            with store.roster.enlist() as worker:
                store.roster.set_ready(worker)
                while not leave.is_set():
                    if run := store.runs.claim(worker, batch):
                        execute(store, run, search)
                        told = None
                    else:
                        leave.wait(_POLL_S)
        except StoreError as error:
            if str(error) != told:
                _log.warning("%s", told := str(error))
            leave.wait(_RETRY_S)


def execute(store: Store, run: Run, search: Search) -> None:
    """Searches, and records the outcome whatever it is."""
    cancel, runs = threading.Event(), store.runs
    threading.Thread(target=_await_cancel, args=(store, run.id, cancel), daemon=True).start()
    with suppress(MissingError, DamagedError):  # The run was deleted or damaged meanwhile.
        try:
            outcome = search(run, _Recorder(store, run.id), cancel)
            if outcome is None:
                runs.hand_back(run.id)
            elif outcome.result is None:
                raise InputError(*outcome.problems)
            elif outcome.result.cancelled:
                runs.finish(run.id, "cancelled", outcome.result)
            else:
                runs.finish(run.id, "done", outcome.result, core_share=outcome.core_share)
        except InputError as error:
            if cancel.is_set():
                runs.finish(run.id, "cancelled")
            else:
                runs.finish(run.id, "failed", problems=error.problems)
        except Exception as error:
            runs.finish(run.id, "failed", problems=failure(error).problems)
        finally:
            cancel.set()


class _Recorder:
    """Writes a search's progress to the store. What cannot be written does not stop the search."""

    def __init__(self, store: Store, run_id: str) -> None:
        self._runs, self._run_id = store.runs, run_id

    def report(self, fraction: float, seconds: float, points: Sequence[Point]) -> None:
        with suppress(MissingError, StoreError):
            self._runs.report(self._run_id, fraction, seconds, points)

    def save(self, snapshot: AnyResult) -> None:
        with suppress(MissingError, StoreError):
            self._runs.save(self._run_id, snapshot)


def _await_cancel(store: Store, run_id: str, cancel: threading.Event) -> None:
    while not cancel.wait(_CANCEL_POLL_S):
        try:
            if store.runs.get(run_id).cancelling:
                cancel.set()
        except (MissingError, DamagedError):
            cancel.set()
        except StoreError:
            continue
