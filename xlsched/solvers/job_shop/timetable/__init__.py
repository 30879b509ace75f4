"""Timing. Each pool of like resources has a timeline, on which a task is booked at its earliest or its latest fit.

`timing` gives a draft its times. `lists/` is a quicker way for simple shops, on which their special searches build.
"""
