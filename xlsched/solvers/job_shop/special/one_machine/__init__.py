"""Searches for shops of one machine, where a plan is just an order."""
