"""What a sheet is made of, whether it becomes PDF or LaTeX."""

from collections.abc import Sequence
from typing import NamedTuple

from cpviz.errors import InputError
from cpviz.figures.core.figure import Figure

# Of the text on an A4 page, in pixels.
WIDTH = 670


class Heading(NamedTuple):
    text: str


class SheetTable(NamedTuple):
    head: Sequence[str]
    rows: Sequence[Sequence[str]]
    # The widths of the columns, as shares of the page's.
    shares: Sequence[float]

    @property
    def is_to_fill_in(self) -> bool:
        return not all(map(all, self.rows))

    def blank(self, kept: int) -> "SheetTable":
        """With only the first `kept` columns filled in."""
        return self._replace(rows=[[*row[:kept], *[""] * (len(row) - kept)] for row in self.rows])


class Space(NamedTuple):
    """Room to draw in."""

    height: float


# A string is a paragraph.
Block = str | Heading | SheetTable | Space | Figure


class Exercise(NamedTuple):
    question: list[Block]
    key: list[Block]
    # One that ends in a failure is short, and would be unfair among variants.
    is_cut_short: bool = False
    # The steps of its answer, where these can be counted. All variants have the same number.
    work: int = 0


class Sheet(NamedTuple):
    """Begins on a new page."""

    title: str
    blocks: list[Block]
    asks_for_a_name: bool = False


class NothingToAsk(InputError):
    """Nothing happens in this variant, or too much."""
