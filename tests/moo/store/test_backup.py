import gzip
import io
import json
import random
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from greenfront.cli import main
from instances.errors import InputError
from moo.experiments.design import Design, subjects_of
from moo.request import Request
from moo.result import Result
from moo.store import Store, backup, backup_file
from moo.store.formats import FORMAT
from moo.store.restore import restore
from solvers.itinerary import plan_of
from tests.hand_worked import FROM_MILL, FROM_OLD, THROUGH_AND_ROUND, VAN_ROUTES, city, sites, vans
from tests.mutation import mutated, survives


@pytest.fixture
def design(tiny):
    return Design(subjects_of([tiny]), ("wm",), (0, 1), name="Trial")


@pytest.fixture
def done(store, instance_id, result):
    return store.runs.finish(store.runs.submit(instance_id, Request("hm")).id, "done", result)


@pytest.fixture
def saved(store, done, design, tmp_path):
    """A backup of a store with a finished run, an experiment's queued runs and an upload."""
    store.experiments.submit("trial", design)
    store.put_upload("Åre.csv", b"\xff\n")
    store.first_time("welcome")
    backup.save(store.folder, tmp_path / "all.backup")
    return tmp_path / "all.backup"


@pytest.fixture
def records(sql):
    return lambda store: sorted(sql(store, "SELECT key, value, expire_time FROM Cache"))


@pytest.mark.parametrize(
    ("make", "routes"),
    [(sites, (FROM_OLD, FROM_MILL)), (city, (THROUGH_AND_ROUND,)), (vans, VAN_ROUTES)],
)
def test_a_run_with_depots_streets_or_vans_comes_back_whole(store, tmp_path, make, routes):
    instance = make()
    plans = (plan_of(instance, routes),)
    result = Result(instance.name, "hm", 1.5, plans, instance.fingerprint)
    run = store.runs.submit(store.put_instance(instance, variation=True), Request("hm"))
    store.runs.finish(run.id, "done", result)
    backup.save(store.folder, tmp_path / "all.backup")
    restore(tmp_path / "new", tmp_path / "all.backup")
    other = Store(tmp_path / "new")
    assert other.runs.result(run.id) == result
    assert other.instance(run.instance_id).fingerprint == instance.fingerprint
    assert other.instance_record(run.instance_id).variation


def test_a_restored_store_has_every_record_of_the_original(store, saved, records, tmp_path):
    store._shelf.set("a-later-kind/1", {"x": 1})
    backup.save(store.folder, saved)
    for _ in range(2):
        restore(tmp_path / "new", saved)
        assert records(Store(tmp_path / "new")) == records(store)
    assert Store(tmp_path / "new").runs.ids() == store.runs.ids()


def test_the_commands_say_what_they_moved(saved, tmp_path, monkeypatch, capsys):
    assert main(["backup", "--out", str(saved)]) == 0
    assert "Saved 1 instance, 3 runs, 1 experiment, 1 upload from" in capsys.readouterr().out
    monkeypatch.setenv("GREENFRONT_HOME", str(tmp_path / "new"))
    assert main(["backup", "--out", str(saved)]) == 2
    assert "there is no store here" in capsys.readouterr().err
    assert main(["restore", str(saved)]) == main(["restore", str(saved)]) == 0
    first, _, last = capsys.readouterr().out.splitlines()
    assert first.startswith("Added 1 instance, 3 runs")
    assert last.startswith("It already had 1 instance, 3 runs")
    assert main(["restore", str(tmp_path / "none")]) == 2
    assert "none: cannot be read" in capsys.readouterr().err


def test_a_backup_shows_one_moment_while_others_write(
    store, instance_id, done, worker, result, tmp_path, monkeypatch
):
    running = store.runs.submit(instance_id, Request())
    store.runs.save(store.runs.claim(worker).id, result)
    write = backup_file.write

    def meanwhile(rows):
        yield next(rows)
        store.delete_instance(instance_id)
        yield from rows

    monkeypatch.setattr(backup_file, "write", lambda file, rows: write(file, meanwhile(rows)))
    assert backup.save(store.folder, tmp_path / "busy.backup").lost == []
    restore(tmp_path / "new", tmp_path / "busy.backup")
    runs = Store(tmp_path / "new").runs
    assert [run.status for run in runs.of(instance_id)] == ["interrupted", "done"]
    assert runs.result(running.id) == runs.result(done.id) == result


