"""python -m tools.picture: remakes the README's picture of the web page. Needs Chromium."""

import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import xlsched
from benchmarks.browser import launched
from tools.regenerate import ROOT

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        # With the Start two days later, some of the sample's orders are late.
        settings = {"start": "2027-03-03 07:00", "repeatable": "yes", "web_page": "yes"}
        xlsched.solve_workbook(ROOT / "samples/factory.xlsx", Path(name, "plan.xlsx"), **settings)
        page = launched(playwright).new_page(viewport={"width": 1280, "height": 700})
        page.goto(f"{Path(name, 'plan.html').as_uri()}#view=Orders")
        page.locator(".orders .link").first.click()
        page.get_by_role("button", name="Show all").click()
        page.wait_for_timeout(500)
        page.screenshot(path=ROOT / "docs/page.png")
