"""Merges a backup into a store. Nothing that the store holds whole is lost."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from instances import kinds as instance_kinds
from instances.errors import InputError
from moo import kinds as result_kinds
from moo.experiments import design_json
from moo.store import backup_file
from moo.store.backup import NOT_COPIED, kind_of
from moo.store.disk import Row, Shelf, decode
from moo.store.errors import DamagedError
from moo.store.formats import open_shelf
from moo.store.ledger import Ledger, run_from
from moo.store.records import InstanceRecord, Run, checked

_BYTES_AT_ONCE = 5_000_000
"""Between such lots the server's own writes get their turn."""

_READERS: dict[str, Callable[[str, Any], object]] = {
    "run": run_from,
    "result": lambda id_, fields: result_kinds.from_dict(fields, id_),
    "instance": lambda _, fields: checked(InstanceRecord, fields),
    "experiment": lambda _, fields: design_json.from_dict(fields),
    "instance-file": lambda id_, file: instance_kinds.loads(file, id_),
}


@dataclass
class Restored:
    """How many records of each kind."""

    added: Counter[str] = field(default_factory=Counter)
    mended: Counter[str] = field(default_factory=Counter)
    """Damaged or unfinished in the store, and whole in the backup."""
    kept: Counter[str] = field(default_factory=Counter)


def restore(home: Path, path: Path) -> Restored:
    """Checks all of the backup at `path`, and only then adds it to the store in `home`."""
    try:
        with path.open("rb") as file:
            for _ in backup_file.read(file, str(path)):
                pass
            file.seek(0)
            merger = _Merger(open_shelf(home.absolute() / "store"))
            for lot in _lots(backup_file.read(file, str(path))):
                merger.merge(lot)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}.") from None
    return merger.restored


def _lots(rows: Iterable[Row]) -> Iterator[dict[str, Row]]:
    """Never parts a result from its run, which follows it."""
    lot, size = {}, 0
    for row in rows:
        if kind_of(row.key) not in NOT_COPIED:
            lot[row.key], size = row, size + len(row.value) + 1000
            if size > _BYTES_AT_ONCE and kind_of(row.key) != "result":
                yield lot
                lot, size = {}, 0
    yield lot


class _Merger:
    def __init__(self, shelf: Shelf) -> None:
        self._shelf, self._ledger, self.restored = shelf, Ledger(shelf), Restored()

    def merge(self, lot: dict[str, Row]) -> None:
        with self._shelf.transaction():
            for key, row in lot.items():
                kind, _, id_ = key.partition("/")
                if kind == "run" and isinstance(run := _whole(row), Run):
                    self._merge_run(run, lot.get(f"result/{id_}"))[kind] += 1
                elif kind == "experiment":
                    self._merge_row(self._beside_ours(row))[kind] += 1
                elif kind != "result" or not self._shelf.has(f"run/{id_}"):
                    self._merge_row(row)[kind] += 1

    def _merge_row(self, theirs: Row) -> Counter[str]:
        known = self._shelf.has(theirs.key)
        if known and (self._is_sound(theirs) or _whole(theirs) is None):
            return self.restored.kept
        self._shelf.put_rows([theirs])
        return self.restored.mended if known else self.restored.added

    def _beside_ours(self, theirs: Row) -> Row:
        """Gives an experiment a new id if the store has another design under its own."""
        ours, design = self._row(theirs.key), _whole(theirs)
        if ours is None or design is None or _whole(ours) in (None, design):
            return theirs
        digest = hashlib.sha256(f"{theirs.key} {theirs.value!r}".encode()).hexdigest()
        return theirs._replace(key=f"experiment/{digest[:10]}")

    def _merge_run(self, theirs: Run, result: Row | None) -> Counter[str]:
        known, ours = self._shelf.has(f"run/{theirs.id}"), self._ledger.read_many([theirs.id])
        if ours:
            if not (result and theirs.status == "done" and self._gains(ours[0], result)):
                return self.restored.kept
            theirs = replace(theirs, revision=ours[0].revision + 1)  # Pages then read it anew.
        elif known:
            self._ledger.erase(theirs.id)
        if result and (ours or not self._is_sound(result)):
            self._shelf.put_rows([result])
        self._ledger.write([theirs], ours)
        return self.restored.mended if known else self.restored.added

    def _gains(self, ours: Run, result: Row) -> bool:
        """Whether a finished copy of the run, with `result`, is better than `ours`."""
        if ours.status == "running" or (ours.status == "done" and self._is_sound(result)):
            return False
        return _whole(result) is not None

    def _is_sound(self, theirs: Row) -> bool:
        """Whether the store's own record of that key is the same as `theirs`, or else whole."""
        ours = self._row(theirs.key)
        return ours is not None and (ours.value == theirs.value or _whole(ours) is not None)

    def _row(self, key: str) -> Row | None:
        try:
            return self._shelf.row(key)
        except DamagedError:
            return None


def _whole(row: Row) -> object:
    """What `row` holds, or None if it is damaged."""
    kind, _, id_ = row.key.partition("/")
    try:
        value = decode(row.value)
        return _READERS[kind](id_, value) if kind in _READERS else value
    except (AttributeError, RecursionError, TypeError, ValueError):
        return None
