"""The columns of a problem's tables that shape no plan, and which of them could change it."""

import re
from collections.abc import Iterator, Mapping

from xlsched.model.messages import IN_COLUMNS
from xlsched.model.outcome import Cell
from xlsched.reader.account.doubts import SAY_OR_IGNORE, Doubt, marks_stopped_work
from xlsched.reader.account.evidence import held_by, not_yet_in
from xlsched.reader.account.plan import OR_IGNORE, Plan, Unused
from xlsched.reader.account.side_columns import of_materials, of_resources, of_side
from xlsched.reader.findings import question
from xlsched.reader.mapping import Layout, TableMap
from xlsched.reader.propose.roles.materials import says_open, says_shipped
from xlsched.reader.propose.seeming import seems_to_be
from xlsched.reader.tables.naming import TIMES
from xlsched.reader.tables.profile import count_distinct, profile, rows_of
from xlsched.reader.tables.table import Column, concepts_over
from xlsched.reader.values import headers
from xlsched.reader.values.concepts import UNKNOWN, concepts_in, words_in
from xlsched.reader.values.headers import Certainty
from xlsched.schema import COLUMNS, parts, words
from xlsched.schema.material_sheets import MATERIAL_SHEETS

ONLY_LABELS = ("Job", "Product", "Step", "Machine", "Version")
"""These often stand twice, and any kind of sheet may carry them."""


def unused_columns(plan: Plan, meanings: Mapping[Cell, str]) -> Iterator[Unused]:
    as_settings = {entry.label for entry in plan.mapping.settings.values()}
    in_question = {address for message in plan.built.sheet.messages for address in message.about}
    for own in plan.mapping.tables:
        for column in own.table.columns:
            if column.is_empty or column.head in meanings or (column.header and column.header in as_settings):
                continue
            name = column.header or column.place
            is_settled = column.is_ignored or column.only or column.is_private or column.head in in_question
            doubt = None if is_settled else _doubt(plan, own, column)
            asked = doubt and question(f"{column.mention} {doubt.text}", doubt.remedy, column)
            is_chosen = column.is_ignored and not column.is_private
            yield Unused(
                "column",
                f"{name} of {own.table.name}" if own in plan.mapping.sides else name,
                column.head,
                asked,
                is_chosen,
            )


def _doubt(plan: Plan, own: TableMap, column: Column) -> Doubt | None:
    if column.given and not any(
        other.given == column.given for each in plan.mapping.tables for other, _ in each.meanings
    ):
        what = f"is a key to {column.key_to[0]}" if column.key_to else f"is given as {column.given}"
        return Doubt(f"{what}, but that has no effect on this {plan.built.sheet.kind} sheet.", OR_IGNORE)
    if own.role in MATERIAL_SHEETS:
        return of_materials(plan, own, column)
    if own.role == "Demand":
        return _of_demand(plan, own, column)
    if asked := not_yet_in(column):
        return Doubt(f"is not used: xlsched cannot plan {asked} yet.", OR_IGNORE)
    if own.role == "Resources":
        return of_resources(plan, own, column)
    if own.role in ("Calendar", "Holidays", "Setups", "Downtime"):
        return of_side(plan, own, column)
    if any(column.values == other.values for other, _ in own.meanings) or _is_old_plan(own, column):
        return None
    return (
        None
        if _has_lost(own, column, plan)
        else _by_header(plan, own, column) or _by_values(plan, own, column)
    )


def _has_lost(own: TableMap, column: Column, plan: Plan) -> bool:
    """The user has given its meaning to a rival, or has said that the sheet has no such column."""
    meaning = headers.meaning_of(column.header)
    if meaning is None or meaning.certainty < Certainty.ALL_WORDS:
        return False
    rival = own.columns.get(meaning.column)
    return bool(rival and rival.given) or plan.options.columns.get(meaning.column) == ""


def _is_old_plan(own: TableMap, column: Column) -> bool:
    """Start and end dates beside the times are those that another program had planned."""
    dated = [
        each for each in own.table.columns if profile(each).has_dates and each not in own.columns.values()
    ]
    if not own.parts and own.columns.keys().isdisjoint((*TIMES, "Due")):
        # On a bare list of orders, the end date may be the only due date that there is.
        return False
    is_mark = column in dated and bool(column.concepts & {"begin", "end"})
    return (
        is_mark and {"begin", "end"} <= concepts_over(dated) and not column.concepts & {"earliest", "latest"}
    )


