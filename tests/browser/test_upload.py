import re
from urllib.parse import parse_qs, urlsplit

import openpyxl
import pytest
from playwright.sync_api import expect

from instances import examples
from instances.reading import read

STOPS = "name,lat,lon,demand_kg\nHub,53.0,-1.0,0\nAsh,53.1,-1.0,500\nElm,53.0,-0.8,700\n"


def drop(page, text, name="stops.csv", zone="upload-file", encoding="utf-8"):
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode(encoding)}
    page.locator(f"#{zone} input").set_input_files(file)


def upload(page, text, name="stops.csv", **how):
    page.goto("/upload")
    drop(page, text, name, **how)
    expect(page.get_by_role("heading", level=1)).to_have_text(name)


def field(page, label):
    return page.locator("input").and_(page.get_by_label(label, exact=True))


def choose(page, label, option):
    field(page, label).click()
    page.get_by_role("option", name=option, exact=True).click()


def fill(page, label, text):
    field(page, label).fill(text)
    field(page, label).blur()


@pytest.fixture
def findings(page):
    return page.locator("#upload-findings")


@pytest.fixture
def saved(page, store):
    def save():
        page.locator("#upload-save").click()
        page.wait_for_url(re.compile(r"/\?.*instance="))
        return store.instance(parse_qs(urlsplit(page.url).query)["instance"][0])

    return save


def test_a_windows_table_is_previewed_mended_reloaded_and_saved(page, findings, saved):
    rows = [
        "Touren März;;;",
        "Kunde;Breitengrad;Längengrad;Gewicht (t)",
        "Köln;50,94;6,96;0",
        "<b>Düren</b>;50,8;6,48;4,5",
        "Bonn;7,1;50,73;1,2",
        "Neuss;51,2;6,69;0,3",
    ]
    upload(page, "\r\n".join(rows), "touren.csv", encoding="cp1252")
    expect(findings).to_contain_text("Row 4 (<b>Düren</b>): its demand of 4,500 kg is more than")
    expect(field(page, "Latitude column")).to_have_value("Breitengrad")
    expect(page.locator("#stops-map .point")).to_have_count(4)
    expect(page.locator("#upload-stops")).to_contain_text("<b>Düren</b>")
    expect(page.locator("#upload-save")).to_be_disabled()

    page.get_by_role("button", name="Swap them").click()
    expect(findings).to_contain_text("were swapped back in row 5")
    choose(page, "Vehicle", "Medium, 5,080 kg")
    expect(field(page, "Payload (kg)")).to_have_attribute("placeholder", "5080")
    fill(page, "Fuel, a litre", "1.80")
    page.wait_for_url(re.compile("fuel_per_l"))
    page.reload()
    instance = saved()
    assert (instance.name, instance.vehicles[0].name) == ("touren", "medium")
    assert (instance.stops[2].lat, instance.prices.fuel_per_l) == (50.73, 1.8)


def test_a_preview_is_worked_out_once_for_each_change(page):
    calls = []
    page.on("request", lambda request: calls.append(request.post_data or ""))
    upload(page, STOPS)
    expect(page.locator("#stops-map .point")).to_have_count(3)
    fill(page, "Fuel, a litre", "1.80")
    page.wait_for_url(re.compile("fuel_per_l"))
    assert sum("upload-grid.children" in call for call in calls) == 1


def test_columns_that_are_not_understood_can_be_chosen(page, findings, saved):
    upload(page, "Who,A,B,Goods\nHub,-1.0,53.0,0\nAsh,-1.1,53.1,1.5\n")
    expect(findings).to_contain_text("no column is headed lat or lon")
    expect(page.locator("#upload-stops")).to_contain_text("Goods")
    for label, option in (("Latitude", "A"), ("Longitude", "B"), ("Demand", "Goods")):
        choose(page, f"{label} column", option)
    choose(page, "Demand unit", "t")
    page.get_by_role("button", name="Swap lat and lon").click()
    expect(field(page, "Latitude column")).to_have_value("B")
    stop = saved().stops[1]
    assert (stop.lat, stop.lon, stop.demand_kg) == (53.1, -1.1, 1500)


def test_another_sheet_brings_its_own_columns(page, saved, tmp_path):
    book = openpyxl.Workbook()
    for title, rows in (
        ("Monday", [("lat", "lon"), (53, -1), (53.1, -1)]),
        ("Tuesday", [("lng", "latitude"), (2, 48), (2, 48.1)]),
    ):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "week.xlsx")
    page.goto("/upload")
    page.locator("#upload-file input").set_input_files(tmp_path / "week.xlsx")
    choose(page, "Sheet", "Tuesday")
    expect(field(page, "Latitude column")).to_have_value("latitude")
    assert saved().stops[1].lat == 48.1


