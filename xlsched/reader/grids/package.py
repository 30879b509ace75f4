"""The parts of an .xlsx or .xlsb package, found by their relationships."""

from posixpath import basename, dirname, join, normpath
from typing import IO, NamedTuple
from zipfile import ZipFile

USUAL_WORKBOOKS = ("xl/workbook.xml", "xl/workbook.bin")


class Link(NamedTuple):
    """`sort` is the last word of the relationship's type, such as `styles`."""

    sort: str
    part: str


class Package:
    """Names are matched as Excel does: without regard to case, or to the direction of slashes."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {_plain(name): name for name in archive.namelist()}

    def __contains__(self, part: str) -> bool:
        return _plain(part) in self._names

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._names[_plain(part)])

    def read(self, part: str) -> bytes:
        with self.open(part) as file:
            return file.read()

    def links(self, part: str) -> dict[str, Link]:
        """By id. The empty name stands for the package itself."""
        from defusedxml.ElementTree import fromstring

        listing = join(dirname(part), "_rels", f"{basename(part)}.rels")
        if listing not in self:
            return {}
        found = {}
        for each in fromstring(self.read(listing)).iterfind("{*}Relationship"):
            target = each.get("Target", "").replace("\\", "/")
            beside = normpath(join(dirname(part), target))
            # Some programs write a path from the root, but without its slash.
            found[each.get("Id", "")] = Link(
                each.get("Type", "").rpartition("/")[2], beside if beside in self else target
            )
        return found

    def workbook(self) -> str | None:
        """The name of the main part, unless this is another kind of document."""
        main = [link.part for link in self.links("").values() if link.sort == "officeDocument"]
        for part in (*main, *USUAL_WORKBOOKS):
            if part in self and (part.lower().endswith(".bin") or b"workbook" in self._beginning(part)):
                return part
        return None

    def _beginning(self, part: str) -> bytes:
        with self.open(part) as file:
            return file.read(2_000)

    def styles(self, workbook: str) -> bytes | None:
        linked = [link.part for link in self.links(workbook).values() if link.sort == "styles"]
        usual = join(dirname(workbook), f"styles{workbook[-4:]}")
        return next((self.read(part) for part in (*linked, usual) if part in self), None)


def _plain(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()