def _by_header(plan: Plan, own: TableMap, column: Column) -> Doubt | None:
    values, name = profile(column), headers.column_named(column.header)
    if marks_stopped_work(column) and (own is plan.mapping.work or own.keys):
        remedy = f"Choose Status, {parts.DONE} or {parts.CANCELLED} for it {IN_COLUMNS}, or else ignore."
        return Doubt("may mark work as done or stopped, but is not used.", remedy)
    if "status" in column.concepts or name == "Status":
        return None
    if _rescales_quantity(plan, own, column):
        return Doubt("may change how many pieces are to be made, but is not used.", SAY_OR_IGNORE)
    if name and name not in ONLY_LABELS:
        return None if column.measure.is_money else _by_name(plan, column, name)
    if column.concepts & {"money"} and column.concepts & {"Due", "Release"}:
        # Terms of payment.
        return None
    if "priority" in column.concepts and len(values.key_set) + (not values.is_complete) > 1:
        remedy = (
            f"Choose Weight if more is more urgent; or {parts.RANK}, {parts.LETTER} or ignore {IN_COLUMNS}."
        )
        if values.is_yes_or_no:
            remedy = f"For a yes to weigh double, choose {parts.RANK} {IN_COLUMNS}. Or choose ignore."
        return Doubt("could count up or down.", remedy)
    if words.meaning("unused", column.header) == "Oven" and plan.has("Size"):
        remedy = f"Set it to ignore {IN_COLUMNS}. For ovens that differ, move Capacity to a list of them on Resources."
        return Doubt("is not used: xlsched chooses each batch's oven.", remedy)
    guess = _likely_meaning(plan, column)
    if guess == "Family" and not (plan.has("Size") and len(values.key_set) > 1):
        return None
    if guess == "Step" and not (
        values.is_numeric and plan.has("Job") and profile(plan.jobs.columns["Job"]).repeats
    ):
        return None
    if guess == "Quantity" and not (plan.has("Time per unit") or plan.built.sheet.kind == "batch"):
        return None
    if guess == "After":
        remedy = f"If that work comes first, choose After {IN_COLUMNS}; if it comes later, Successor. Or choose ignore."
        return Doubt("may name other jobs, but is not used.", remedy)
    if guess and plan.lacks(guess):
        return Doubt(
            f"may be the {guess}, but is not used.",
            f"If it is, choose {guess} {IN_COLUMNS}. If not, choose ignore.",
        )
    return None


def _rescales_quantity(plan: Plan, own: TableMap, column: Column) -> bool:
    """A second count of pieces, such as those that are made; or a unit such as dozens."""
    values, quantities = profile(column), own.columns.get("Quantity")
    if quantities is None or not (plan.has("Time per unit") or plan.has("Rate")):
        return False
    if values.is_text:
        return words.meaning("unused", column.header) == "Unit" and any(
            words.meaning("many", key) for key in values.key_set
        )
    is_count = "Quantity" in concepts_over([column]).union(*map(concepts_in, words_in(column.header)))
    return is_count and any(values.numbers) and not column.concepts & {"material", "record", "money", "total"}


def _by_name(plan: Plan, column: Column, name: str) -> Doubt | None:
    """It has one of our names, but another column took it, or its values do not fit, or the kind has no use for it."""
    if plan.has(name):
        return Doubt(f"is not used, as another column is the {name}.", SAY_OR_IGNORE)
    if name in ("Size", "Family", "Weight", "Quantity") or (
        name == "Release" and not any(profile(column).numbers)
    ):
        return None
    if name == "Due" and plan.built.sheet.kind == "batch":
        return Doubt("does not count under the Objective makespan.", f"Choose another Objective. {OR_IGNORE}")
    if name in ("Attend", "Crew size") and not plan.has("Operator"):
        return Doubt("is not used.", f"To use it, give the steps an Operator. {OR_IGNORE}")
    if plan.lacks(name):
        return Doubt(f"is not used: its values do not fit a {name}.", f"Correct them. {OR_IGNORE}")
    return Doubt(f"is not used on a {plan.built.sheet.kind} sheet.", f"Choose another Problem. {OR_IGNORE}")


def _likely_meaning(plan: Plan, column: Column) -> str | None:
    key, own = headers.split(column.header).key, profile(column)
    if hinted := words.lookup("hints").get(key):
        is_past = own.has_dates and hinted in ("Release", "Fixed start") and not held_by(column, plan)
        is_no_moment = own.is_text and hinted in ("Due", "Release", "Fixed start")
        return None if is_past or is_no_moment else hinted
    if _names_other_jobs(plan, column):
        return "After"
    is_done = any(words.meaning("progress", word) == "done" for word in words_in(column.header))
    if is_done and column.concepts & {"Quantity", "piece"} and any(own.numbers):
        return "Done quantity"
    meaning = headers.meaning_of(column.header)
    if meaning and meaning.column in ("Due", "Release", "Weight") and (own.is_numeric or own.has_dates):
        return (
            meaning.column
            if meaning.certainty == Certainty.SOME_WORDS and not column.measure.is_mass
            else None
        )
    could_be_slip = UNKNOWN in column.concepts and len(key) > 3
    return (
        words.nearest(re.sub(r"\(.*", "", column.header), filter(plan.lacks, COLUMNS))
        if could_be_slip
        else None
    )


