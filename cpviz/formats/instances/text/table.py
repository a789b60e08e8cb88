"""Tells the numbers of a table from its title, its headings and the names of its rows."""

import re
from collections.abc import Sequence
from itertools import groupby, takewhile
from typing import NamedTuple

from cpviz.formats.instances.text.numerals import counts_up, is_number
from cpviz.formats.instances.text.rows import TextRow

# What people and programs put where there is no number, as on a diagonal.
_GAP = re.compile(r"|[-\u2013\u2014*.∞]+|x|inf(inity)?|nan|n/?a|null|none", re.IGNORECASE)
_HEADS_ROW_NUMBERS = re.compile(r"|(job|city|node|row|from|id|index|nr|no)(\b|_).*", re.IGNORECASE)


class NumberTable(NamedTuple):
    """The rows of a file, sorted into those that hold numbers and those that hold only text."""

    # Those with numbers. A name before the numbers is in `name`, and not among the cells.
    rows: list[TextRow]
    # Titles, headings and remarks.
    text: list[TextRow]

    @property
    def size(self) -> int:
        return sum(len(row.words) for row in self.rows)

    @property
    def width(self) -> int:
        """The length of every row, or 0 if they differ."""
        lengths = {len(row.words) for row in self.rows}
        return lengths.pop() if len(lengths) == 1 else 0

    def without_first_row(self) -> "NumberTable":
        """For a first row that turns out to number the columns."""
        return NumberTable(self.rows[1:], sorted([*self.text, self.rows[0]]))


def is_gap(cell: str) -> bool:
    return _GAP.fullmatch(cell) is not None


def table_of(rows: Sequence[TextRow], at_spaces: bool) -> NumberTable:
    """With `at_spaces`, a name of several words has been split, and is put together again."""
    numbers: list[TextRow] = []
    text: list[TextRow] = []
    numbered_rows = 0
    for index, row in enumerate(rows):
        named = _named(row, at_spaces)
        if numbered_rows:
            numbers.append(TextRow(row.line, row.cells[1:], row.cells[0]))
            numbered_rows -= 1
        elif numbered_rows := _rows_numbered_under(rows, index, at_spaces):
            text.append(row)
        elif _holds_data(named, numbers[0] if numbers else None, text):
            numbers.append(named)
        else:
            text.append(row)
    if not at_spaces and len(numbers) > 1 and all(_ends_in_text(row) for row in numbers):
        # A last column of text holds the names, or remarks if the first column has the names.
        text = sorted(text + [TextRow(row.line, row.cells[-1:]) for row in numbers if row.name])
        numbers = [TextRow(row.line, row.cells[:-1], row.name or row.cells[-1]) for row in numbers]
    with_names = [index for index, row in enumerate(numbers) if row.name]
    if len(with_names) == 1:
        row = numbers[with_names[0]]
        if not row.name.endswith((":", "=")):
            # One word alone is more likely a slip than a name, and is refused where it stands.
            numbers[with_names[0]] = TextRow(row.line, [row.name, *row.cells])
    return NumberTable(_with_numbers_in_names(numbers) if at_spaces else numbers, text)


def _ends_in_text(row: TextRow) -> bool:
    return len(row.cells) > 1 and row.cells[-1][:1].isalpha() and not is_gap(row.cells[-1])


def _named(row: TextRow, at_spaces: bool) -> TextRow:
    first = row.cells[0]
    # A capital X that begins a row is a name, as in X, Y, Z.
    if is_number(first) or (is_gap(first) and first != "X"):
        return row
    more = takewhile(lambda cell: not (is_number(cell) or is_gap(cell)), row.cells[1:])
    name = [first, *more] if at_spaces else [first]
    return TextRow(row.line, row.cells[len(name) :], " ".join(name))


def _holds_data(row: TextRow, first: TextRow | None, text: list[TextRow]) -> bool:
    """`first` is the first row of data, if that has been found. A faulty row still holds data."""
    filled = [cell for cell in row.cells if is_number(cell) or not is_gap(cell)]
    numbers = sum(map(is_number, filled))
    if not numbers:
        return False
    if row.name and len(row.cells) == 1:
        # "Table 1" is a title, but "Köln 0" begins a triangle, as does "Bonn 12" under a header.
        is_a_column = any(row.name in above.cells[1:] for above in text[-3:])
        return row.cells == ["0"] or is_a_column or bool(first and first.name)
    if first and bool(first.name) == bool(row.name) and is_number(filled[0]):
        return True
    return numbers == len(filled) or numbers >= max(3, len(filled) * 2 / 3)


def _rows_numbered_under(rows: Sequence[TextRow], index: int, at_spaces: bool) -> int:
    """If this row is a header, above rows that each begin with their own number: how many."""
    header = rows[index].cells
    if at_spaces and counts_up(header) and len(header) > 2:
        # Spaces cannot show that the corner is empty.
        header = ["", *header]
    corner, columns = header[0], header[1:]
    if is_number(corner) or len(columns) < 2:
        return 0
    if all(map(is_number, columns)):
        below = rows[index + 1 : index + 1 + len(columns)]
        widest = max((len(row.cells) for row in below), default=0)
        if [row.cells[0] for row in below] == columns and widest == len(header):
            # Else it may be the first row of a symmetric matrix, with no number in its corner.
            is_heading = not is_gap(corner) and not any(map(str.isdigit, corner))
            return len(below) if is_heading or counts_up(columns) else 0
        if at_spaces or not counts_up(columns):
            return 0
    elif any(map(is_number, columns)):
        return 0
    if not _HEADS_ROW_NUMBERS.fullmatch(corner):
        return 0
    end = index + 1
    while end < len(rows) and len(rows[end].cells) == len(header) and is_number(rows[end].cells[0]):
        end += 1
    return end - index - 1 if counts_up([row.cells[0] for row in rows[index + 1 : end]]) else 0


def _with_numbers_in_names(rows: list[TextRow]) -> list[TextRow]:
    """Of rows that begin `Job 1`, `Job 2` and so on, the first number is part of the name."""
    result = []
    for name, group in groupby(rows, lambda row: row.name):
        alike = list(group)
        if name and len(alike) > 1 and counts_up(["".join(row.cells[:1]) for row in alike]):
            alike = [TextRow(row.line, row.cells[1:], f"{name} {row.cells[0]}") for row in alike]
        result += alike
    return result
