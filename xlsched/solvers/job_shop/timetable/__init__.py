"""Timing. Each pool of like resources has a timeline, on which a task is booked at its earliest or its latest fit.

`decode/` times a list of all tasks with named resources. It has the last word on every plan.
"""
