"""Legend entries and placing of numbers that several pictures share."""

from collections.abc import Iterable, Sequence

import numpy as np

from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.common.values import step_outline
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, swatch
from cpviz.figures.core.shapes import Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import ReplayState

_NUMBER_SIZE = 11
# A number this far from every other line is plainly not theirs.
_CLEARANCE = 14


def outline_keys(state: ReplayState, variables: Iterable[int]) -> list[Key]:
    """An entry for each colour that `step_outline` gives one of these variables."""
    names = {
        Role.CHANGED: "moved" if move_at(state) else "narrowed",
        Role.CHOICE: "restored",
        Role.FAILURE: "fails the check" if marks_of(state).is_violated else "dead end",
        Role.BOUND: "latest culprit",
    }
    used = {step_outline(state, x) for x in variables if x >= 0}
    return [swatch(name, Style(None, role, 2.5)) for role, name in names.items() if role in used]


def number_key(name: str) -> Key:
    """For what `draw_number` writes."""
    return Key(name, lambda figure, x, y: figure.text(x, y, "12", _NUMBER_SIZE, anchor="middle"))


def draw_number(
    figure: Figure,
    number: int,
    places: Sequence[Point],
    other_lines: Sequence[Point],
    taken: list[Box],
) -> None:
    """A line's number, at the first of `places` that is clear of the points of the other lines.

    Failing that, it is at the clearest. It is left out if each would cover what is `taken`.
    """
    if other_lines:
        gaps = np.linalg.norm(np.array(places)[:, None] - np.array(other_lines), axis=2).min(axis=1)
        places = [places[i] for i in np.argsort(-gaps.clip(max=_CLEARANCE), kind="stable")]
    width, height = text.width(str(number), _NUMBER_SIZE) + 3, _NUMBER_SIZE
    for x, y in places:
        box = Box(x - width / 2, y - height / 2, width, height)
        if not any(map(box.overlaps, taken)):
            figure.rect(box, Style(Role.PAPER), 3)
            figure.text(x, y, str(number), _NUMBER_SIZE, Role.INK, "middle")
            taken.append(box)
            return
