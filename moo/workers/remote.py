"""What runs on a Dask worker. It shares no disk with the store, and starts no connection."""

import logging
import socket
import threading
from collections.abc import Sequence
from typing import Any, NamedTuple

from dask.system import CPU_COUNT
from distributed import get_worker

from instances import kinds
from instances.errors import InputError
from instances.kinds import AnyInstance
from moo.kinds import AnyResult
from moo.request import Request
from moo.result import Point
from moo.version import solver_version
from moo.workers import searching

_LOOK_S = 0.1


class Machine(NamedTuple):
    solver_version: str
    host: str
    cores: int


class News(NamedTuple):
    """What a search has to tell since it was last asked."""

    progress: tuple[float, float, Sequence[Point]] | None
    snapshot: AnyResult | None


class _Desk:
    """Where a search leaves its news, and where it finds out that it is to stop."""

    def __init__(self) -> None:
        self.cancel = threading.Event()
        self.latest: dict[str, Any] = {}

    def report(self, fraction: float, seconds: float, points: Sequence[Point]) -> None:
        self.latest["progress"] = (fraction, seconds, points)

    def save(self, snapshot: AnyResult) -> None:
        self.latest["snapshot"] = snapshot


_desks: dict[str, _Desk] = {}
_loaded: dict[tuple[str, str], AnyInstance] = {}
_one_at_a_time = threading.Lock()
"""Searches in one process would spend their seconds waiting for each other's Python."""


def describe() -> Machine:
    return Machine(solver_version(), socket.gethostname(), CPU_COUNT)


def prepare() -> None:
    logging.getLogger("distributed.worker").addFilter(_is_not_about_news)
    with _one_at_a_time:
        searching.warm_up()


def search(instance_id: str, name: str, request: Request, file: bytes) -> searching.Outcome:
    key, desk = str(get_worker().get_current_task()), _Desk()
    threading.Thread(target=_stop_if_unwanted, args=(get_worker(), key, desk), daemon=True).start()
    with _one_at_a_time:
        _desks[key] = desk
        try:
            if (instance_id, name) not in _loaded:
                _loaded.clear()
                _loaded[instance_id, name] = kinds.loads(file, name)
            return searching.search(_loaded[instance_id, name], request, desk, desk.cancel)
        except InputError as error:
            return searching.Outcome(None, (f"The stored instance is damaged: {error}",))
        finally:
            desk.cancel.set()
            del _desks[key]


def news(key: str, cancel: bool) -> News | None:
    """None unless the task `key` is searching."""
    if not (desk := _desks.get(key)):
        return None
    if cancel:
        desk.cancel.set()
    return News(desk.latest.pop("progress", None), desk.latest.pop("snapshot", None))


def _stop_if_unwanted(worker: Any, key: str, desk: _Desk) -> None:
    # When a task's client dies, Dask marks it as cancelled but lets its thread run on.
    while not desk.cancel.wait(_LOOK_S):
        task = worker.state.tasks.get(key)
        if task is None or task.state != "executing" or worker.status.name.startswith("clos"):
            desk.cancel.set()


def _is_not_about_news(record: logging.LogRecord) -> bool:
    return record.args != (news.__name__,)
