from dataclasses import replace

from playwright.sync_api import expect

from benchmarks.serving import wait_for
from instances import examples
from moo.request import Request
from tests.browser import steps


def test_a_front_against_cost_has_its_own_plot_and_runs(page, store):
    oxford = examples.load("oxford-15")
    fleet = tuple(replace(vehicle, daily_cost=50) for vehicle in oxford.vehicles)
    address, _ = steps.solved(store, replace(oxford, vehicles=fleet))
    page.goto(address)
    page.locator("#fronts-against").get_by_text("total cost").click()
    expect(page.locator("#fronts-shown")).to_contain_text("Runs of the other trade")
    expect(page.locator(".run")).to_have_count(0)
    steps.start(page, 1500)
    steps.await_runs(page, 1)
    expect(page.locator("#front")).to_contain_text("Total cost (£)")
    expect(page.locator("#plan-trade")).to_have_text("This is the cheapest plan.")
    expect(page.locator("#plan-fleet")).to_contain_text("0.00 in daily costs")
    assert steps.query(page)["against"] == "cost"


def test_vans_open_against_cost_and_each_step_leads_to_its_plan(page, store):
    instance_id = store.put_instance(examples.load("electric-40"))
    page.goto(f"/?instance={instance_id}")
    expect(page.locator(".card.front")).to_contain_text("CO₂ against total cost")
    run = store.runs.submit(instance_id, Request(iterations=3000, against="cost"))
    wait_for(lambda: not store.runs.get(run.id).active)  # the steps change while it searches
    page.goto(f"/?instance={instance_id}&runs={run.id}&tab=choose")
    last = page.locator("#vans button").last
    expect(last).to_contain_text("0 diesel")
    vans = last.inner_text().split()[0]
    last.click()
    expect(page.locator("#plan-fleet")).to_contain_text(f"{vans} × electric-van")
    expect(page.locator("#plan-shares")).to_contain_text("Inside Clean air zone 0.0 kg")
    page.get_by_role("tab", name="Legs").click()
    expect(page.locator("#panel-legs")).to_contain_text("Electricity (kWh)")
