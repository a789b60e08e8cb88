"""Labels on the edges. Each takes the longest form that has room, so none ever overlaps."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Shape, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.tree.viewport import Viewport
from cpviz.figures.tree.visible_nodes import VisibleNodes
from cpviz.replay.names import Edge, Names
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.forest import Floats
from cpviz.trace.nodes import UNTRIED
from cpviz.words import shorten

_PADDING = 4
_MOST_IN_A_ROW = 400
_REMEMBERED = 4096
_IS_UNTRIED = np.isin(np.arange(128), UNTRIED)


class TreeProgress(NamedTuple):
    """How far a tree has got: the number of nodes so far, and the cursor's node at each depth."""

    names: Names
    begun: int
    on_path: Callable[[int], int]


class LabelBand(NamedTuple):
    """The strip just above a level's nodes, which holds their labels and nothing else."""

    lines: int
    size: float
    # From the middle of a node to the foot of the strip.
    gap: float

    @property
    def top(self) -> float:
        return self.gap + self.lines * (self.size + 1) + 2 if self.lines else 0


class Label(NamedTuple):
    """The words on one edge, centred on `x`."""

    x: float
    lines: tuple[str, ...]
    colour: Role
    size: float
    bold: bool
    width: float

    def box(self, foot: float) -> Box:
        height = len(self.lines) * (self.size + 1)
        return Box(self.x - (self.width - 1) / 2, foot - height, self.width - 1, height)

    def touches(self, other: "Label") -> bool:
        return abs(self.x - other.x) < (self.width + other.width) / 2


def _label(
    x: float, lines: tuple[str, ...], colour: Role, size: float, bold: bool = False
) -> Label:
    width = max(text.width(line, size, bold) for line in lines) + _PADDING
    return Label(x, lines, colour, size, bold, width)


def label_band(viewport: Viewport, wanted: bool) -> LabelBand:
    size = min(14.0, max(11.0, viewport.radius * 1.15))
    gap = viewport.radius * 1.2 + 4
    free = viewport.level - gap - viewport.radius * 1.2
    if not wanted or free < size + 4:
        return LabelBand(0, size, gap)
    has_two_lines = free >= 2 * size + 18 and viewport.column < 60
    return LabelBand(2 if has_two_lines else 1, size, gap)


class _Slot(NamedTuple):
    """A node that may get a label, and the pixels to its nearer neighbour."""

    node: int
    x: float
    room: float


def draw_labels(
    figure: Figure, progress: TreeProgress, visible: VisibleNodes, band: LabelBand, future: bool
) -> dict[int, list[Label]]:
    """Gives those that it has drawn, by depth."""
    depth_of, drawn = visible.layout.nodes.depth, {}
    for row in np.split(visible.nodes, np.flatnonzero(np.diff(depth_of[visible.nodes])) + 1):
        # No edge leads to a root.
        if len(row) and depth_of[row[0]] > 0:
            drawn[int(depth_of[row[0]])] = _draw_level(figure, progress, visible, band, future, row)
    return drawn


def _draw_level(
    figure: Figure,
    progress: TreeProgress,
    visible: VisibleNodes,
    band: LabelBand,
    future: bool,
    row: Ints,
) -> list[Label]:
    nodes, names, begun = visible.layout.nodes, progress.names, progress.begun
    depth = int(nodes.depth[row[0]])
    current, slots = progress.on_path(depth), _slots(row, visible.x(row), figure.width)
    shared = _shared_variable(progress, row, slots, band)

    # These come first, and the other labels give way to them.
    leading = []
    if current != codes.NONE and visible.layout.shown_for(current) == current:
        words = shorten(names.node(current), 40)
        leading.append(_label(float(visible.x(current)), (words,), Role.INK, band.size, True))
    if shared and (future or row.min() < begun):
        heading = _label(0, (shared,), Role.MUTED, band.size)
        heading = heading._replace(x=6 + heading.width / 2)
        if not any(map(heading.touches, leading)):
            leading.append(heading)

    untried, others = set(row[_IS_UNTRIED[nodes.status[row]]].tolist()), []
    for node, x, room in slots:
        if node != current and (future or node < begun):
            is_faint = node >= begun or node in untried
            label = _fitting(names.edge(node), x, room, band, bool(shared), is_faint)
            if label and not any(map(label.touches, leading)):
                others.append(label)
    foot = float(visible.viewport.y(depth)) - band.gap
    for label in (*others, *leading):
        figure.shapes += _shapes(label, foot)
    return [*others, *leading]


def _slots(row: Ints, xs: Floats, width: float) -> list[_Slot]:
    if len(row) > _MOST_IN_A_ROW:
        return []
    rooms = np.minimum(np.diff(xs, prepend=-np.inf), np.diff(xs, append=np.inf))
    wide = (rooms > 8) & (xs > 0) & (xs < width)
    return list(map(_Slot, row[wide].tolist(), xs[wide].tolist(), rooms[wide].tolist()))


def _shared_variable(progress: TreeProgress, row: Ints, slots: list[_Slot], band: LabelBand) -> str:
    """Where a crowded level is all about one variable, its name is written once, at the left."""
    variables = progress.names.nodes.variable[row]
    is_crowded = len(slots) < len(row) - 2 or any(
        text.width(progress.names.edge(node).whole, band.size) + _PADDING > room
        for node, _, room in slots
    )
    is_by_value = np.isin(progress.names.nodes.relation[row], (codes.EQUAL, codes.OTHERS)).all()
    if is_crowded and is_by_value and (variables == variables[0]).all():
        return shorten(progress.names.variable(int(variables[0])), 16)
    return ""


# From one step to the next, nearly all labels stay as they are.
@lru_cache(_REMEMBERED)
def _fitting(
    edge: Edge, x: float, room: float, band: LabelBand, is_short: bool, is_faint: bool
) -> Label | None:
    """The longest form of the edge's words that has room. Each form is a tuple of lines."""
    forms: list[tuple[str, ...]] = []
    if not is_short:
        forms.append((shorten(edge.whole, 40),))
        if edge.variable:
            forms.append((edge.variable + edge.signed,))
        if edge.variable and band.lines > 1:
            forms.append((edge.variable, edge.signed))
        forms.append((edge.signed,))
    forms.append((edge.short,))
    colour = Role.EDGE if is_faint else Role.MUTED
    labels = (_label(x, lines, colour, band.size) for lines in forms)
    return next((label for label in labels if label.width <= room), None)


@lru_cache(_REMEMBERED)
def _shapes(label: Label, foot: float) -> list[Shape]:
    figure = Figure(0, 0)
    size, box = label.size, label.box(foot)
    figure.rect(box, Style(Role.PAPER), 3)
    for number, line in enumerate(label.lines):
        y = box.y + (number + 0.5) * (size + 1)
        figure.text(label.x, y, line, size, label.colour, "middle", label.bold)
    return figure.shapes
