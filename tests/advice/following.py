"""Follows a message's advice, and says in one line what the book then asks for.

A book is one text: the sheet Jobs, and then each other sheet under its [Name]. A deed is what a user does to it.
"""

import re
from datetime import timedelta
from typing import NamedTuple

import pytest

from tests.reader.reading import Read, rows_of
from xlsched.model.job_shop import Operation

START = "Start,2027-03-01 08:00\n\n"
"""A Monday."""


class Book(NamedTuple):
    text: str
    answers: tuple = ()
    options: tuple = ()

    @property
    def sheets(self):
        parts = re.split(r"\n\[(.+)\]\n", self.text)
        sheets = dict(zip(["Jobs", *parts[1::2]], map(rows_of, parts[::2])))
        answers = {"Columns": [["Sheet", "Header", "Read as", "Value"], *self.answers]}
        return sheets | (answers if self.answers else {})

    def read(self):
        return Read(self.sheets, **dict(self.options))


def swap(*pairs):
    """Old text and new, in turn."""

    def deed(book):
        for old, new in zip(pairs[::2], pairs[1::2], strict=True):
            assert old in book.text
            book = book._replace(text=book.text.replace(old, new))
        return book

    return deed


def add(rows):
    return lambda book: book._replace(text=f"{book.text}\n{rows}")


def column(header, *cells):
    """One more on the sheet Jobs, whose last rows get the cells."""

    def deed(book):
        jobs, mark, others = book.text.partition("\n[")
        lines = jobs.split("\n")
        for place, cell in enumerate((header, *cells), -len(cells) - 1):
            lines[place] += f",{cell}"
        return book._replace(text="\n".join(lines) + mark + others)

    return deed


def setting(name, value):
    def deed(book):
        text = re.sub(rf"\A((?:.+\n)*?){name},.*\n(?=(.+\n)*\n)", r"\1", book.text)
        gap = "" if "\n\n" in book.text else "\n"
        return book._replace(text=f"{name},{value}\n{gap}{text}")

    return deed


def flags(**options):
    return lambda book: book._replace(options=tuple(options.items()))


def choose(read_as, value="", header=None):
    """On the Columns sheet: in the one row that has a question, or in that of the header."""

    def deed(book):
        read = book.read()
        (row,) = [row for row in read.book.columns if row.header == header] if header else read.questions
        return book._replace(answers=(*book.answers, [row.sheet, row.header, read_as, value]))

    return deed


IGNORE = choose("ignore")


def cases(*table):
    """Each case is a book, words of its message, and then the ways to follow it: deeds, and last what is right."""
    return pytest.mark.parametrize(
        ("book", "words", "deeds", "right"),
        [
            pytest.param(book, words, deeds, right, id=f"{words}-{number}")
            for book, words, *ways in table
            for number, (*deeds, right) in enumerate(ways, 1)
        ],
    )


def drawn(messages, words):
    """The first message that has the words; "..." stands for any others."""
    found = [text for text in messages if re.search(".*".join(map(re.escape, words.split(" ... "))), text)]
    assert found, messages
    return found[0]


def followed(text, words, deeds):
    """The book must draw the message, and afterwards no error, question or warning at all."""
    book = Book(text)
    drawn(book.read().said(), words)
    for deed in deeds:
        book = deed(book)
    read = book.read()
    assert not read.said("error", "warning"), read.said("error", "warning")
    return "; ".join(_of_shop(read.sheet) if read.problem.key == "job_shop" else _of_others(read.problem))


def _of_others(problem):
    for index, job in enumerate(problem.jobs):
        facts = [f"{job} {problem.times[index] / problem.scale:g}"]
        if problem.key == "batch":
            facts.append(f"size {problem.sizes[index] / problem.size_scale:g}")
            facts += [f"x{problem.quantities[index]}"] if problem.quantities else []
        elif problem.dues[index] is not None:
            facts.append(f"due {problem.dues[index] / problem.scale:g}")
        yield " ".join(facts)
    if problem.key == "batch":
        yield f"{problem.ovens} of {problem.capacity / problem.size_scale:g}"
    elif problem.key == "trade_off":
        yield ", ".join(each.name for each in problem.criteria)
        yield from [f"point {getattr(problem.point, 'name', problem.point)}"] if problem.point else []
    elif problem.choose_due:
        yield "choose"


