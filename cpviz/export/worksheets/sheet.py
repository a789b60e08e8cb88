"""What a sheet is made of, whether it becomes PDF or LaTeX."""

from collections.abc import Sequence
from typing import NamedTuple

from cpviz.errors import InputError
from cpviz.figures.core.figure import Figure

# The width of the text on an A4 page, in pixels.
WIDTH = 670


class Heading(NamedTuple):
    text: str


class SheetTable(NamedTuple):
    """A table of text. An empty cell is for the student to fill in."""

    head: Sequence[str]
    rows: Sequence[Sequence[str]]
    # The widths of the columns, as shares of the page's.
    shares: Sequence[float]

    @property
    def is_to_fill_in(self) -> bool:
        return any(not cell for row in self.rows for cell in row)

    def blank(self, kept: int) -> "SheetTable":
        """With only the first `kept` columns filled in."""
        return self._replace(rows=[[*row[:kept], *[""] * (len(row) - kept)] for row in self.rows])


class Space(NamedTuple):
    """Room to draw in."""

    height: float


# A string is a paragraph.
Block = str | Heading | SheetTable | Space | Figure


class Exercise(NamedTuple):
    """One question about one model, and its answer key, each as blocks to print in order.

    The `pose` function of a file in `exercises/` makes it. That runs the real solver and reads
    the key off the trace, so a key never disagrees with what the window shows. The question has
    to say all that a student needs to arrive at that key, ties included. `pose` raises
    `NothingToAsk` if the run is too dull or too long to do by hand.

    `make_worksheet` poses it once, or for many variants of the model, and puts the question and
    the key on a `Sheet` each. The last two fields help it to pick variants that are equally hard.
    """

    question: list[Block]
    key: list[Block]
    # One that ends in a failure is short, and would be unfair among variants.
    is_cut_short: bool = False
    # The steps of its answer, where these can be counted. All variants have the same number.
    work: int = 0


class Sheet(NamedTuple):
    """A question or a key under its title. It begins on a new page."""

    title: str
    blocks: list[Block]
    asks_for_a_name: bool = False


class NothingToAsk(InputError):
    """Nothing happens in this variant, or too much."""
