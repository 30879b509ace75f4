"""Results on paper, as LibreOffice prints them."""

import io
from collections import Counter

import pytest
from pdfminer.converter import PDFPageAggregator
from pdfminer.layout import LTChar, LTContainer
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage

from tests.books import ROOT, convert, needs_libreoffice, sheet
from xlsched.writer.gantt.canvas import LATE_MARK


def letters(item):
    if isinstance(item, LTChar):
        yield item
    elif isinstance(item, LTContainer):
        for part in item:
            yield from letters(part)


def printed(path, folder):
    """For each page: its text, and the size of its smallest level letter."""
    resources = PDFResourceManager()
    # Without an analysis of the layout, which is slow.
    device = PDFPageAggregator(resources)
    for page in PDFPage.get_pages(io.BytesIO(convert(path, "pdf", folder / "print").read_bytes())):
        PDFPageInterpreter(resources, device).process_page(page)
        found = list(letters(device.get_result()))
        level = (each for each in found if abs(each.matrix[1]) < 1e-6 and each.get_text().strip())
        yield "".join(each.get_text() for each in found), min(each.size for each in level)


@pytest.mark.slow
@needs_libreoffice
@pytest.mark.parametrize("name", ["papers", "factory", "machine-shop"])
def test_nothing_is_printed_below_8_points(run, tmp_path, name):
    ran = run(ROOT / f"samples/{name}.xlsx", "--time-limit", "0.3")
    pages = list(printed(ran.output, tmp_path))
    assert min(size for _, size in pages) >= 8
    assert not any("###" in text for text, _ in pages)
    lists = [text for text, _ in pages if " dispatch" in text]
    assert len(lists) == len(
        {row["machine"] for each in ran.problems if "orders" in each for row in each["schedule"]}
    )
    assert all("Done" in text for text in lists)


def test_a_sheet_that_is_too_wide_for_a_page_keeps_its_size(run):
    headers = ", ".join(f"Remark {letter}" for letter in "ABCDEFGHIJKLMNOPQRST")
    page = run(sheet(f"Job, Route, {headers}", [("A", "Saw:1", *["a remark of some length"] * 20)])).workbook[
        "Jobs plan"
    ]
    assert (page.page_setup.scale, page["A2"].font.size, page.print_title_cols) == (81, 10, "$A:$A")


def test_the_wall_chart_names_every_bar_and_marks_late_orders(plant):
    late = {each["job"] for each in plant["orders"] if each["late_by"] > 0}
    planned = Counter(
        (row["machine"], LATE_MARK * (row["job"] in late) + row["job"].removeprefix("Order "))
        for row in plant["schedule"]
    )
    named, lane = Counter(), None
    for first, *cells in plant.workbook["Orders wall chart"].iter_rows(min_row=5, values_only=True):
        lane = first or lane
        named.update((lane, text) for text in cells if text)
    assert late
    assert not planned - named
