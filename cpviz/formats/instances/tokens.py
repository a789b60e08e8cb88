"""Reads a file of numbers one at a time, so that each complaint can name its line."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple, NoReturn

from cpviz.errors import InputError
from cpviz.words import shorten

MAX_NUMBER = 10**12
_INTEGER = re.compile(r"[+-]?[0-9]{1,30}")


_REAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")


class Row(NamedTuple):
    line: int
    words: list[str]


def rows(text: str) -> Iterator[Row]:
    """The lines that hold something, without their `#` comments."""
    for line, content in enumerate(text.split("\n"), 1):
        if words := content.partition("#")[0].split():
            yield Row(line, words)


def is_integer(word: str) -> bool:
    return _INTEGER.fullmatch(word) is not None


def numbers_of(text: str) -> tuple[list[int], int]:
    """The first line, if it holds only whole numbers, and how many words the file has."""
    first = next(rows(text), Row(0, [])).words
    head = list(map(int, first)) if all(map(is_integer, first)) else []
    return head, sum(len(row.words) for row in rows(text)) if head else 0


class Tokens:
    def __init__(self, path: Path, source: Iterable[Row], what: str = "the file") -> None:
        self._path = path
        self._what = what
        self._words = ((row.line, word) for row in source for word in row.words)
        self.line = 1

    def integer(self, meaning: str, least: int = 0, most: int = MAX_NUMBER) -> int:
        self.line, word = next(self._words, (self.line, ""))
        if not word:
            self.refuse(f"{self._what} ends where {meaning} should follow")
        if not is_integer(word):
            self.refuse(f"{meaning} must be a whole number, not {shorten(word, 20)!r}")
        if not least <= (number := int(word)) <= most:
            wanted = str(least) if least == most else f"from {least:,} to {most:,}"
            self.refuse(f"{meaning} must be {wanted}, not {number:,}")
        return number

    def real(self, meaning: str) -> float:
        self.line, word = next(self._words, (self.line, ""))
        if not word:
            self.refuse(f"{self._what} ends where {meaning} should follow")
        if not _REAL.fullmatch(word) or abs(float(word)) > MAX_NUMBER:
            self.refuse(
                f"{meaning} must be a number up to {MAX_NUMBER:,}, not {shorten(word, 20)!r}"
            )
        return float(word)

    def matrix(self, side: int, meaning: str) -> list[list[int]]:
        return [
            [self.integer(f"{meaning} of row {i + 1}") for _ in range(side)] for i in range(side)
        ]

    def word(self, wanted: str) -> None:
        self.line, word = next(self._words, (self.line, ""))
        if word.lower() != wanted.lower():
            self.refuse(f"the heading {wanted!r} should follow, not {shorten(word, 20)!r}")

    def finish(self, after: str) -> None:
        self.line, word = next(self._words, (self.line, ""))
        if word:
            self.refuse(f"{shorten(word, 20)!r} is left over after {after}")

    def refuse(self, complaint: str) -> NoReturn:
        raise InputError(f"{self._path}, line {self.line}: {complaint}.")
