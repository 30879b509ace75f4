"""Once a problem's kind is known: leaves out what that kind has no use for, and says what was assumed of the rest."""

from collections.abc import Iterator, Set
from dataclasses import replace

from xlsched.model.messages import IN_COLUMNS, Message, listing
from xlsched.reader.build.frame import Frame
from xlsched.reader.findings import note, question, warning
from xlsched.reader.propose.evidence import WORK_ROLES, Candidate, Hints
from xlsched.reader.propose.kinds import kinds_with_column, lists_ovens
from xlsched.reader.propose.matching import LOOSE_JOB_NAMES
from xlsched.reader.propose.proposal import Proposal
from xlsched.reader.propose.roles.side_table import names_of
from xlsched.reader.tables.profile import count_distinct, profile
from xlsched.reader.tables.table import Column, concepts_over
from xlsched.reader.values import headers
from xlsched.reader.values.concepts import UNKNOWN
from xlsched.reader.values.glance import rough_number
from xlsched.reader.values.headers import Certainty
from xlsched.reader.values.text import is_blank
from xlsched.schema import COLUMNS, parts, words
from xlsched.schema.fields import Kind
from xlsched.schema.material_sheets import ITEM_UNIT


def fitted(problem: Proposal, kind: Kind, hints: Hints) -> Proposal:
    """What is left out here is for the account to ask about."""
    assert problem.jobs
    roles = {*kind.side_sheets, *(["Holidays"] if "Calendar" in kind.side_sheets else [])}
    if not (problem.has_materials or _needs_routings(problem.frame)):
        roles.discard("Routings")
    problem = replace(problem, sides=[each for each in problem.sides if each.role in roles])
    problem = _with_weights_of_mass(problem, kind, hints)
    idle = _idle(problem, kind)

    def fit(own: Candidate) -> Candidate:
        if own.role not in WORK_ROLES:
            return own
        is_of_routings = own in problem.sides or any(
            key.table is each.table for key in own.keys for each in problem.sides
        )
        names = names_of("Routings") if is_of_routings else [*(each.name for each in kind.columns), "Status"]
        names = [*names, *[ITEM_UNIT.name] * own.is_demand]
        unfit = [name for name in own.columns if name not in names or name in idle]
        return _without_wrong_job(own, kind).without(*unfit).saying(*_limits(own, kind, set(unfit) - idle))

    problem = problem.changed(fit)
    return problem.saying(*(message for own in problem.candidates for message in _assumed(own, kind)))


def _needs_routings(jobs: Frame) -> bool:
    """Whether some row has a Product, and no way of its own. Beside a Next step, Machine only picks an alternative."""
    own_ways = ("Route",) if jobs.filled("Next step") else ("Route", "Machine")
    ways = [column.values for name in own_ways if (column := jobs.filled(name))]
    return not ways or (jobs.has_any("Product") and any(all(map(is_blank, row)) for row in zip(*ways)))


def _with_weights_of_mass(problem: Proposal, kind: Kind, hints: Hints) -> Proposal:
    """A mass is no importance. An oven without sizes is loaded by it."""
    weights = problem.frame.filled("Weight")
    if weights is None or weights.given or not _is_mass(weights):
        return problem
    if kind.name == "batch" and not problem.frame.has_any("Size") and "Size" not in hints.absent:
        return problem.reading(weights.head, lambda own, column: own.with_column("Size", column))
    return problem.reading(weights.head, lambda own, column: own.without("Weight"))


def _is_mass(column: Column) -> bool:
    return column.measure.is_mass or bool(words.meaning("masses", f"{column.measure.label}s"))


