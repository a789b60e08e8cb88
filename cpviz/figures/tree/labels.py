"""Labels on the edges. Each takes the longest form that has room, so none ever overlaps."""

from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

import numpy as np

from cpviz.figures import text
from cpviz.figures.figure import Figure
from cpviz.figures.shapes import Box, Style
from cpviz.figures.theme import Role
from cpviz.figures.tree.camera import Lens
from cpviz.figures.tree.sight import Sight
from cpviz.replay.names import Names
from cpviz.trace import events as ev
from cpviz.words import shorten

_PADDING = 4
_MOST_IN_A_ROW = 400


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
    lines: list[str]
    colour: Role
    bold: bool = False

    def width(self, size: float) -> float:
        return max(text.width(line, size, self.bold) for line in self.lines) + _PADDING

    def touches(self, other: "Label", size: float) -> bool:
        return abs(self.x - other.x) < (self.width(size) + other.width(size)) / 2


def band(lens: Lens, wanted: bool) -> Band:
    size = min(14.0, max(11.0, lens.radius * 1.15))
    gap = lens.radius * 1.2 + 4
    free = lens.level - gap - lens.radius * 1.2
    lines = 2 if free >= 2 * size + 18 and lens.column < 60 else int(free >= size + 4)
    return Band(lines if wanted else 0, size, gap)


def draw_labels(
    figure: Figure, progress: Progress, sight: Sight, strip: Band, future: bool
) -> None:
    nodes, begun = sight.layout.nodes, progress.begun
    for depth, group in groupby(sight.nodes.tolist(), key=lambda node: int(nodes.depth[node])):
        row = list(group)
        if depth == 0:
            continue
        current = progress.on_path(depth)
        xs = sight.x(row)
        rooms = np.minimum(np.diff(xs, prepend=-np.inf), np.diff(xs, append=np.inf))
        placed = [
            (node, float(x), float(room))
            for node, x, room in zip(row, xs, rooms, strict=True)
            if room > 8 and len(row) <= _MOST_IN_A_ROW and 0 < x < figure.width
        ]
        shared = _shared_variable(progress, row, placed, strip)
        leading = []
        if current != ev.NONE and sight.layout.shown_for(current) == current:
            x = float(sight.x([current])[0])
            leading.append(Label(x, [shorten(progress.names.node(current), 40)], Role.INK, True))
        if shared and (future or min(row) < begun):
            heading = Label(
                6 + (text.width(shared, strip.size) + _PADDING) / 2, [shared], Role.MUTED
            )
            leading += [] if any(heading.touches(o, strip.size) for o in leading) else [heading]
        others = [
            label
            for node, x, room in placed
            if node != current and (future or node < begun)
            if (label := _fitting(progress, node, x, room, strip, bool(shared), node < begun))
            if not any(label.touches(other, strip.size) for other in leading)
        ]
        for label in (*others, *leading):
            _draw(figure, label, float(sight.lens.y(depth)) - strip.gap, strip.size)


def _shared_variable(
    progress: Progress, row: list[int], placed: list[tuple[int, float, float]], strip: Band
) -> str:
    """Where a crowded level is all about one variable, its name is written once, at the left."""
    variables = progress.names.nodes.variable[row]
    is_crowded = len(placed) < len(row) - 2 or any(
        text.width(progress.names.node(node), strip.size) + _PADDING > room
        for node, _, room in placed
    )
    is_by_value = np.isin(progress.names.nodes.relation[row], (ev.EQUAL, ev.OTHERS)).all()
    if is_crowded and is_by_value and (variables == variables[0]).all():
        return shorten(progress.names.variable(int(variables[0])), 16)
    return ""


def _fitting(
    progress: Progress, node: int, x: float, room: float, strip: Band, is_short: bool, is_past: bool
) -> Label | None:
    names, nodes = progress.names, progress.names.nodes
    whole, short = shorten(names.node(node), 40), names.edge(node)
    signed = f"={short}" if nodes.relation[node] == ev.EQUAL else short
    forms = [[whole], [signed], [short]]
    if nodes.relation[node] not in (ev.OTHERS, ev.POSTPONED):
        name = names.variable(int(nodes.variable[node]))
        forms[1:1] = [[name + signed], [name, signed]][: strip.lines]
    colour = Role.MUTED if is_past and nodes.was_tried(node) else Role.EDGE
    labels = (Label(x, lines, colour) for lines in ([[short]] if is_short else forms))
    return next((label for label in labels if label.width(strip.size) <= room), None)


def _draw(figure: Figure, label: Label, foot: float, size: float) -> None:
    width, height = label.width(size) - 1, len(label.lines) * (size + 1)
    figure.rect(Box(label.x - width / 2, foot - height, width, height), Style(Role.PAPER), 3)
    for number, line in enumerate(label.lines):
        y = foot - height + (number + 0.5) * (size + 1)
        figure.text(label.x, y, line, size, label.colour, "middle", label.bold)