def _of_shop(sheet):
    """Each job's steps, and then all that is not as in the plainest shop."""
    shop, routes = sheet.problem, {}
    for index in sorted(range(shop.size), key=shop.step_numbers.__getitem__):
        routes.setdefault(shop.jobs[index], []).append(" ".join(_of_step(sheet, index)))
    for job, steps in routes.items():
        yield f"{job} {' > '.join(steps)}" + " quote" * (job in sheet.agenda.quotes)
    for own in shop.resources:
        if facts := list(_of_resource(sheet, own)):
            yield " ".join([own.name, *facts])
    for (_, one, other), time in (pair for each in shop.change_overs for pair in each.times.items()):
        yield f"{one} to {other} {time / shop.scale:g}"
    facts = {
        shop.objective: shop.objective not in ("makespan", "max lateness"),
        shop.rule and shop.rule.value: shop.rule,
        "classic": shop.classic,
        "same order": shop.same_order,
        "as listed": shop.as_listed,
        "as planned": sheet.agenda.is_as_planned,
        "frozen": sheet.agenda.frozen_until,
        "goes on": sheet.previous,
    }
    yield from (name for name, holds in facts.items() if holds)


def _of_step(sheet, index):
    shop = sheet.problem
    own, names, plain = shop.operations[index], shop.resource_names, Operation("", 0, ())
    yield "|".join(
        f"{names[machine]}:{f'{mode.setup / shop.scale:g}+' * bool(mode.setup)}{mode.run / shop.scale:g}"
        for mode in own.modes
        for machine in mode.machines
    )
    for need in (*own.operators, *own.tools):
        yield f"with {f'{need.amount} of ' * (need.amount > 1)}{'|'.join(names[each] for each in need.candidates)}"
    for link in own.links:
        before = shop.operations[link.before]
        yield from [f"after {before.job}/{before.step}"] * (before.job != own.job)
        yield from ["overlaps"] * link.overlaps
    times = {name: getattr(own, name) for name in ("release", "deadline", "fixed_start", "wait")}
    times = {name: time for name, time in times.items() if time != getattr(plain, name)}
    for name, mark in {"from": own.opens, "by": own.closes}.items():
        times |= {name: mark.time} if mark and not mark.at_finish else {}
    times |= {"due": own.due.time} if own.due and own.due.at_finish else {}
    yield from (f"{name} {time / shop.scale:g}" for name, time in times.items())
    yield from [f"weight {own.weight}"] * (own.weight != 1)
    yield from [f"power {own.late_cost.power}"] * (own.late_cost.power != 1)
    yield from [f"size {own.size / shop.size_scale:g}"] * bool(own.size)
    yield from [f"x{own.pieces}"] * (own.pieces > 1)
    yield from filter(None, own.traits)
    if said := sheet.agenda.said.get(index):
        yield from filter(None, [said.state, said.done_share and f"{said.done_share} done"])
        yield from [f"{said.remaining} left"] * bool(said.remaining)


def _of_resource(sheet, own):
    shop = sheet.problem
    yield from ["unlimited"] * own.is_unlimited
    yield from [f"holds {own.capacity / shop.size_scale:g}"] if own.capacity else []
    yield from (f"down {since / shop.scale:g}-{to / shop.scale:g}" for since, to in own.downtime)
    yield from (f"is at {trait}" for trait in own.traits if trait)
    if own.calendar or (sheet.clock and sheet.clock.hours):
        yield "works " + ",".join(f"{_hours_on(sheet, own.calendar, day):g}" for day in range(7))


def _hours_on(sheet, calendar, day):
    """Of the first week, in a book that counts hours from START."""
    if calendar is None:
        spans = sheet.clock.hours.spans(sheet.clock.start.date() + timedelta(day))
        return sum(closes - opens for opens, closes in spans) / 3600
    weekly = [[calendar.repeats_from + mark for mark in span] for span in calendar.weekly]
    spans = [
        [mark / sheet.problem.scale + 8 - 24 * day for mark in span] for span in (*calendar.spans, *weekly)
    ]
    return sum(max(0, min(closes, 24) - max(opens, 0)) for opens, closes in spans)