def _idle(problem: Proposal, kind: Kind) -> set[str]:
    """The columns that count only beside something that the book lacks."""

    def has(*names: str) -> bool:
        return any(each.has_any(*names) for each in problem.work)

    routings = problem.side("Routings")
    products = problem.frame.filled("Product")
    is_label = bool(products and products.is_hidden and not routings and has("Job"))
    counts = {
        "Size": kind.name != "job shop" or lists_ovens(problem),
        "Attend": has("Operator"),
        "Crew size": has("Operator", "Rate per person"),
        "Version": bool(routings and routings.filled("Version")),
        "Product": problem.has_materials
        or not is_label
        or any(key.name == "Product" for each in problem.joined for key in each.keys),
        **dict.fromkeys(("Base quantity", "Pieces per cycle"), has("Quantity")),
    }
    return {name for name, does_count in counts.items() if not does_count}


def _without_wrong_job(own: Candidate, kind: Kind) -> Candidate:
    """A column that was only taken for Job is none if it cannot name the rows. They are numbered instead."""
    names = own.filled("Job")
    may_repeat = kind.name == "job shop" and not own.has_any("Route")
    if (
        names is None
        or own.role != "Jobs"
        or may_repeat
        or own.is_demand
        or own.match.certainty["Job"] >= Certainty.NAME
    ):
        return own
    is_split = parts.PART in own.parts.values()
    return (
        own.without("Job")
        if not is_split and (profile(names).repeats or not profile(names).is_complete)
        else own
    )


def _limits(own: Candidate, kind: Kind, unfit: Set[str]) -> Iterator[Message]:
    """A column under its own name that limits the plan, and that this kind cannot honour."""
    for name, column in own.columns.items():
        values = profile(column).key_set
        is_moot = len(values) == 1 and (
            name == "Machine" or (name == "Release" and rough_number(min(values)) == 0)
        )
        if (
            name in unfit
            and name in COLUMNS
            and COLUMNS[name].limits
            and values
            and not is_moot
            and own.is_sure(name)
        ):
            text = f"{column.mention} limits the plan, but a {kind.name} sheet cannot honour it."
            able = listing(kinds_with_column(name), "or")
            remedy = f"Set Problem to {able}, which can; or set it to ignore {IN_COLUMNS}."
            yield question(text, remedy, column)


def _assumed(own: Candidate, kind: Kind) -> Iterator[Message]:
    yield from own.messages
    yield from (doubt.message for doubt in own.match.doubts if doubt.column in own.columns)
    role = own.mapped.role
    if own.reason and own.table.name.casefold() != role.casefold():
        remedy = (
            f"If all of it is to be made, whatever is in stock, choose Jobs {IN_COLUMNS}." * own.is_demand
        )
        yield note(f"{own.table.name} was read as {role}, because {own.reason}.", remedy, own.table.corner)
    guessed = {name: each for name, each in own.columns.items() if not (each.is_empty or each.given)}
    for name, column in guessed.items():
        if doubt := _doubt(own, kind, name, column):
            yield doubt
    worked_out = [
        f"{each.mention} as {name}"
        for name, each in guessed.items()
        if own.match.certainty[name] < Certainty.NAME
    ]
    if worked_out:
        yield note(
            f"Read {listing(worked_out, most=30)}.",
            f"If one is wrong, correct it {IN_COLUMNS}.",
            own.table.corner,
        )


