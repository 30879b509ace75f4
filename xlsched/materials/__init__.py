"""Bills, stock and demand → what is made and bought, and what each step takes. It knows nothing of machines or cells."""
