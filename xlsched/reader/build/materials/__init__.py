"""A book's tables of materials → its netting → the rows of the jobs, with new orders and demands."""