def _doubt(own: Candidate, kind: Kind, name: str, column: Column) -> Message | None:
    """A rival reading that the values do not rule out."""
    is_unclear = own.match.certainty[name] <= Certainty.SOME_WORDS and UNKNOWN in column.concepts
    if name == "Time" and is_unclear and "Quantity" in concepts_over(own.table.columns):
        text = f"{column.mention} may say how long the work takes, for a job or for each piece."
        return question(
            text, f"If it does, choose Time or Time per unit {IN_COLUMNS}. If not, add such a column.", column
        )
    if name == "Time" and own.role == "Jobs" and _is_alike_for_any_quantity(own, column):
        text = f"{column.mention} is the same for orders of any size, so it may be for each piece."
        return question(text, f"Choose Time or Time per unit {IN_COLUMNS}.", column)
    if name == "Rate" and not column.measure.is_rate and own.role in WORK_ROLES:
        text = f"{column.mention} names no unit, so it was read as pieces in the sheet's unit of time."
        return warning(
            text,
            f"Head it such as Rate (pcs/h). If it is a price, set it to ignore {IN_COLUMNS}.",
            column.head,
        )
    if name in ("Release", "Due") and _holds_ranks(column):
        text = f"{column.mention} may be a point in time, or only rank the jobs."
        return question(
            text, f"Choose {name} {IN_COLUMNS}. Or sort the rows by it, and choose ignore.", column
        )
    if headers.split(column.header).key == "deadline":
        if name != "Due":
            return note(
                "Deadline was read as Hard deadline, because the sheet also has a Due.", "", column.head
            )
        remedy = f"If it must never be missed, head it Hard deadline{' on a job shop sheet' * (kind.name != 'job shop')}."
        return note("Deadline was read as Due: a job may end after it, at a cost.", remedy, column.head)
    return _doubt_jobs(own, column) if name == "Machine" and own.role == "Jobs" else None


def _holds_ranks(column: Column) -> bool:
    """Such as Arrival order, over each of 1, 2, 3 once."""
    if not words.key(column.header).endswith(("order", "sequence", "rank")):
        return False
    numbers = sorted(rough_number(value) or 0 for value in column.values)
    return numbers == list(range(1, len(numbers) + 1))


def _doubt_jobs(own: Candidate, machines: Column) -> Message | None:
    """With the wrong column as Job, a job's operations would not wait for each other."""
    jobs = own.filled("Job")
    if jobs and (jobs.given or own.has_any("After")):
        return None
    rivals = [each for each in own.spare if jobs and _may_own_rows(each, jobs, machines)]
    if jobs is None or words.key(jobs.header) in LOOSE_JOB_NAMES:
        rivals += [each for each in own.spare if words.key(each.header) == "project"]
        rivals += filter(None, [jobs and own.filled("Product")])
        rivals += [each for each in own.spare if jobs and _completes_steps(each, jobs, own.filled("Step"))]
    for column in (each for each in rivals if profile(each).repeats and not each.is_said):
        text = f"Rows with the same {column.mention} may be the steps of one job, or be jobs of their own."
        remedy = f"For the first, choose Job for it {IN_COLUMNS}. For the second, choose ignore."
        return question(text, remedy, column)
    return None


def _completes_steps(column: Column, jobs: Column, steps: Column | None) -> bool:
    """No job has a second step, but each step comes once for each value of this column."""
    if steps is None or profile(jobs).repeats or not profile(steps).repeats:
        return False
    return count_distinct(column, steps) == count_distinct(jobs) and "id" in column.concepts


def _is_alike_for_any_quantity(own: Candidate, times: Column) -> bool:
    """Like steps take the same time, though their orders differ in size."""
    counts = [each for each in own.table.columns if "Quantity" in each.concepts and profile(each).is_numeric]
    steps = list(filter(None, map(own.filled, ("Machine", "Step", "Product", "Setup time"))))
    if not (counts and steps) or own.has_any("Time per unit", "Rate", "Size"):
        return False
    kinds = count_distinct(*steps)
    return count_distinct(*steps, times) == kinds < count_distinct(*steps, counts[0]) - 1


def _may_own_rows(column: Column, jobs: Column, machines: Column) -> bool:
    """A second column of orders, each on several machines. One that merely gathers whole jobs is a sales order."""
    meaning = headers.meaning_of(column.header)
    if (
        meaning is None
        or meaning.column != "Job"
        or count_distinct(column, machines) == count_distinct(column)
    ):
        return False
    gathers_jobs = count_distinct(jobs, column) == count_distinct(jobs)
    return not (gathers_jobs and (profile(jobs).repeats or "customer" in column.concepts))
