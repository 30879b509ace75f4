"""The sheet of an oven problem. With dates to keep or ovens that differ, it is planned as a job shop."""

from collections.abc import Sequence
from dataclasses import replace

from xlsched.model.batch import Batch
from xlsched.model.job_shop import MEANINGS, JobShop
from xlsched.model.numbers import Exact, common_scale, show, tick, ticks
from xlsched.schema import replanning
from xlsched.schema.fields import HARD_DEADLINE, JOB, RELEASE, TIME, WEIGHT, Example, Field, Kind
from xlsched.schema.job_shop import NO_PROBLEM, machine_count
from xlsched.schema.job_shop.assembly import Assembly
from xlsched.schema.job_shop.operations import Operations
from xlsched.schema.job_shop.roster import Member, Roster
from xlsched.schema.table import LARGEST_TICK, MOST_OPERATIONS, TOO_FINE, Survey, Table

MOST_PIECES = 10_000_000
DATED = ("Release", "Due", "Hard deadline", "Weight", *(column.name for column in replanning.COLUMNS))
"""The columns that the paper's problem lacks."""


def survey(table: Table) -> Survey:
    roster = _roster(table)
    ovens = [member for member in roster.listed.values() if member.capacity]
    if not ovens:
        if "Capacity" not in table.setting_cells and ("Capacity", -1) not in table.refused:
            remedy = 'Above the table, write Capacity and beside it the value, or use --set "Capacity=...".'
            table.sheet.say("error", "The setting Capacity is missing.", remedy)
        # For the mistakes in its rows.
        return Survey(lambda: _plain(table, 0, ()))
    capacity, names = max(oven.capacity or 0 for oven in ovens), [oven.name for oven in ovens]
    is_dated = table.settings["Objective"] not in (None, "makespan") or any(
        name in table.cells for name in DATED
    )
    if not is_dated and not table.calendars and _are_plain(table, ovens):
        return Survey(lambda: _plain(table, capacity, names))
    return _as_job_shop(table, roster, ovens)


def _roster(table: Table) -> Roster:
    """The settings give the ovens, unless Resources does."""
    roster, capacity = Roster(), table.settings["Capacity"]
    for side in table.resource_tables:
        roster.read(side, [row for row in range(side.size) if "Oven capacity" not in side.columns])
    if capacity == 0:
        table.setting_error("Capacity", "Capacity is 0.", "Enter how much the oven holds.")
    for oven in roster.add("Oven", machine_count(table)) if capacity else ():
        oven.values["Oven capacity"] = capacity
    return roster


def _are_plain(table: Table, ovens: Sequence[Member]) -> bool:
    """Alike, and always ready."""
    are_alike = len({oven.capacity for oven in ovens}) == 1
    is_described = "Downtime" in table.side_tables and table.side_tables["Downtime"].size
    return are_alike and not is_described and all(oven.speed == 1 and not oven.is_unlimited for oven in ovens)


def _as_job_shop(table: Table, roster: Roster, ovens: Sequence[Member]) -> Survey:
    """Each job is one step, on any oven."""
    table.jobs()
    table.required("Size")
    _refuse_no_pieces(table)
    group = "any oven"
    roster.groups[group] = list(ovens)
    table.columns["Machine"] = [[group]] * table.size
    table.columns["Setup time"] = [table.settings["Setup time"]] * table.size
    table.required("Time")
    if table.sheet.has_errors:
        return NO_PROBLEM
    assembly = Assembly(Operations(table), roster, always_splits=True)

    def build() -> JobShop:
        shop = assembly.build()
        return replace(shop, easier_batch=_easier(shop)) if shop.objective == "makespan" else shop

    return assembly.survey(build)


def _easier(shop: JobShop) -> Batch | None:
    ovens, operations = shop.resources, shop.operations
    if any(oven.is_unlimited for oven in ovens) or sum(each.pieces for each in operations) > MOST_PIECES:
        return None
    return Batch(
        jobs=shop.jobs,
        times=[min(mode.run for mode in each.modes) for each in operations],
        scale=shop.scale,
        sizes=[each.size for each in operations],
        capacity=max(oven.capacity or 0 for oven in ovens),
        size_scale=shop.size_scale,
        families=[each.family for each in operations],
        quantities=[each.pieces for each in operations],
        setup=operations[0].modes[0].setup,
        ovens=len(ovens),
    )


