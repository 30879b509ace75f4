"""What a column can be read as, other than one of ours. Each changes how other columns, or whole rows, are read."""

UNIT = "Unit"
IN_TIME = "Included in Time"
MATERIAL = "Material"
PART = "Part of order"
OPERATION = "Operation"
FIXED_MACHINE = "Fixed machine"
ALTERNATIVE = "Alternative machine"
MACHINE_LIST = "Machines (any of)"
MACHINES_IN_TURN = "Machines in turn"
TIMES_IN_TURN = "Times in turn"
MACHINE_OR_TIME = "Machine or time"
MARK = "Mark"
TRAIT = "Change-over by"
CANCELLED, DONE = "Cancelled", "Done"
SUCCESSOR = "Successor"
RANK, LETTER = "Weight (1 is highest)", "Weight (A is highest)"

IGNORE, PRIVATE, ONLY, KEY_TO = "ignore", "private", "only", "key to"
TURNED, ALL_PRODUCTS = "turned", "all products"
"""Said of a whole table."""


def as_proposed(read_as: str, value: str) -> str:
    """What a row of the Columns sheet says, in one cell."""
    return f"{read_as} {value}".strip()


PARTS = {
    RANK: "A priority, as 2 or High. The lowest weighs 1, and each higher one 1 more. A yes weighs 2",
    LETTER: "The same in letters",
    SUCCESSOR: "The work that must wait for this row: After, the other way round",
    CANCELLED: "Yes or no. Yes is the Status cancelled",
    DONE: "Yes or no. Yes is the Status done",
    UNIT: "Each row's unit of time",
    IN_TIME: "A set-up, a rate or a time for each piece that the Time includes already",
    MACHINE_LIST: "Alternative machines, with commas or slashes",
    ALTERNATIVE: "One more machine that can do the step",
    FIXED_MACHINE: "Where it is filled in, it takes the place of the Machine",
    OPERATION: "Rows with one Job and Step that differ here are all done, side by side",
    PART: "It splits an order into parts with steps of their own. Each part is a job",
    TRAIT: "A column of the jobs that Setups names under By",
    MATERIAL: "Rows that differ only here are one operation",
    MARK: "A mark under it says that the row has its header: as a Group on Resources, a Day on a Calendar, else a Machine",
    MACHINES_IN_TURN: "A job's machines in one cell, in their order",
    TIMES_IN_TURN: "Their times",
    MACHINE_OR_TIME: "It says which of a job's two rows this is",
}
