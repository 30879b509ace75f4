"""Workbooks of every format. calamine reads the values; each format's module adds what that leaves out."""

import io
import warnings
from collections.abc import Iterator, Mapping
from typing import Any
from zipfile import BadZipFile, ZipFile

from xlsched.model.messages import XlschedError
from xlsched.reader.grids import limits, ods, xls, xlsb, xlsx
from xlsched.reader.grids.extras import Extras
from xlsched.reader.grids.package import Package
from xlsched.reader.values.grid import Grid, Merge

ZIP, OLE = b"PK", b"\xd0\xcf\x11\xe0"
SAVE_AGAIN = "Open it in Excel and save it as .xlsx."
LOCKED = XlschedError("The workbook is protected by a password.", "Save a copy without the password.")


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP + b"\3\4", ZIP + b"\5\6", OLE))


def read_workbook(data: bytes) -> list[Grid]:
    from python_calamine import PasswordError

    try:
        return list(_grids(data, _extras(data)))
    except (XlschedError, MemoryError, Warning):
        raise
    except BaseException as error:
        # A panic in calamine is no Exception, and its class cannot be imported.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        if isinstance(error, PasswordError) or "encrypted" in str(error).lower():
            raise LOCKED from None
        text = f"The workbook is damaged ({str(error)[:200]})."
        raise XlschedError(text, f"{SAVE_AGAIN} Excel may repair it.") from None


def _grids(data: bytes, found: Mapping[str, Extras]) -> Iterator[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    # First, because calamine loads all sheets of an .xls or an .ods as it opens the file.
    sparse = {
        name: _sparse_rows(data, name, own) for name, own in found.items() if own.extent.is_mostly_empty
    }
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for sheet in book.sheets_metadata:
        if sheet.typ != SheetTypeEnum.WorkSheet:
            continue
        extras = found.get(sheet.name) or Extras()
        rows: list[Any] = sparse.get(sheet.name, [])
        merges = extras.merges
        if sheet.name not in sparse:
            # calamine has none for .ods, whose module finds them itself.
            loaded = book.get_sheet_by_name(sheet.name, load_merged_cells=merges is None)
            rows = loaded.to_python(skip_empty_area=False)
            if merges is None:
                merges = [Merge(*first, *last) for first, last in loaded.merged_cell_ranges]
        extras.apply_to(rows)
        yield Grid(
            sheet.name,
            rows,
            merges or (),
            hidden_rows=extras.hidden_rows,
            hidden_columns=extras.hidden_columns,
            is_hidden=sheet.visible != SheetVisibleEnum.Visible,
            stale_cells=extras.stale_cells,
        )


def _sparse_rows(data: bytes, name: str, extras: Extras) -> list[list[object]]:
    """openpyxl is slow, but spends no memory on the emptiness between a table and a stray cell."""
    from openpyxl import load_workbook
    from openpyxl.utils.escape import unescape

    def as_calamine_reads(value: object) -> object:
        """openpyxl leaves escapes such as _x000D_ in a text."""
        if isinstance(value, str):
            return unescape(value)
        return "" if value is None else value

    blank: list[object] = []
    try:
        with warnings.catch_warnings(action="ignore"):
            sheet = load_workbook(io.BytesIO(data), read_only=True, data_only=True)[name]
            sheet.reset_dimensions()
            rows = zip(range(extras.extent.last_row + 1), sheet.iter_rows(values_only=True))
            return [list(map(as_calamine_reads, row)) if row else blank for _, row in rows]
    except Exception:
        raise limits.too_far_out(name, extras.extent) from None


def _extras(data: bytes) -> dict[str, Extras]:
    """By sheet. Raises if the book is past a limit."""
    if data.startswith(OLE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise LOCKED
        return xls.extras_of(data)
    archive = _archive(data)
    names = set(archive.namelist())
    if {"content.xml", "mimetype"} <= names and b"spreadsheet" in archive.read("mimetype"):
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise LOCKED
        return ods.extras_of(archive)
    if "encrypted-package" in names:
        raise LOCKED
    package = Package(archive)
    if workbook := package.workbook():
        extras_of = xlsb.extras_of if workbook.lower().endswith(".bin") else xlsx.extras_of
        return extras_of(package, workbook)
    text = "The file is a zip archive or another kind of document, not a workbook."
    raise XlschedError(text, "Use the workbook itself.")


def _archive(data: bytes) -> ZipFile:
    try:
        archive = ZipFile(io.BytesIO(data))
    except BadZipFile:
        text = "The workbook is incomplete: its end is missing, as after a copy or download that was cut off."
        raise XlschedError(text, "Copy or save it again.") from None
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > limits.LARGEST_UNPACKED:
        text = (
            f"The workbook unpacks to {unpacked >> 20:,} MB; the limit is {limits.LARGEST_UNPACKED >> 20} MB."
        )
        raise XlschedError(text, limits.SMALLER)
    # calamine trusts no stated size, so make sure that none understates. Sheets are read through later.
    for part in archive.infolist():
        if "worksheets/" not in part.filename and part.filename.lower().endswith((".xml", ".bin", ".rels")):
            with archive.open(part) as file:
                while file.read(2**22):
                    pass
    return archive
