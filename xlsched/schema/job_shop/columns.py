"""The columns and settings of a job shop's sheet."""

from dataclasses import replace

from xlsched.model.job_shop import MEANINGS
from xlsched.model.measures import Rule
from xlsched.schema import replanning
from xlsched.schema.fields import (
    HARD_DEADLINE,
    JOB,
    RATE,
    RELEASE,
    SETUP_TIME,
    STEP_NEEDS,
    STEP_SCALES,
    VERSION,
    WEIGHT,
    Example,
    Field,
)

COLUMNS = [
    replace(JOB, help="The job that the row belongs to."),
    Field("Machine", "machines", "Where the operation runs. Alternatives: Mill A | Mill B.", limits=True),
    Field("Time", "duration", "How long the operation takes."),
    replace(
        replanning.QUOTABLE_DUE, help="When the job should end; once for a job is enough. Or quote, to ask."
    ),
    WEIGHT,
    RELEASE,
    HARD_DEADLINE,
    Field("Route", "route", "Instead of Machine and Time, one row for a job: Saw:3 > Mill:5.", limits=True),
    Field("Step", "step", "The order of a job's rows counts, unless you number them."),
    Field(
        "After",
        "text",
        "Work that must end first, with commas: a job (B) or its step (B/2).",
        limits=True,
        carried=True,
    ),
    Field("Fixed start", "moment", "Pins running or promised work. It may lie before time 0.", limits=True),
    Field("Family", "name", "Decides the change-overs on the Setups sheet.", carried=True),
    Field("Product", "name", "Takes the job's route from the Routings sheet.", carried=True, rare=True),
    Field(
        "Quantity",
        "number",
        "Multiplies the Time per unit, or is divided by the Rate.",
        carried=True,
        rare=True,
    ),
    Field("Time per unit", "duration", "The time for each piece, on top of Time.", rare=True),
    RATE,
    SETUP_TIME,
    *STEP_SCALES,
    VERSION,
    *(replace(each, carried=each.name in ("Attend", "Transfer quantity", "Size")) for each in STEP_NEEDS),
    Field(
        "Next step",
        "step",
        "Of a Route or a Product that is begun: the steps before this one are done.",
        limits=True,
        rare=True,
    ),
    Field("Start from", "moment", "Starting before this costs the Early cost.", limits=True, rare=True),
    Field("Start by", "deadline", "Starting after this costs the Late cost.", limits=True, rare=True),
    Field(
        "Early cost",
        "cost",
        "For each time unit too early; 1 with a Start from, else 0.",
        carried=True,
        rare=True,
    ),
    Field("Late cost", "cost", "For each time unit too late; the Weight if blank.", carried=True, rare=True),
    Field(
        "Early power",
        "number",
        "Penalty = base + cost × earliness ^ power; 1 if blank.",
        carried=True,
        rare=True,
    ),
    Field(
        "Late power",
        "number",
        "Penalty = base + cost × lateness ^ power; 1 if blank.",
        carried=True,
        rare=True,
    ),
    Field(
        "Base cost",
        "number",
        "The part of the penalty that is paid even on time.",
        carried=True,
        rare=True,
    ),
    *replanning.COLUMNS,
]

SETTINGS = [
    Field(
        "Objective",
        "choice",
        "What to make small. Blank: the one that uses all you have filled in.",
        choices=tuple(MEANINGS),
    ),
    Field(
        "Then",
        "text",
        "Further goals in order, with commas: change-overs, lead time, earliness, any objective; or nothing.",
        rare=True,
    ),
    Field(
        "Same order",
        "choice",
        "yes: every machine takes the jobs in one order, as on a line.",
        choices=("no", "yes"),
        rare=True,
    ),
    Field(
        "Rule",
        "choice",
        "Shows this rule's plan instead of searching for the best.",
        choices=tuple(rule.value for rule in Rule),
        rare=True,
    ),
    Field("Early cost", "cost", "For all rows that have no Early cost of their own.", rare=True),
    Field("Late cost", "cost", "For all rows that have no Late cost of their own.", rare=True),
    Field("Machines", "count", "So many identical machines, if the rows name none.", rare=True, limits=True),
    *replanning.SETTINGS,
]

EXAMPLE = Example(
    ["Job", "Machine", "Time", "Due"],
    [
        *(["Bracket", "Saw", 2, None], ["Bracket", "Mill", 4, None], ["Bracket", "Paint", 2, 12]),
        *(["Shaft", "Mill", 3, None], ["Shaft", "Saw", 2, None], ["Shaft", "Paint", 1, 8]),
        *(["Cover", "Saw", 4, None], ["Cover", "Paint", 3, 14]),
    ],
)
