import json

from playwright.sync_api import expect

from moo import kinds
from moo.echelons.result import result_faults
from tests.browser import steps
from tests.two_echelons import DOCUMENT, NETWORK


def test_a_dropped_network_is_solved_survives_a_reload_and_is_found_among_the_runs(page):
    page.goto("/instances")
    steps.drop(page, "instances-file", "valley.json", json.dumps(DOCUMENT).encode())
    expect(page.get_by_role("heading", name="valley")).to_be_visible()
    page.locator("#echelon-method").get_by_text("Exact").click()
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.locator("#echelon-summary")).to_contain_text("Proven optimal", timeout=120_000)
    page.get_by_text("Pickups", exact=True).click()
    page.wait_for_url("**wave=pickup")

    page.reload()
    expect(page.locator("#echelon-summary")).to_contain_text("£345.00")
    expect(page.locator("#echelon-wave input:checked")).to_have_value("pickup")
    expect(page.locator("#network-map")).to_contain_text("Mill")
    expect(page.locator("#hand-overs")).to_contain_text("Van 1 · Mill")
    expect(page.locator("#echelon-hand-overs")).to_contain_text("<i>Dairy")
    page.locator("#echelon-menu").click()
    with page.expect_download() as event:
        page.get_by_role("menuitem", name="Result file").click()
    assert result_faults(NETWORK, kinds.read_result(event.value.path())) == []

    run = steps.query(page)["run"]
    page.get_by_role("link", name="Runs").click()
    page.get_by_role("link", name="valley").click()
    page.wait_for_url(f"**/two-echelon?network={NETWORK.fingerprint}&run={run}")
