from playwright.sync_api import expect

from tests.browser import steps


def press(page, name, within=None):
    (within or page).get_by_role("button", name=name, exact=True).click()


def test_an_experiment_is_run_read_widened_stopped_repeated_and_deleted(page, store):
    page.goto("/experiments")
    press(page, "Run the experiment")
    expect(page.get_by_role("alert")).to_contain_text("at least one instance")
    steps.open_tab(page, "The thesis's sets")
    page.locator("#design-customers").fill("6")
    page.locator("#design-sets").click()
    page.get_by_role("option", name="Set 13").click()
    page.keyboard.press("Escape")
    for label in ("Normalised weighting", "Epsilon-constraint", "Hybrid"):
        page.locator(".chips").get_by_text(label).click()
    page.locator("#design-seeds").fill("2")
    page.locator("#design-budget").fill("0.05")
    page.locator("#design-name").fill("<i>trial</i>")
    expect(page.locator("#design-size")).to_contain_text("4 runs")
    press(page, "Run the experiment")
    expect(page.get_by_role("heading", level=1)).to_have_text("<i>trial</i>")
    progress = page.locator("#experiment-progress")
    expect(progress).to_contain_text("4 of 4 runs done", timeout=120_000)
    expect(page.locator("#medians")).to_contain_text("Weighting2")

    press(page, "Import a front")
    steps.drop(page, "import-file", "peer.csv", b"fuel_l,time_h\n1,x\n")
    expect(page.get_by_role("dialog")).to_contain_text("peer.csv, row 2")
    steps.drop(page, "import-file", "peer.csv", b"fuel_l,time_h\n900,1\n1,90\n")
    expect(page.locator("#medians")).to_contain_text("peer (unverified)")
    for tab, shown, words in [
        ("Box plots", "#box-plot", "peer (unverified)"),
        ("Tests", "#panel-tests", "That takes at least 6 seeds"),
        ("Wins", "#wins", "towns-6-set13"),
        ("Over time", "#convergence-plot", "Search time"),
        ("Runs", "#trials", "Done"),
        ("Attainment", "#difference-plot", "ahead"),
    ]:
        steps.open_tab(page, tab)
        expect(page.locator(shown)).to_contain_text(words)
    page.locator("#experiment-first").click()
    page.get_by_role("option", name="Weighting").click()
    expect(page.locator("#spread-plot .legendtext").first).to_have_text("Weighting")
    page.reload()
    expect(page.locator("#spread-plot .legendtext").first).to_have_text("Weighting")
    steps.open_tab(page, "Imported fronts")
    press(page, "Download")
    with page.expect_download() as saved:
        page.get_by_role("menuitem", name="Manifest").click()
    assert saved.value.suggested_filename == "i-trial-i-manifest.json"
    press(page, "Remove")
    expect(page.locator("#panel-imports")).to_contain_text("No imported fronts")

    first_runs = store.experiments.get(steps.query(page)["id"]).run_ids
    press(page, "Widen")
    offered = page.get_by_role("dialog").locator(".chips")
    expect(offered).to_contain_text("Hybrid")
    expect(offered).not_to_contain_text("Envelope")
    page.locator("#widen-seeds").fill("500")
    press(page, "Add the runs")
    for button, state in (("Cancel", "Stopped"), ("Resume", " left")):
        press(page, button)
        expect(progress).to_contain_text(state)
    record = store.experiments.get(steps.query(page)["id"])
    assert (record.run_ids[:4], len(record.run_ids)) == (first_runs, 1004)
    press(page, "Delete")
    press(page, "Delete", page.get_by_role("dialog"))
    expect(page.get_by_role("heading", level=1)).to_have_text("Experiments")
    assert store.runs.readable(record.run_ids) == []

    steps.drop(page, "design-file", "manifest.json", saved.value.path().read_bytes())
    expect(progress).to_contain_text("4 of 4 runs done")
    expect(page.locator("#medians")).to_contain_text("peer (unverified)")
