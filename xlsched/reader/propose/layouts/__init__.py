"""The ways in which work is written down. Each module's `read` gives a Candidate, or None if it cannot apply."""

from xlsched.reader.propose.layouts import (
    alternating,
    column_pairs,
    listed,
    machine_choice,
    row_pairs,
    step_cells,
    step_lists,
    time_columns,
)

LAYOUTS = (listed, time_columns, machine_choice, alternating, column_pairs, row_pairs, step_cells, step_lists)
