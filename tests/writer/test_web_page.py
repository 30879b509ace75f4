"""The web page, in a real browser."""

import json
import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

import xlsched
from benchmarks.browser import CHROMIUM, launched
from tests.books import ROOT, Ran, sheet, write
from tests.materials.plants import chairs
from xlsched import cli

DESKTOP = {"viewport": {"width": 1280, "height": 800}}
PHONE = {"viewport": {"width": 375, "height": 720}, "has_touch": True, "is_mobile": True}
NASTY = [
    "</script><script>alert(1)</script>",
    '<img src="x" onerror="alert(1)">',
    "$$x^2$$ @top {{ 1 }}",
    "<!--",
    "مثقاب",
]


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield launched(playwright)


@contextmanager
def opened(browser, path, device=DESKTOP):
    """Nothing may go wrong, pop up or be loaded meanwhile."""
    page, troubles = browser.new_page(**device), []
    page.on("console", lambda said: said.type in ("error", "warning") and troubles.append(said.text))
    page.on("pageerror", lambda error: troubles.append(error))
    page.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda asked: asked.url == path.as_uri() or troubles.append(asked.url))
    page.goto(path.as_uri())
    yield page
    page.close()
    assert troubles == []


def show(page, tab):
    page.locator("nav").get_by_role("button", name=tab).click()
    assert page.evaluate("document.documentElement.scrollWidth <= screen.width")


def first_lane(page, share):
    """The point at this share of the chart's width."""
    expect(page.locator(".plot:visible")).to_have_attribute("data-bars", re.compile("[1-9]"))
    box = page.locator(".plot:visible").bounding_box()
    return box["x"] + share * box["width"], box["y"] + 52


@pytest.mark.parametrize("device", [DESKTOP, PHONE], ids=["desktop", "phone"])
@pytest.mark.slow
def test_a_click_on_an_order_lights_its_steps_and_says_why_it_is_late(run, tmp_path, browser, device):
    jobs = sheet("Job, Route, Due", [("Axle", "Saw:4", 4), ("Bolt", "Saw:4 > Mill:2", 7)], Order="as listed")
    ran = run(jobs, "--html", tmp_path / "plan.html")
    with opened(browser, tmp_path / "plan.html", device) as page:
        expect(page.locator(".headlines")).to_contain_text("1 of 2: Bolt, by 3 units.")
        show(page, "Gantt")
        (page.touchscreen.tap if device is PHONE else page.mouse.click)(*first_lane(page, 0.6))
        expect(page.locator("aside .why")).to_have_text(ran["orders"][1]["why"])
        expect(page.locator(".plot")).to_have_attribute("data-lit", "2")
        page.get_by_role("button", name="By order").click()
        page.locator(".names").get_by_text("Axle").click()
        expect(page.locator(".plot")).to_have_attribute("data-lit", "1")


@pytest.mark.slow
def test_zoom_and_pan(run, tmp_path, browser):
    run(
        sheet("Job, Route", [(f"J{job}", "Saw:1 > Mill:1") for job in range(20)], Order="as listed"),
        "--html",
        tmp_path / "plan.html",
    )
    with opened(browser, tmp_path / "plan.html") as page:
        show(page, "Gantt")
        (left, y), (right, _) = first_lane(page, 0.1), first_lane(page, 0.9)
        for _ in range(2):
            page.get_by_role("button", name="Zoom in").click()
        expect(page.locator(".plot")).to_have_attribute("data-bars", "11")
        page.mouse.move(right, y)
        page.mouse.down()
        page.mouse.move(left, y, steps=5)
        page.mouse.up()
        page.mouse.click(left, y)
        expect(page.locator("aside h2")).to_have_text("J4")


