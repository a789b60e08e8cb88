"""Fits a picture's text into its room. What does not fit is put more briefly, or left out."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Anchor, Box, Point, Style
from cpviz.figures.core.theme import Role

_LARGEST_TEXT = 18.0
# A picture has to share a laptop's window, or a slide, with other figures.
_LEAST_FROM, _LEAST_UP_TO, _WANTED_UP_TO = Size(280, 170), Size(440, 280), Size(900, 720)
_SHIFTS = {"start": 0.0, "middle": 0.5, "end": 1.0}
# A label this far from every other line is plainly not theirs.
_CLEARANCE = 14
_BLANK = Style(Role.PAPER)


def clamp(number: float, low: float, high: float) -> float:
    """`low` wins if it is above `high`."""
    return max(low, min(number, high))


def picture_room(least: Size, wanted: Size) -> Room:
    """What a picture asks for, within what any picture may ask for."""

    def within(size: Size, low: Size, high: Size) -> Size:
        return Size(*(math.ceil(clamp(*each)) for each in zip(size, low, high, strict=True)))

    least = within(least, _LEAST_FROM, _LEAST_UP_TO)
    return Room(least, within(wanted, least, _WANTED_UP_TO))


def text_size(figure: Figure) -> float:
    """For names and numbers. It grows with the figure, but more slowly."""
    return clamp(round(min(figure.width / 34, figure.height / 26)), text.SMALLEST, _LARGEST_TEXT)


def short_forms(name: str) -> list[str]:
    """`amo.row[2]`, then `row[2]`, then `[2]`."""
    stem, bracket, index = name.partition("[")
    forms = name, stem.rpartition(".")[2] + bracket + index, bracket + index
    return [form for form in dict.fromkeys(forms) if form]


def fitting_or_nothing(
    wordings: Iterable[str], room: float, size: float, bold: bool = False
) -> str:
    """Empty if none has room."""
    return next((words for words in wordings if text.width(words, size, bold) <= room + 1e-6), "")


def stride(pitch: float, needed: float) -> int:
    """Of things that stand `pitch` apart, every so many can have a label that needs this room."""
    least = math.ceil(needed / pitch - 1e-6)
    return max(1, least) if least <= 2 else 5 * math.ceil(least / 5)


def text_box(
    at: Point, words: str, size: float, anchor: Anchor = "middle", bold: bool = False
) -> Box:
    width = text.width(words, size, bold)
    return Box(at[0] - width * _SHIFTS[anchor] - 1, at[1] - size * 0.47, width + 2, size * 0.94)


def show_paragraph(figure: Figure, words: str) -> None:
    """In the middle, in place of a picture that cannot be drawn."""
    lines = text.wrap(words, figure.width - 24, 13)
    for number, line in enumerate(lines):
        y = figure.height / 2 + (number - (len(lines) - 1) / 2) * 18
        figure.text(figure.width / 2, y, line, 13, Role.MUTED, "middle")


class LineLabel(NamedTuple):
    """Words that belong to a line."""

    words: str
    # Where they may go, the best first.
    places: Sequence[Point]
    # Close together along the line, for other lines' labels to keep away from.
    points: Sequence[Point]


class Labels:
    """Writes labels in the order of their importance, and leaves out each that has no free room."""

    def __init__(self, figure: Figure, area: Box, taken: Iterable[Box] = ()) -> None:
        self.figure, self.area, self.taken = figure, area, list(taken)

    def claim(self, box: Box) -> bool:
        """Takes this room, if it is free and within the area."""
        left, top, right, bottom = box.x, box.y, box.right, box.bottom
        if not (self.area.contains(left, top) and self.area.contains(right, bottom)):
            return False
        for x, y, width, height in self.taken:
            if top < y + height and y < bottom and left < x + width and x < right:
                return False
        self.taken.append(box)
        return True

    def write(
        self,
        at: Point,
        words: str,
        size: float,
        ink: Role = Role.INK,
        anchor: Anchor = "middle",
        bold: bool = False,
        is_over_lines: bool = False,
    ) -> bool:
        box = text_box(at, words, size, anchor, bold)
        if not words or not self.claim(box):
            return False
        if is_over_lines:
            self.figure.rect(box._replace(x=box.x - 1, width=box.width + 2), _BLANK)
        self.figure.text(*at, words, size, ink, anchor, bold)
        return True

    def write_on_lines(
        self, labels: Sequence[LineLabel], size: float, style: Style = _BLANK, padding: float = 0.5
    ) -> list[Box | None]:
        """Each at its first free place that is clear of the other lines, or else the clearest."""
        boxes: list[Box | None] = []
        for label, places in zip(labels, _clearest_first(labels), strict=True):
            options = (text_box(at, label.words, size).inset(-padding) for at in places)
            boxes.append(box := next(filter(self.claim, options), None))
            if box:
                self.figure.rect(box, style, 3)
                self.figure.text(*box.centre, label.words, size, Role.INK, "middle")
        return boxes


def _clearest_first(labels: Sequence[LineLabel]) -> list[Sequence[Point]]:
    if len(labels) < 2:
        return [label.places for label in labels]
    xs, ys = np.array([point for label in labels for point in label.points]).T
    ordered: list[Sequence[Point]] = []
    first = 0
    for _, places, own in labels:
        at = np.array(places)
        squares = (at[:, :1] - xs) ** 2 + (at[:, 1:] - ys) ** 2
        squares[:, first : first + len(own)] = np.inf
        gaps = np.minimum(squares.min(axis=1), _CLEARANCE**2)
        ordered.append([places[i] for i in np.argsort(-gaps, kind="stable").tolist()])
        first += len(own)
    return ordered
