"""Reads the numbers of some rows one at a time, so that each complaint can name its line."""

from collections.abc import Iterable
from typing import NoReturn

from cpviz.formats.instances.text.numerals import is_number, may_be_thousands, value_of, whole
from cpviz.formats.instances.text.reading import InstanceFile
from cpviz.formats.instances.text.rows import TextRow
from cpviz.words import shorten

MAX_NUMBER = 10**12
# Files wrap only rows that are longer than this.
_SHORT_ROW = 8
Matrix = list[list[int]]


class NumberReader:
    """Reads the words of `rows` in order, wherever the lines break.

    Each method is told the `meaning` of what it reads, such as "a duration of job 3", for its
    error. Errors call the rows `what`.
    """

    def __init__(
        self, file: InstanceFile, rows: Iterable[TextRow], what: str = "the file", line: int = 1
    ) -> None:
        self._file, self._what = file, what
        self._words = ((row.line, word) for row in rows for word in row.words)
        self._next = next(self._words, None)
        # That of the last word taken.
        self.line = line
        # The line on which the format's current row began, and how many words it has so far.
        self._row_line, self._row_length = line, 0
        # Whether the lines have so far broken where the format's rows do.
        self.is_tidy = True

    @property
    def at_end(self) -> bool:
        return self._next is None

    def new_row(self) -> None:
        """Say that the format would begin a line here. A file need not."""
        if self._row_length:
            is_cut = self._row_length <= _SHORT_ROW and self._row_line != self.line
            if is_cut or (self._next and self._next[0] == self.line):
                self.is_tidy = False
        self._row_length = 0

    def integer(self, meaning: str, least: int = 0, most: int = MAX_NUMBER) -> int:
        word = self._take(meaning)
        self._check_thousands(word, meaning, ".,")
        if (number := whole(word)) is None:
            advice = ". Nothing is rounded: use a smaller unit" if is_number(word) else ""
            self.refuse(f"{meaning} must be a whole number, not {shorten(word, 26)!r}{advice}")
        if not least <= number <= most:
            wanted = str(least) if least == most else f"from {least:,} to {most:,}"
            self.refuse(f"{meaning} must be {wanted}, not {shorten(f'{number:,}', 40)}")
        return number

    def real(self, meaning: str) -> float:
        word = self._take(meaning)
        self._check_thousands(word, meaning, ",")
        if not is_number(word) or abs(value_of(word)) > MAX_NUMBER:
            self.refuse(
                f"{meaning} must be a number up to {MAX_NUMBER:,}, not {shorten(word, 20)!r}"
            )
        return float(value_of(word))

    def row(self, length: int, meaning: str, least: int = 0, most: int = MAX_NUMBER) -> list[int]:
        self.new_row()
        return [self.integer(meaning, least, most) for _ in range(length)]

    def matrix(self, side: int, meaning: str) -> Matrix:
        return [self.row(side, f"{meaning} of row {i + 1}") for i in range(side)]

    def word(self, wanted: str) -> None:
        if (word := self._take(repr(wanted))).lower() != wanted.lower():
            self.refuse(f"{wanted!r} should follow, not {shorten(word, 20)!r}")

    def finish(self, after: str) -> None:
        self.new_row()
        if self._next:
            self.line, word = self._next
            self.refuse(f"{shorten(word, 20)!r} is left over after {after}")

    def refuse(self, complaint: str) -> NoReturn:
        self._file.refuse(self.line, complaint)

    def _take(self, meaning: str) -> str:
        if self._next is None:
            self.refuse(f"{self._what} ends where {meaning} should follow")
        self.line, word = self._next
        self._next = next(self._words, None)
        if not self._row_length:
            self._row_line = self.line
        self._row_length += 1
        return word

    def _check_thousands(self, word: str, meaning: str, marks: str) -> None:
        if not may_be_thousands(word):
            return
        if (mark := word[-4]) in marks and mark not in self._file.decimal_marks:
            self.refuse(
                f"{meaning} is {word!r}, which may mean {value_of(word).normalize():f} or "
                f"{word.replace(mark, '')}. Write a whole number with no {mark!r} in it"
            )
