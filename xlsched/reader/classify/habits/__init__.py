"""Puts right the habits of exports, so that each row of work stands once and complete. One module a habit."""

from xlsched.reader.classify.evidence import Candidate
from xlsched.reader.classify.habits import alternatives, materials, names, parts, units

HABITS = (units, names, alternatives, materials, parts)
"""In this order: each relies on those before it."""


def tidied(work: Candidate) -> Candidate:
    """For jobs and for routings."""
    for habit in HABITS:
        work = habit.put_right(work)
    return work
