"""The text file behind a run, and whether it has changed. No Qt here."""

import re

from cpviz.errors import InputError
from cpviz.files import bundled
from cpviz.files.text import TextFile
from cpviz.runs.sources import Request

MAX_SHOWN_BYTES = 2**20


class ModelSource:
    def __init__(self, request: Request) -> None:
        self.path = request.locate().absolute()
        self.is_example = self.path.is_relative_to(bundled("examples"))
        self._stamp = self._last_look = self._read_stamp()

    def has_changed(self) -> bool:
        """True once for each change, when the file has been still from one look to the next."""
        before, self._last_look = self._last_look, self._read_stamp()
        if before is None or before != self._last_look or before == self._stamp:
            return False
        self._stamp = before
        return True

    def read(self) -> TextFile:
        if (self._read_stamp() or (0, 0))[1] > MAX_SHOWN_BYTES:
            raise InputError(f"{self.path.name} is too large to show here.")
        return TextFile.read(self.path)

    def line_named_in(self, message: str) -> int:
        match = re.search(rf"{re.escape(self.path.name)}(?:, line |:)(\d+)", message)
        return int(match[1]) if match else 0

    def _read_stamp(self) -> tuple[int, int] | None:
        try:
            status = self.path.stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_size
