"""Joins the layers: the only place where reader, solvers and writer meet."""
