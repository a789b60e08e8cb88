"""Standard output and standard error, through which all that a command prints passes.

Names, notes and file names are other people's text, so control characters are shown as `\\x1b` and
the like, and never obeyed by the terminal. A full disk or a closed pipe ends the command plainly.
"""

import errno
import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO, cast

from cpviz.errors import CpvizError, InputError
from cpviz.files.paths import reason_for

# All but tabs and line ends, and also the marks that turn the direction of writing.
_CONTROLS = re.compile(r"\r(?!\n)|[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


class ClosedPipe(CpvizError):
    """The reader, such as `head`, has had enough. That needs no message."""


def visible(text: str) -> str:
    return _CONTROLS.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


class _SafeStream:
    def __init__(self, stream: TextIO, is_for_results: bool) -> None:
        self.stream, self._is_for_results = stream, is_for_results
        self._failure: OSError | None = None

    def write(self, text: str) -> int:
        with self._noticing_failure():
            self.stream.write(visible(text))
        return len(text)

    def writelines(self, lines: Iterable[str]) -> None:
        self.write("".join(lines))

    def flush(self) -> None:
        with self._noticing_failure():
            self.stream.flush()

    def __getattr__(self, name: str) -> Any:
        # For an ASCII stream or a Windows console, click would take the buffer and go around us.
        if name == "buffer":
            is_ascii = str(self.stream.encoding).lower() in ("ascii", "us-ascii", "ansi_x3.4-1968")
            if is_ascii or (os.name == "nt" and self.stream.isatty()):
                raise AttributeError(name)
        return getattr(self.stream, name)

    @contextmanager
    def _noticing_failure(self) -> Iterator[None]:
        """A failure is raised at each later call too, since click swallows that of its first."""
        try:
            yield
        except OSError as error:
            self._failure = error
            # Or Python would try again as it exits, and print a traceback.
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), self.stream.fileno())
        if self._failure and self._is_for_results:
            # Windows calls a closed pipe an invalid argument.
            if self._failure.errno in (errno.EPIPE, errno.EINVAL):
                raise ClosedPipe
            raise InputError(f"Cannot write the output: {reason_for(self._failure)}.")


@contextmanager
def safe_streams() -> Iterator[None]:
    before = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = _safe(sys.stdout, True), _safe(sys.stderr, False)
    try:
        yield
    finally:
        sys.stdout, sys.stderr = before


def terminal() -> TextIO:
    """Standard error itself, for the progress line, which is drawn with escape codes."""
    stream: object = sys.stderr
    while isinstance(stream, _SafeStream):
        stream = stream.stream
    return cast(TextIO, stream)


def _safe(stream: TextIO | None, is_for_results: bool) -> TextIO:
    # A console that lacks a sign such as ≠ must not end the program.
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors="backslashreplace")
    return cast(TextIO, _SafeStream(stream or io.StringIO(), is_for_results))
