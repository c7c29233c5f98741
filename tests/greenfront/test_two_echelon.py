import csv
import json
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import load_workbook

import greenfront as gf
from tests.greenfront.test_manual import blocks
from tests.two_echelons import DOCUMENT, NETWORK, RESULT, edited


@pytest.fixture
def valley(shell):
    """The shell, beside the network valley.json and its plan in plan.json."""
    Path("valley.json").write_text(json.dumps(DOCUMENT))
    gf.write_result(RESULT, "plan.json")
    return shell


def test_a_generated_network_is_solved_and_checked(shell):
    assert shell("generate two-echelon --out net.json").code == 0
    solved = shell("solve net.json --iterations 200 --workers 1 --out plan.json")
    assert (solved.code, solved.err) == (0, "")
    result = json.loads(Path("plan.json").read_text())
    assert (result["format"], result["method"]) == (1, "decomposition")
    (plan,) = result["plans"]
    assert f"{plan['cost']:,.2f}" in solved.out
    served = [
        i for route in plan["routes"] if route["echelon"] == "secondary" for i in route["stops"]
    ]
    assert sorted(served) == list(range(6, 40))
    assert shell("check net.json plan.json").code == 0


def test_the_exact_method_proves_the_plan_worked_by_hand(valley):
    assert "Proven optimal." in valley("solve valley.json --method exact --out best.json").out
    assert gf.read_result("best.json").plans[0].cost == pytest.approx(345)
    assert "Not proven" in valley("solve valley.json --method exact --schemes b").out


@pytest.mark.parametrize("method", ["decomposition", "exact"])
def test_a_customer_whom_no_point_can_serve_in_time_is_named(valley, method):
    document = json.loads(Path("valley.json").read_text())
    document["stops"][3] |= {"ready_s": 0, "due_s": 7799}
    Path("late.json").write_text(json.dumps(document))
    code, out, err = valley(f"solve late.json --method {method}")
    assert (code, out) == (2, "")
    assert "late.json, stop 3 (=Farm): no reloading point can serve it in time" in err


def test_check_finds_a_van_that_leaves_before_its_goods_have_come(valley):
    early = edited(json.loads(Path("plan.json").read_text()), "plans.0.routes.1.departure_s", 4000)
    Path("plan.json").write_text(json.dumps(early))
    code, out, _ = valley("check valley.json plan.json")
    assert code == 1
    assert "Hand-over 1: The goods are taken on at 4,000 s, before they are set down" in out


def test_exports_list_the_hand_overs_and_keep_names_as_text(valley):
    files = "--workbook p.xlsx --hand-overs h.csv --trips t.csv --legs l.csv"
    assert valley(f"export valley.json plan.json {files}").code == 0
    assert Path("h.csv").read_text().splitlines()[1:] == [
        "Mill,delivery,Lorry 1,Van 1,'=Farm,01:10:00,01:10:00,0,500,no",
        "Mill,pickup,Van 1,Lorry 1,<i>Dairy,04:35:00,04:35:00,0,700,no",
    ]
    for name in ("t.csv", "l.csv"):
        rows = list(csv.DictReader(Path(name).read_text().splitlines()))
        assert sum(float(row["distance_km"]) for row in rows) == 210
        assert sum(float(row["fuel_l"]) for row in rows) == pytest.approx(RESULT.plans[0].fuel_l)
    assert "delivers to Mill; picks up at Mill" in Path("t.csv").read_text()
    book = load_workbook("p.xlsx")
    assert [row[-1] for row in book["Summary"].values][1:4] == [230, 115, 345]
    assert (book["Hand-overs"]["E2"].value, book["Hand-overs"]["E2"].data_type) == ("=Farm", "s")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("front valley.json", "this is a two-echelon network"),
        ("study fleet valley.json", "this is a two-echelon network"),
        ("experiment valley.json --methods wm --seeds 1 --out x", "this is a two-echelon network"),
        ("choose valley.json plan.json", "this is a two-echelon network"),
        ("compare plan.json", "the plan of a two-echelon network"),
        ("solve valley.json --method alns", "Choose from decomposition, exact."),
        ("solve valley.json --objective fuel", "least cost only"),
        ("solve valley.json --wage-per-h 9", "from its file alone"),
        ("solve valley.json --schemes a", "for the exact method only"),
        ("solve valley.json --method exact --schemes d", "any of a, b and c"),
        ("solve valley.json --method exact --far 0.5", "only bear on reduction schemes"),
        ("solve stops.csv --method decomposition", "for two-echelon networks"),
        ("check stops.csv plan.json", "only one of them has two echelons"),
        ("check plan.json valley.json", "this is a result file"),
        ("export valley.json plan.json --legs x --geojson y", "has no export 'geojson'"),
        ("export valley.json plan.json --legs x --pick knee", "has one plan"),
        ("export stops.csv plan.json --trips x", "for two-echelon networks"),
    ],
)
def test_what_does_not_apply_is_refused_with_the_cause(valley, line, message):
    code, _, err = valley(line)
    assert (code, message in err) == (2, True), err
    assert not Path("x").exists()


def test_the_api_holds_a_network_built_in_code_to_the_rules():
    assert gf.check(NETWORK, RESULT) == gf.check(NETWORK, RESULT.plans[0]) == []
    with pytest.raises(gf.InputError, match="exactly one role"):
        gf.solve(replace(NETWORK, pickups=(3, 4)))
    with pytest.raises(gf.InputError, match="is a two-echelon network"):
        gf.front(NETWORK)


def test_the_manual_has_a_network_that_solves_and_its_result(shell):
    network, result = blocks("two-echelon.md", "json")
    Path("valley.json").write_text(network)
    Path("plan.json").write_text(result)
    assert shell("check valley.json plan.json").code == 0
    best = gf.solve(gf.read("valley.json"), method="exact")
    assert best.plans[0].cost == pytest.approx(json.loads(result)["plans"][0]["cost"])


def test_no_function_for_fronts_trips_over_a_network_or_its_plan(tiny, tmp_path):
    front, out = gf.front(tiny, iterations=50, workers=1), tmp_path / "out"
    for call in (
        lambda: gf.choose(tiny, RESULT),
        lambda: gf.trade(NETWORK, RESULT, RESULT.plans[0]),
        lambda: gf.trade(tiny, front, RESULT.plans[0]),
        lambda: gf.abatement(NETWORK, front),
        lambda: gf.best_plan(tiny, RESULT, max_hours=9),
        lambda: gf.savings(tiny, RESULT, out),
        lambda: gf.reprice(tiny, RESULT.plans[0]),
        lambda: gf.compare([front, RESULT]),
        lambda: gf.export(tiny, front, "report", out, others=[RESULT]),
        lambda: gf.export(tiny, front, "legs", out, plan=RESULT.plans[0]),
        lambda: gf.thesis_sets(1, roads=NETWORK),
        lambda: gf.Settings(wage_per_h=9).apply(NETWORK),
    ):
        with pytest.raises(gf.InputError, match="a two-echelon network"):
            call()
