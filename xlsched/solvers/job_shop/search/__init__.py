"""First plans, and the general search that improves them."""
