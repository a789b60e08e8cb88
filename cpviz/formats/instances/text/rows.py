"""Splits text into rows of cells, at spaces or at the separator that the text is found to use."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from cpviz.formats.instances.text.numerals import is_number

# A line's number, from 1, and its text.
Line = tuple[int, str]

_SAMPLED_LINES = 200
_WORD = re.compile(r'"([^"]*)"|(\S+)')
# A spreadsheet's errors begin with # too, and are to be refused.
_HASH = r"#(?!N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!)"
_COMMENT = re.compile(rf"{_HASH}.*")
# Between commas, a # may also be part of a name.
_COMMENT_IN_CSV = re.compile(rf'^\s*"?{_HASH}.*|(?<=\d)\s+{_HASH}.*')
_LIST_OF_NUMBERS = re.compile(r"[-+0-9.,eE\s\[\]]*")
# A code fence, a rule, or the line that tells Excel the separator.
_DECORATION = re.compile(r'```\w*|[-+=_|:\s]{3,}|"?sep=.?"?')
# Full-width digits and the typographer's minus become plain ones, and invisible marks go.
_PLAIN = {0xFF10 + digit: str(digit) for digit in range(10)} | {0x2212: "-", 0xFEFF: "", 0x200B: ""}


class TextRow(NamedTuple):
    """A line that holds something. A cell between two separators may be empty."""

    line: int
    cells: list[str]
    # The text before its numbers, once a `Table` has taken that out of the cells.
    name: str = ""

    @property
    def words(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell] if "" in self.cells else self.cells


def lines_of(text: str) -> list[Line]:
    plain = text if text.isascii() else text.translate(_PLAIN)
    return list(enumerate(plain.split("\n"), 1))


def separator_of(lines: Sequence[Line]) -> str:
    """The one that sets most numbers apart. If none does better than spaces, a tab or a space."""
    filled = ((n, text) for n, text in lines if text.strip()[:1] not in ("", "#"))
    sample = list(islice(filled, _SAMPLED_LINES))
    present = [mark for mark in ";,|" if any(mark in text for _, text in sample)]
    if "," in present and any(_has_decimal_commas(text) for _, text in sample):
        present.remove(",")
    blank = "\t" if any("\t" in text.strip() for _, text in sample) else " "

    def numbers_found(separator: str) -> int:
        return sum(is_number(cell) for row in split(sample, separator) for cell in row.cells)

    return max([blank, *present], key=numbers_found) if present else blank


def split(lines: Sequence[Line], separator: str) -> list[TextRow]:
    """Without comments, empty rows, and the empty columns on either side."""
    content = [(number, _content(text, separator)) for number, text in lines]
    rows = []
    for line, cells in _at_spaces(content) if separator == " " else _at(separator, content):
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(TextRow(line, cells))
    margin = min((row.cells.index(row.words[0]) for row in rows), default=0)
    return [TextRow(row.line, row.cells[margin:]) for row in rows] if margin else rows


def word_rows(lines: Sequence[Line]) -> list[TextRow]:
    """For formats with keywords, in which a space parts words whatever else does."""
    rows = split(lines, separator_of(lines))
    return [TextRow(row.line, " ".join(row.cells).split()) for row in rows]


def _has_decimal_commas(text: str) -> bool:
    """As `0,0 12,0 30,0` has."""
    words = text.replace(";", " ").split()
    return len(words) > 1 and "," in text and all(map(is_number, words))


def _content(text: str, separator: str) -> str:
    if _DECORATION.fullmatch(text.strip()):
        return ""
    text = (_COMMENT if separator.isspace() else _COMMENT_IN_CSV).sub("", text)
    if ("[" in text or "]" in text) and _LIST_OF_NUMBERS.fullmatch(text):
        return text.replace("[", " ").replace("]", " ")
    return text


def _at_spaces(lines: Iterable[Line]) -> Iterator[tuple[int, list[str]]]:
    for number, text in lines:
        if '"' in text:
            yield number, [quoted.strip() or bare for quoted, bare in _WORD.findall(text)]
        else:
            yield number, text.split()


def _at(separator: str, lines: Sequence[Line]) -> Iterator[tuple[int, list[str]]]:
    # A cell in quotes may run over several lines, unless its quote is never closed.
    is_balanced = sum(text.count('"') for _, text in lines) % 2 == 0
    reader = csv.reader(
        (f"{text}\n" for _, text in lines),
        delimiter=separator,
        skipinitialspace=True,
        quoting=csv.QUOTE_MINIMAL if is_balanced else csv.QUOTE_NONE,
    )
    while reader.line_num < len(lines):
        number, text = lines[reader.line_num]
        try:
            cells = next(reader)
        except csv.Error:
            # A cell too long for the csv module is a long row of numbers with spaces between.
            cells = text.split(separator)
        yield number, [part for cell in cells for part in _parts(cell)]


def _parts(cell: str) -> list[str]:
    """`0 3` is two numbers, but `New York` is one name."""
    words = cell.split()
    return words if len(words) > 1 and all(map(is_number, words)) else [" ".join(words)]