@pytest.mark.parametrize("device", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_every_view_of_a_plant_with_search_and_a_dispatch_list_to_bookmark(plant, browser, device):
    with opened(browser, plant.output.with_suffix(".html"), device) as page:
        show(page, "Load")
        (busy,) = (each["busy"] for each in plant["loads"] if each["resource"] == "Cutter 1")
        expect(page.locator(".load tbody tr").filter(has_text="Cutter 1")).to_contain_text(
            f"{busy / 60:.1f}".removesuffix(".0") + " / "
        )
        show(page, "Dispatch")
        page.locator(".dispatch select").select_option(label="Day setter")
        page.reload()
        expect(page.locator(".card")).to_have_count(
            sum("Day setter" in row.get("operators", ()) for row in plant["schedule"])
        )
        show(page, "Orders")
        expect(page.locator(".orders tbody tr")).to_have_count(60)
        show(page, "Gantt")
        page.locator("#search").fill("order 17")
        page.locator(".found").get_by_role("button").click()
        expect(page.locator("aside .why")).to_have_text(plant["orders"][17]["why"])


@pytest.mark.slow
def test_the_other_problems_show_their_chart_bounds_or_front(run, tmp_path, browser):
    run(ROOT / "samples/papers.xlsx", "--html", tmp_path / "plan.html")
    with opened(browser, tmp_path / "plan.html") as page:
        for name, tab, words in (("Batch", "Bounds", "LB149"), ("Trade-off", "Front", "4 > 3 > 5 > 1 > 2")):
            page.locator("#problem").select_option(label=name)
            show(page, tab)
            expect(page.locator("#views > :visible")).to_contain_text(words)
        expect(page.locator(".chart canvas").first).to_be_visible()
        for name, bars in (("Just in time", 5), ("Batch", 7), ("Trade-off", 5), ("Due window", 7)):
            page.locator("#problem").select_option(label=name)
            show(page, "Gantt")
            expect(page.locator(".plot:visible")).to_have_attribute("data-bars", str(bars))


def test_users_text_stays_text(run, tmp_path, browser):
    jobs = sheet(
        "Job, Machine, Time, Due, <b>Note",
        [(name, NASTY[1], 2, 1, name) for name in NASTY],
        Order="as listed",
    )
    run({"<i>{{ 7 }}": jobs}, "--html", tmp_path / "plan.html")
    with opened(browser, tmp_path / "plan.html") as page:
        expect(page.locator(".summary h2")).to_have_text("<i>{{ 7 }}")
        show(page, "Gantt")
        page.get_by_role("button", name="By resource").click()
        for place, name in enumerate(NASTY):
            page.mouse.move(*first_lane(page, (place + 0.5) / len(NASTY)))
            expect(page.locator(".tip")).to_contain_text(name)
        for tab in ("Orders", "Load", "Dispatch"):
            show(page, tab)
            expect(page.locator("#views > :visible")).to_contain_text(NASTY[1])
        assert page.locator("img, i, script:not([type])").count() == 2


def test_a_page_without_a_plan_says_what_is_wrong(run, tmp_path, browser):
    run(sheet("Job, Route", [("A", "Saw:x")]), "--html", tmp_path / "plan.html")
    with opened(browser, tmp_path / "plan.html") as page:
        expect(page.locator(".message.error")).to_contain_text("Jobs!B2")


def jobs_on(page):
    data = page.read_text(encoding="utf-8").partition('type="application/json">')[2].partition("</script>")[0]
    return [order["name"] for order in json.loads(data)[0]["orders"]]


def test_the_setting_serves_the_drop_folder_and_no_page_outlives_its_result(tmp_path):
    page = tmp_path / "results/book.result.html"
    for wish, job in (("yes", "A"), ("no", "B")):
        write(
            tmp_path / "book.xlsx",
            sheet("Job, Time, Due", [(job, 1, 1)], Problem="just in time", Web_page=wish),
        )
        assert (cli.run(["watch", str(tmp_path), "--once"]), jobs_on(page)) == (0, [job])
    (tmp_path / "book.xlsx").write_bytes(b"%PDF")
    assert cli.run(["watch", str(tmp_path), "--once"]) == 2
    assert "is a PDF" in page.read_text(encoding="utf-8")


def test_check_and_the_api_write_pages_and_an_old_one_is_written_anew(run, tmp_path):
    jobs = sheet("Job, Time, Due", [("A", 1, 1)], Problem="just in time")
    ran = run(jobs, "--set", "Web page=yes")
    assert jobs_on(tmp_path / "out.html") == ["A"]
    Ran(tmp_path, "check", tmp_path / "book.xlsx", ran.output, "--html", tmp_path / "checked.html")
    assert jobs_on(tmp_path / "checked.html") == ["A"]
    run(sheet("Job, Time, Due", [("C", 1, 1)], Problem="just in time"))
    assert jobs_on(tmp_path / "out.html") == ["C"]
    assert jobs_on(xlsched.solve([{"Job": "B", "Time": 1, "Due": 1}]).save_page(tmp_path / "api.html")) == [
        "B"
    ]


@pytest.mark.parametrize("name", ["book.xlsx", "other.xlsx", "out.json", "missing/plan.html"])
def test_a_page_never_takes_the_place_of_another_file(run, tmp_path, name):
    assert run(sheet("Job, Route", [("A", "Saw:1")]), "--html", tmp_path / name).status == 2
    assert [path.name for path in tmp_path.iterdir()] == ["book.xlsx"]


@pytest.mark.parametrize("device", [DESKTOP, PHONE], ids=["desktop", "phone"])
@pytest.mark.slow
def test_an_order_lights_up_its_supply_and_an_item_has_a_chart(run, tmp_path, browser, device):
    run(chairs(), "--html", tmp_path / "plan.html")
    with opened(browser, tmp_path / "plan.html", device) as page:
        expect(page.locator(".headlines")).to_contain_text("2 Paint")
        show(page, "Orders")
        page.get_by_text("D2", exact=True).locator("visible=true").first.click()
        show(page, "Gantt")
        expect(page.locator(".plot")).to_have_attribute("data-lit", "3")
        page.get_by_role("button", name="By order").click()
        show(page, "Stock")
        page.get_by_label("Item").select_option(label="Leg")
        expect(page.locator(".stock")).to_contain_text("Highest: 16")
