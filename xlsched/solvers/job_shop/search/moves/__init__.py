"""The moves of the general search, one to a module. Each says whether it has found all its tasks a place."""
