"""Puts an exercise on a sheet and its answers on a key, with the teacher's title and marks."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cpviz.errors import InputError
from cpviz.export.worksheets.sheet import Block, Exercise, Heading, Sheet, StatedRule
from cpviz.figures.core.text import printable
from cpviz.words import count

LONGEST_LINE, MOST_MARKS = 120, 100
NO_MARKS = "none"


class Headings(NamedTuple):
    """What the teacher writes on every sheet and key."""

    # If it is empty, each exercise has its own.
    title: str
    course: str
    # For each question. With none, no marks are shown.
    marks: Sequence[int]


class Worksheet(NamedTuple):
    """For each variant, a sheet with its questions and one with its key."""

    questions: list[Sheet]
    keys: list[Sheet]


def read_headings(title: str, course: str, marks: str, usual_marks: Sequence[int]) -> Headings:
    """From what the user has typed. Blank `marks` stand for the usual ones."""
    return Headings(_line(title, "title"), _line(course, "course line"), _marks(marks, usual_marks))


def _line(typed: str, what: str) -> str:
    line = " ".join(printable(typed).split())
    if len(line) > LONGEST_LINE:
        raise InputError(f"The {what} has {len(line):,} characters, and may have {LONGEST_LINE}.")
    return line


def _marks(typed: str, usual: Sequence[int]) -> Sequence[int]:
    words = typed.replace(",", " ").lower().split()
    if not typed.strip():
        return usual
    if words == [NO_MARKS]:
        return ()
    marks = [int(word) if re.fullmatch("[0-9]{1,3}", word) else 0 for word in words]
    if len(marks) != len(usual) or not all(1 <= mark <= MOST_MARKS for mark in marks):
        raise InputError(
            f"This exercise has {count(len(usual), 'question')}. Give their marks as whole numbers "
            f"from 1 to {MOST_MARKS}, such as {marks_text(usual)}, or write {NO_MARKS}."
        )
    return marks


def marks_text(marks: Sequence[int]) -> str:
    """As the user types them."""
    return ",".join(map(str, marks))


def to_worksheet(exercises: Mapping[str, Exercise], headings: Headings) -> Worksheet:
    """`exercises` are by the name of their variant, which is empty for the model's own numbers."""
    worksheet, marks = Worksheet([], []), headings.marks
    total = f"Total: {count(sum(marks), 'mark')}" if marks else ""
    for variant, exercise in exercises.items():
        asked, answered = list(exercise.given), list[Block]()
        for number, question in enumerate(exercise.questions):
            worth = f"({count(marks[number], 'mark')})" if marks else ""
            heading = Heading(f"Question {number + 1}", worth)
            asked += [heading, question.text, *question.room]
            answered += [heading, question.text, *_labelled(question.answer)]
        sheet = Sheet(headings.title or exercise.title, asked, headings.course, variant, total)
        worksheet.questions.append(sheet._replace(asks_for_a_name=True))
        label = f"Answer key · {variant}" if variant else "Answer key"
        worksheet.keys.append(sheet._replace(blocks=answered, label=label))
    return worksheet


def _labelled(answer: Sequence[Block]) -> list[Block]:
    """Sets its sentences off from those of the question."""
    return [
        StatedRule("" if number else "Answer", block) if isinstance(block, str) else block
        for number, block in enumerate(answer)
    ]
