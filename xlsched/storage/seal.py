"""A workbook ends with a checksum of itself, as the comment of its zip archive. Any edit, and any saving, breaks it."""

import hashlib

MARK = b"xlsched "
LENGTH = len(MARK) + 2 * hashlib.sha256().digest_size


def sealed(archive: bytes) -> bytes:
    """An archive without a comment ends in two bytes for that comment's length."""
    body = archive[:-2] + LENGTH.to_bytes(2, "little")
    return body + _comment(body)


def is_unchanged(data: bytes) -> bool:
    return data[-LENGTH:] == _comment(data[:-LENGTH])


def _comment(body: bytes) -> bytes:
    return MARK + hashlib.sha256(body).hexdigest().encode()
