"""A search as a worker makes it, on this machine or on another. It knows nothing of the store."""

import logging
import threading
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from instances.errors import InputError
from instances.kinds import AnyInstance
from moo import kinds
from moo.kinds import AnyResult
from moo.request import Request
from moo.result import Point

if TYPE_CHECKING:
    from moo.echelons.run import NetworkProgress
    from moo.run import Progress

_SNAPSHOT_S = 3.0
_log = logging.getLogger(__name__)


class Outcome(NamedTuple):
    """A result, or why there is none."""

    result: AnyResult | None
    problems: tuple[str, ...] = ()
    core_share: float | None = None


class Listener(Protocol):
    def report(self, fraction: float, seconds: float, points: Sequence[Point]) -> None: ...

    def save(self, snapshot: AnyResult) -> None: ...


def search(
    instance: AnyInstance, request: Request, listener: Listener, cancel: threading.Event
) -> Outcome:
    watcher = _Watcher(listener)
    try:
        result = kinds.run(instance, request, watcher, cancel)
    except InputError as error:
        return Outcome(None, error.problems)
    except Exception as error:
        return failure(error)
    # An exact method can do its work in a child process, whose time is not counted here.
    return Outcome(result, core_share=None if request.method == "exact" else watcher.core_share)


def failure(error: Exception) -> Outcome:
    _log.error("A search failed", exc_info=error)
    return Outcome(None, (f"The search failed with {error!r}. The worker's log has the details.",))


def warm_up() -> None:
    try:
        from moo import run

        run.warm_up()
    except Exception:
        # Dying here would leave runs queued for ever. Each will meet the fault and report it.
        _log.exception("The solver could not be prepared")


class _Watcher:
    """Passes on a search's points at every call, and its plans now and then."""

    def __init__(self, listener: Listener) -> None:
        self._listener = listener
        self._snapshot_due = time.monotonic() + _SNAPSHOT_S / 3
        self._first: tuple[float, float] | None = None
        self.core_share: float | None = None

    def __call__(self, progress: "Progress | NetworkProgress") -> None:
        started, worked = time.monotonic(), time.process_time()
        self._first = self._first or (started, worked)
        if started > self._first[0]:
            self.core_share = (worked - self._first[1]) / (started - self._first[0])
        self._listener.report(progress.fraction, progress.seconds, progress.points)
        if len(progress.points) and started >= self._snapshot_due:
            self._listener.save(progress.snapshot())
            # Snapshots of a large instance are slow: they get a twentieth of the time.
            ended = time.monotonic()
            self._snapshot_due = ended + max(_SNAPSHOT_S, 20 * (ended - started))
