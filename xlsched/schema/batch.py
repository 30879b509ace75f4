"""The sheet of an oven problem."""

from xlsched.model.batch import Batch
from xlsched.model.numbers import common_scale, show, tick, ticks
from xlsched.schema.fields import JOB, TIME, Example, Field, Kind
from xlsched.schema.table import LARGEST_TICK, MOST_OPERATIONS, Table

MOST_PIECES = 10_000_000
MOST_OVENS = 1_000


def build(table: Table) -> Batch | None:
    jobs, times, sizes = table.jobs(), table.required("Time"), table.required("Size")
    capacity, setup, ovens = (table.settings[name] for name in ("Capacity", "Setup time", "Machines"))
    quantities = table.optional("Quantity", 1)
    if capacity == 0:
        table.setting_error("Capacity", "Capacity is 0.", "Enter how much the oven holds.")
    if not 1 <= ovens <= MOST_OVENS:
        table.setting_error(
            "Machines", f"Machines is {ovens:,}.", f"Enter a number from 1 to {MOST_OVENS:,}."
        )
    for row, (size, quantity) in enumerate(zip(sizes, quantities)):
        if capacity and size > capacity:
            text = f"Size is {show(size)}, more than the Capacity of {show(capacity)}."
            table.error("Size", row, text, "Split the job, or raise the Capacity.")
        if not quantity:
            table.error("Quantity", row, "Quantity is 0.", "Enter 1 or more, or delete the row.")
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
        text = "The sizes are too large, or have too many decimals, to be added up exactly."
        table.setting_error("Capacity", text, "Round them, or use a larger unit.")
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
        ovens=ovens,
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
    ],
    [
        Field(
            "Capacity", "number", "How much the oven holds, in the unit of Size.", required=True, limits=True
        ),
        Field(
            "Setup time",
            "duration",
            "Time to load or warm up the oven, before every batch.",
            default=0,
            limits=True,
        ),
        Field("Machines", "count", "The number of identical ovens.", default=1, limits=True),
    ],
    Example(
        ["Job", "Time", "Size"],
        [["Tiles", 8, 6], ["Mugs", 6, 3], ["Vases", 9, 5], ["Plates", 6, 4], ["Bowls", 7, 5], ["Jugs", 4, 7]],
        {"Capacity": 10},
    ),
    build,
    side_sheets=(),
)
