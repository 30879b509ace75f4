"""From a file's bytes to grids of cells. The content decides the format, not the name."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from xlsched.model.messages import Message, XlschedError
from xlsched.reader.findings import note
from xlsched.reader.grids import bundle, limits
from xlsched.reader.grids.text import read_text
from xlsched.reader.grids.workbook import SAVE_AGAIN, is_workbook, read_workbook
from xlsched.reader.values.grid import Grid


class Opened(NamedTuple):
    grids: list[Grid]
    messages: list[Message]
    files: Mapping[str, str] = {}
    """Of a folder or a zip: each sheet's file."""


def open_grids(data: bytes, name: str) -> Opened:
    limits.refuse_size(len(data))
    if members := bundle.members_of(data):
        return _of_several(members)
    opened = _of_one(data, name)
    return opened._replace(grids=[replace(grid, is_whole_book=bool(grid.separator)) for grid in opened.grids])


def _of_several(members: Iterable[tuple[str, bytes]]) -> Opened:
    """The limits hold for them all together."""
    grids, messages, files, cells = list[Grid](), list[Message](), dict[str, str](), 0
    for file, data in members:
        try:
            opened = _of_one(data, file)
        except XlschedError as error:
            raise XlschedError(f"In {file}: {error.message.text}", error.message.remedy) from None
        if is_workbook(data) and bundle.is_result(data):
            continue
        messages += [replace(each, text=f"In {file}: {each.text}") for each in opened.messages]
        for grid in opened.grids:
            taken = {name.casefold() for name in files}
            name = next(each for each in (grid.name, f"{grid.name} ({file})") if each.casefold() not in taken)
            grids.append(replace(grid, name=name))
            files[name] = file
            cells += sum(len(row) - row.count("") for row in grid.rows)
        if cells > limits.MOST_CELLS:
            raise XlschedError(
                f"The files have more than {limits.MOST_CELLS:,} filled cells, which is the limit.",
                limits.SMALLER,
            )
    return Opened(grids, messages, files)


def _of_one(data: bytes, name: str) -> Opened:
    if is_workbook(data):
        return Opened(read_workbook(data), [])
    start = data[:1000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()
    if not start:
        raise XlschedError("The file is empty.", "Copy or save it again.")
    if re.match(rb"<(!doctype|html|table|meta|head|body|\?xml)|mime-version", start):
        raise XlschedError("The file is a web page (HTML or XML), not a workbook.", SAVE_AGAIN)
    if start.startswith(b"%pdf"):
        raise XlschedError("The file is a PDF, not a workbook.", "Use the workbook that it was made from.")
    grid, messages = read_text(data, PurePath(name).stem or "Jobs")
    if PurePath(name).suffix.lower().startswith((".xl", ".ods")):
        if grid.width < 2:
            raise XlschedError(
                "The file is plain text, not a workbook.", "Enter the jobs in a template from xlsched new."
            )
        messages.append(note("The file is text, whatever its name says, and was read as CSV."))
    return Opened([grid], messages)
