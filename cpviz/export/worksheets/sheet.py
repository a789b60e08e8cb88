"""What a sheet is made of, whether it becomes PDF or LaTeX."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cpviz.errors import InputError
from cpviz.figures.core.figure import Figure

# The width of the text on an A4 page, and the height of the tallest figure, in pixels.
WIDTH, TALLEST = 670, 760
# The height of a row that the student writes in.
ROW_TO_WRITE_IN = 30


class Heading(NamedTuple):
    """`aside` stands at the right end of its line: the marks of a question."""

    text: str
    aside: str = ""


class StatedRule(NamedTuple):
    """A paragraph with a word or two in the margin that say what it settles."""

    label: str
    text: str


class SheetTable(NamedTuple):
    """A table of text. An empty cell is for the student to fill in."""

    head: Sequence[str]
    rows: Sequence[Sequence[str]]
    # The widths of the columns, as shares of the page's.
    shares: Sequence[float]
    # Of a row, if the table is to fill in.
    row_height: float = ROW_TO_WRITE_IN

    @property
    def is_to_fill_in(self) -> bool:
        return any(not cell for row in self.rows for cell in row)

    def blank(self, kept: int) -> "SheetTable":
        """With only the first `kept` columns filled in."""
        return self._replace(rows=[[*row[:kept], *[""] * (len(row) - kept)] for row in self.rows])


class Illustrated(NamedTuple):
    """Paragraphs with a picture at their right."""

    paragraphs: Sequence[str]
    picture: Figure

    @property
    def text_width(self) -> float:
        return WIDTH - self.picture.width - 16


# A string is a paragraph.
Block = str | Heading | StatedRule | SheetTable | Illustrated | Figure


class SheetQuestion(NamedTuple):
    """One numbered question: its words, the room to answer in, and what the key has there."""

    text: str
    room: list[Block]
    answer: list[Block]


class Exercise(NamedTuple):
    """A problem, the rules to apply to it, and the questions on it, each with its answer.

    The `pose` function of a file in `exercises/` makes it. That runs the real solver and reads
    the answers off the trace, so a key never disagrees with what the window shows. What is `given`
    has to say all that a student needs to arrive at those answers, ties included. `pose` raises
    `NothingToAsk` if the run is too dull or too long to do by hand.

    `pose_exercises` poses it once, or for many variants of the model. The last two fields help it
    to pick variants that are equally hard.
    """

    title: str
    given: list[Block]
    questions: list[SheetQuestion]
    # One that ends in a failure is short, and would be unfair among variants.
    is_cut_short: bool = False
    # A measure of the length of its answer, where there is one. All variants have the same.
    work: int = 0


class Sheet(NamedTuple):
    """The questions or the key under their title. It begins on a new page."""

    title: str
    blocks: list[Block]
    # Above the title, at the left and at the right: the course, and which variant or key this is.
    course: str = ""
    label: str = ""
    # Below the title: `Total: 10 marks`.
    total: str = ""
    asks_for_a_name: bool = False

    @property
    def running_title(self) -> str:
        """For the head of its later pages."""
        return f"{self.title} · {self.label}" if self.label else self.title


class NothingToAsk(InputError):
    """Nothing happens in this variant, or too much."""


def unbreakable(words: str) -> list[str]:
    """The pieces between which a line may end. `x = 3`, `[2, 4)` and `(1) A → B` stay whole."""
    return re.split(r"(?<![=≠≤≥<>→])(?<!\(\d\)) (?![=≠≤≥<>→]|\d+\))", " ".join(words.split()))


def room_to_begin(blocks: Sequence[Block]) -> float:
    """About the height that must be left on a page for the first of these blocks to go there.

    A question stays with the room for its answer, and a table to fill in stays whole.
    """
    match blocks:
        case [Heading(), str(words), SheetTable() | Figure() | StatedRule(), *_]:
            return 60 + len(words) // 95 * 20 + max(60, room_to_begin(blocks[2:]))
        case [Heading(), *rest]:
            return 36 + max(50, room_to_begin(rest))
        case [SheetTable() as table, *_]:
            whole = len(table.rows) * table.row_height + ROW_TO_WRITE_IN
            return min(whole, 480 if table.is_to_fill_in else 120)
        case [StatedRule(_, words), Figure() as figure, *_]:
            return 30 + len(words) // 80 * 20 + figure.height
        case [Figure() as figure, *_] | [Illustrated(_, figure), *_]:
            return figure.height
    return 0
