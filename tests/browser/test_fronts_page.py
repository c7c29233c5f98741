import csv
import io
import json
import re
from contextlib import ExitStack
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from benchmarks.serving import Server, wait_for
from dashboard import welcome
from instances import examples, json_format
from instances.formats import prplib
from instances.model import Stop
from instances.towns import generate_towns
from moo import result_file
from moo.request import Request
from moo.store import Store
from solvers.checker import faults
from tests.browser import steps


def prplib_file(seed):
    towns = generate_towns(12, seed)
    day = towns.stops[0].ready_s
    stops = tuple(
        Stop(f"Place{i}", stop.demand_kg, stop.ready_s - day, stop.due_s - day, stop.service_s)
        for i, stop in enumerate(towns.stops)
    )
    bare = replace(towns, stops=stops, clock_times=False, estimated=False, detour=None)
    return prplib.dumps(bare, print).encode()


def test_a_first_start_compares_four_methods_on_a_map(page):
    page.goto(f"/?instance={examples.load(welcome.EXAMPLE).fingerprint}")
    steps.await_runs(page, 4)
    expect(page.locator("#front .legend")).to_contain_text("Envelope")
    expect(page.locator("#route-map")).to_contain_text("Natural Earth")
    expect(page.locator("#route-map .point")).to_have_count(51)
    expect(page.locator(".heading")).to_contain_text("Estimated distances")
    expect(page.locator("#plan-figures")).to_contain_text("Distance, estimated")
    land = page.locator("#route-map .js-fill").first
    expect(land).to_have_css("fill", "rgb(248, 248, 244)")
    page.get_by_label("Switch between light and dark").click()
    expect(land).to_have_css("fill", "rgb(34, 42, 51)")


def test_the_page_opens_and_says_so_while_the_solver_compiles(browser, tmp_path):
    with ExitStack() as compiling:
        compiling.enter_context(Store(tmp_path).roster.compiling())
        with Server(tmp_path, "--processes", "1") as server, browser.new_page() as page:
            page.goto(server.url)
            expect(page.get_by_role("alert")).to_contain_text("Preparing the solver")
            places = [f"Queued, {place}" for place in ("4th", "3rd", "2nd", "next")]
            expect(page.locator(".run .status")).to_have_text(places)
            expect(page.locator("#route-map .point")).to_have_count(51)
            compiling.close()
            server.wait_for_workers()
            expect(page.locator("#front .legend")).to_contain_text("Envelope")
            expect(page.get_by_role("alert")).to_have_count(0)


def test_upload_run_compare_click_download_and_reload(page, store):
    page.goto("/")
    steps.drop(page, "fronts-file", "week 12.txt", prplib_file(1))
    expect(page.get_by_role("heading", level=1)).to_have_text("week 12")
    page.locator(".chips").get_by_text("Hybrid").click()
    steps.start(page, 3000)
    steps.await_runs(page, 2)
    instance, run_ids = store.instance(steps.query(page)["instance"]), steps.query(page)["runs"]
    results = [store.runs.result(run_id) for run_id in run_ids.split(",")]
    assert [result.method for result in results] == ["envelope", "hm"]

    steps.open_tab(page, "Compare runs")
    rows = page.locator("#indicators tbody tr")
    expect(rows).to_contain_text([f"Envelope{len(results[0].plans)}", "Hybrid"])
    expect(page.locator("#indicators mark").first).to_be_visible()
    expect(page.locator(".glossary dd")).to_have_count(6)

    target = results[0].plans[len(results[0].plans) // 3]
    steps.click_plan(page, target)
    expect(page.locator("#plan-title")).to_contain_text("Selected plan")
    name, content = steps.download(page, "Result file of this plan")
    (plan,) = result_file.from_bytes(content, name).plans
    assert (name, faults(instance, plan)) == ("week-12-plan.json", [])
    assert plan.fuel_l == pytest.approx(target.fuel_l, rel=0.005)
    figures = f"Fuel{plan.fuel_l:,.1f} LTime{plan.time_h:,.2f} h"
    expect(page.locator("#plan-figures")).to_contain_text(figures)
    scores = csv.DictReader(io.StringIO(steps.download(page, "Indicators")[1].decode()))
    assert {row["file"]: int(row["points"]) for row in scores} == {
        "Envelope": len(results[0].plans),
        "Hybrid": len(results[1].plans),
    }

    page.locator("#fronts-axis").get_by_text("CO₂").click()
    expect(page.locator("#front")).to_contain_text("CO₂ (kg)")
    page.get_by_role("link", name="Fronts", exact=True).click()
    page.reload()
    expect(page.locator("#plan-figures")).to_contain_text(figures)
    expect(page.locator("#front")).to_contain_text("CO₂ (kg)")
    expect(rows).to_have_count(2)

    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.get_by_text("2 runs answered from the store")).to_be_visible()
    assert len(store.runs.ids(instance.fingerprint)) == 2


