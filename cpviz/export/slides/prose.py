"""Sets captions, notes and the problem in words. Type shrinks only so far: then the page turns."""

from collections.abc import Sequence
from typing import NamedTuple

from cpviz.figures.common.fitting import wrapped
from cpviz.figures.core import text

LINE_PITCH = 1.25


class Prose(NamedTuple):
    """Words as they will stand: each paragraph is a list of lines."""

    paragraphs: list[list[str]]
    size: float

    @property
    def lines(self) -> list[str]:
        return [line for paragraph in self.paragraphs for line in paragraph]

    @property
    def height(self) -> float:
        return len(self.lines) * self.size * LINE_PITCH


def set_words(words: str, width: float, size: float) -> Prose:
    """A line break in `words` begins a paragraph."""
    return Prose([wrapped(line, width, size) for line in words.splitlines() if line.strip()], size)


def largest_that_fits(
    words: str, width: float, height: float, sizes: Sequence[float]
) -> Prose | None:
    """`sizes` has the largest first. Only at the smallest may a word be broken."""
    widest = max((text.width(word, 1) for word in words.split()), default=0)
    whole = [size for size in sizes if widest * size <= width] or sizes[-1:]
    settings = (set_words(words, width, size) for size in whole)
    return next((prose for prose in settings if prose.height <= height + 1e-6), None)


def in_pages(words: str, width: float, height: float, size: float) -> list[Prose]:
    pages, a_page = [Prose([], size)], int(height / (size * LINE_PITCH))
    for lines in set_words(words, width, size).paragraphs:
        while lines:
            if len(pages[-1].lines) == a_page:
                pages.append(Prose([], size))
            free = a_page - len(pages[-1].lines)
            pages[-1].paragraphs.append(lines[:free])
            lines = lines[free:]
    return pages
