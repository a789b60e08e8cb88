"""The rows of a list that has no room for all, and the note that says so."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice, pairwise
from typing import NamedTuple

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Rows
from cpviz.figures.core.shapes import Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions

NOTE_HEIGHT = 14
FOLD = Style(stroke=Role.EDGE, dashed=True)
_MARGIN = 10


class Excerpt(NamedTuple):
    """The rows on show, in their order. A slide cannot be scrolled, so it says what it leaves out.

    They follow one another, unless the step is about rows that lie too far apart. What lies
    between those is then folded away.
    """

    numbers: Sequence[int]
    total: int

    @property
    def rows(self) -> Rows:
        """For the scroll bar."""
        return Rows(self.numbers[0] if self.numbers else 0, len(self.numbers), self.total)

    @property
    def folds(self) -> list[int]:
        """The places, among those on show, before which some are left out."""
        steps = enumerate(pairwise(self.numbers), 1)
        return [place for place, (one, other) in steps if other > one + 1]

    def place_of(self, number: int) -> int:
        """How many of those on show come before this one."""
        return bisect_left(self.numbers, number)

    def note(self, noun: str = "row") -> str:
        """`rows 3–8 of 12`. Empty if all are on show."""
        first, shown, total = self.rows
        if shown == total:
            return ""
        if self.folds:
            return f"{shown} of {total:,} {noun}s"
        if shown == 1:
            return f"{noun} {first + 1:,} of {total:,}"
        return f"{noun}s {first + 1:,}–{first + shown:,} of {total:,}"

    def draw(self, figure: Figure, top: float, row_height: float, noun: str = "row") -> None:
        """Marks the folds between rows that begin at `top`, and writes the note under them."""
        figure.rows = self.rows
        if note := self.note(noun):
            right = figure.width - _MARGIN
            heights = (top + place * row_height for place in self.folds)
            figure.strokes([(_MARGIN, y, right, y) for y in heights], FOLD)
            middle = top + len(self.numbers) * row_height + NOTE_HEIGHT / 2 + 1
            figure.text(right, middle, note, text.SMALLEST, Role.MUTED, "end")


def excerpt(
    view_options: ViewOptions,
    total: int,
    row_height: float,
    reserved: float,
    wanted: Iterable[int] = (),
) -> Excerpt:
    """The rows that fit beside `reserved` pixels and the note.

    `wanted` are those that the step is about, the most important first.
    """
    rows = view_options.rows(total, row_height, reserved)
    if rows.shown == total:
        return Excerpt(rows.numbers, total)
    rows = view_options.rows(total, row_height, reserved + NOTE_HEIGHT)
    return some_of(total, rows.shown, wanted if view_options.follow else (), rows.first)


def excerpt_in(
    figure: Figure,
    view_options: ViewOptions,
    total: int,
    row_height: float,
    reserved: float,
    wanted: Iterable[int] = (),
) -> Excerpt:
    """As `excerpt`, for a figure whose height does not depend on its rows, even in an export."""
    return excerpt(replace(view_options, height=figure.height), total, row_height, reserved, wanted)


def some_of(total: int, most: int, wanted: Iterable[int] = (), first: int = 0) -> Excerpt:
    """Up to `most` of `total`: those `wanted`, and otherwise as near to `first` as can be."""
    shown = min(total, max(1, most))
    chosen = list(islice(dict.fromkeys(wanted), shown))
    if chosen and max(chosen) - min(chosen) >= shown:
        # The neighbours of the most important one fill the rest.
        near = range(max(0, chosen[0] - shown), min(total, chosen[0] + shown))
        others = sorted(set(near) - set(chosen), key=lambda n: (abs(n - chosen[0]), n))
        return Excerpt(sorted(chosen + others[: shown - len(chosen)]), total)
    if chosen:
        first = min(min(chosen), max(first, max(chosen) - shown + 1))
    first = max(0, min(first, total - shown))
    return Excerpt(range(first, first + shown), total)