def test_a_restore_loses_nothing_that_happened_since(store, saved, tiny, done, design, result):
    later, *_ = store.runs.ids()
    store.runs.finish(later, "done", newer := replace(result, seconds=9.0))
    store.put_instance(replace(tiny, name="renamed"))
    store.experiments.submit("trial", wider := replace(design, seeds=(0, 1, 2)))
    store.runs.delete(done.id)
    for _ in range(2):
        restore(store.folder, saved)
    assert (store.runs.result(later), store.runs.result(done.id)) == (newer, result)
    assert store.runs.submit(done.instance_id, done.request).id == done.id
    assert [record.name for record in store.instances()] == ["renamed"]
    assert [store.experiments.get(id_).design for id_ in store.experiments.ids()] == [design, wider]


@pytest.mark.parametrize("kind", ["run", "result", "instance", "instance-file", "experiment"])
def test_a_restore_mends_damaged_records(store, saved, done, design, result, overwrite, kind):
    overwrite(store, f"{kind}/*", "{}")
    assert restore(store.folder, saved).mended
    assert store.instance(done.instance_id).name == "tiny"
    assert (store.runs.get(done.id).status, store.runs.result(done.id)) == ("done", result)
    assert (store.experiments.get("trial").design, store.runs.waiting()) == (design, 2)


def test_a_store_of_an_older_format_is_saved_untouched(tmp_path):
    old = shutil.copytree(Path(__file__).parent / "released" / "format-1", tmp_path / "old")
    backup.save(old, tmp_path / "old.backup")
    assert (old / "store" / "format").read_text() == "1\n"
    restore(tmp_path / "new", tmp_path / "old.backup")
    before, after = Store(old).runs, Store(tmp_path / "new").runs
    assert after.readable(after.ids()) == before.readable(before.ids())
    assert after.waiting() == 2


def test_a_damaged_database_gives_up_what_can_be_read(store, saved, done, result, capsys, tmp_path):
    store.put_upload("large.csv", bytes(40_000))
    store._shelf._connection().close()
    database, whole = store.folder / "store" / "cache.db", saved.read_bytes()
    database.write_bytes(database.read_bytes()[:-20_000])
    assert main(["backup", "--out", str(saved)]) == 2
    assert (saved.read_bytes(), "Name a new file" in capsys.readouterr().err) == (whole, True)
    assert main(["backup", "--out", str(tmp_path / "rest.backup")]) == 2
    assert "lacks the record upload-file/" in capsys.readouterr().err
    restore(tmp_path / "new", tmp_path / "rest.backup")
    assert Store(tmp_path / "new").runs.result(done.id) == result


def test_a_backup_is_never_written_over_the_store(store, done):
    with pytest.raises(InputError, match="outside the store"):
        backup.save(store.folder, store.folder / "store" / "cache.db")


@pytest.mark.parametrize(
    ("harm", "words"),
    [
        (lambda data: data[:-3], "cut short"),
        (lambda data: data[:-8] + bytes(4) + data[-4:], "CRC"),
        (lambda data: gzip.compress(gzip.decompress(data).rpartition(b'{"rec')[0]), "cut short"),
        (lambda data: b"name,lat,lon", "not a backup"),
        (
            lambda data: gzip.compress(json.dumps({"greenfront_store": FORMAT + 1}).encode()),
            "Upgrade greenfront",
        ),
    ],
)
def test_a_damaged_or_newer_backup_is_refused_before_any_change(saved, tmp_path, harm, words):
    saved.write_bytes(harm(saved.read_bytes()))
    with pytest.raises(InputError, match=f"all.backup: .*{words}"):
        restore(tmp_path / "new", saved)
    assert not (tmp_path / "new").exists()


def read(data):
    return list(backup_file.read(io.BytesIO(data), "x.backup"))


def test_a_mutated_backup_is_refused_or_reads_the_same(saved):
    data, chance, refused = saved.read_bytes(), random.Random(0), 0
    for _ in range(300):
        try:
            assert read(mutated(data, chance)) == read(data)
        except InputError:
            refused += 1
    assert refused > 250


def test_mutated_records_under_a_true_checksum_are_refused_or_harm_nothing(
    store, saved, done, result, tmp_path
):
    def merge(plain):
        saved.write_bytes(gzip.compress(plain, 1))
        return restore(store.folder, saved)

    def look(_):
        assert (store.runs.get(done.id), store.runs.result(done.id)) == (done, result)
        assert store.runs.positions(store.runs.readable(store.runs.ids()))

    plain = gzip.decompress(saved.read_bytes())
    assert survives(merge, [plain], 300, use=look, naming="all.backup: ") > 100
