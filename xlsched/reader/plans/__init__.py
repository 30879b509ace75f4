"""A result workbook → the options that made it, and its plan."""
