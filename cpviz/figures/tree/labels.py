"""Labels on the edges. Each takes the longest form that has room, so none ever overlaps."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Shape, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.tree.camera import Lens
from cpviz.figures.tree.visible_nodes import VisibleNodes
from cpviz.replay.names import Edge, Names
from cpviz.trace import codes
from cpviz.trace.nodes import UNTRIED
from cpviz.words import shorten

_PADDING = 4
_MOST_IN_A_ROW = 400
_REMEMBERED = 4096
_IS_UNTRIED = np.isin(np.arange(128), UNTRIED)


class Progress(NamedTuple):
    """How far a tree has got: the number of nodes so far, and the cursor's node at each depth."""

    names: Names
    begun: int
    on_path: Callable[[int], int]


class Band(NamedTuple):
    """The strip just above a level's nodes, which holds their labels and nothing else."""

    lines: int
    size: float
    # From the middle of a node to the foot of the strip.
    gap: float

    @property
    def top(self) -> float:
        return self.gap + self.lines * (self.size + 1) + 2 if self.lines else 0


class Label(NamedTuple):
    x: float
    lines: tuple[str, ...]
    colour: Role
    size: float
    bold: bool
    width: float

    def touches(self, other: "Label") -> bool:
        return abs(self.x - other.x) < (self.width + other.width) / 2


def _label(
    x: float, lines: tuple[str, ...], colour: Role, size: float, bold: bool = False
) -> Label:
    width = max(text.width(line, size, bold) for line in lines) + _PADDING
    return Label(x, lines, colour, size, bold, width)


def band(lens: Lens, wanted: bool) -> Band:
    size = min(14.0, max(11.0, lens.radius * 1.15))
    gap = lens.radius * 1.2 + 4
    free = lens.level - gap - lens.radius * 1.2
    lines = 2 if free >= 2 * size + 18 and lens.column < 60 else int(free >= size + 4)
    return Band(lines if wanted else 0, size, gap)


def draw_labels(
    figure: Figure, progress: Progress, sight: VisibleNodes, strip: Band, future: bool
) -> None:
    nodes, begun = sight.layout.nodes, progress.begun
    depths = nodes.depth[sight.nodes]
    for in_row in np.split(sight.nodes, np.flatnonzero(np.diff(depths)) + 1):
        if not len(in_row) or (depth := int(nodes.depth[in_row[0]])) == 0:
            continue
        row, current, xs = in_row.tolist(), progress.on_path(depth), sight.x(in_row)
        rooms = np.minimum(np.diff(xs, prepend=-np.inf), np.diff(xs, append=np.inf))
        placed = [
            (node, x, room)
            for node, x, room in zip(row, xs.tolist(), rooms.tolist(), strict=True)
            if room > 8 and len(row) <= _MOST_IN_A_ROW and 0 < x < figure.width
        ]
        shared = _shared_variable(progress, row, placed, strip)
        leading = []
        if current != codes.NONE and sight.layout.shown_for(current) == current:
            words = shorten(progress.names.node(current), 40)
            leading.append(_label(float(sight.x(current)), (words,), Role.INK, strip.size, True))
        if shared and (future or min(row) < begun):
            heading = _label(0, (shared,), Role.MUTED, strip.size)
            heading = heading._replace(x=6 + heading.width / 2)
            leading += [] if any(map(heading.touches, leading)) else [heading]
        untried = set(in_row[_IS_UNTRIED[nodes.status[in_row]]].tolist())
        others = [
            label
            for node, x, room in placed
            if node != current and (future or node < begun)
            for is_faint in [node >= begun or node in untried]
            if (
                label := _fitting(progress.names.edge(node), x, room, strip, bool(shared), is_faint)
            )
            if not any(map(label.touches, leading))
        ]
        foot = float(sight.lens.y(depth)) - strip.gap
        for label in (*others, *leading):
            figure.shapes += _shapes(label, foot)


def _shared_variable(
    progress: Progress, row: list[int], placed: list[tuple[int, float, float]], strip: Band
) -> str:
    """Where a crowded level is all about one variable, its name is written once, at the left."""
    variables = progress.names.nodes.variable[row]
    is_crowded = len(placed) < len(row) - 2 or any(
        text.width(progress.names.edge(node).whole, strip.size) + _PADDING > room
        for node, _, room in placed
    )
    is_by_value = np.isin(progress.names.nodes.relation[row], (codes.EQUAL, codes.OTHERS)).all()
    if is_crowded and is_by_value and (variables == variables[0]).all():
        return shorten(progress.names.variable(int(variables[0])), 16)
    return ""


# From one step to the next, nearly all labels stay as they are.
@lru_cache(_REMEMBERED)
def _fitting(
    edge: Edge, x: float, room: float, strip: Band, is_short: bool, is_faint: bool
) -> Label | None:
    forms: list[tuple[str, ...]] = [(shorten(edge.whole, 40),), (edge.signed,), (edge.short,)]
    if edge.variable:
        forms[1:1] = [(edge.variable + edge.signed,), (edge.variable, edge.signed)][: strip.lines]
    colour = Role.EDGE if is_faint else Role.MUTED
    labels = (_label(x, lines, colour, strip.size) for lines in (forms[-1:] if is_short else forms))
    return next((label for label in labels if label.width <= room), None)


@lru_cache(_REMEMBERED)
def _shapes(label: Label, foot: float) -> list[Shape]:
    figure, size = Figure(0, 0), label.size
    width, height = label.width - 1, len(label.lines) * (size + 1)
    figure.rect(Box(label.x - width / 2, foot - height, width, height), Style(Role.PAPER), 3)
    for number, line in enumerate(label.lines):
        y = foot - height + (number + 0.5) * (size + 1)
        figure.text(label.x, y, line, size, label.colour, "middle", label.bold)
    return figure.shapes
