import csv
from pathlib import Path

import pytest

import greenfront as gf
from instances import fee_zone
from tests.instances.fee_zone.test_files import GEOJSON


def test_the_generator_follows_tables_7_2_and_7_3(shell):
    assert (
        shell("generate zone-fee --out a.json").code
        == shell("generate zone-fee --out b.json").code
        == 0
    )
    assert Path("a.json").read_bytes() == Path("b.json").read_bytes()
    instance = gf.read("a.json")
    (electric, diesel), prices = instance.vehicles, instance.prices
    assert (electric.payload_kg, electric.kwh_per_km, electric.range_km) == (650, 0.15, 258)
    assert (diesel.payload_kg, diesel.litres_per_km) == (1040, 0.064)
    assert 1000 * diesel.litres_per_km * prices.co2_kg_per_l == pytest.approx(164)
    assert electric.daily_cost / diesel.daily_cost == pytest.approx(22650 / 25750, abs=0.001)
    assert (prices.fuel_per_l, prices.electricity_per_kwh, prices.wage_per_h) == (1.335, 0.1556, 0)
    assert [156 <= stop.demand_kg <= 260 for stop in instance.stops] == [False] + [True] * 15
    assert fee_zone.holds(instance).tolist() == [False] + [True] * 5 + [False] * 10


def test_the_generators_figures_can_be_changed(shell):
    flags = "--depots 2 --range-km 99.5 --subsidy 2.5 --tax 1.5 --zone-fee 0.5 --fuel-per-l 2"
    assert shell(f"generate zone-fee --customers 4 {flags} --out a.json").code == 0
    instance = gf.read("a.json")
    electric, diesel = instance.vehicles
    assert (electric.range_km, electric.subsidy, diesel.tax) == (99.5, 2.5, 1.5)
    assert (instance.depots, instance.fee_zone.fee, instance.prices.fuel_per_l) == ((0, 1), 0.5, 2)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("generate zone-fee --radius-km 200", "half the side"),
        ("generate zone-fee --subsidy 20", "more than its daily cost"),
        ("generate zone-fee --zone-fee nan", "fee must be from 0"),
        ("generate zone-fee --range-km -1", "must be above 0"),
        ("generate zone-fee --litres-per-km 0", "must be above 0"),
        (
            "generate zone-fee --electric-payload-kg 9 --diesel-payload-kg 9",
            "more than the payload",
        ),
        ("generate zone-fee --fuel-per-l 0", "cannot all be free"),
        ("convert stops.csv --zone stops.csv", "stops.csv: this is no GeoJSON"),
        ("convert stops.csv --zone-circle 95 0 1", "latitude must be from -90 to 90"),
    ],
)
def test_bad_input_is_refused(shell, line, cause):
    code, _, err = shell(f"{line} --out a.json")
    assert (code, cause in err, Path("a.json").exists()) == (2, True, False), err


def test_flags_and_settings_put_the_same_zone_on_a_stop_table(shell):
    Path("zone.json").write_bytes(GEOJSON)
    assert shell("convert stops.csv --zone-circle 53.8 -1.3 9 --zone-fee 7 --out a.json").code == 0
    settings = gf.Settings(zone=gf.circle_zone(53.8, -1.3, 9), zone_fee=7)
    assert gf.read("a.json").fingerprint == gf.read("stops.csv", settings).fingerprint
    assert "reads that file" in shell("convert stops.csv --zone zone.json --out zone.json").err
    assert shell("convert stops.csv --zone zone.json --out b.json").code == 0
    with pytest.warns(gf.InputWarning, match="only its polygons"):
        assert gf.read("b.json").fee_zone == gf.read_zone("zone.json")


def test_the_policy_study_saves_its_table_and_its_chart(shell):
    shell("generate zone-fee --customers 6 --out a.json")
    runs = "--iterations 100 --workers 1 --out t.csv --out c.svg"
    code, out, err = shell(f"study policy a.json --rates 2 --taxes 1,5 --euro-rate 0.9 {runs}")
    assert (code, err) == (0, "")
    assert "0.9 to the euro" in " ".join(out.split())
    rows = list(csv.DictReader(Path("t.csv").read_text("utf-8-sig").splitlines()))
    assert [row["variation"][-5:] for row in rows[1:]] == ["£2.00", "£2.00", "£1.00", "£5.00"]
    assert float(rows[1]["surplus_change"]) >= 2 * int(rows[0]["electric_vans"]) - 1e-6
    assert "Vehicle tax" in Path("c.svg").read_text("utf-8")
    assert "has no option 'rates'" in shell("study fleet a.json --rates 2").err
