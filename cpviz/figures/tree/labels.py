"""Labels on the edges. None overlaps another, and none gives a value without its variable.

Each takes the longest form that has room: `q[2] = 3`, then `q[2]=3`, then the value alone. The
variable then stands once above a run of siblings, or at the left of a level that is all about it.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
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
from cpviz.trace.nodes import UNTRIED
from cpviz.words import shorten

PADDING = 3
# Whole decisions keep further apart than values, or they would read as one.
WORD_GAP = 4
_LONGEST, _LONGEST_HEADING = 40, 16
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
        return self.gap + self.lines * (self.size + 1) + 1 if self.lines else 0


class Label(NamedTuple):
    """One line of words, centred on `x`. `lift` is 0 on the lower line of the band, else 1."""

    x: float
    words: str
    size: float
    colour: Role = Role.MUTED
    bold: bool = False
    lift: int = 0

    @property
    def width(self) -> float:
        return text.width(self.words, self.size, self.bold) + PADDING

    def box(self, foot: float) -> Box:
        height, width = self.size + 1, self.width - 1
        return Box(self.x - width / 2, foot - (self.lift + 1) * height, width, height)

    def touches(self, other: "Label") -> bool:
        return abs(self.x - other.x) < (self.width + other.width) / 2


def label_band(viewport: Viewport, wanted: bool) -> LabelBand:
    size = min(14.0, max(text.SMALLEST, viewport.radius * 1.15))
    gap = viewport.radius * 1.35 + 2.2
    free = viewport.level - gap - viewport.radius
    if not wanted or free < size + 3:
        return LabelBand(0, size, gap)
    has_two_lines = free >= 2 * size + 6 and viewport.column < 105
    return LabelBand(2 if has_two_lines else 1, size, gap)


class _Slot(NamedTuple):
    """A node that may get a label. From `left` to `right` is nearer to it than to any other."""

    node: int
    parent: int
    edge: Edge
    x: float
    left: float
    right: float

    @property
    def room(self) -> float:
        return 2 * min(self.x - self.left, self.right - self.x)


class _Unit(NamedTuple):
    """Labels that can only be read together: those of some nodes, and perhaps their variable."""

    words: dict[int, Label]
    variable: Label | None = None
    # From where to where the variable has room.
    span: tuple[float, float] = (0, 0)


def draw_labels(
    figure: Figure,
    progress: TreeProgress,
    visible: VisibleNodes,
    band: LabelBand,
    future: bool,
    area: Box,
    minimap: Box | None,
) -> dict[int, list[Label]]:
    """Gives those that it has drawn, by depth. All lie in `area`, and none under the minimap."""
    depth_of, drawn = visible.layout.nodes.depth, {}
    for row in np.split(visible.nodes, np.flatnonzero(np.diff(depth_of[visible.nodes])) + 1):
        # No edge leads to a root.
        if not len(row) or not (depth := int(depth_of[row[0]])):
            continue
        foot = float(visible.viewport.y(depth)) - band.gap
        strip = area._replace(y=foot - band.lines * (band.size + 1), height=band.top - band.gap)
        if strip.y < area.y or foot > area.bottom:
            continue
        if minimap and minimap.overlaps(strip):
            is_on_the_left = minimap.centre[0] < strip.centre[0]
            left, right = (minimap.right, strip.right) if is_on_the_left else (strip.x, minimap.x)
            strip = strip._replace(x=left, width=right - left)
        drawn[depth] = _level(progress, visible, band, future, row, strip)
        for label in drawn[depth]:
            figure.shapes += _shapes(label, foot)
    return drawn


def _level(
    progress: TreeProgress,
    visible: VisibleNodes,
    band: LabelBand,
    future: bool,
    row: Ints,
    strip: Box,
) -> list[Label]:
    nodes, names, begun = visible.layout.nodes, progress.names, progress.begun
    current = progress.on_path(int(nodes.depth[row[0]]))
    xs = tuple(visible.x(row).tolist())
    units, heading = _plan(names, tuple(row.tolist()), xs, band, strip.x, strip.right)
    untried = set(row[_IS_UNTRIED[nodes.status[row]]].tolist())

    def as_shown(node: int, label: Label) -> Label:
        if node == current:
            return label._replace(colour=Role.INK, bold=True)
        return label._replace(colour=Role.EDGE) if node >= begun or node in untried else label

    groups: list[list[Label]] = []
    for words, variable, span in units:
        if shown := [node for node in words if future or node < begun]:
            groups.append([as_shown(node, words[node]) for node in shown])
            if variable:
                over_them = variable._replace(x=(words[shown[0]].x + words[shown[-1]].x) / 2)
                styled = as_shown(current if current in words else shown[0], over_them)
                groups[-1].append(_within(styled, *span))
    has_a_place = any(current in unit.words for unit in units)
    if heading and groups:
        groups.append([as_shown(current, heading) if has_a_place else heading])
    if current != codes.NONE and not has_a_place and visible.layout.shown_for(current) == current:
        # The path is always labelled, and what is in its way gives way.
        x, decision = float(visible.x(current)), shorten(names.node(current), _LONGEST)
        if strip.x <= x <= strip.right:
            own = _within(Label(x, decision, band.size, Role.INK, True), strip.x, strip.right)
            kept = [group for group in groups if not any(map(own.touches, group))]
            groups = [[own], *kept]
    return [label for group in groups for label in group]


# From one step to the next, the labels of nearly all levels stay where they are.
@lru_cache(256)
def _plan(
    names: Names,
    row: tuple[int, ...],
    xs: tuple[float, ...],
    band: LabelBand,
    left: float,
    right: float,
) -> tuple[list[_Unit], Label | None]:
    """The labels of a level, and its heading if it has one. Every width allows for bold type."""
    slots = _slots(names, row, xs, left, right)
    whole = {slot.node: _whole_label(slot, band, left, right) for slot in slots}
    is_crowded = len(slots) < len(row) - 2 or None in whole.values()
    if is_crowded and (variable := _shared_variable(names, row)):
        heading = Label(0, variable, band.size)
        heading = heading._replace(x=left + 4 + heading.width / 2)
        slots = _slots(names, row, xs, left + 6 + _width(variable, band), right)
        values = ((slot.node, _fitting(slot, [slot.edge.short], band)) for slot in slots)
        return [_Unit({node: label}) for node, label in values if label], heading
    units = [_Unit({node: label}) for node, label in whole.items() if label]
    if band.lines > 1:
        runs = groupby(slots, lambda s: (whole[s.node] is None, s.parent, s.edge.variable))
        for (has_no_label, _, variable), siblings in runs:
            if has_no_label and variable:
                units += _under_their_variable(list(siblings), band)
    return units, None


def _slots(
    names: Names, row: Sequence[int], xs: Sequence[float], left: float, right: float
) -> list[_Slot]:
    if len(row) > _MOST_IN_A_ROW:
        return []
    middles = np.clip([left, *np.add(xs[:-1], xs[1:]) / 2, right], left, right).tolist()
    return [
        _Slot(node, int(names.nodes.parent[node]), names.edge(node), x, before, after)
        for node, x, before, after in zip(row, xs, middles, middles[1:], strict=False)
        if min(x - before, after - x) > 4
    ]


def _shared_variable(names: Names, row: Sequence[int]) -> str:
    """The variable of which every node on a level takes a value, if there is one."""
    nodes, rows = names.nodes, np.array(row)
    is_by_value = np.isin(nodes.relation[rows], (codes.EQUAL, codes.OTHERS)).all()
    if not is_by_value or (nodes.variable[rows] != nodes.variable[row[0]]).any():
        return ""
    edge = names.edge(row[0])
    is_usable = edge.signed.startswith("=") and len(edge.variable) <= _LONGEST_HEADING
    return edge.variable if is_usable else ""


def _under_their_variable(siblings: list[_Slot], band: LabelBand) -> Iterator[_Unit]:
    """The values on the lower line and the variable above them, if it has room there."""
    found = {s: _fitting(s, [s.edge.signed, s.edge.short], band) for s in siblings}
    words = {slot.node: label for slot, label in found.items() if label}
    first, last = siblings[0], siblings[-1]
    width = _width(first.edge.variable, band)
    if not words or width > last.right - first.left:
        return
    if len(siblings) > 1 and last.x - first.x > 2.5 * width + 12 * len(siblings):
        # From so far apart, one name would not be seen to belong to them all.
        half = len(siblings) // 2
        yield from _under_their_variable(siblings[:half], band)
        yield from _under_their_variable(siblings[half:], band)
        return
    variable = Label(first.x, first.edge.variable, band.size, lift=1)
    yield _Unit(words, variable, (first.left, last.right))


def whole_forms(edge: Edge) -> list[str]:
    """Those that say it all on one line, the longest first."""
    forms = [shorten(edge.whole, _LONGEST)]
    if edge.variable and not edge.signed[0].isalpha():
        forms.append(edge.variable + edge.signed)
    return forms


def _whole_label(slot: _Slot, band: LabelBand, left: float, right: float) -> Label | None:
    """At the edge of the figure it moves in, for as long as it stays over its node."""
    for words in whole_forms(slot.edge):
        half = (_width(words, band) + WORD_GAP) / 2
        x = min(max(slot.x, left + half), right - half)
        is_inside = half <= min(x - slot.left, slot.right - x) + 1e-6
        if is_inside and abs(x - slot.x) <= half / 2:
            return Label(x, words, band.size)
    return None


def _fitting(slot: _Slot, forms: Sequence[str], band: LabelBand) -> Label | None:
    words = next((form for form in forms if _width(form, band) <= slot.room), None)
    return None if words is None else Label(slot.x, words, band.size)


def _width(words: str, band: LabelBand) -> float:
    return text.width(words, band.size, bold=True) + PADDING


def _within(label: Label, left: float, right: float) -> Label:
    return label._replace(x=min(max(label.x, left + label.width / 2), right - label.width / 2))


@lru_cache(_REMEMBERED)
def _shapes(label: Label, foot: float) -> list[Shape]:
    figure, box = Figure(0, 0), label.box(foot)
    figure.rect(box, Style(Role.PAPER))
    figure.text(label.x, box.centre[1], label.words, label.size, label.colour, "middle", label.bold)
    return figure.shapes
