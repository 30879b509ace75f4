"""The optional sheets that describe the shop."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from xlsched.schema import replanning
from xlsched.schema.fields import (
    RATE,
    SETUP_TIME,
    STEP_NEEDS,
    STEP_SCALES,
    VERSION,
    Field,
    export_field,
    factory_field,
)

ALWAYS_OPEN = "24/7"
OVERTIME = (
    "A date's hours replace its weekday's, so the usual hours are not worked that day.",
    "For overtime, give the date rows for its usual hours too.",
)
WHAT_IF = replace(replanning.WHAT_IF, is_of_factory=True)


class SideSheet(NamedTuple):
    summary: str
    columns: Sequence[Field]


SIDE_SHEETS = {
    "Resources": SideSheet(
        "Machines, people and tools. A name that is not listed is one resource, in the plant's hours.",
        [
            replace(
                factory_field("Name", "name", "As under Machine, Operator or Tool."),
                required=True,
                is_lenient=False,
            ),
            factory_field("Group", "text", "Its groups or skills, with commas. A step may name one of them."),
            factory_field("Count", "count", "So many alike, or unlimited; 1 if blank.", ("unlimited",)),
            factory_field("Speed", "share", "Divides the run time: 125 % or 1.25; 1 if blank."),
            factory_field(
                "Calendar",
                "name",
                f"A Name on the Calendar sheet, or {ALWAYS_OPEN}. Blank: the plant's hours.",
            ),
            factory_field(
                "Oven capacity", "number", "Makes it an oven that holds so much, in the unit of Size."
            ),
            factory_field("Family", "name", "What it is set up for at the start."),
            factory_field(
                "Capacity", "number", "An oven's if its steps have a Size; otherwise a Count under 7."
            ),
            export_field(
                "Rate", "rate", "Pieces in a unit of time, for the steps that have no time of their own."
            ),
            export_field("Time per unit", "duration", "The same as a time for each piece."),
            export_field("Setup time", "duration", "For the steps that have none of their own."),
            export_field("Alternatives", "text", "The machines that may stand in for it, with commas."),
            export_field("Available from", "moment", "It is down until then."),
            WHAT_IF,
        ],
    ),
    "Calendar": SideSheet(
        "Working hours, for each sheet that has a Start. Work pauses outside them; ovens do not.",
        [
            Field(
                "Day",
                "text",
                "A weekday, a range such as Mon-Fri, or a date, whose rows replace its weekday's.",
                True,
            ),
            Field(
                "From", "text", "When the shift begins, as 8:00. Leave From and To blank for a holiday.", True
            ),
            Field("To", "text", "When it ends. If that is not after From, it ends the next day.", True),
            factory_field("Name", "name", "A calendar, a resource or a group. Blank: the plant."),
            export_field("Break from", "text", "When a break within the shift begins."),
            export_field("Break to", "text", "When it ends."),
            export_field("Date", "text", "Where it is filled in, it takes the place of the Day."),
            export_field("Closed", "flag", "Yes: the row's days have no hours."),
            export_field("Shift", "name", "The shift's name, which a resource may have as its Calendar."),
            WHAT_IF,
        ],
    ),
    "Routings": SideSheet(
        "How each product is made, for job shops whose rows have a Product and a Quantity.",
        [
            Field("Product", "name", "As on the job sheet.", True),
            Field(
                "Step",
                "step",
                "The order of the rows counts, unless you number them. The same number twice: alternatives.",
            ),
            Field("Machine", "machines", "Where the step is done. Alternatives: Mill A | Mill B.", True),
            Field("Time per unit", "duration", "The time for each piece."),
            Field("Time", "duration", "The time for the step, however many pieces."),
            RATE,
            SETUP_TIME,
            *STEP_NEEDS,
            *STEP_SCALES,
            VERSION,
            export_field("Valid from", "date", "The row counts if the Start is not before this."),
            export_field("Valid to", "date", "The row counts if the Start is not after this day."),
            export_field("Family", "name", "That of the product's orders."),
            WHAT_IF,
        ],
    ),
    "Setups": SideSheet(
        "Change-overs between the families of a job shop. Pairs that are not listed take no time.",
        [
            Field("From", "name", "The Family that the machine has just finished. * is any other.", True),
            Field("To", "name", "The Family that comes next. * is any other.", True),
            Field("Time", "duration", "How long the change-over takes.", True),
            Field("Machine", "machines", "Blank: on every machine that has no row of its own."),
            factory_field(
                "By", "name", "The job sheet's column that From and To are values of. Blank: Family."
            ),
            WHAT_IF,
        ],
    ),
    "Downtime": SideSheet(
        "When a job shop's machines cannot work. No operation overlaps it or pauses over it.",
        [
            Field("Machine", "machines", "A machine, a person, a tool or a group.", True),
            Field("From", "moment", "When it stops.", True),
            Field("To", "deadline", "When it works again. A date alone means the end of that day.", True),
            WHAT_IF,
        ],
    ),
}
