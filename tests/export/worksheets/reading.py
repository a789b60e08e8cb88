"""Reads exercises and sheets as a student does."""

import re

from cpviz.export.worksheets.sheet import Illustrated, SheetTable, StatedRule
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Inset


def asked(exercise):
    """All blocks of its sheet."""
    questions = (block for q in exercise.questions for block in (q.text, *q.room))
    return [*exercise.given, *questions]


def answers(exercise):
    return [block for question in exercise.questions for block in question.answer]


def tables(blocks):
    return [block.rows for block in blocks if isinstance(block, SheetTable)]


def paragraphs(blocks):
    for block in blocks:
        match block:
            case str(words) | StatedRule(_, words):
                yield words
            case Illustrated():
                yield from block.paragraphs


def prose(blocks):
    return " ".join(paragraphs(blocks))


def figures(blocks):
    found = (block.picture if isinstance(block, Illustrated) else block for block in blocks)
    return [block for block in found if isinstance(block, Figure)]


def shapes(figure, kind):
    """Also those of its insets."""
    for shape in figure.shapes:
        if isinstance(shape, kind):
            yield shape
        elif isinstance(shape, Inset):
            yield from shapes(shape, kind)


def numbers(text):
    """The values of `{1, 3..5}`."""
    ranges = re.findall(r"(-?\d+)(?:\.\.(-?\d+))?", text)
    return [v for low, high in ranges for v in range(int(low), int(high or low) + 1)]
