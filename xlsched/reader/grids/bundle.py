"""Several files as one book: a zip, or a folder that was put into one in memory."""

import io
import zlib
from contextlib import suppress
from pathlib import PurePosixPath
from zipfile import BadZipFile, ZipFile

from xlsched.model.books import is_member
from xlsched.model.messages import XlschedError, quoted
from xlsched.reader.grids import limits


def members_of(data: bytes) -> list[tuple[str, bytes]]:
    """The books directly inside, or in its one folder, by name. Empty if this is no such zip."""
    try:
        archive = ZipFile(io.BytesIO(data))
    except (BadZipFile, ValueError, NotImplementedError):
        return []
    paths = {each: PurePosixPath(each.filename.replace("\\", "/")) for each in archive.infolist()}
    if any(path.name in ("[Content_Types].xml", "mimetype") for path in paths.values()):
        return []
    books = [
        each
        for each, path in paths.items()
        if is_member(path.name) and not each.is_dir() and path.parts[0] != "__MACOSX"
    ]
    folders = {paths[each].parent for each in books}
    top = min(folders, key=lambda folder: len(folder.parts), default=None)
    if top and (others := sorted(str(each) for each in folders - {top} if each.suffix != ".history")):
        text = f"The zip has tables in several folders, such as {quoted(others[0])}."
        raise XlschedError(text, "Put the files of the book side by side, and leave the others out.")
    books = sorted(
        (each for each in books if paths[each].parent == top), key=lambda each: paths[each].name.casefold()
    )
    limits.refuse_size(sum(each.file_size for each in books))
    try:
        return [(paths[each].name, archive.read(each)) for each in books]
    except (BadZipFile, RuntimeError, NotImplementedError, EOFError, zlib.error):
        raise XlschedError(
            "The zip is damaged, or has a password.", "Unpack it, and name its folder."
        ) from None


def is_result(data: bytes) -> bool:
    """Under any name."""
    with suppress(BadZipFile, KeyError):
        return b"xlsched record" in ZipFile(io.BytesIO(data)).read("docProps/custom.xml")
    return False