def _names_other_jobs(plan: Plan, column: Column) -> bool:
    jobs, own = plan.jobs.filled("Job"), profile(column)
    if jobs is None or not own.is_text or not own.key_set <= profile(jobs).key_set:
        return False
    return all(job != other for job, other in rows_of(jobs, plan.jobs.at_head(column.head) or jobs))


def _by_values(plan: Plan, own: TableMap, column: Column) -> Doubt | None:
    values = profile(column)
    is_moot = headers.column_named(column.header) in ONLY_LABELS and (
        len(values.key_set) == 1 or plan.has("Machine")
    )
    if (held := held_by(column, plan)) and not is_moot and not _describes_machines(own, column):
        return Doubt(f"holds {held}, but is not used.", SAY_OR_IGNORE)
    if plan.lacks("Machine") and not plan.has("Route") and _may_name_machines(plan, own, column):
        remedy = f"Choose Machine or ignore {IN_COLUMNS}."
        return Doubt("may name machines. Without it, all work is on one.", remedy)
    if _lies_within_matrix(own, column):
        return Doubt(
            f"lies among the times, but seems to hold {seems_to_be(column) or 'no work'}.",
            f"If it is a machine, choose Time {IN_COLUMNS}; if not, ignore.",
        )
    if values.is_numeric and re.fullmatch(r"[a-zα-ω]_?i|[^\W\d_]_?j", column.header):
        # An exercise gives no data that do not count.
        return Doubt("holds numbers, but was not understood.", SAY_OR_IGNORE)
    return None


def _may_name_machines(plan: Plan, own: TableMap, column: Column) -> bool:
    """Names that are numbered alike, or a label that changes from one step of a job to the next."""
    values = profile(column)
    stems = {headers.stem_of(key) for key in values.key_set} if values.is_text and values.repeats else set()
    are_numbered = len(values.key_set) > 1 and len(stems) == 1 and None not in stems
    if are_numbered and column.concepts == {UNKNOWN}:
        return True
    is_label = "id" in column.concepts or (values.is_text and UNKNOWN in column.concepts)
    return is_label and _varies_within_jobs(own, column) and not plan.has("Operator")


def _varies_within_jobs(own: TableMap, column: Column) -> bool:
    jobs = own.columns.get("Job")
    return jobs is not None and count_distinct(jobs, column) > count_distinct(jobs)


def _describes_machines(own: TableMap, column: Column) -> bool:
    """A machine's name beside its code."""
    machines = own.columns.get("Machine")
    if machines is None or not profile(column).is_text or column.concepts & {"person", "tool", "choice"}:
        return False
    if profile(column).keys != profile(machines).keys and profile(column).key_set & profile(machines).key_set:
        return False
    return count_distinct(machines, column) == count_distinct(machines) == count_distinct(column)


def _lies_within_matrix(own: TableMap, column: Column) -> bool:
    """Grade or Invoice may be a step of the work, where Profit or an order's number is none."""
    columns, values = own.table.columns, profile(column)
    places = (
        [place for place, other in enumerate(columns) if other in own.parts]
        if own.layout is not Layout.LIST
        else []
    )
    if not places or column not in columns[places[0] : places[-1]] or not values.is_numeric:
        return False
    is_plain = column.measure.label or values.is_like_identifier or seems_to_be(column) == "money"
    return not is_plain and "total" not in column.concepts


def _of_demand(plan: Plan, own: TableMap, column: Column) -> Doubt | None:
    quantities = own.columns.get("Quantity")
    if (
        quantities
        and says_open(quantities)
        and profile(column).is_numeric
        and "priority" not in column.concepts
    ):
        # What was ordered or shipped is in that already.
        return None
    if says_shipped(column) and any(profile(column).numbers) and "money" not in column.concepts:
        return Doubt("may be the Done quantity, but is not used.", SAY_OR_IGNORE)
    has_ranks = (
        "priority" in column.concepts or marks_stopped_work(column) or _rescales_quantity(plan, own, column)
    )
    if has_ranks or "Due" not in own.columns:
        return _by_header(plan, own, column) or _by_values(plan, own, column)
    return None
