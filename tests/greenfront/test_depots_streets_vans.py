"""Plans that were really searched for, with depots, streets and vans, through every command."""

import csv
import json
import re
from pathlib import Path

import pytest
from openpyxl import load_workbook

import greenfront as gf
from dashboard.exports.experiment.bundle import FILES
from dashboard.figures.attainment import medians_figure
from moo import result_file

SEARCH = "--iterations 1500 --workers 1"
MAKERS = {
    "glrp": "generate glrp --customers 8 --depots 2 --out in.json",
    "city": "generate city --customers 10 --out in.json",
    "vans": "generate zone-fee --customers 10 --depots 2 --electric-daily-cost 25 --out in.json",
    "table": "template depots --out in.csv",
}


def solved(shell, kind):
    """The instance's file and the summary, with its cheapest plan in plan.json."""
    assert shell(MAKERS[kind]).code == 0
    file = MAKERS[kind].split()[-1]
    code, out, _ = shell(f"solve {file} {SEARCH} --out plan.json")
    assert code == 0
    return file, out


@pytest.mark.parametrize("kind", MAKERS)
def test_a_plan_survives_its_file_and_its_parts_add_up(shell, kind):
    file, out = solved(shell, kind)
    result = gf.read_result("plan.json")
    assert result_file.to_bytes(result) == Path("plan.json").read_bytes()
    assert shell(f"check {file} plan.json").code == 0
    (plan,) = result.plans
    (bill,) = (line for line in out.splitlines() if line.startswith("Cost: "))
    *parts, total = (float(sum_.replace(",", "")) for sum_ in re.findall(r"£([\d,]+\.\d\d)", bill))
    assert (sum(parts), total) == pytest.approx((plan.cost, plan.cost), abs=0.005 * len(parts))

    assert shell(f"export {file} plan.json --workbook w.xlsx").code == 0
    book = load_workbook("w.xlsx")
    for name in ["Depots", *["Zones"] * (kind in ("city", "vans"))]:
        columns = {head: cells for head, *cells in zip(*book[name].values, strict=True)}
        (km,) = (cells for head, cells in columns.items() if head.lower().startswith("distance"))
        assert (sum(columns["Fuel (L)"]), sum(km)) == pytest.approx((plan.fuel_l, plan.distance_km))


@pytest.mark.parametrize("kind", MAKERS)
def test_a_front_goes_through_every_command(shell, kind):
    file, _ = solved(shell, kind)
    exports = "--report r.html --drivers d.html --geojson g.json --legs l.csv --front f.csv"
    for line in (
        f"front {file} --against cost {SEARCH} --out front.json",
        f"check {file} front.json",
        f"choose {file} front.json --today plan.json --abatement --out one.json",
        f"check {file} one.json",
        f"reprice {file} front.json",
        "compare front.json one.json",
        f"export {file} front.json --today plan.json --workbook w.xlsx {exports}",
        f"choose {file} front.json --today l.csv",
    ):
        code, out, err = shell(line)
        assert (code, "nan " in out) == (0, False), (line, err)
    assert "By depot" in Path("r.html").read_text(encoding="utf-8")
    assert ("of CO₂" in Path("d.html").read_text(encoding="utf-8")) == (kind in ("city", "vans"))


def _close_a_depot(plan):
    used = plan["routes"][0]["depot"]
    plan["open_depots"] = [depot for depot in range(8) if depot != used][:2]


def _open_a_third(plan):
    plan["open_depots"].append(plan["routes"][0]["stops"][0])


def _all_from_the_first_depot(plan):
    for route in plan["routes"]:
        route["depot"] = 0


def _all_electric(plan):
    for route in plan["routes"]:
        route["vehicle"] = "electric-van"


def _dodge_the_fee(plan):
    plan["cost"] -= plan.pop("zone_cost")


def _cut_corners(plan):
    plan["routes"][0]["turns"] = [[] for _ in plan["routes"][0]["turns"]]


@pytest.mark.parametrize(
    ("kind", "spoil", "words"),
    [
        ("glrp", _close_a_depot, "which the plan does not open"),
        ("glrp", _open_a_third, "must open exactly 2"),
        ("table", _all_from_the_first_depot, "over its capacity of 3,500 kg"),
        ("vans", _all_electric, "beyond its range of 258 km"),
        ("vans", _dodge_the_fee, "cost is reported as"),
        ("city", _cut_corners, "is diagonal"),
    ],
)
def test_check_finds_a_spoilt_plan(shell, kind, spoil, words):
    file, _ = solved(shell, kind)
    data = json.loads(Path("plan.json").read_text(encoding="utf-8"))
    spoil(data["plans"][0])
    Path("plan.json").write_text(json.dumps(data))
    code, out, _ = shell(f"check {file} plan.json")
    assert code == 1
    assert words in out


def test_the_front_says_what_each_further_van_buys(shell):
    out = shell(f"front electric-40 --against cost {SEARCH} --out front.json").out
    rows = re.findall(r"^(\d+) electric, \d+ diesel .*? £([\d.]+)", out, re.MULTILINE)
    cheapest = {}
    for plan in reversed(gf.read_result("front.json").plans):
        vans = sum(route.vehicle == "electric-van" for route in plan.routes)
        if vans > max(cheapest, default=-1):
            cheapest[vans] = f"{plan.cost:.2f}"
    assert len(rows) > 2
    assert [(int(vans), cost) for vans, cost in rows] == list(cheapest.items())
    assert shell("export electric-40 front.json --report r.html").code == 0
    assert "What each further electric van buys" in Path("r.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("kind", "reason"), [("city", "zones fix every speed"), ("vans", "same energy at any speed")]
)
def test_a_front_against_time_says_why_it_is_short(shell, kind, reason):
    shell(MAKERS[kind])
    out = shell(f"front in.json {SEARCH}").out
    assert reason in out
    assert "Add --against cost" in out
    assert "--against" not in shell(f"front stops.csv {SEARCH}").out


def test_an_experiment_against_cost_plots_co2_and_has_its_files(shell, monkeypatch, tmp_path):
    monkeypatch.setenv("GREENFRONT_HOME", str(tmp_path / "home"))
    instances = [gf.read(name) for name in ("depots-40", "city-50", "electric-40")]
    done = gf.experiment(
        instances, "envelope,wm", seeds=1, iterations=500, against="cost", workers=1
    )
    files = {name: make(done).decode("utf-8-sig") for name, make in FILES.items()}
    runs = list(csv.DictReader(files["indicators.csv"].splitlines()))
    assert [run["routes"] for run in runs] == ["verified"] * 6
    figure = medians_figure(done, "city-50")
    litres = done.attainment("city-50")["envelope"].median[-1, 0]
    assert figure["layout"]["yaxis"]["title"]["text"] == "CO₂ (kg)"
    assert figure["data"][0]["y"][-1] == pytest.approx(litres * instances[1].prices.co2_kg_per_l)
