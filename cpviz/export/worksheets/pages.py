"""Lays sheets out on A4 pages, as figures, so that a PDF needs no TeX."""

from collections.abc import Sequence

from cpviz.export.worksheets.sheet import WIDTH, Block, Heading, Sheet, SheetTable, Space
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role

_PAGE_WIDTH, _PAGE_HEIGHT = 793.7, 1122.5
_LEFT, _TOP, _FOOT = (_PAGE_WIDTH - WIDTH) / 2, 58, _PAGE_HEIGHT - 58
_SIZE, _CELL_SIZE, _LEADING, _GAP, _PADDING = 14, 13, 1.38, 10, 6
_ROW_TO_WRITE_IN = 32


def to_pages(sheets: Sequence[Sheet]) -> list[Figure]:
    return [page for sheet in sheets for page in _PageLayout(sheet).pages]


class _PageLayout:
    """Puts the blocks of one sheet below each other. `_y` is how far down the last page is full."""

    def __init__(self, sheet: Sheet) -> None:
        self.pages: list[Figure] = []
        self._title = sheet.title
        self._y: float = _TOP
        self._new_page()
        self._paragraph(sheet.title, 19, bold=True)
        if sheet.asks_for_a_name:
            y = self._reserve(30) + 14
            self.pages[-1].text(_LEFT, y, "Name", _SIZE, Role.MUTED)
            self.pages[-1].line(
                [(_LEFT + 46, y + 7), (_LEFT + 340, y + 7)], Style(stroke=Role.EDGE)
            )
        for block in sheet.blocks:
            self._add(block)

    def _add(self, block: Block) -> None:
        match block:
            case str():
                self._paragraph(block, _SIZE)
            case Heading(words):
                # A heading needs some room below it on the same page.
                self._y = self._reserve(90) + 6
                self._paragraph(words, 16, bold=True)
                self._y -= _GAP / 2
            case SheetTable():
                self._table(block)
            case Space(height):
                # The rest of the page will do, if it is at least half of what is wanted.
                self._reserve(height / 2)
            case Figure():
                scale = min(1.0, (_FOOT - _TOP) / block.height)
                top = self._reserve(block.height * scale)
                self.pages[-1].inset(block, _LEFT, top, "figure", scale)
                self._y += _GAP

    def _paragraph(self, words: str, size: float, bold: bool = False) -> None:
        for line in _lines(words, WIDTH, size, bold):
            y = self._reserve(size * _LEADING) + size * _LEADING / 2
            self.pages[-1].text(_LEFT, y, line, size, bold=bold)
        self._y += _GAP

    def _table(self, table: SheetTable) -> None:
        least = _ROW_TO_WRITE_IN if table.is_to_fill_in else 0
        # A short table stays on one page, and a long one does not begin at the very foot.
        self._y = self._reserve(min(len(table.rows) + 1, 6) * _ROW_TO_WRITE_IN)
        self._row(table.head, table.shares, 0, is_head=True)
        for row in table.rows:
            self._row(row, table.shares, least)
        self._y += _GAP

    def _row(
        self, cells: Sequence[str], shares: Sequence[float], least: float, is_head: bool = False
    ) -> None:
        widths, leading = [share * WIDTH for share in shares], _CELL_SIZE * _LEADING
        wrapped = [
            _lines(cell, width - 2 * _PADDING, _CELL_SIZE, is_head)
            for cell, width in zip(cells, widths, strict=True)
        ]
        height = max(least, max(map(len, wrapped)) * leading + _PADDING)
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
        if self._y + height > _FOOT + 0.5:
            self._new_page()
        self._y += height
        return self._y - height

    def _new_page(self) -> None:
        page = Figure(_PAGE_WIDTH, _PAGE_HEIGHT)
        self.pages.append(page)
        self._y = _TOP
        if len(self.pages) > 1:
            heading = f"{self._title}, page {len(self.pages)}"
            page.text(_LEFT, _TOP - 22, heading, 11, Role.MUTED, room=WIDTH)


def _lines(words: str, room: float, size: float, bold: bool) -> list[str]:
    """A word that is longer than a line is broken, since a sheet may leave nothing out."""
    lines = []
    for line in text.wrap(words, room, size, bold):
        while len(line) > 1 and text.width(line, size, bold) > room:
            fitting = max(1, len(text.fit(line, room, size, bold)) - 1)
            lines.append(line[:fitting])
            line = line[fitting:]
        lines.append(line)
    return lines
