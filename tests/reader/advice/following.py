"""A book draws a message, its user does what that says, and the book then gives the right plan.

A book is one text. Its first sheet is Jobs, and a line such as `#Setups` begins another. A `~` hides a sheet, or the
column of a header. `@2027-03-04` is a true date, and `5{0%}` a number with its format.
"""

import re
from collections.abc import Callable
from datetime import date, datetime
from itertools import cycle
from typing import NamedTuple

import pytest

from tests.reader.reading import Read, rows_of
from xlsched.model.outcome import Cell, Correction, Options
from xlsched.reader import read_grids
from xlsched.reader.values.formats import Formatted, number_format
from xlsched.reader.values.grid import Grid
from xlsched.reader.values.text import Broken

SHOP = "Job,Machine,Time\nA,Saw,2\nB,Saw,3"
START = "Start,2027-03-01 08:00\n\n"
DATED = START + SHOP
WEEK = "\n#Calendar\nDay,From,To\nMon-Fri,8:00,16:00"
OVEN = "Capacity,9\nJob,Time,Size\nA,2,4\nB,3,5"
ORDERS = "Order,Product,Qty\nA,P,2\nB,P,3"
ROUTINGS = "\n#Routings\nProduct,Machine,Time per unit\nP,Saw,1"

USUAL = {"release": 0, "deadline": None, "weight": 1, "wait": 0, "attention": 1}


def shop(header, first, second=""):
    """SHOP with further columns."""
    return f"Job,Machine,Time,{header}\nA,Saw,2,{first}\nB,Saw,3,{second}"


def _cell(value):
    if not isinstance(value, str):
        return value
    if value.startswith("@"):
        return (datetime if ":" in value else date).fromisoformat(value[1:])
    if found := re.fullmatch(r"(.+)\{(.+)\}", value):
        number = Formatted(found[1])
        number.section = number_format(found[2])[0]
        return number
    return Broken(None) if value.startswith("=") else value.removeprefix("~")


def _grid(name, text):
    rows = rows_of(text)
    hidden = {place for row in rows for place, value in enumerate(row) if str(value).startswith("~")}
    cells = [list(map(_cell, row)) for row in rows]
    return Grid(name.removeprefix("~"), cells, hidden_columns=hidden, is_hidden=name.startswith("~"))


class Book(Read):
    def __init__(self, text, **options):
        self.text, self.options = text, options
        named = text[1:] if text.startswith("#") else f"Jobs\n{text}"
        grids = [_grid(*sheet.split("\n", 1)) for sheet in re.split(r"\n#", named)]
        self.book = read_grids(grids, "book.xlsx", Options(today=date(2027, 3, 1), **options))

    def said(self, *levels):
        scenarios = (own for sheet in self.book.sheets for own in sheet.scenarios.values())
        theirs = [
            str(each) for own in scenarios for each in own.messages if each.level in levels or not levels
        ]
        return super().said(*levels) + theirs

    def answered(self, rows):
        """As when these rows were changed in the result, and so reach the folder's file."""
        marks = {row.sheet: row.table for row in self.book.columns if row.table}
        answers = [
            Correction(sheet, header, read_as, Cell("Columns", "C2"), value, marks[sheet])
            for sheet, header, read_as, value in rows
        ]
        corrections = [*self.options.get("corrections", ()), *answers]
        return Book(self.text, **self.options | {"corrections": corrections})


def facts(book):
    """All that shapes the plan, but for what is as usual. Times are in the sheet's unit."""
    sheet, problem = book.sheet, book.problem
    found = {"kind": sheet.kind != "job shop" and sheet.kind, "unit": sheet.unit != "hours" and sheet.unit}
    if sheet.clock and sheet.clock.hours:
        found["week"] = sheet.clock.hours.weekly_seconds / 3600
        found["days"] = {
            str(day): sum(to - since for since, to in shifts) / 3600
            for day, shifts in sheet.clock.hours.dates.items()
        }
    found["scenarios"] = list(sheet.scenarios)
    found["dues"] = problem.key not in ("batch", "due_window") and list(book.dues.values())
    if problem.key == "job_shop":
        found |= _of_shop(book)
    else:
        times = (time / problem.scale for time in problem.times)
        found["work"] = ", ".join(f"{job} {time:g}" for job, time in zip(problem.jobs, times))
    return {name: value for name, value in found.items() if value}


def _of_shop(book):
    problem = book.problem
    steps, resources = problem.operations, problem.resources
    found = {
        name: [getattr(step, name) for step in steps]
        for name, usual in USUAL.items()
        if any(getattr(step, name) != usual for step in steps)
    }
    return found | {
        "work": ", ".join(f"{job} {route}" for job, route in book.routes.items()),
        "after": {
            step.job: steps[link.before].job
            for step in steps
            for link in step.links
            if steps[link.before].job != step.job
        },
        "people": [
            resources[each].name
            for step in steps
            for need in step.operators
            for each in need.candidates * need.amount
        ],
        "down": {each.name: list(each.downtime) for each in resources if each.downtime},
        "setups": [time for each in problem.change_overs for time in each.times.values()],
        "rule": problem.rule,
    }


class Way(NamedTuple):
    """What a user does, and what is right then: by default, the plan of SHOP."""

    do: Callable
    right: dict | None = None
    seen: Callable | None = None

    def __and__(self, then):
        return then._replace(do=lambda book: then.do(self.do(book)))

    def gives(self, work="A Saw:2, B Saw:3", **others):
        return self._replace(right={"work": work, **others})

    def shows(self, seen):
        """A further check of the book."""
        return self._replace(seen=seen)


def change(*texts):
    """Each text, and then what is put in its place."""

    def do(book):
        text = book.text
        for old, new in zip(texts[::2], texts[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        return Book(text, **book.options)

    return Way(do)


def rewrite(text):
    return Way(lambda book: Book(text, **book.options))


def above(row):
    return Way(lambda book: Book(f"{row}\n{book.text}", **book.options))


def add(text):
    return Way(lambda book: Book(book.text + text, **book.options))


def run_with(**options):
    return Way(lambda book: Book(book.text, **options))


def choose(*answers):
    """An answer to each question in turn, or one for all. A pair has a Value too."""

    def do(book):
        assert book.questions, book.said()
        pairs = cycle((each, "") if isinstance(each, str) else each for each in answers)
        return book.answered([*row[:2], *pair] for row, pair in zip(book.questions, pairs) if pair[0])

    return Way(do)


def say(*rows):
    """Changes rows that the Columns sheet has, each given as `Sheet,Header,Read as` and perhaps a Value."""

    def do(book):
        changed = [[*row.split(","), ""][:4] for row in rows]
        assert {tuple(row[:2]) for row in changed} <= {row[:2] for row in book.book.columns}, (
            book.book.columns
        )
        return book.answered(changed)

    return Way(do)


IGNORE = choose("ignore")


def all_are_planned(*names):
    return lambda book: [sheet.name for sheet in book.book.sheets if sheet.problem] == list(names)


def case(words, text, *ways, **options):
    return [pytest.param(words, text, options, way, id=f"{words}-{turn}") for turn, way in enumerate(ways, 1)]


def following(*cases):
    """The test of these cases."""

    @pytest.mark.parametrize(("words", "text", "options", "way"), [each for own in cases for each in own])
    def test(words, text, options, way):
        book = Book(text, **options)
        assert any(words in each for each in book.said()), book.said()
        book = way.do(book)
        assert book.said("error", "warning") == []
        if len(book.book.sheets) == 1 or not way.seen:
            assert facts(book) == (way.right or way.gives().right)
        assert not way.seen or way.seen(book)

    return test
