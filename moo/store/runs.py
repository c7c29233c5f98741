"""Runs: asking for them, handing them to workers, and keeping what they find."""

import secrets
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from pydantic_core import to_json

from instances.errors import InputError
from moo import kinds
from moo.kinds import AnyResult
from moo.request import Request
from moo.result import Point, Result
from moo.store.disk import Row, Shelf
from moo.store.errors import DamagedError, MissingError, StoreError
from moo.store.ledger import Ledger, holder, request_index
from moo.store.queue import Queue
from moo.store.records import MOST_BATCH_LETTERS, SINGLE, Run, Status, checked
from moo.store.roster import Roster
from moo.version import solver_version

MOST_ATTEMPTS = 3

_INTERRUPTED = "Its worker process stopped before the search ended."
_TICK_S = 1e-6
"""Between the submissions of a batch's runs, which keeps them in order."""


class Runs:
    def __init__(self, shelf: Shelf, roster: Roster) -> None:
        self._shelf, self._roster = shelf, roster
        self._ledger, self._queue = Ledger(shelf), Queue(shelf)

    def submit(self, instance_id: str, request: Request, *, again: bool = False) -> Run:
        """Queues a run. Unless `again`, an identical one that is done or under way answers."""
        return self._submit(SINGLE, [(instance_id, request)], again)[0]

    def submit_batch(self, batch: str, work: Sequence[tuple[str, Request]]) -> list[Run]:
        """A run for each instance id and request, in order. Only what is missing is queued.

        It takes all of `work` or, with `QueueFullError` or `MissingError`, none of it.
        """
        if not 0 < len(batch) <= MOST_BATCH_LETTERS:
            raise ValueError(f"A batch's name has 1 to {MOST_BATCH_LETTERS} letters, not {batch!r}")
        return self._submit(batch, work, again=False)

    def get(self, run_id: str) -> Run:
        return self._settled(self._ledger.read(run_id))

    def readable(self, run_ids: Iterable[str]) -> list[Run]:
        """The runs, in the order given, without any that is deleted or damaged."""
        return [self._settled(run) for run in self._ledger.read_many(run_ids)]

    def ids(self, instance_id: str | None = None) -> list[str]:
        """The ids of all runs, or of one instance's, newest first."""
        return self._shelf.ids("run" if instance_id is None else f"runs-of/{instance_id}")[::-1]

    def of(self, instance_id: str) -> list[Run]:
        """An instance's runs, newest first, without any whose record is damaged."""
        return self.readable(self.ids(instance_id))

    def positions(self, runs: Iterable[Run]) -> dict[str, int]:
        """The place in the queue, from 1, of each of `runs` that waits."""
        return self._queue.positions(runs)

    def waiting(self) -> int:
        """How many places in the queue are taken."""
        return self._shelf.count("queue")

    def result(self, run_id: str) -> Result | None:
        """`any_result`, of a run on an ordinary instance."""
        found = self.any_result(run_id)
        if found is None or isinstance(found, Result):
            return found
        raise InputError(f"Run {run_id} is of a network. Open it on the page Two echelons.")

    def any_result(self, run_id: str) -> AnyResult | None:
        """What a run has found, if anything; a recent snapshot while it runs.

        A finished run whose result proves damaged has failed, so that it can be asked for anew.
        """
        key, runs = f"result/{run_id}", self._ledger.read_many([run_id])
        try:
            stored = self._shelf.get(key)
            written = any(run.revision for run in runs)
            if stored is None and written and self._shelf.has(f"run/{run_id}"):
                raise self._shelf.damaged(key, "it is missing")
            try:
                return None if stored is None else kinds.from_dict(stored, key)
            except InputError as error:  # Its words are about a user's own file.
                raise self._shelf.damaged(key, "it holds no whole result") from error
        except DamagedError as error:
            if any(run.status == "done" for run in runs):
                with suppress(MissingError, StoreError):
                    self.finish(run_id, "failed", problems=error.problems)
            raise

    def points(self, run_id: str) -> list[Point]:
        """A running search's front, which is fresher and far smaller than its result."""
        try:
            return checked(list[Point], self._shelf.get(f"points/{run_id}", []))
        except ValueError:
            return []  # The next report replaces it.

    def cancel(self, run_id: str) -> None:
        """Stops a run, which keeps what it has found."""
        with self._shelf.transaction():
            run = self.get(run_id)
            self._ledger.write([_cancelled(run)], [run])

    def cancel_batch(self, batch: str) -> None:
        """Stops a batch's unfinished runs, except those that somebody else has asked for too."""
        with self._shelf.transaction():
            runs = [run for run in self.readable(self._queue.members(batch)) if run.active]
            self._ledger.write([_without(run, batch) for run in runs], runs)

    @contextmanager
    def reserve(self, batch: str) -> Iterator[None]:
        """Keeps a batch from the common workers. It ends with this block, or this process."""
        self._cancel_abandoned()
        try:
            with self._roster.enlist() as owner:
                self._queue.own(batch, owner)
                yield
        finally:
            with suppress(StoreError):  # Whoever next looks at the queue does it.
                self._cancel_abandoned()

    def delete(self, run_id: str) -> None:
        """Removes a run, even a damaged one. A worker that is busy with it stops."""
        with self._shelf.transaction():
            self._ledger.erase(run_id)
            self._shelf.delete(f"result/{run_id}", f"points/{run_id}")

    def reindex(self) -> None:
        """Makes anew any entry of the queue or the indexes that was lost."""
        self._ledger.reindex()

    def claim(self, worker: str, batch: str | None = None) -> Run | None:
        """Hands `worker` the run whose turn it is, or the next run of `batch`."""
        self._cancel_abandoned()
        while self._queue.head(batch):  # Idle workers look without taking the write lock.
            with self._shelf.transaction():
                if not (head := self._queue.head(batch)):
                    break
                self._queue.served(*head)
                for run in self._ledger.read_many([holder(head[1])]):
                    if run.status == "queued":
                        # The solver may have been upgraded while the run waited.
                        taken = {
                            "worker": worker,
                            "taken_for": batch,
                            "solver_version": solver_version(),
                        }
                        return self._change(
                            run.id, None, status="running", attempts=run.attempts + 1, **taken
                        )
        return None

    def report(self, run_id: str, fraction: float, seconds: float, points: Sequence[Point]) -> None:
        """Notes how far a search has come."""
        with self._shelf.transaction():
            self._change(run_id, None, fraction=fraction, seconds=seconds, points=len(points))
            self._shelf.set(f"points/{run_id}", [list(point) for point in points])

    def save(self, run_id: str, snapshot: AnyResult) -> None:
        """Keeps an unfinished result, so that a kill does not lose it."""
        self._change(run_id, snapshot)

    def finish(
        self,
        run_id: str,
        status: Status,
        result: AnyResult | None = None,
        problems: tuple[str, ...] = (),
        core_share: float | None = None,
    ) -> Run:
        ending = {"status": status, "problems": problems, "core_share": core_share}
        return self._change(run_id, result, cancelling=False, **ending)

    def hand_back(self, run_id: str) -> Run:
        """Returns a run that has lost its worker to its place in the queue, a few times."""
        with self._shelf.transaction():
            run = self._ledger.read(run_id)
            if run.cancelling:
                return self.finish(run_id, "cancelled")
            if run.attempts >= MOST_ATTEMPTS:
                return self.finish(run_id, "interrupted", problems=(_INTERRUPTED,))
            return self._change(run_id, None, status="queued", worker=None, fraction=0.0)

    def _submit(self, lane: str, work: Sequence[tuple[str, Request]], again: bool) -> list[Run]:
        self._cancel_abandoned()
        indexes = [request_index(*item, solver_version()) for item in work]
        with self._shelf.transaction():
            for instance_id in {instance_id for instance_id, _ in work}:
                if not self._shelf.has(f"instance/{instance_id}"):
                    raise MissingError(
                        f"There is no instance {instance_id}. It may have been deleted."
                    )
            known, now = {} if again else self._answers(indexes), time.time()
            runs: dict[str, Run] = {}
            for i, (index, item) in enumerate(zip(indexes, work, strict=True)):
                if index not in runs:
                    runs[index] = _asked(known.get(index), lane, item, now + i * _TICK_S)
            changed = [index for index, run in runs.items() if run is not known.get(index)]
            self._queue.require_room(lane, sum(runs[i].status == "queued" for i in changed))
            self._ledger.write(
                map(runs.__getitem__, changed), (known[i] for i in changed if i in known)
            )
        return [runs[index] for index in indexes]

    def _answers(self, indexes: Sequence[str]) -> dict[str, Run]:
        """For each request, the latest run that is done, or else under way, or else never begun."""
        asked = {run_id: index for index in indexes for run_id in self._shelf.ids(index)}
        usable = [
            run
            for run in self.readable(asked)
            if run.status == "done" or (run.active and not run.cancelling) or _never_begun(run)
        ]
        usable.sort(key=lambda run: (run.status == "done", run.active))
        return {asked[run.id]: run for run in usable}

    def _settled(self, run: Run) -> Run:
        """`run`, or what it has become if it is said to be running and its worker is dead."""
        if run.status != "running" or self._roster.is_alive(run.worker):
            return run
        try:
            with self._shelf.transaction():
                latest = self._ledger.read(run.id)
                if (latest.status, latest.worker) != ("running", run.worker):
                    return latest
                if latest.taken_for is not None and set(latest.lanes) - {latest.taken_for}:
                    # A batch's own workers end with it, but somebody else still wants this run.
                    return self.hand_back(run.id)
                return self.finish(run.id, "interrupted", problems=(_INTERRUPTED,))
        except (MissingError, StoreError) as error:
            return replace(run, status="interrupted", cancelling=False, problems=error.problems)

    def _cancel_abandoned(self) -> None:
        for batch, owner in self._queue.owners():
            if not self._roster.is_alive(owner):
                with self._shelf.transaction():
                    owners = [other for owned, other in self._queue.owners() if owned == batch]
                    self._queue.disown(batch, owner)
                    if owners == [owner]:
                        self.cancel_batch(batch)

    def _change(self, run_id: str, result: AnyResult | None, **changes: Any) -> Run:
        # This writes floats, which are nearly all of a result, five times as fast as json.
        stored = None if result is None else to_json(kinds.to_dict(result)).decode()
        with self._shelf.transaction():
            before = self._ledger.read(run_id)
            run = replace(before, **changes)
            if result is not None and stored is not None:
                self._shelf.put_rows([Row(f"result/{run_id}", stored)])
                run = replace(
                    run, revision=run.revision + 1, seconds=result.seconds, points=len(result.plans)
                )
            if run.status != "running":
                self._shelf.delete(f"points/{run_id}")
            self._ledger.write([run], [before])
        return run


def _asked(known: Run | None, lane: str, item: tuple[str, Request], now: float) -> Run:
    """The run that answers `item` once `lane` has asked for it."""
    if known is None or _never_begun(known):
        # Taking over the id keeps a batch that is stopped and resumed from piling up records.
        run_id = known.id if known else secrets.token_hex(5)
        return Run(run_id, *item, solver_version(), now, lanes=(lane,))
    # A finished run that was asked for singly outlives the experiment that made it.
    if (known.active or lane == SINGLE) and lane not in known.lanes:
        return replace(known, lanes=(*known.lanes, lane))
    return known


def _never_begun(run: Run) -> bool:
    return run.status == "cancelled" and not (run.attempts or run.revision)


def _without(run: Run, batch: str) -> Run:
    others = tuple(lane for lane in run.lanes if lane != batch)
    return replace(run, lanes=others) if others else _cancelled(run)


def _cancelled(run: Run) -> Run:
    if run.status == "queued":
        return replace(run, status="cancelled")
    return replace(run, cancelling=run.status == "running")
