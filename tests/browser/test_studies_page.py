from dataclasses import replace

from playwright.sync_api import expect

from instances.fee_zone.generator import generate_zone_fee
from instances.model import VehicleType
from tests.browser import steps


def test_a_study_runs_survives_a_reload_and_leads_to_its_plans(page, store, tiny):
    kinds = (VehicleType("<i>van", payload_kg=1500), VehicleType("lorry", daily_cost=20))
    instance_id = store.put_instance(replace(tiny, vehicles=kinds))
    page.goto(f"/studies?instance={instance_id}&iterations=200")
    table = page.locator("#study-table")
    expect(table.locator("tr", has_text="Only <i>van")).to_contain_text("Stop 1 (East1)")
    page.get_by_role("button", name="Run the study").click()
    expect(table.get_by_role("link")).to_have_count(2)

    page.reload()
    expect(page.locator("#study-chart")).to_contain_text("Only <i>van")
    page.get_by_role("button", name="Download").click()
    with page.expect_download() as event:
        page.get_by_role("menuitem", name="Table").click()
    assert b"Only lorry,done,2 lorry,300," in event.value.path().read_bytes()
    table.get_by_role("link", name="Only lorry").click()
    page.wait_for_url("**/?instance=*")
    (kind,) = store.instance(store.runs.get(steps.query(page)["runs"]).instance_id).vehicles
    assert kind.name == "lorry"

    page.goto("/instances")
    expect(page.locator("#instances-list")).not_to_contain_text("Only lorry")
    page.get_by_text("that studies made").click()
    expect(page.locator("#variations-list").get_by_role("link", name="Only lorry")).to_be_visible()


def test_a_policy_sweep_keeps_its_rates_in_the_address_and_maps_a_row(page, store):
    page.goto(f"/studies?instance={store.put_instance(generate_zone_fee(6))}&iterations=200")
    page.locator("#study-study").click()
    page.get_by_role("option", name="Electric-van policy").click()
    page.get_by_label("Rates (£").fill("7")
    page.keyboard.press("Tab")
    page.wait_for_url("**options=*")
    page.reload()
    page.get_by_role("button", name="Run the study").click()
    expect(page.locator("#study-table button")).to_have_count(4)
    expect(page.locator("#study-chart")).to_contain_text("Change in welfare")
    page.get_by_role("button", name="Zone fee £7.00").click()
    expect(page.locator("#study-map")).to_contain_text("Zone, £7.00")
