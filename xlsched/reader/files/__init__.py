"""From a file's bytes to grids of cells. The content decides the format, not the name."""

import io
import re
from pathlib import PurePath
from zipfile import BadZipFile, ZipFile

from xlsched.model.messages import Message, XlschedError
from xlsched.reader.files import extras, limits
from xlsched.reader.files.text import read_text
from xlsched.reader.files.xlsx import of_xlsx
from xlsched.reader.grid import Grid

ZIP, OLE = b"PK", b"\xd0\xcf\x11\xe0"
SAVE_AGAIN = "Open it in Excel and save it as .xlsx."
LOCKED = XlschedError("The workbook is protected by a password.", "Save a copy without the password.")


def open_grids(data: bytes, name: str) -> tuple[list[Grid], list[Message]]:
    limits.refuse_size(len(data))
    if data.startswith((ZIP + b"\3\4", ZIP + b"\5\6", OLE)):
        return _workbook(data), []
    start = data[:1000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()
    if not start:
        raise XlschedError("The file is empty.", "Copy or save it again.")
    if re.match(rb"<(!doctype|html|table|meta|head|body|\?xml)|mime-version", start):
        raise XlschedError("The file is a web page (HTML or XML), not a workbook.", SAVE_AGAIN)
    if start.startswith(b"%pdf"):
        raise XlschedError("The file is a PDF, not a workbook.", "Use the workbook that it was made from.")
    grid, messages = read_text(data, PurePath(name).stem or "Jobs")
    if PurePath(name).suffix.lower().startswith((".xl", ".ods")):
        if not any(len(row) > 1 for row in grid.rows):
            raise XlschedError(
                "The file is plain text, not a workbook.", "Enter the jobs in a template from xlsched new."
            )
        messages.append(Message("note", "The file is text, whatever its name says, and was read as CSV."))
    return [grid], messages


def _workbook(data: bytes) -> list[Grid]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    try:
        found = _extras(data)
        book, grids = CalamineWorkbook.from_filelike(io.BytesIO(data)), []
        for sheet in book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                rows: list[list[object]] = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)  # type: ignore[assignment]
                own = found.get(sheet.name, extras.Extras())
                grids.append(
                    Grid(
                        sheet.name,
                        rows,
                        own.merges,
                        own.hidden_rows,
                        sheet.visible != SheetVisibleEnum.Visible,
                        units=own.units,
                    )
                )
                for place, value in own.cells.items():
                    grids[-1].put(*place, value)
    except (XlschedError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # A panic in calamine is no Exception.
        if isinstance(error, PasswordError) or "encrypted" in str(error).lower():
            raise LOCKED from None
        raise XlschedError(
            f"The workbook is damaged ({str(error)[:200]}).", f"{SAVE_AGAIN} Excel may repair it."
        ) from None
    return grids


def _extras(data: bytes) -> dict[str, extras.Extras]:
    if data.startswith(OLE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise LOCKED
        return extras.of_xls(data)
    try:
        archive = ZipFile(io.BytesIO(data))
    except BadZipFile:
        text = "The workbook is incomplete: its end is missing, as after a copy or download that was cut off."
        raise XlschedError(text, "Copy or save it again.") from None
    unpacked, names = sum(part.file_size for part in archive.infolist()), set(archive.namelist())
    if unpacked > limits.LARGEST_UNPACKED:
        text = (
            f"The workbook unpacks to {unpacked >> 20:,} MB; the limit is {limits.LARGEST_UNPACKED >> 20} MB."
        )
        raise XlschedError(text, limits.SMALLER)
    # calamine trusts no stated size, so make sure here that none understates. Sheets are read below.
    for part in archive.infolist():
        if (
            "worksheets/" not in part.filename
            and part.filename.endswith((".xml", ".bin", ".rels"))
            and "styles" not in part.filename
        ):
            with archive.open(part) as file:
                while file.read(2**22):
                    pass
    if "xl/workbook.xml" in names:
        return of_xlsx(archive)
    if "xl/workbook.bin" in names:
        return extras.of_xlsb(archive)
    if "content.xml" in names and b"spreadsheet" in archive.read("mimetype"):
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise LOCKED
        return extras.of_ods(archive)
    if "encrypted-package" in names:
        raise LOCKED
    raise XlschedError(
        "The file is a zip archive or another kind of document, not a workbook.", "Use the workbook itself."
    )
