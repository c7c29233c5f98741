"""The store of instances and runs: the only link between the pages and the workers."""

import hashlib
import os
import shutil
import time
from contextlib import AbstractContextManager, suppress
from dataclasses import asdict, replace
from pathlib import Path

import platformdirs

from instances import kinds
from instances.echelons.model import Network
from instances.errors import InputError
from instances.kinds import AnyInstance
from instances.model import Instance
from moo.store.errors import DamagedError, MissingError, QueueFullError, StoreError, explained
from moo.store.experiments import Experiments
from moo.store.formats import open_shelf
from moo.store.records import InstanceRecord, Run, Upload, checked
from moo.store.roster import Roster
from moo.store.runs import Runs

__all__ = [
    "DamagedError",
    "InstanceRecord",
    "MissingError",
    "QueueFullError",
    "Run",
    "Store",
    "StoreError",
    "Upload",
    "home",
]

_UPLOADS_KEPT_S = 30 * 86_400
_LEAST_FREE_BYTES = 5_000_000


def home() -> Path:
    """The folder that `GREENFRONT_HOME` names, or else the platform's data folder."""
    folder = os.environ.get("GREENFRONT_HOME") or platformdirs.user_data_dir("greenfront", False)
    return Path(folder).expanduser().absolute()


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.absolute()
        self._shelf = open_shelf(self.folder / "store")
        self.roster = Roster(self._shelf)
        self.runs = Runs(self._shelf, self.roster)
        self.experiments = Experiments(self._shelf, self.runs)

    def transaction(self) -> AbstractContextManager[None]:
        """Makes this thread's changes all or nothing. Other writers wait meanwhile."""
        return self._shelf.transaction()

    def troubles(self) -> list[str]:
        """What keeps runs from being executed. A full disk could not have been written down."""
        with explained(self.folder):
            full = shutil.disk_usage(self.folder).free < _LEAST_FREE_BYTES
        words = f"{self.folder}: the disk is full. Free some space, and queued runs will go on."
        return [words] * full + self.roster.troubles()

    def put_instance(self, instance: AnyInstance, *, variation: bool = False) -> str:
        """Keeps `instance` and gives its id. The same content keeps its id, and its runs."""
        id_ = instance.fingerprint
        # A name that comes from a file's path may not be Unicode.
        instance = replace(instance, name=instance.name.encode(errors="replace").decode())
        facts = (instance.name, len(instance.customers), instance.estimated, time.time())
        record = InstanceRecord(
            id_, *facts, two_echelon=isinstance(instance, Network), variation=variation
        )
        text = kinds.dumps(instance).encode()
        with self._shelf.transaction():
            self._shelf.set(f"instance-file/{id_}", text)
            self._shelf.set(f"instance/{id_}", asdict(record))
        return id_

    def instance(self, instance_id: str) -> Instance:
        if isinstance(found := self.any_instance(instance_id), Network):
            raise InputError(f"{found.name} is a network. Open it on the page Two echelons.")
        return found

    def network(self, network_id: str) -> Network:
        if isinstance(found := self.any_instance(network_id), Instance):
            raise InputError(f"{found.name} is no two-echelon network. Open it on the page Fronts.")
        return found

    def any_instance(self, instance_id: str) -> AnyInstance:
        name = self.instance_record(instance_id).name
        with self._shelf.decoding(f"instance-file/{instance_id}"):
            return kinds.loads(self.instance_file(instance_id), name)

    def instance_file(self, instance_id: str) -> bytes:
        """The instance as JSON."""
        file = self._shelf.get(f"instance-file/{instance_id}")
        if not isinstance(file, bytes):
            raise self._shelf.damaged(f"instance-file/{instance_id}", "it holds no file")
        return file

    def instance_record(self, instance_id: str) -> InstanceRecord:
        fields = self._shelf.get(f"instance/{instance_id}")
        if fields is None:
            raise MissingError(f"There is no instance {instance_id}. It may have been deleted.")
        with self._shelf.decoding(f"instance/{instance_id}"):
            return checked(InstanceRecord, fields)

    def instances(self) -> list[InstanceRecord]:
        """The ordinary instances, newest first, without any whose record is damaged."""
        return [record for record in self._records() if not record.two_echelon]

    def networks(self) -> list[InstanceRecord]:
        """The same of the two-echelon networks."""
        return [record for record in self._records() if record.two_echelon]

    def _records(self) -> list[InstanceRecord]:
        records = []
        for instance_id in reversed(self._shelf.ids("instance")):
            with suppress(DamagedError, MissingError):
                records.append(self.instance_record(instance_id))
        return records

    def delete_instance(self, instance_id: str) -> None:
        """Removes an instance with all its runs."""
        with self._shelf.transaction():
            for run_id in self.runs.ids(instance_id):
                self.runs.delete(run_id)
            self._shelf.delete(f"instance/{instance_id}", f"instance-file/{instance_id}")

    def put_upload(self, name: str, data: bytes) -> str:
        """Keeps a file for thirty days, so that a page about it survives a reload."""
        digest = hashlib.sha256(ascii(name).encode())
        digest.update(data)
        upload_id = digest.hexdigest()[:16]
        with self._shelf.transaction():
            self._shelf.set(f"upload/{upload_id}", name, _UPLOADS_KEPT_S)
            self._shelf.set(f"upload-file/{upload_id}", data, _UPLOADS_KEPT_S)
        return upload_id

    def upload(self, upload_id: str) -> Upload:
        name, data = (self._shelf.get(f"{kind}/{upload_id}") for kind in ("upload", "upload-file"))
        if name is None or data is None:
            raise MissingError("That upload is no longer kept. Drop the file in again.")
        if not (isinstance(name, str) and isinstance(data, bytes)):
            raise self._shelf.damaged(f"upload/{upload_id}", "it holds no file")
        return Upload(name, data)

    def first_time(self, event: str) -> bool:
        """True once in the life of the store for each `event`."""
        if self._shelf.has(f"seen/{event}"):
            return False
        with self._shelf.transaction():
            seen = self._shelf.has(f"seen/{event}")
            self._shelf.set(f"seen/{event}", True)
        return not seen