def test_matrix_files_replace_the_estimate(page, findings, saved):
    upload(page, STOPS)
    expect(page.locator("#upload-summary")).to_contain_text("Estimated distances")
    page.get_by_text("Matrix files").click()
    drop(page, "0,12.5,15\n13,0,20\n15.5,21,0\n", "roads.csv", "upload-distances-file")
    expect(findings).to_contain_text("roads.csv: the matrix does not say its unit")
    choose(page, "Distances in", "km")
    drop(page, "min\n0,15,18\n16,0,22\n19,25,0\n", "times.csv", "upload-durations-file")
    expect(page.locator("#upload-durations-status")).to_contain_text("times.csv")
    instance = saved()
    assert (instance.metres[0, 1], instance.least_seconds[0, 1]) == (12_500, 900)
    assert not instance.estimated


def test_the_osrm_server_hears_nothing_until_saving_and_may_fail_once(page, findings, saved, osrm):
    upload(page, STOPS)
    page.get_by_text("OSRM", exact=True).click()
    page.wait_for_url(re.compile("osrm"))
    expect(findings).to_contain_text("Every stop was understood")
    assert osrm.requests == []
    osrm.canned = (429, b"")
    page.locator("#upload-save").click()
    expect(findings).to_contain_text("limiting requests")
    osrm.canned = None
    instance = saved()
    assert (instance.metres[0, 1], instance.road_server) == (10_000, osrm.url)


def test_a_vrplib_file_waits_for_its_units(page, findings, saved):
    head = "DIMENSION: 2\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n"
    upload(page, head + "DEMAND_SECTION\n1 0\n2 2\nDEPOT_SECTION\n1\n-1\n", "two.vrp")
    expect(findings).to_contain_text("State the units of distance and demand.")
    choose(page, "Distance", "km")
    choose(page, "Demand", "100 kg")
    instance = saved()
    assert (instance.metres[0, 1], instance.stops[1].demand_kg) == (5000, 200)


def test_a_variant_is_saved_beside_its_original(page, store, findings, saved):
    original = store.put_instance(examples.load("oxford-15"))
    page.goto(f"/upload?instance={original}&form=nonsense")
    fill(page, "Number of vehicles", "1")
    expect(findings).to_contain_text("1 vehicle can carry 3,650 kg")
    fill(page, "Number of vehicles", "5")
    page.get_by_role("switch").check()
    variant = saved()
    assert variant.name == "oxford-15 (variant)"
    assert (variant.vehicles[0].count, variant.free_departure) == (5, True)
    assert store.instance(original).name == "oxford-15"


def test_the_template_downloads_and_replaces_a_bad_file(page, findings, tmp_path):
    upload(page, "\0" * 99)
    expect(findings).to_contain_text("This is a binary file")
    with page.expect_download() as download:
        page.get_by_role("button", name="Excel template").click()
    download.value.save_as(path := tmp_path / "stops.xlsx")
    assert len(read(path).stops) == 9
    page.locator("#upload-file input").set_input_files(path)
    expect(findings).to_contain_text("Every stop was understood")


def test_change_fleet_saves_a_new_instance_beside_the_old(page, store, findings, saved):
    before = examples.load("oxford-15")
    page.goto(f"/instances?instance={store.put_instance(before)}")
    page.get_by_role("link", name="Change fleet").click()
    expect(field(page, "Payload (kg)")).to_be_hidden()
    page.get_by_role("button", name="Add a type").click()
    page.get_by_role("menuitem", name="Heavy").click()
    fill(page, "Efficiency, row 2", "30")
    expect(findings).to_contain_text("row 2 (heavy): the efficiency is a share")
    page.get_by_role("button", name="Remove type 2").click()
    expect(findings).to_contain_text("Every stop was understood")
    drop(page, "name,based_on,count\nvan,light,2\n", "own.csv", "upload-fleet-file")
    fill(page, "How many, row 2", "3")
    assert [(v.name, v.count) for v in saved().vehicles] == [("standard", None), ("van", 3)]
    assert store.instance(before.fingerprint).name == "oxford-15"


def test_choosing_a_cost_column_brings_candidates_and_their_number(page, findings, saved):
    upload(page, "name,lat,lon,kg,Lease\nA,53,-1,0,20\nB,53.1,-1,0,30\nC,53,-0.8,700,\n")
    expect(field(page, "Candidates to open")).to_be_hidden()
    choose(page, "Opening cost column", "Lease")
    expect(page.locator("#upload-summary")).to_contain_text("2 candidate depots")
    choose(page, "Candidates to open", "Exactly 2")
    expect(page).to_have_url(re.compile("open_depots"))
    page.reload()
    expect(field(page, "Candidates to open")).to_have_value("Exactly 2")
    instance = saved()
    assert (instance.open_count, instance.depot_cost(instance.candidates)) == (2, 50)
