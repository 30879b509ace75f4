"""Follows the folder's xlsched-columns.xlsx, which is part of the options of every book."""

import hashlib
import json
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from xlsched.model.messages import Message, XlschedError
from xlsched.model.outcome import FOLDER_COLUMNS, Options
from xlsched.pipeline.solving import with_corrections
from xlsched.storage.answers import learn_answers
from xlsched.watch.inbox import Signature, signature_of


class FolderOptions:
    """`trouble` says why the file cannot be read. No book is solved without it, as it could be misread."""

    def __init__(self, folder: Path, options: Options, patience: float = 0.0) -> None:
        self.options, self._given, self._folder, self._patience = options, options, folder, patience
        self.trouble: Message | None = None
        self._signature: Signature | None = None
        self._failing_since = 0.0
        self._seen: dict[Path, Signature] = {}
        self.refresh()

    def learn_from(self, result: Path, say: Callable[[str, bool], None]) -> None:
        """The answers in a result, once for each time that it is saved."""
        with suppress(OSError):
            signature = signature_of(result.stat())
            if self._seen.get(result) == signature:
                return
            self._seen[result] = signature
            try:
                for message in learn_answers(result, self._folder):
                    say(message.text, False)
            except XlschedError as error:
                say(f"{error.message.text} Save {result.name} again once that is mended.", True)

    def refresh(self) -> None:
        try:
            signature = signature_of((self._folder / FOLDER_COLUMNS).stat())
        except OSError:
            signature = None
        if signature == self._signature and not self.trouble:
            return
        if signature != self._signature:
            self._signature, self._failing_since = signature, time.monotonic()
        try:
            self.options, self.trouble = with_corrections(self._given, self._folder), None
        except XlschedError as error:
            self.trouble = error.message

    @property
    def is_arriving(self) -> bool:
        """A file that cannot be read may be one that is still being saved."""
        return self.trouble is not None and time.monotonic() - self._failing_since < self._patience

    @property
    def fingerprint(self) -> str:
        """Equal for options that give the same results."""
        parts: list[object] = [self.options.settings, self.options.columns]
        parts += self.options.ignored
        if self.trouble or self.options.corrections:
            parts.append(hashlib.sha256(ascii(self.trouble or self.options.corrections).encode()).hexdigest())
        return json.dumps(parts, sort_keys=True, default=str)
