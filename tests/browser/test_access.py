"""The dashboard on a laptop, without a mouse."""

import pytest
from playwright.sync_api import expect

from instances.towns import generate_towns
from moo.request import Request
from tests.browser import steps
from tests.two_echelons import NETWORK

LAPTOP = {"width": 1280, "height": 720}
UNNAMED = """() => [...document.querySelectorAll("a, button, input:not([type=hidden])")]
  .filter((e) => e.checkVisibility() && !e.closest("[aria-hidden=true]"))
  .filter((e) => !(e.ariaLabel || e.title || e.innerText || e.labels?.length))
  .map((e) => e.outerHTML)"""


def tab_to(page, control, key="Tab"):
    for _ in range(80):
        page.keyboard.press(key)
        if control.evaluate("e => e === document.activeElement"):
            return expect(control).to_have_css("outline-style", "solid")
    pytest.fail(f"{key} never reaches {control}")


def test_a_plan_is_chosen_and_downloaded_by_keyboard(page, store):
    address, result = steps.solved(store, generate_towns(12, 31), "wm")
    page.goto(address)
    steps.await_runs(page, 1)
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Skip to the content")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.get_by_role("main")).to_be_focused()

    tab_to(page, page.get_by_role("application", name="Choose a plan"))
    for key, plan in (("End", 0), ("ArrowLeft", 1), ("Home", -1)):
        page.keyboard.press(key)
        page.wait_for_url(f"**plan=*:{result.plans[plan].fuel_l:.6f}")
    expect(page.locator("#plan-figures")).to_contain_text(f"{result.plans[-1].fuel_l:,.1f} L")

    tab_to(page, page.locator("#download-menu"), "Shift+Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#download-menu")).to_have_attribute("aria-expanded", "true")
    expect(page.get_by_role("menuitem", name="Workbook")).to_be_focused()
    page.keyboard.press("ArrowDown")
    with page.expect_download() as event:
        page.keyboard.press("Enter")
    assert event.value.suggested_filename.endswith(".html")


def test_a_row_keeps_the_focus_while_its_list_follows_the_store(page, store, tiny):
    with store.runs.reserve("held"):
        work = [(store.put_instance(tiny), Request("hm", iterations=77, seed=s)) for s in (1, 2)]
        older, newer = store.runs.submit_batch("held", work)
        page.goto("/runs")
        rows = page.get_by_role("row").filter(has_text="77 iterations")
        tab_to(page, rows.filter(has_text="seed 2").get_by_role("button", name="Cancel"))
        store.runs.cancel(older.id)
        expect(rows.filter(has_text="Cancelled")).to_have_count(1)
        expect(page.locator(":focus")).to_have_attribute("title", "Cancel")
        page.keyboard.press("Space")
        expect(rows.filter(has_text="Cancelled")).to_have_count(2)
    assert store.runs.get(newer.id).status == "cancelled"


def test_every_page_fits_a_laptop_has_a_purpose_and_names_its_controls(page, store, tiny):
    page.set_viewport_size(LAPTOP)
    instance, network = f"instance={store.put_instance(tiny)}", store.put_instance(NETWORK)
    pages = {
        f"/?{instance}": "#route-map .point",
        f"/studies?{instance}": "#study-table",
        f"/two-echelon?network={network}": "#network-map .point",
        f"/instances?{instance}": "#stops-map .point",
        f"/upload?{instance}": "#stops-map .point",
        "/runs": "#runs-table > *",
        "/experiments": "#experiments-table > *",
        "/fuel-models": "#models-scenarios td",
        "/nowhere": ".empty",
    }
    page.goto("/upload")
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    for address, last_drawn in pages.items():
        page.evaluate("url => dash_clientside.shell.navigate({ url })", address)
        expect(page.locator(last_drawn).first).to_be_attached()
        expect(page.locator("h1 + .subtitle")).to_contain_text(".")
        expect(page.locator("input[type=file]:not([aria-label])")).to_have_count(0)
        assert page.evaluate(UNNAMED) == [], address
        assert page.evaluate("document.documentElement.scrollWidth") <= LAPTOP["width"], address
