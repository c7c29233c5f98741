"""The instances on offer, and how a file becomes one."""

from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from dashboard.shell import NETWORKS, url
from instances import examples
from instances.echelons.generator import LAYOUTS, generate_network
from instances.errors import InputError, MissingUnitsError
from instances.limits import file_bytes
from instances.options import Options
from instances.reading import content_of, format_of, holds_network, network_in, read_bytes
from moo.store import Store

STORED, FOLDER, EXAMPLE = "Your instances", "Folder", "Examples"
VARIATION = "Variations from studies"

_OFFERED = (".txt", ".json", ".csv", ".tsv", ".xlsx", ".vrp")
_MOST_FILES = 2000


class Entry(NamedTuple):
    key: str
    name: str
    group: str


class Opened(NamedTuple):
    """Where a file leads: to its stored instance, or to the upload page if it needs more input."""

    instance_id: str | None = None
    upload_id: str | None = None
    warnings: tuple[str, ...] = ()
    two_echelon: bool = False

    def address(self, path: str) -> str:
        """On the page at `path`, unless that page is for the other kind of problem."""
        if self.instance_id is None:
            return url("/upload", file=self.upload_id)
        if self.two_echelon:
            return url(NETWORKS, network=self.instance_id)
        return url("/" if path == NETWORKS else path, instance=self.instance_id)


def entries(store: Store, folder: Path | None) -> list[Entry]:
    stored = [Entry(r.id, r.name, VARIATION if r.variation else STORED) for r in store.instances()]
    names = {entry.name for entry in stored}
    return [
        *(entry for entry in stored if entry.group == STORED),
        *(Entry(f"example:{n}", n, EXAMPLE) for n in examples.names() if n not in names),
        *(Entry(f"file:{name}", name, FOLDER) for name in _files(folder)),
        *(entry for entry in stored if entry.group == VARIATION),
    ]


def network_entries(store: Store, folder: Path | None) -> list[Entry]:
    files = (name for name in _files(folder) if name.lower().endswith(".json"))
    return [
        *(Entry(record.id, record.name, "Your networks") for record in store.networks()),
        *(Entry(f"layout:{name}", f"{name}: {words}", EXAMPLE) for name, words in LAYOUTS.items()),
        *(Entry(f"file:{name}", name, FOLDER) for name in files),
    ]


def open_entry(store: Store, folder: Path | None, key: str) -> Opened:
    kind, _, name = key.partition(":")
    if kind == "example":
        return Opened(store.put_instance(examples.load(name)))
    if kind == "layout":
        return Opened(store.put_instance(generate_network(name)), two_echelon=True)
    if kind != "file":
        return Opened(key, two_echelon=store.instance_record(key).two_echelon)
    # The name only picks from the listing, so no request can reach any other file.
    path = _files(folder).get(name)
    if path is None:
        raise InputError(f"{name}: the folder of instances holds no such file.")
    return open_file(store, path.name, file_bytes(path))


def open_file(store: Store, name: str, data: bytes) -> Opened:
    """Stop tables, and files that state no units, are kept for the upload page."""
    content = content_of(name, data, Options(), lambda _: None)
    if holds_network(content):
        return Opened(store.put_instance(network_in(content, name, Options())), two_echelon=True)
    is_table = format_of(content) == "table"
    del content  # a large file is then in memory once, not twice
    if not is_table:
        warnings: list[str] = []
        with suppress(MissingUnitsError):
            instance = read_bytes(name, data, warn=warnings.append)
            return Opened(store.put_instance(instance), warnings=tuple(warnings))
    return Opened(upload_id=store.put_upload(name, data))


def _files(folder: Path | None) -> dict[str, Path]:
    if folder is None:
        return {}
    named = ((path.relative_to(folder), path) for path in folder.rglob("*"))
    offered = (
        (name.as_posix(), path)
        for name, path in named
        if path.suffix.lower() in _OFFERED
        and not any(part.startswith(".") for part in name.parts)
        and path.is_file()
    )
    return dict(sorted(islice(offered, _MOST_FILES)))
