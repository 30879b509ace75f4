"""Why a table is not solved: what it seems to be, and what is missing."""

from collections.abc import Sequence

from xlsched.model.messages import Message, listing
from xlsched.reader.findings import IN_COLUMNS, error, no_jobs, question
from xlsched.reader.propose.classify import Classified
from xlsched.reader.propose.evidence import FAIR, OTHER_LISTS, SURE, Candidate, caption_concepts
from xlsched.reader.propose.seeming import seems_to_be
from xlsched.reader.tables.naming import TIMES
from xlsched.reader.tables.profile import profile


def two_readings(first: Candidate, second: Candidate) -> Message:
    layouts = (each.layout.value for each in (first, second))
    text = f"{first.table.name} can be read in two ways, which give different plans: as {listing(layouts, 'or as')}."
    remedy = f"Head its columns, or say which are Machine and which Time {IN_COLUMNS}."
    return question(text, remedy, *first.table.columns)


def two_tables(rivals: Sequence[Candidate]) -> Message:
    text = (
        f"{listing((each.table.name for each in rivals), 'or')} could hold the jobs, but nothing says which."
    )
    return question(text, f"Set one of them to Jobs {IN_COLUMNS}.", *(each.table for each in rivals))


def likeliest(tables: Sequence[Classified]) -> Classified | None:
    """In a book without a problem, the table that was most likely meant as its jobs."""

    def rank(each: Classified) -> tuple[bool, bool, bool, int, int]:
        listed = each.as_list
        is_side = any(
            candidate.score >= SURE and candidate.role not in ("Jobs", "Times")
            for candidate in each.candidates
        )
        is_other = bool(caption_concepts(each.table) & OTHER_LISTS)
        return not is_other, not is_side, "Job" in listed.columns, len(listed.columns), listed.size

    filled = [each for each in tables if each.table.size or each.as_list.columns]
    return max(filled, key=rank, default=None)


def explained(classified: Classified) -> Message:
    table, listed = classified.table, classified.as_list
    name = f"The table at {table.corner.ref}" if table.number else "The sheet"
    if not table.size:
        return no_jobs(table.corner)
    routings = classified.best("Routings")
    if routings and routings.has_any(*TIMES):
        text = f"{name} gives routings, but no table of orders names its products."
        return error(text, "Add a sheet with Job, Product and Quantity.", table.corner)
    if classified.score("Machine order") > FAIR and not listed.has_any("Machine"):
        text = f"{name} seems to give each job's order of machines, but no matrix of times of the same size was found."
        return error(text, "Add one, on a sheet named Times.", table.corner)
    if work := classified.best("Jobs"):
        reason = next(iter(work.reasons(against=True)), "nothing says so")
        text = f"{name} was not taken for jobs with their times, because {reason}.{_numbers(listed)}"
        return question(text, f"If it does hold jobs and their times, set it to Jobs {IN_COLUMNS}.", table)
    text = f"{name} gives no times: no column says how long the work takes.{_numbers(listed)}"
    numbers = [column for column in listed.spare if profile(column).is_numeric and not column.is_hidden]
    return question(text, _to_add_times(listed), *numbers, place=table.corner)


def _numbers(listed: Candidate) -> str:
    """What its columns of numbers are instead."""
    columns = [
        column for column in listed.table.columns if profile(column).is_numeric and not column.is_hidden
    ]
    said = [f"{column.mention} holds {what}" for column in columns if (what := seems_to_be(column))]
    return f" It seems that {listing(said)}." if said else ""


def _to_add_times(listed: Candidate) -> str:
    remedy = f'Add a Time column, or name yours {IN_COLUMNS} or with --column "Time=Your header".'
    if "Quantity" in listed.columns and not TIMES & set(listed.columns):
        remedy += " For a Quantity, a Time per unit or a Rate will do."
    if "Product" in listed.columns and "Machine" not in listed.columns:
        remedy += " Or add a Routings sheet for the products."
    if spare := [column.mention for column in listed.spare if not seems_to_be(column)]:
        remedy += f" Not understood: {listing(spare, most=20)}."
    return remedy