def test_a_front_grows_live_keeps_the_zoom_and_survives_a_cancel(page, store):
    page.goto(f"/?instance={store.put_instance(generate_towns(30, 2))}")
    steps.start(page, 600, "seconds")
    expect(page.locator(".run .status")).to_contain_text("Running")
    expect(page.locator("#front .legend")).to_contain_text("Envelope")
    (run_id,) = steps.query(page)["runs"].split(",")
    try:
        plot = "document.querySelector('#front .js-plotly-plot')"
        span = f"{plot}._fullLayout.xaxis.range"
        page.locator("#front").hover()
        page.locator("#front [data-title='Zoom in']").click()
        zoomed, revision = page.evaluate(span), store.runs.get(run_id).revision
        wait_for(lambda: store.runs.get(run_id).revision > revision)
        page.get_by_role("button", name="Cancel").click()
        expect(page.locator(".run .status")).to_have_text("Cancelled")
    finally:
        store.runs.cancel(run_id)
    expect(page.locator("#plan-title")).to_contain_text("Cheapest plan")
    page.wait_for_function(f"{plot}.data.some(trace => trace.name === 'Cheapest')")
    assert page.evaluate(span) == zoomed


def test_an_instance_deleted_during_a_run_is_reported_and_polled_no_more(page, store):
    instance_id = store.put_instance(generate_towns(10, 5))
    store.runs.submit(instance_id, Request("wm", seconds=600))
    try:
        page.goto(f"/?instance={instance_id}")
        expect(page.locator(".run .status")).to_be_visible()
    finally:
        store.delete_instance(instance_id)
    expect(page.get_by_role("alert").first).to_contain_text("may have been deleted")
    page.wait_for_function("dash_component_api.getLayout('fronts-poll').props.max_intervals === 0")


def test_every_tab_shows_the_plan_with_names_as_text(page, store):
    towns = examples.load("oxford-15")
    stops = tuple(replace(stop, name=f"<b>{i}</b>") for i, stop in enumerate(towns.stops))
    address, result = steps.solved(store, replace(towns, name="<i>x</i>", stops=stops))
    page.goto(f"{address}&plan=fastest")
    route = result.plans[-1].routes[1]
    first = f"<b>{route.stops[0]}</b>"
    expect(page.get_by_role("heading", level=1)).to_have_text("<i>x</i>")
    page.locator("#plan-routes").get_by_title("Route 2").click()
    expect(page.locator("#route-map")).to_contain_text(re.compile(r"\d\. <b>\d+</b>"))
    assert steps.query(page)["route"] == "2"
    for tab, graph in [("Emissions", "emissions-by-leg"), ("Timeline", "route-timeline")]:
        steps.open_tab(page, tab)
        expect(page.locator(f"#{graph}")).to_contain_text(first)
    steps.open_tab(page, "Speed and load")
    expect(page.locator("#speed-and-load")).to_contain_text(first)
    with page.expect_download() as saved:
        page.locator("#speed-and-load").hover()
        page.locator("#panel-speed").get_by_title("Save as SVG").click()
    assert first in ElementTree.parse(saved.value.path()).getroot().itertext()
    with page.expect_download() as saved:
        page.locator("#panel-speed").get_by_title("Save as PNG").click()
    assert saved.value.path().read_bytes().startswith(b"\x89PNG")
    steps.open_tab(page, "Legs")
    expect(page.locator("#legs [role=gridcell][col-id=to]")).to_have_text(
        [f"<b>{stop}</b>" for stop in (*route.stops, 0)]
    )
    expect(page.locator("#legs [role=gridcell][col-id=depart]").first).to_have_text("08:00")
    steps.open_tab(page, "Search")
    expect(page.locator("#hypervolume .legend")).to_have_text("Envelope")
    expect(page.locator("#operators")).to_contain_text("Removal")


