from dataclasses import replace

import pytest

from dashboard import catalog
from instances import json_format
from instances.errors import InputError
from moo.store import Store, home
from moo.studies import running, study_named
from moo.studies.setup import Setup, shared_settings

VRPLIB = """NAME : two
TYPE : CVRP
DIMENSION : 2
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
DEMAND_SECTION
1 0
2 5
DEPOT_SECTION
1
-1
EOF
"""


@pytest.fixture
def store():
    return Store(home())


def test_a_folder_offers_its_instance_files_and_no_others(store, tiny, tmp_path):
    folder = tmp_path / "offered"
    for name in ("week/tiny.json", "notes.md", ".hidden/tiny.json", "../outside.json"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        json_format.write(tiny, folder / name)
    offered = [entry for entry in catalog.entries(store, folder) if entry.group == catalog.FOLDER]
    assert [entry.name for entry in offered] == ["week/tiny.json"]
    assert catalog.open_entry(store, folder, offered[0].key).instance_id == tiny.fingerprint
    for name in ("../outside.json", folder.parent / "outside.json", "notes.md"):
        with pytest.raises(InputError, match="holds no such file"):
            catalog.open_entry(store, folder, f"file:{name}")


def test_an_example_is_listed_once_after_it_is_opened(store):
    catalog.open_entry(store, None, "example:oxford-15")
    listed = [entry.group for entry in catalog.entries(store, None) if entry.name == "oxford-15"]
    assert listed == [catalog.STORED]


@pytest.mark.parametrize("text", ["lat,lon\n53,-1\n53.1,-1\n", VRPLIB])
def test_a_file_that_needs_more_input_goes_to_the_upload_page(store, text):
    opened = catalog.open_file(store, "stops.txt", text.encode())
    assert opened.address("/") == f"/upload?file={opened.upload_id}"
    assert store.upload(opened.upload_id) == ("stops.txt", text.encode())
    assert store.instances() == []


def test_a_variation_is_known_by_its_study_and_not_by_its_name(store, tiny):
    given = replace(tiny, name="Leeds · Monday")
    study = study_named("speeds")
    running.submit(store, Setup(study, given, shared_settings(None, 10, 0)))
    groups = {entry.name: entry.group for entry in catalog.entries(store, None)}
    assert groups.pop(given.name) == catalog.STORED
    assert {groups[name] for name in groups if name.startswith("Leeds")} == {catalog.VARIATION}
