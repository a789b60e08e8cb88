"""What every reader is given, and what it gives back."""

import codecs
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NoReturn

from cpviz.errors import InputError
from cpviz.files.text import TextFile
from cpviz.formats.instances.text.numerals import is_number, may_be_thousands, whole
from cpviz.formats.instances.text.rows import TextRow, lines_of, separator_of, split
from cpviz.formats.instances.text.table import NumberTable, table_of
from cpviz.model.model import Model
from cpviz.words import count, shorten


@dataclass
class Interpretation:
    """A file's content as one format understands it, and how well that format fits.

    Several formats are bare numbers, so one file may have several of these. The registry takes
    the one with the fewest oddities, and builds only its model.
    """

    build: Callable[[], Model]
    # What was skipped or assumed.
    warnings: list[str] = field(default_factory=list)
    # How many things are allowed but unusual, such as a row that begins in the middle of a line.
    oddities: int = 0
    # Why the file is read in this way only if the user names the format. Empty if nothing.
    doubt: str = ""


class InstanceFile:
    """The text of a file, split into rows once for all the readers that try it."""

    def __init__(self, path: Path, text: str) -> None:
        # Excel on Windows saves a table in the local code page, and does not say which that is.
        western = _as_western(path) if "\ufffd" in text else None
        self.is_code_page = western is not None
        text = western or text
        self.path, self.text = path, text
        self.name, self.ending = path.stem, path.suffix.lower()
        self.lines = lines_of(text)

    @cached_property
    def separator(self) -> str:
        return separator_of(self.lines)

    @cached_property
    def rows(self) -> list[TextRow]:
        return split(self.lines, self.separator)

    @cached_property
    def table(self) -> NumberTable:
        return table_of(self.rows, self.separator == " ")

    @cached_property
    def head(self) -> list[int]:
        """The first row of the table, if it holds only whole numbers."""
        words = self.table.rows[0].words if self.table.rows else []
        numbers = [number for number in map(whole, words) if number is not None]
        return numbers if len(numbers) == len(words) else []

    @cached_property
    def decimal_marks(self) -> set[str]:
        """Those that some number, such as 0.000 or 12,5, shows not to stand between thousands."""
        return {
            mark
            for row in self.rows
            for word in row.cells
            for mark in ".,"
            if mark in word and is_number(word) and not may_be_thousands(word)
        }

    def at(self, line: int, remark: str) -> str:
        return f"{self.path}, line {line}: {remark}."

    def refuse(self, line: int, complaint: str) -> NoReturn:
        raise InputError(self.at(line, complaint))

    def skipped(self, rows: Sequence[TextRow]) -> list[str]:
        """One warning for all these rows, if there are any."""
        if not rows:
            return []
        first = repr(shorten(" ".join(rows[0].words), 40))
        more = f"and {count(len(rows) - 1, 'more line')} are" if len(rows) > 1 else "is"
        return [self.at(rows[0].line, f"{first} {more} taken for text, and skipped")]

    def unused(self, table: NumberTable) -> list[str]:
        """Warnings for a reader that takes nothing from `table` but its numbers."""
        warnings = self.skipped(table.text)
        if row := next((row for row in table.rows if row.name), None):
            name = repr(shorten(row.name, 20))
            warnings.append(self.at(row.line, f"the names of rows, such as {name}, are not used"))
        return warnings


def _as_western(path: Path) -> str | None:
    """The text by Windows-1252. None if the file is UTF-16, or is sound UTF-8."""
    data = TextFile.read(path).data.removeprefix(codecs.BOM_UTF8)
    if b"\0" in data or data.decode(errors="replace").encode() == data:
        return None
    return TextFile(path, data.decode("cp1252", errors="replace").encode()).text