def test_a_pinned_plan_stands_beside_another_with_their_differences(page, store):
    address, result = steps.solved(store, examples.load("oxford-15"))
    page.goto(f"{address}&plan=thriftiest")
    expect(page.locator("#plan-title")).to_contain_text("Thriftiest")
    page.get_by_role("button", name="Pin", exact=True).click()
    expect(page.locator("#front")).to_contain_text("Pinned")
    page.goto(page.evaluate("location.href").replace("plan=thriftiest", "plan=fastest"))
    more = result.plans[-1].fuel_l - result.plans[0].fuel_l
    expect(page.locator("#differences")).to_contain_text(f"Difference+{more:.1f} L")
    expect(page.locator("#pinned-map .point, #chosen-map .point")).to_have_count(32)
    page.get_by_role("button", name="Unpin").click()
    expect(page.get_by_text("Pin a plan to compare it")).to_be_visible()


def test_one_stop_at_the_depot_gives_an_exact_front_of_one_point(page, store, tiny):
    lone = replace(tiny, name="lone", stops=tiny.stops[:2], metres=0 * tiny.metres[:2, :2])
    page.goto(f"/?instance={store.put_instance(lone)}")
    page.get_by_role("button", name="Overlay the exact front").click()
    steps.await_runs(page, 1)
    expect(page.locator("#plan-trade")).to_contain_text("both the cleanest and the fastest")
    expect(page.locator("#route-map")).to_contain_text("Schematic")
    for tab in page.get_by_role("tab").all()[1:]:
        tab.click()
        expect(page.locator(f"#panel-{steps.query(page)['tab']}")).to_be_visible()
    expect(page.get_by_role("alert")).to_have_count(0)


def test_bad_files_and_settings_are_explained_in_the_page(page, store, tiny, tmp_path):
    page.goto(f"/?instance={store.put_instance(generate_towns(30, 3))}")
    expect(page.get_by_role("button", name="Overlay the exact front")).to_be_hidden()
    heavy = json.loads(json_format.dumps(tiny))
    heavy["stops"][2]["demand_kg"] = 9000
    for name, data, words in [
        ("empty.txt", b"", r"empty\.txt.*empty"),
        ("photo.txt", bytes(range(256)), r"photo\.txt.*(binary|not text)"),
        ("cut.txt", prplib_file(1)[:300], r"cut\.txt, line \d"),
        ("heavy.json", json.dumps(heavy).encode(), r"heavy\.json.*East2.*9,000 kg"),
    ]:
        steps.drop(page, "fronts-file", name, data)
        expect(page.locator("#fronts-problems")).to_contain_text(re.compile(words))
    with (tmp_path / "huge.txt").open("wb") as huge:
        huge.truncate(251_000_000)
    page.locator("#fronts-file input").set_input_files(huge.name)
    expect(page.get_by_text("huge.txt: the file is too large")).to_be_visible()
    steps.start(page, 0, "seconds")
    expect(page.get_by_text("The seconds must be a number above 0")).to_be_visible()
    page.goto("/?instance=unknown")
    expect(page.get_by_text("There is no instance unknown")).to_be_visible()
    page.goto("/nowhere")
    expect(page.get_by_text("There is no such page")).to_be_visible()
