"""Lays sheets out on A4 pages, as figures, so that a PDF needs no TeX."""

from collections.abc import Sequence

from cpviz.export.worksheets.sheet import (
    WIDTH,
    Block,
    Heading,
    Illustrated,
    Sheet,
    SheetTable,
    StatedRule,
    room_to_begin,
    unbreakable,
)
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role

_PAGE_WIDTH, _PAGE_HEIGHT = 793.7, 1122.5
_LEFT, _TOP, _FOOT = (_PAGE_WIDTH - WIDTH) / 2, 54, _PAGE_HEIGHT - 54
_RIGHT = _LEFT + WIDTH
_SIZE, _CELL_SIZE, _LEADING, _GAP, _PADDING = 13.5, 13, 1.34, 8, 6
_RULE_INDENT = 92


def to_pages(sheets: Sequence[Sheet]) -> list[Figure]:
    return [page for sheet in sheets for page in _PageLayout(sheet).pages]


class _PageLayout:
    """Puts the blocks of one sheet below each other. `_y` is how far down the last page is full."""

    def __init__(self, sheet: Sheet) -> None:
        self.pages = [Figure(_PAGE_WIDTH, _PAGE_HEIGHT)]
        self._sheet = sheet
        self._y: float = _TOP
        self._head()
        for number, block in enumerate(sheet.blocks):
            self._make_room(room_to_begin(sheet.blocks[number:]))
            self._add(block)

    def _head(self) -> None:
        sheet, page = self._sheet, self.pages[-1]
        if sheet.course or sheet.label:
            page.text(_RIGHT, _TOP + 9, sheet.label, _SIZE, anchor="end", bold=True)
            self._write(sheet.course, width=WIDTH - text.width(sheet.label, _SIZE, True) - 20)
            self._y = max(self._y, _TOP + _SIZE * _LEADING) + 2
        self._write(sheet.title, size=21, bold=True)
        y = self._reserve(6) + 3
        page.line([(_LEFT, y), (_RIGHT, y)], Style(stroke=Role.INK))
        if sheet.asks_for_a_name or sheet.total:
            y = self._reserve(32) + 20
            page.text(_RIGHT, y, sheet.total, _SIZE, anchor="end")
        if sheet.asks_for_a_name:
            page.text(_LEFT, y, "Name", _SIZE)
            page.line([(_LEFT + 44, y + 7), (_LEFT + 360, y + 7)], Style(stroke=Role.EDGE))

    def _add(self, block: Block) -> None:
        match block:
            case str():
                self._write(block)
            case Heading(words, aside):
                y = self._reserve(22) + 17
                self.pages[-1].text(_LEFT, y, words, 16, bold=True)
                self.pages[-1].text(_RIGHT, y, aside, _SIZE, anchor="end")
            case StatedRule(label, words):
                self._make_room(3 * _SIZE * _LEADING)
                self.pages[-1].text(_LEFT, self._y + _SIZE * _LEADING / 2, label, _SIZE, bold=True)
                self._write(words, indent=_RULE_INDENT, width=WIDTH - _RULE_INDENT)
                self._y -= _GAP / 2
            case SheetTable():
                self._table(block)
            case Illustrated():
                self._illustrated(block)
            case Figure():
                top = self._reserve(block.height)
                self.pages[-1].inset(block, (_PAGE_WIDTH - block.width) / 2, top, "figure")
        self._y += _GAP

    def _write(
        self,
        words: str,
        size: float = _SIZE,
        bold: bool = False,
        indent: float = 0,
        width: float = WIDTH,
    ) -> None:
        for line in _lines(words, width, size, bold):
            y = self._reserve(size * _LEADING) + size * _LEADING / 2
            self.pages[-1].text(_LEFT + indent, y, line, size, bold=bold)

    def _illustrated(self, block: Illustrated) -> None:
        page, top, picture = self.pages[-1], self._y, block.picture
        page.inset(picture, _RIGHT - picture.width, top, "picture")
        for paragraph in block.paragraphs:
            self._write(paragraph, width=block.text_width)
            self._y += _GAP
        self._y -= _GAP
        if page is self.pages[-1]:
            self._y = max(self._y, top + picture.height)

    def _table(self, table: SheetTable) -> None:
        least = table.row_height if table.is_to_fill_in else 0
        self._row(table, table.head, 0, is_head=True)
        for row in table.rows:
            self._row(table, row, least)

    def _row(
        self, table: SheetTable, cells: Sequence[str], least: float, is_head: bool = False
    ) -> None:
        widths, leading = [share * WIDTH for share in table.shares], _CELL_SIZE * _LEADING
        wrapped = [
            _lines(cell, width - 2 * _PADDING, _CELL_SIZE, is_head)
            for cell, width in zip(cells, widths, strict=True)
        ]
        height = max(least, max(map(len, wrapped)) * leading + _PADDING)
        if self._make_room(height) and not is_head:
            self._row(table, table.head, 0, is_head=True)
        left, top = _LEFT, self._reserve(height)
        for lines, width in zip(wrapped, widths, strict=True):
            box = Box(left, top, width, height)
            self.pages[-1].rect(box, Style(Role.SHADE if is_head else None, Role.EDGE, 0.7))
            for number, line in enumerate(lines):
                y = box.centre[1] + (number - (len(lines) - 1) / 2) * leading
                self.pages[-1].text(left + _PADDING, y, line, _CELL_SIZE, bold=is_head)
            left += width

    def _reserve(self, height: float) -> float:
        """Reserves this much room, on a new page if need be, and gives its top."""
        self._make_room(height)
        self._y += height
        return self._y - height

    def _make_room(self, height: float) -> bool:
        """Begins a new page if this one has less room left, and says whether it did."""
        if self._y + height <= _FOOT + 0.5:
            return False
        page = Figure(_PAGE_WIDTH, _PAGE_HEIGHT)
        self.pages.append(page)
        self._y = _TOP - 14
        page.text(_RIGHT, self._y + 8, f"Page {len(self.pages)}", 12, Role.MUTED, "end")
        for line in _lines(self._sheet.running_title, WIDTH - 70, 12, bold=False):
            page.text(_LEFT, self._y + 8, line, 12, Role.MUTED)
            self._y += 16
        self._y += _GAP
        return True


def _lines(words: str, room: float, size: float, bold: bool) -> list[str]:
    """A word that is longer than a line is broken, since a sheet may leave nothing out."""
    wrapped: list[str] = []
    for piece in unbreakable(words):
        if wrapped and text.width(f"{wrapped[-1]} {piece}", size, bold) <= room:
            wrapped[-1] += f" {piece}"
        else:
            wrapped += text.wrap(piece, room, size, bold)
    lines = []
    for line in wrapped:
        while len(line) > 1 and text.width(line, size, bold) > room:
            fitting = max(1, len(text.fit(line, room, size, bold)) - 1)
            lines.append(line[:fitting])
            line = line[fitting:]
        lines.append(line)
    return lines
