"""Puts short notes into the rows of a chart, wherever they cover nothing that matters."""

import math
from collections.abc import Iterable

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style, Text
from cpviz.figures.core.theme import Role

_HEIGHT, _PADDING, _GAP = 12, 2, 3
_SHIFTS = {"start": 0.0, "middle": 0.5, "end": 1.0}
# Behind a note, so that no line runs through its letters.
BACKING = Style(Role.PAPER, opacity=0.85)


class LabelPlacer:
    """A note avoids all the figure's text so far, and the boxes given to `keep_clear`."""

    def __init__(self, figure: Figure, left: float, right: float) -> None:
        self._figure, self._left, self._right = figure, left, right
        self._bars: list[Box] = []
        self._lines: list[Box] = []
        self._texts: list[Box] = []
        self._seen = 0

    def keep_clear(self, box: Box) -> None:
        self._bars.append(box)

    def mind_line(self, box: Box) -> None:
        """Only a note that is needed may lie on it, since that one has a backing."""
        self._lines.append(box)

    def place(
        self,
        forms: Iterable[str],
        near: float,
        y: float,
        colour: Role = Role.INK,
        *,
        is_needed: bool = False,
        reach: float = math.inf,
    ) -> None:
        """The first form that has room within `reach` of `near`, as close to that as can be.

        If none has, the last form of a note that `is_needed` lies over the bars.
        """
        texts = _level_with(y, self._all_texts())
        taken = texts + _level_with(y, self._bars if is_needed else self._bars + self._lines)
        attempts = [(form, taken) for form in forms]
        if is_needed:
            attempts.append((attempts[-1][0], texts))
        for form, obstacles in attempts:
            width = text.width(form, text.SMALLEST, is_needed) + 2 * _PADDING
            left = self._nearest_gap(width, near, obstacles)
            if left is not None and _distance(left, width, near) <= reach:
                if is_needed:
                    self._figure.rect(Box(left, y - _HEIGHT / 2, width, _HEIGHT), BACKING)
                self._figure.text(left + _PADDING, y, form, text.SMALLEST, colour, bold=is_needed)
                return

    def centre(self, forms: Iterable[str], bar: Box, colour: Role) -> None:
        """The first form that fits on the bar, unless other text is in its way."""
        x, y = bar.centre
        for form in forms:
            width = text.width(form, text.SMALLEST)
            if width < bar.width and _is_free(
                x - width / 2, width, _level_with(y, self._all_texts())
            ):
                self._figure.text(x, y, form, text.SMALLEST, colour, "middle")
                return

    def _nearest_gap(self, width: float, near: float, obstacles: list[Box]) -> float | None:
        """The left edge of the best place. One after `near` wins a tie."""
        edges = [near + _GAP, self._left, self._right - width]
        for box in obstacles:
            edges += [box.right + _GAP, box.x - _GAP - width]
        free = (
            left
            for left in edges
            if self._left <= left <= self._right - width and _is_free(left, width, obstacles)
        )
        return min(free, key=lambda left: _distance(left, width, near), default=None)

    def _all_texts(self) -> list[Box]:
        for shape in self._figure.shapes[self._seen :]:
            if isinstance(shape, Text):
                width = text.width(shape.text, shape.size, shape.bold)
                left = shape.x - width * _SHIFTS[shape.anchor]
                self._texts.append(Box(left, shape.y - shape.size / 2, width, shape.size))
        self._seen = len(self._figure.shapes)
        return self._texts


def _level_with(y: float, boxes: list[Box]) -> list[Box]:
    """Those that reach into a line of text."""
    top, bottom = y - _HEIGHT / 2 + 1, y + _HEIGHT / 2 - 1
    return [box for box in boxes if box.y < bottom and top < box.y + box.height]


def _is_free(left: float, width: float, obstacles: list[Box]) -> bool:
    return not any(box.x < left + width and left < box.x + box.width for box in obstacles)


def _distance(left: float, width: float, near: float) -> float:
    return max(left - near, near - left - width, 0)
