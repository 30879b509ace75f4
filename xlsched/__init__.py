"""Scheduling in a spreadsheet. The names here are the whole public API."""

from xlsched.api import Result, check_workbook, solve, solve_workbook
from xlsched.model.messages import Message, XlschedError
from xlsched.version import __version__

__all__ = ["Message", "Result", "XlschedError", "__version__", "check_workbook", "solve", "solve_workbook"]
