import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from greenfront.commands import check, serve
from greenfront.cores import usable_cores


def test_the_version_is_the_packages(shell):
    assert shell("--version") == (0, f"greenfront {version('greenfront')}\n", "")


@pytest.mark.parametrize(("line", "port"), [("", 8050), ("--port 9000", 9000)])
def test_no_command_means_serve(shell, monkeypatch, line, port):
    monkeypatch.setattr(serve, "run", lambda arguments: print(arguments.port) or 0)
    assert shell(line) == (0, f"{port}\n", "")


def test_help_lists_every_command_and_loads_no_heavy_library():
    code = (
        "import sys; from greenfront.cli import main; main(['--help']);"
        "print({'dash', 'numba', 'openpyxl', 'pandas', 'pymoo', 'scipy'} & set(sys.modules))"
    )
    out = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert out.endswith("\nset()\n")
    for name in ("serve", "solve", "front", "check", "compare", "generate", "choose", "export"):
        assert f"\n    {name} " in out


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("slove stops.csv", "invalid choice: 'slove'"),
        ("solve stops.csv --vehicles 2", "Did you mean --vehicle-count 2?"),
        ("solve stops.csv --vehicel light", "Did you mean --vehicle or --vehicles?"),
        ("solve stops.csv more.csv", "greenfront solve does not take 'more.csv'. See `"),
        ("solve nowhere.csv", "nowhere.csv: there is no such file"),
        ("solve .", "it is a folder"),
        ("solve stops.csv --seconds 1 --iterations 1", "not allowed with"),
        ("solve stops.csv --seconds nan", "must be a number above 0"),
        ("solve stops.csv --workers 0", "workers must be a whole number"),
        ("front stops.csv --loops 1", "loops must be a whole number"),
        ("front stops.csv --bound-step -3", "bound step must be a number above 0"),
        ("solve stops.csv --payload-kg 1000", "Halifax"),
        ("check stops.csv stops.csv", "stops.csv: this is not a result file"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(shell, line, cause):
    code, out, err = shell(line)
    assert (code, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (bytes(range(256)), "binary"),
        (b"name,lat,lon,demand_kg\nD,53,-1,0\nA,53.1,-1,-5\n", "row 3"),
        (b"name,lat,lon,ready,due\nD,53,-1,,\nA,53.1,-1,10:00,09:00\n", "row 3"),
        (b"name,lat,lon,ready,due\nD,53,-1,08:00,\nA,55,-1,08:00,08:30\n", "earliest arrival"),
        (b"2\n6350 3650\n20 90\n0 1 1\n1 0", "bad.txt"),
    ],
    ids=["empty", "binary", "negative demand", "backward window", "unreachable", "truncated"],
)
def test_a_bad_file_is_named_and_no_result_is_touched(shell, content, cause):
    Path("bad.txt").write_bytes(content)
    Path("out.json").write_text("earlier")
    code, _, err = shell("front bad.txt --out out.json")
    assert (code, Path("out.json").read_text()) == (2, "earlier")
    assert err.startswith("bad.txt")
    assert cause in err


@pytest.mark.parametrize(
    ("out", "cause"),
    [
        ("missing/out.json", "there is no folder missing"),
        (".", "it is a folder"),
        ("./stops.csv", "this command reads that file"),
        ("stops.csv/out.json", "cannot be written"),
    ],
)
def test_an_unwritable_out_is_refused_before_the_search(shell, monkeypatch, out, cause):
    monkeypatch.setattr("moo.run.run", lambda *_: pytest.fail("it searched"))
    code, _, err = shell(f"front stops.csv --out {out}")
    assert code == 2
    assert cause in err


def test_a_bug_shows_its_traceback_only_on_request(shell, monkeypatch):
    monkeypatch.setattr(check, "run", lambda _: 1 / 0)
    code, _, err = shell("check a b")
    assert (code, err.count("\n")) == (70, 1)
    assert err.startswith("Internal error (ZeroDivisionError")
    monkeypatch.setenv("GREENFRONT_DEBUG", "1")
    assert "Traceback" in shell("check a b").err


def test_a_console_without_our_letters_is_no_error(searched):
    command = [sys.executable, "-m", "greenfront", "choose", "stops.csv", "front.json"]
    out = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert b"Prices: ?1.40 a litre" in out


def test_a_closed_pipe_is_no_error(searched):
    read_end, write_end = os.pipe()
    os.close(read_end)
    command = [sys.executable, "-m", "greenfront", "compare", "front.json"]
    done = subprocess.run(command, stdout=write_end, stderr=subprocess.PIPE, check=False)
    os.close(write_end)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize(("quota", "cores"), [("max 100000", 8), ("250000 100000", 3)])
def test_usable_cores_respect_a_containers_quota(tmp_path, monkeypatch, quota, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    (tmp_path / "cpu.max").write_text(quota)
    assert usable_cores(tmp_path / "cpu.max") == cores


@pytest.mark.parametrize("flag", ["--vehicles", "--distances", "--durations"])
@pytest.mark.parametrize("command", ["solve stops.csv", "convert stops.csv", "compare a.json"])
def test_no_command_writes_over_a_file_that_a_flag_names(shell, command, flag):
    Path("own.txt").write_text("kept")
    code, _, err = shell(f"{command} {flag} own.txt --out own.txt")
    assert (code, Path("own.txt").read_text()) == (2, "kept")
    assert "this command reads that file" in err


def test_a_file_may_follow_a_flag(shell):
    code, _, err = shell("study paths --seed 1 stops.csv")
    assert (code, "does not apply to stops" in err) == (2, True)
    assert "does not take 'more.csv'" in shell("study paths --seed 1 stops.csv more.csv").err
