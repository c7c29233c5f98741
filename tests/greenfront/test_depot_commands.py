import json
from pathlib import Path

import pytest

OPTIMA = {"UK10_01": (197.61, 303.57, 433.76), "UK10_02": (264.12, 419.72, 577.36)}


@pytest.mark.parametrize("depots", [1, 2, 3])
@pytest.mark.parametrize("source", OPTIMA)
def test_the_papers_small_instances_are_solved_to_their_optima(shell, data, source, depots):
    path = (data / "prplib" / f"{source}.txt").as_posix()
    for line in (
        f"generate glrp --source '{path}' --depots {depots} --vehicles 2 --out glrp.json",
        "solve glrp.json --method exact --seconds 60 --workers 1 --out plan.json",
        "check glrp.json plan.json",
    ):
        assert shell(line).code == 0, line
    result = json.loads(Path("plan.json").read_text("utf-8"))
    (plan,) = result["plans"]
    assert result["proven"]
    assert plan["cost"] == pytest.approx(OPTIMA[source][depots - 1], rel=2e-4)
    assert len(plan["open_depots"]) == depots


@pytest.mark.parametrize("command", ["solve", "front", "study depots"])
def test_a_number_of_depots_that_cannot_do_is_named(shell, command):
    shell("template depots --out depots.csv")
    for count, cause in (
        (0, "there is too little depot capacity"),
        (4, "4 depots must open, but it has 3 candidates"),
    ):
        code, _, err = shell(f"{command} depots.csv --open-depots {count}")
        assert (code, err.count("depots.csv: "), cause in err) == (2, 1, True), err


def test_no_instance_is_generated_with_more_depots_than_candidates(shell):
    code, _, err = shell("generate glrp --customers 5 --depots 6 --out glrp.json")
    assert (code, Path("glrp.json").exists()) == (2, False)
    assert "6 depots must open, but it has 5 candidates" in err


def test_zones_that_are_not_nested_are_named(shell):
    shell("generate city --customers 5 --out city.json")
    city = json.loads(Path("city.json").read_text("utf-8"))
    city["speed_zones"][0]["east"] = 9000
    Path("city.json").write_text(json.dumps(city))
    code, _, err = shell("solve city.json")
    assert code == 2
    assert "city.json: the speed zones are not nested: 'Centre' reaches beyond 'Outer city'" in err
