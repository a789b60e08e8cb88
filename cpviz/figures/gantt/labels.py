"""Puts short notes into the rows of a chart, wherever they cover nothing that matters."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style, Text
from cpviz.figures.core.theme import Role

_HEIGHT, _PADDING, _GAP = 12, 2, 3
# More between two texts, so that they are not read as one.
_TEXT_GAP = 4
_BACKING_HEIGHT = 10
_SHIFTS = {"start": 0.0, "middle": 0.5, "end": 1.0}
# Behind a note, so that no line runs through its letters.
BACKING = Style(Role.PAPER, opacity=0.85)


class PlannedNote(NamedTuple):
    """Words, and a place that has room for them."""

    words: str
    box: Box


class LabelPlacer:
    """A note avoids all the figure's text so far, and the boxes given to `keep_clear`."""

    def __init__(self, figure: Figure, left: float, right: float) -> None:
        self._figure, self._left, self._right = figure, left, right
        self._bars: list[Box] = []
        self._lines: list[Box] = []
        self._solids: list[Box] = []
        self._tints: list[tuple[Box, Style]] = []
        self._texts: list[tuple[str, Box]] = []
        self._seen = 0

    def keep_clear(self, box: Box) -> None:
        self._bars.append(box)

    def mind_line(self, box: Box) -> None:
        """Only a bold note may lie on it, since that one has a backing."""
        self._lines.append(box)

    def mind_solid(self, box: Box) -> None:
        """Only a plain note may lie on it, since that one has none."""
        self._solids.append(box)

    def show_through(self, bar: Box, style: Style) -> None:
        """A backing takes the colour of this bar where it lies on it, and so does not cut it."""
        self._tints.append((bar, Style(style.fill, opacity=style.opacity * BACKING.opacity)))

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

        A note that `is_needed` is bold. If no form of it has room, the last lies over the bars.
        """
        forms = list(forms)

        def is_in_reach(box: Box) -> bool:
            return _distance(box.x, box.width, near) <= reach

        note = self.plan(forms, near, y, is_in_reach, is_bold=is_needed)
        if is_needed and not note:
            note = self._first_with_room(
                forms[-1:], near, y, self._text_boxes(y), is_in_reach, True
            )
        if note:
            self.write(note, colour, is_bold=is_needed)

    def plan(
        self,
        forms: Iterable[str],
        near: float,
        y: float,
        allows: Callable[[Box], bool] = lambda _: True,
        *,
        is_bold: bool = True,
        beside: Iterable[PlannedNote] = (),
    ) -> PlannedNote | None:
        """The first form that has a free place which `allows` accepts. Nothing is drawn yet."""
        taken = [*self._text_boxes(y), *(_widened(note.box) for note in beside), *self._bars]
        taken += self._solids if is_bold else self._lines
        return self._first_with_room(forms, near, y, taken, allows, is_bold)

    def write(self, note: PlannedNote, colour: Role, *, is_bold: bool = True) -> None:
        (words, box), y = note, note.box.centre[1]
        if is_bold:
            backing = box._replace(y=y - _BACKING_HEIGHT / 2, height=_BACKING_HEIGHT)
            self._figure.rect(backing, BACKING)
            for bar, tint in self._tints:
                if bar.overlaps(backing):
                    self._figure.rect(_common(bar, backing), tint)
        self._figure.text(box.x + _PADDING, y, words, text.SMALLEST, colour, bold=is_bold)

    def name(self, forms: Iterable[str], bar: Box, colour: Role) -> None:
        """The first form that fits on the bar, unless one is on it or other text is in the way."""
        (x, y), forms = bar.centre, list(forms)
        if any(words in forms and box.overlaps(bar) for words, box in self._all_texts()):
            return
        texts = _level_with(y, [box for _, box in self._all_texts()])
        for form in forms:
            width = text.width(form, text.SMALLEST)
            if width < bar.width and _is_free(x - width / 2 - 1, width + 2, texts):
                self._figure.text(x, y, form, text.SMALLEST, colour, "middle")
                return

    def _first_with_room(
        self,
        forms: Iterable[str],
        near: float,
        y: float,
        taken: list[Box],
        allows: Callable[[Box], bool],
        is_bold: bool,
    ) -> PlannedNote | None:
        obstacles = _level_with(y, taken)
        for form in forms:
            width = text.width(form, text.SMALLEST, is_bold) + 2 * _PADDING
            for left in self._gaps(width, near, obstacles):
                if allows(box := Box(left, y - _HEIGHT / 2, width, _HEIGHT)):
                    return PlannedNote(form, box)
        return None

    def _gaps(self, width: float, near: float, obstacles: list[Box]) -> list[float]:
        """The left edges of the free places, the nearest first. One after `near` wins a tie."""
        edges = [near + _GAP, self._left, self._right - width]
        for box in obstacles:
            edges += [box.right + _GAP, box.x - _GAP - width]
        free = (
            left
            for left in edges
            if self._left <= left <= self._right - width and _is_free(left, width, obstacles)
        )
        return sorted(free, key=lambda left: _distance(left, width, near))

    def _text_boxes(self, y: float) -> list[Box]:
        return [_widened(box) for box in _level_with(y, [box for _, box in self._all_texts()])]

    def _all_texts(self) -> list[tuple[str, Box]]:
        for shape in self._figure.shapes[self._seen :]:
            if isinstance(shape, Text):
                width = text.width(shape.text, shape.size, shape.bold)
                left = shape.x - width * _SHIFTS[shape.anchor]
                box = Box(left, shape.y - shape.size / 2, width, shape.size)
                self._texts.append((shape.text, box))
        self._seen = len(self._figure.shapes)
        return self._texts


def _widened(box: Box) -> Box:
    return Box(box.x - _TEXT_GAP, box.y, box.width + 2 * _TEXT_GAP, box.height)


def _common(one: Box, other: Box) -> Box:
    x, y = max(one.x, other.x), max(one.y, other.y)
    return Box(x, y, min(one.right, other.right) - x, min(one.bottom, other.bottom) - y)


def _level_with(y: float, boxes: list[Box]) -> list[Box]:
    """Those that reach into a line of text."""
    top, bottom = y - _HEIGHT / 2 + 1, y + _HEIGHT / 2 - 1
    return [box for box in boxes if box.y < bottom and top < box.y + box.height]


def _is_free(left: float, width: float, obstacles: list[Box]) -> bool:
    return not any(box.x < left + width and left < box.x + box.width for box in obstacles)


def _distance(left: float, width: float, near: float) -> float:
    return max(left - near, near - left - width, 0)