def _refuse_no_pieces(table: Table) -> None:
    for row, quantity in enumerate(table.optional("Quantity", 1)):
        if not quantity:
            table.error("Quantity", row, "Quantity is 0.", "Enter 1 or more, or delete the row.")


def _plain(table: Table, capacity: Exact, ovens: Sequence[str]) -> Batch | None:
    jobs, times, sizes = table.jobs(), table.required("Time"), table.required("Size")
    setup, quantities = table.settings["Setup time"], table.optional("Quantity", 1)
    _refuse_no_pieces(table)
    for row, size in enumerate(sizes):
        if capacity and size > capacity:
            text = f"Size is {show(size)}, more than the Capacity of {show(capacity)}."
            table.error("Size", row, text, "Split the job, or raise the Capacity.")
    if table.sheet.has_errors:
        return None
    size_scale = common_scale(sizes, [capacity])
    size_ticks, room = ticks(sizes, size_scale), tick(capacity, size_scale)
    # Rows of the plan: a job has one for each batch that it needs.
    rows = sum(-(-count // (room // size)) if size else 1 for size, count in zip(size_ticks, quantities))
    if sum(quantities) > MOST_PIECES or rows > MOST_OPERATIONS:
        text = f"The {sum(quantities):,} pieces are too many: a plan holds {MOST_PIECES:,}, in {MOST_OPERATIONS:,} rows."
        table.error(
            "Quantity", quantities.index(max(quantities)), text, "Plan them in parts, or by the tray."
        )
    elif room >= LARGEST_TICK or room * sum(quantities) >= 2**61:
        table.say("error", "Size", 0, *TOO_FINE)
    scale = table.scale([(time + setup) * count for time, count in zip(times, quantities)], times, [setup])
    return Batch(
        jobs=jobs,
        times=ticks(times, scale),
        scale=scale,
        sizes=size_ticks,
        capacity=room,
        size_scale=size_scale,
        families=_families(table),
        quantities=quantities if "Quantity" in table.columns else None,
        setup=tick(setup, scale),
        ovens=len(ovens),
        oven_names=ovens,
        **table.common(),
    )


def _families(table: Table) -> list[str | None] | None:
    """Names that differ only in case are one family, spelt as it is first."""
    spellings: dict[str, str] = {}
    names = table.columns.get("Family")
    return names and [name and spellings.setdefault(name.casefold(), name) for name in names]


KIND = Kind(
    "batch",
    "An oven. Jobs that fit in together run for as long as the longest of them.",
    [
        JOB,
        TIME,
        Field("Size", "number", "The room that one piece takes in the oven.", required=True),
        Field("Quantity", "count", "So many identical pieces; 1 if blank."),
        Field("Family", "name", "Only jobs of one family share a batch.", carried=True),
        replace(RELEASE, help="The job cannot go in before this.", rare=True),
        replace(
            replanning.QUOTABLE_DUE,
            help="When the job should end.",
            rare=True,
        ),
        replace(HARD_DEADLINE, rare=True),
        replace(WEIGHT, rare=True),
        *replanning.COLUMNS,
    ],
    [
        Field(
            "Capacity",
            "number",
            "How much the oven holds, in the unit of Size. Or list the ovens on Resources.",
            limits=True,
        ),
        Field(
            "Setup time",
            "duration",
            "Time to load or warm up the oven, before every batch.",
            default=0,
            limits=True,
        ),
        Field("Machines", "count", "The number of identical ovens.", default=1, limits=True),
        Field(
            "Objective",
            "choice",
            "What to make small. Blank: the one that uses all you have filled in.",
            choices=tuple(MEANINGS),
            rare=True,
        ),
        *replanning.SETTINGS,
    ],
    Example(
        ["Job", "Time", "Size"],
        [["Tiles", 8, 6], ["Mugs", 6, 3], ["Vases", 9, 5], ["Plates", 6, 4], ["Bowls", 7, 5], ["Jugs", 4, 7]],
        {"Capacity": 10},
    ),
    survey,
    side_sheets=("Resources", "Calendar", "Downtime"),
)
