"""From a file's bytes to grids of cells. The content decides the format, not the name."""

import re
from pathlib import PurePath
from typing import NamedTuple

from xlsched.model.messages import Message, XlschedError
from xlsched.reader.cells.grid import Grid
from xlsched.reader.files import limits
from xlsched.reader.files.text import read_text
from xlsched.reader.files.workbook import SAVE_AGAIN, is_workbook, read_workbook
from xlsched.reader.findings import note


class Opened(NamedTuple):
    grids: list[Grid]
    messages: list[Message]


def open_grids(data: bytes, name: str) -> Opened:
    limits.refuse_size(len(data))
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
