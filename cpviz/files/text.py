"""Text files as any editor may have saved them: reading them, and saving them the same way."""

import codecs
import os
import re
from collections import Counter
from contextlib import suppress
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple

from cpviz.errors import InputError
from cpviz.files.paths import naming_errors
from cpviz.files.writing import ChangedElsewhere, Stamp, replacing

MAX_TEXT_BYTES = 64 * 2**20
# As a Python file names its code page, in one of its first two lines.
_DECLARED = re.compile(rb"(?:[^\n]*\n)?[ \t]*#[^\n]*?coding[:=][ \t]*([-\w.]+)")
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_LINE_END = re.compile(r"\r\n|\r|\n")
# Ctrl-Z is how old DOS tools end a file.
_DOS_END = "\x1a"


def read_text(path: Path, most: int = MAX_TEXT_BYTES) -> str:
    """The text of a file, with plain line ends."""
    return TextFile.read(path, most).text


class TextFile(NamedTuple):
    """A text file as it was when it was read."""

    path: Path
    data: bytes

    @staticmethod
    def read(path: Path, most: int = MAX_TEXT_BYTES) -> "TextFile":
        with naming_errors("read", path), path.open("rb") as file:
            data = file.read(min(most, os.fstat(file.fileno()).st_size or most) + 1)
        if len(data) > most:
            raise InputError(f"{path} is larger than the limit of {most // 2**20} MiB.")
        return TextFile(path, data)

    @property
    def text(self) -> str:
        return self._decoded().replace("\r\n", "\n").replace("\r", "\n").rstrip(_DOS_END)

    def save(self, text: str, overwrite: bool = False) -> "TextFile":
        """Write `text` with this file's encoding, byte-order mark and line ends.

        Raises `ChangedElsewhere` if the file now holds something else, unless told to `overwrite`.
        """
        data, stamp = self._encoded(text), Stamp.of(self.path)
        if stamp and not overwrite and TextFile.read(self.path).data not in (self.data, data):
            raise ChangedElsewhere(self.path)
        with replacing(self.path, as_read=stamp) as draft:
            draft.write_bytes(data)
        return TextFile(self.path, data)

    def _decoded(self) -> str:
        mark, encoding = _encoding(self.data)
        return self.data[len(mark) :].decode(encoding, errors="replace")

    def _encoded(self, text: str) -> bytes:
        mark, encoding = _encoding(self.data)
        if not mark and not encoding.startswith("utf-16"):
            # The line that names the code page may be what was edited.
            encoding = _declared(text.encode(errors="replace")) or "utf-8"
        try:
            text.encode(encoding)
        except UnicodeEncodeError as error:
            line = text.count("\n", 0, error.start) + 1
            raise InputError(
                f"Cannot save {self.path.name}: its encoding, {encoding}, has no "
                f"{text[error.start]!r} (line {line}). Remove that, or declare `# coding: utf-8`."
            ) from None
        old = self._decoded()
        ending = old[len(old.rstrip(_DOS_END)) :]
        return mark + (_with_line_ends_of(old, text) + ending).encode(encoding)


def _with_line_ends_of(old: str, text: str) -> str:
    """A line that has not changed keeps its end, and the others get the commonest."""
    old_ends, lines = _LINE_END.findall(old), text.split("\n")
    usual = Counter(old_ends).most_common(1)[0][0] if old_ends else "\n"
    ends = [usual] * (len(lines) - 1)
    if len(set(old_ends)) > 1:
        matcher = SequenceMatcher(None, _LINE_END.split(old)[:-1], lines[:-1])
        for before, after, length in matcher.get_matching_blocks():
            ends[after : after + length] = old_ends[before : before + length]
    return "".join(line + end for line, end in zip(lines, [*ends, ""], strict=True))


def _encoding(data: bytes) -> tuple[bytes, str]:
    """The byte-order mark, which may be empty, and the encoding of what follows it."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return mark, encoding
    # Without a mark, UTF-16 gives itself away by the zero half of each plain letter.
    if len(data) >= 4 and data[1] == data[3] == 0 != data[0]:
        return b"", "utf-16-le"
    if len(data) >= 4 and data[0] == data[2] == 0 != data[1]:
        return b"", "utf-16-be"
    return b"", _declared(data) or "utf-8"


def _declared(data: bytes) -> str | None:
    if declared := _DECLARED.match(data[:400]):
        with suppress(LookupError, ValueError):
            # An encoding in which the declaration itself reads differently cannot be meant.
            name = declared[1].decode()
            if declared[0].decode(name, "replace").endswith(name):
                return name
    return None
