"""What a result says of materials: what to buy, who supplies whom, and each item's stock."""

from xlsched.model.job_shop import JobShop
from xlsched.model.outcome import Outcome
from xlsched.writer.materials.buying import write_buying
from xlsched.writer.materials.movements import write_movements
from xlsched.writer.materials.stock import write_stock
from xlsched.writer.materials.supply import write_supply
from xlsched.writer.page import Document, Page


def write_materials(document: Document, outcome: Outcome) -> dict[str, Page]:
    """By the Summary's link to each."""
    sheet, schedule = outcome.sheet, outcome.solution.schedule
    pages: dict[str, Page] = {}

    def page(link: str, suffix: str) -> Page:
        pages[link] = document.page(sheet.name, suffix)
        return pages[link]

    if sheet.materials and (outcome.buying or sheet.materials.shortages):
        write_buying(page("What to buy", "materials"), outcome)
    if not (isinstance(sheet.problem, JobShop) and sheet.problem.items and schedule):
        return pages
    if (supply := outcome.supply) and supply.pegs:
        write_supply(page("Supply", "supply"), outcome, supply)
    if supply:
        write_stock(page("Stock", "stock"), sheet, supply)
    write_movements(page("Movements", "movements"), sheet, sheet.problem.plan(schedule))
    return pages
