"""`generate`, `template` and `convert`, and the reading flags that other commands share."""

import math
from dataclasses import replace
from pathlib import Path

import pytest

from greenfront import read_vehicles
from greenfront.cli import main
from instances import json_format
from instances.reading import read
from instances.thesis_sets import generate_thesis
from instances.towns import generate_towns
from tests.instances.osrm_mock import MockOsrm


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    return main(line.split())


def test_generate_writes_the_instance_that_its_options_name():
    assert run("generate towns --out plain.json") == 0
    assert read("plain.json").fingerprint == generate_towns(50).fingerprint
    flags = "--customers 9 --seed 3 --depot York --window-h 1 --stops-per-route 4 --fill 0.5"
    assert run(f"generate towns {flags} --out york.json") == 0
    expected = generate_towns(9, 3, depot="York", window_h=1, stops_per_route=4, fill=0.5)
    assert read("york.json").fingerprint == expected.fingerprint


def test_generate_writes_one_instance_of_a_thesis_set():
    assert run("generate thesis --set 7 --seed 3 --customers 12 --out one.json") == 0
    assert read("one.json").fingerprint == generate_thesis(7, 3, customers=12).fingerprint


def test_generate_fills_a_folder_with_whole_sets_on_given_roads(tiny):
    json_format.write(replace(tiny, name="../UK4"), "roads.json")
    assert run("generate thesis --roads roads.json --count 2 --out new/sets") == 0
    names = [f"___UK4-4-set{n:02}_{seed:02}.json" for n in range(1, 14) for seed in (1, 2)]
    assert sorted(path.name for path in Path("new/sets").iterdir()) == names
    assert (read(f"new/sets/{names[-1]}").metres == tiny.metres).all()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--set 1,2 --out one.json", "a file holds one instance"),
        ("--set 1,14 --out sets", "the sets are 1 to 13"),
        ("--count 0 --out sets", "count must be from 1"),
        ("--roads oxford-15 --customers 16 --out sets", "16 are wanted"),
    ],
)
def test_generate_refuses_bad_sets_before_it_writes(flags, words, capsys):
    assert run(f"generate thesis {flags}") == 2
    assert words in capsys.readouterr().err
    assert list(Path().iterdir()) == []


def test_a_template_never_overwrites_a_file(capsys):
    assert run("template") == run("template --out stops.xlsx") == 0
    assert read("stops.csv").fingerprint == read("stops.xlsx").fingerprint
    Path("stops.csv").write_text("mine")
    assert run("template") == 2
    assert Path("stops.csv").read_text() == "mine"
    assert "exists already" in capsys.readouterr().err


def test_convert_keeps_the_settings_until_a_flag_lifts_them():
    flags = "--vehicle heavy --vehicle-count 4 --longest-shift-h 9 --free-departure --detour 1.2"
    assert run(f"convert oxford-15 {flags} --wage-per-h 20 --currency € --out a.json") == 0
    lifts = "--vehicle-count unlimited --longest-shift-h unlimited --no-free-departure"
    assert run(f"convert a.json {lifts} --out b.json") == 0
    a, b = read("a.json"), read("b.json")
    assert (a.vehicles[0].count, a.longest_shift_s, a.free_departure) == (4, 32_400, True)
    assert (b.vehicles[0].count, b.longest_shift_s, b.free_departure) == (None, math.inf, False)
    assert (b.vehicles[0].name, b.detour, b.prices.wage_per_h) == ("heavy", 1.2, 20)


def test_convert_writes_prplib_and_warns_of_what_is_left_behind(capsys):
    assert run("convert oxford-15 --out oxford.txt") == 0
    assert read("oxford.txt").metres.tolist() == read("oxford-15").metres.tolist()
    assert capsys.readouterr().err.startswith("Warning: A PRPLIB file holds no coordinates")


def test_flags_choose_columns_matrices_and_a_server():
    Path("s.csv").write_text("Y,X,Goods\n53,-1,0\n53.1,-1,1.5\n")
    Path("d.csv").write_text("0,14\n15,0\n")
    columns = "--column lat=Y --column lon=X --column demand_t=Goods"
    roads = "--distances d.csv --durations d.csv --units km,min"
    assert run(f"convert s.csv {columns} {roads} --out a.json") == 0
    a = read("a.json")
    assert (a.stops[1].demand_kg, a.metres[0, 1], a.least_seconds[1, 0]) == (1500, 14_000, 900)
    with MockOsrm() as server:
        assert run(f"convert a.json --osrm {server.url} --out b.json") == 0
    assert read("b.json").metres[0, 1] == 10_000


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("convert oxford-15 --payload-kg 500 --out a.json", "more than the payload of 500 kg"),
        ("convert oxford-15 --vehicle-count 1 --out a.json", "1 vehicle can carry 3,650 kg"),
        ("convert oxford-15 --column lat --out a.json", "FIELD=HEADING"),
        ("convert oxford-15 --out a.doc", "must end in .json"),
        ("convert oxford-15 --free-departure --out a.txt", "cannot hold free departure"),
        ("generate towns --customers 5001 --out a.json", "from 1 to 5,000"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(capsys, line, cause):
    assert run(line) == 2
    assert cause in capsys.readouterr().err
    assert not list(Path().glob("*a.*"))


def test_own_vehicles_are_the_fleet_unless_the_fleet_picks_among_them(shell):
    def fleet(flags):
        assert shell(f"convert stops.csv --vehicles vehicles.csv {flags} --out a.json").code == 0
        return [(kind.name, kind.count) for kind in read("a.json").vehicles]

    assert shell("template vehicles").code == 0
    assert fleet("") == [("van", 2), ("box truck", 3), ("hired", None), ("e-van", 2)]
    assert read("a.json").vehicles == read_vehicles("vehicles.csv")
    assert fleet("--fleet van:4,heavy") == [("van", 4), ("heavy", None)]


def test_a_fleet_too_small_for_the_load_is_named(shell):
    code, _, err = shell("convert stops.csv --fleet light:1,standard:1,bus --out a.json")
    assert (code, "There is no vehicle 'bus'" in err) == (2, True)
    code, _, err = shell("convert birmingham-100 --fleet light:1,medium:1 --out a.json")
    assert (code, "a fleet of 1 light and 1 medium can carry 7,665 kg" in err) == (2, True)
