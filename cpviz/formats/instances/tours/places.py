"""The names of the cities of a distance table, from its first column, its header, or both."""

import re
import unicodedata
from typing import NamedTuple

from cpviz.formats.instances.text.numerals import is_number
from cpviz.formats.instances.text.reading import InstanceFile
from cpviz.formats.instances.text.rows import TextRow
from cpviz.formats.instances.text.table import NumberTable, is_gap
from cpviz.words import shorten

_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")


class Places(NamedTuple):
    """The rows of a distance table, and the name of each city."""

    # One for each city, with its cells in the order of the rows.
    rows: list[TextRow]
    # Empty if the table gives none.
    names: list[str]
    warnings: list[str]

    def leg(self, start: int, end: int) -> str:
        if self.names:
            return f"the distance from {self.names[start]} to {self.names[end]}"
        return f"the distance in row {start + 1}, column {end + 1}"


def places_of(file: InstanceFile, table: NumberTable) -> Places:
    rows, warnings = table.rows, list[str]()
    if not rows:
        file.refuse(file.rows[-1].line, "the file ends where the distances should follow")
    bare: list[TextRow] = []
    above = [row for row in table.text if row.line < rows[0].line]
    if any(row.name for row in rows):
        header = _header_like(rows, above)
        if header:
            bare = _rows_without_numbers(header, table)
            rows = sorted(rows + [TextRow(row.line, [], row.cells[0]) for row in bare])
            rows = _by_column_names(file, header, rows, warnings)
        names = [row.name for row in rows]
    else:
        header = next((row for row in reversed(above) if _names_all(file, row, len(rows))), None)
        names = header.words if header else []
    warnings += file.skipped([row for row in table.text if row != header and row not in bare])
    if file.is_code_page and not all(name.isascii() for name in names):
        remark = "the file is not UTF-8, so its names are read as Western European (Windows-1252)"
        warnings.append(file.at(rows[0].line, remark))
    names = _checked(file, rows, names)
    return Places(rows, names, warnings)


def _tidy(name: str) -> str:
    plain = unicodedata.normalize("NFC", _COLOUR_CODE.sub("", name))
    return " ".join("".join(" " if unicodedata.category(c) == "Cc" else c for c in plain).split())


def _key(name: str) -> str:
    return _tidy(name).casefold()


def _header_like(rows: list[TextRow], above: list[TextRow]) -> TextRow | None:
    """The line of text that repeats most names of rows, if any repeats two."""
    names = {word for row in rows for word in _key(row.name).split()}

    def repeated(row: TextRow) -> int:
        return len(names.intersection(_key(" ".join(row.cells)).split()))

    best = max(reversed(above), key=repeated, default=None)
    return best if best and repeated(best) >= 2 else None


def _rows_without_numbers(header: TextRow, table: NumberTable) -> list[TextRow]:
    """The first or last row of a triangle may hold nothing but a name."""
    missing = set(map(_key, header.words)) - {_key(row.name) for row in table.rows}
    return [
        row
        for row in table.text
        if row.line > header.line and _key(row.cells[0]) in missing
        if all(map(is_gap, row.cells[1:]))
    ]


def _by_column_names(
    file: InstanceFile, header: TextRow, rows: list[TextRow], warnings: list[str]
) -> list[TextRow]:
    """The columns may come in another order than the rows, and may be followed by remarks."""
    names = [_key(row.name) for row in rows]
    if _key(" ".join(header.words)).endswith(" ".join(names)):
        return rows
    width = max(len(rows), *(len(row.cells) for row in rows))
    has_corner = len(header.cells) > width or _key(header.cells[0]) not in names
    titles = header.cells[1:] if has_corner else header.cells
    columns = list(map(_key, titles))
    if set(names) <= set(columns):
        cells = [row.cells + [""] * (len(columns) - len(row.cells)) for row in rows]
        for j, title in enumerate(titles):
            if columns[j] not in names and any(is_number(row[j]) for row in cells):
                file.refuse(header.line, f"the column {shorten(title, 30)!r} has no row")
            if columns[j] not in names and title:
                remark = f"the column {shorten(title, 30)!r} holds no numbers, and is skipped"
                warnings.append(file.at(header.line, remark))
        order = [columns.index(name) for name in names]
        return [
            row._replace(cells=[full[j] for j in order] + full[len(columns) :])
            for row, full in zip(rows, cells, strict=True)
        ]
    stranger = next(row for row in rows if _key(row.name) not in columns)
    complaint = f"no column is called {shorten(stranger.name, 30)!r}"
    if len(columns) != len(rows) or any(
        name in columns and columns[i] != name for i, name in enumerate(names)
    ):
        file.refuse(stranger.line, complaint)
    remark = f"{complaint}, so the columns are taken to be in the order of the rows"
    warnings.append(file.at(stranger.line, remark))
    return rows


def _names_all(file: InstanceFile, row: TextRow, cities: int) -> bool:
    # Between spaces, a title may have as many words by chance.
    is_prose = file.separator == " " and any(
        w.isalpha() and w.islower() and w[1:] for w in row.words
    )
    is_mixed = file.separator == " " and len(set(map(is_number, row.words))) > 1
    return len(set(row.words)) == len(row.words) == cities > 1 and not (is_prose or is_mixed)


def _checked(file: InstanceFile, rows: list[TextRow], names: list[str]) -> list[str]:
    if names == [str(number) for number in range(len(names))]:
        return []
    # A bare number would be mistaken for the value of a variable, which counts from 0.
    names = [f"no. {name}" if is_number(name) else _tidy(name) for name in names]
    seen = set()
    for row, name in zip(rows, names, strict=True):
        if not name:
            file.refuse(row.line, "this row has no name, though others have")
        if name in seen:
            file.refuse(row.line, f"a second city is called {shorten(name, 30)!r}")
        seen.add(name)
    return names
