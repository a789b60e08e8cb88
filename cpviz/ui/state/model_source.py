"""The text file behind a run, and whether it has changed. No Qt here."""

import re
from typing import NamedTuple

from cpviz.errors import InputError
from cpviz.files import bundled
from cpviz.files.text import TextFile
from cpviz.runs.sources import Request

MAX_SHOWN_BYTES = 2**20


class _Version(NamedTuple):
    modified: int
    size: int


class ModelSource:
    """The file of a model, which the window watches in order to run it again when it is saved."""

    def __init__(self, request: Request) -> None:
        self.path = request.locate().absolute()
        self.is_example = self.path.is_relative_to(bundled("examples"))
        self._reported = self._last_seen = self._read_version()

    def has_changed(self) -> bool:
        """True once for each change, when two calls in a row have seen the same version."""
        before, self._last_seen = self._last_seen, self._read_version()
        if before is None or before != self._last_seen or before == self._reported:
            return False
        self._reported = before
        return True

    def read(self) -> TextFile:
        version = self._read_version()
        if version and version.size > MAX_SHOWN_BYTES:
            raise InputError(f"{self.path.name} is too large to show here.")
        return TextFile.read(self.path)

    def line_named_in(self, message: str) -> int:
        """The line of this file that an error message names, or 0."""
        match = re.search(rf"{re.escape(self.path.name)}(?:, line |:)(\d+)", message)
        return int(match[1]) if match else 0

    def _read_version(self) -> _Version | None:
        try:
            status = self.path.stat()
        except OSError:
            return None
        return _Version(status.st_mtime_ns, status.st_size)
