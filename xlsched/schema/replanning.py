"""The columns and settings for planning again, which job shops and ovens with dates share."""

from dataclasses import replace

from xlsched.schema.fields import DUE, Field

QUOTE, AS_PLANNED = "quote", "as planned"
QUOTABLE_DUE = replace(DUE, required=False, choices=(QUOTE,))

WHAT_IF = Field("What if", "name", "A scenario's name. The row counts only in that scenario.", rare=True)

COLUMNS = (
    Field("Status", "name", "done, running, not started, on hold or cancelled.", carried=True, rare=True),
    Field(
        "Done quantity", "number", "The pieces that a begun step has finished.", rare=True, is_lenient=True
    ),
    Field(
        "Remaining", "duration", "The working time that a begun step still needs.", rare=True, is_lenient=True
    ),
    WHAT_IF,
)

SETTINGS = (
    Field(
        "Previous plan", "name", "last, or a result's file name. The new plan stays close to it.", rare=True
    ),
    Field(
        "Progress",
        "choice",
        "as planned: what the previous plan does before Start has been done.",
        choices=("as entered", AS_PLANNED),
        rare=True,
    ),
    Field(
        "Frozen for",
        "duration",
        "Steps that the previous plan starts within this time keep their machine and start.",
        rare=True,
    ),
    Field(
        "Tolerance",
        "share",
        "What fewer changes, or a quote, may cost: such as 5 % (if blank), or an amount.",
        rare=True,
    ),
    Field("Scenario", "name", "The What if whose full plan is shown. Blank: the base.", rare=True),
)

EVERYDAY_LABELS = ("Progress", "Tolerance", "Scenario", "Rule", "Window")
"""A book may well have these settings' names as a header, or as a label for something else."""
