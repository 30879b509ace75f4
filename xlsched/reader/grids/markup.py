"""Streams the XML of a workbook's part."""

from collections.abc import Iterator, Sequence
from typing import IO, Any, Literal
from xml.etree.ElementTree import iterparse


def events_in(
    file: IO[bytes], events: Sequence[Literal["start", "end"]] = ("end",)
) -> Iterator[tuple[str, Any]]:
    """Raises if the part declares entities, which could swell it past every limit."""
    from defusedxml import ElementTree as Guarded

    # They can only be declared before the first tag. From there on, the plain parser is twice as fast.
    next(Guarded.iterparse(file, ("start",)))
    file.seek(0)
    return iterparse(file, events)
