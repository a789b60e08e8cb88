"""Lays out and draws the nodes of a Theta tree. Where it is too wide, subtrees are folded."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cpviz.figures.common.fitting import first_fitting, widest
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.replay.propagation.theta import completion
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records.rows import LeafColour, ThetaLeaves

_STATES = {LeafColour.WHITE: "white", LeafColour.GREY: "grey", LeafColour.OUT: "outside"}
_LEAF_STYLES = {
    LeafColour.OUT: Style(stroke=Role.EDGE, dashed=True),
    LeafColour.WHITE: Style(Role.PAPER, Role.INK, 1.5),
    LeafColour.GREY: Style(Role.EDGE, Role.MUTED),
}
_FOLDED = Style(Role.CHOICE_SOFT, Role.CHOICE)
_LARGEST_TEXT, _WIDEST_NAME, _SHORTEST_EDGE, _GAP = 17, 8, 7, 4


class _ThetaNode(NamedTuple):
    """By its level, from 0 at the root, and the leaves below it."""

    level: int
    leaves: range


def _box_height(lines: int, size: float) -> float:
    return size * (lines * 1.12 + 0.3)


def _column_width(names: Sequence[str], largest: int) -> float:
    """In font sizes: what a leaf or a folded subtree needs, with times up to `largest`."""
    longest = f"ect {largest} ({largest})"
    return max(min(widest(names, 1), _WIDEST_NAME), text.width(longest, 1)) + 0.7


def room_for(leaf_count: int, names: Sequence[str], largest: int) -> Room:
    above = max(0, leaf_count - 1).bit_length()
    width, size = leaf_count * _column_width(names, largest), text.SMALLEST
    height = above * (_box_height(1, size) + _SHORTEST_EDGE) + _box_height(3, size) + 3
    return Room(Size(width * size + 8, height), Size(width * 15 + 8, above * 62 + 56))


class ThetaDrawing:
    """`is_new` is whether this very event has changed a leaf."""

    def __init__(
        self, figure: Figure, state: ReplayState, tree: ThetaLeaves, is_new: bool, area: Box
    ) -> None:
        self.figure, self.state, self.tree, self.is_new = figure, state, tree, is_new
        self.area = area
        self.last = (len(tree.leaves) - 1).bit_length()
        self.root = _ThetaNode(0, range(len(tree.leaves)))
        names = [state.names.task(leaf.task) for leaf in tree.leaves]
        work = sum(leaf.duration for leaf in tree.leaves)
        largest = max(work, *(max(-leaf.est, leaf.est + work) for leaf in tree.leaves))
        needed = _column_width(names, largest)
        # From this level down, only the way to the leaf that has changed is unfolded.
        self.folded_from = self.last
        self.ends = list(self._ends(self.root))
        while self.folded_from > 1 and len(self.ends) * needed * text.SMALLEST > area.width + 1e-6:
            self.folded_from -= 1
            self.ends = list(self._ends(self.root))
        self.column = min(area.width / len(self.ends), 190)
        self.left = area.centre[0] - self.column * len(self.ends) / 2
        by_height = area.height / (self.last * 3.6 + 3.7)
        self.size = max(text.SMALLEST, min(_LARGEST_TEXT, self.column / needed, by_height))
        above = area.height - _box_height(3, self.size)
        self.pitch = min(above / max(1, self.last), 7 * self.size)
        # If not, each node above the leaves has one line.
        self.is_tall = self.pitch >= _box_height(2, self.size) + _SHORTEST_EDGE + 3

    def draw(self) -> None:
        is_too_low = self.last and self.pitch < _box_height(1, self.size) + 2
        if is_too_low or self.column < 4 * self.size:
            self.figure.show_message(f"There is no room here for {len(self.tree.leaves)} leaves.")
        else:
            self._draw_subtree(self.root)

    def _children(self, node: _ThetaNode) -> list[_ThetaNode]:
        level, leaves = node
        is_folded = level >= self.folded_from and self.tree.changed not in leaves
        if level == self.last or (is_folded and len(leaves) > 1):
            return []
        half = 2 ** (self.last - 1 - level)
        return [_ThetaNode(level + 1, part) for part in (leaves[:half], leaves[half:]) if part]

    def _ends(self, node: _ThetaNode) -> Iterator[_ThetaNode]:
        """The leaves and the folded subtrees, each of which has a column."""
        if not (children := self._children(node)):
            yield node
        for child in children:
            yield from self._ends(child)

    def _lines(self, node: _ThetaNode) -> list[str]:
        tree = self.tree
        if node.level == self.last:
            leaf = tree.leaves[node.leaves[0]]
            name = self.state.names.task(leaf.task)
            room = self.column - _GAP - 2
            heading = first_fitting((f"{name}: {_STATES[leaf.colour]}", name), room, self.size)
            bound = f"{'lct' if tree.is_mirrored else 'est'} {self._time(leaf.est)}"
            return [heading, bound, f"takes {leaf.duration}"]
        values = completion(tree.leaves[node.leaves.start : node.leaves.stop])
        total = f"Σ {values.total}"
        end = f"{'lst' if tree.is_mirrored else 'ect'} {self._time(values.ect)}"
        if values.grey_total > values.total:
            total += f" ({values.grey_total})"
            end += f" ({self._time(values.grey_ect)})"
        if not self._children(node):
            return [f"{len(node.leaves)} tasks", total, end]
        return [total, end] if self.is_tall else [f"{total}, {end}"]

    def _time(self, value: int | None) -> str:
        """The backward pass works on -t. Work that would have to begin before 0 has no time."""
        if value is None:
            return "–"
        if not self.tree.is_mirrored:
            return str(value)
        return str(-value) if value <= 0 else "< 0"

    def _box(self, node: _ThetaNode) -> Box:
        columns = [n for n, end in enumerate(self.ends) if end.leaves[0] in node.leaves]
        has_children = bool(self._children(node))
        lines = (2 if self.is_tall else 1) if has_children else 3
        width = min(self.column * len(columns) - _GAP, self.size * (13 if lines == 1 else 9))
        if lines == 1:
            width = min(width, widest(self._lines(node), self.size) + 14)
        x = self.left + (columns[0] + len(columns) / 2) * self.column - width / 2
        y = self.area.y + (node.level if has_children else self.last) * self.pitch
        return Box(x, y, width, _box_height(lines, self.size))

    def _shown(self, node: _ThetaNode) -> _ThetaNode:
        """Short of height, a node with one leaf below it gives way to that leaf."""
        if len(node.leaves) == 1 and not self.is_tall:
            return node._replace(level=self.last)
        return node

    def _draw_subtree(self, node: _ThetaNode) -> None:
        figure, box, children = self.figure, self._box(node), self._children(node)
        style, ink = Style(Role.CHOICE_SOFT) if children else _FOLDED, Role.INK
        if node.level == self.last:
            leaf = self.tree.leaves[node.leaves[0]]
            style = _LEAF_STYLES[leaf.colour]
            inks = {LeafColour.OUT: Role.EDGE, LeafColour.GREY: Role.ON_SERIES}
            ink = inks.get(leaf.colour, Role.INK)
            subject = Subject("variable", leaf.task) if leaf.task >= 0 else None
            figure.spots.append(Spot(box, subject))
        for child in map(self._shown, children):
            below = self._box(child)
            edge = [(box.centre[0], box.bottom), (below.centre[0], below.y)]
            if below.y > (level := box.y + self.pitch) + 1:
                # It must not cut through the nodes of the levels between.
                edge.insert(1, (below.centre[0], level))
            figure.line(edge, Style(stroke=Role.EDGE))
            self._draw_subtree(child)
        if self.is_new and self.tree.changed in node.leaves:
            style = style._replace(stroke=Role.CHANGED, line=2.4)
        figure.rect(box, style, 5)
        for number, line in enumerate(self._lines(node)):
            y = box.y + self.size * (0.71 + 1.12 * number)
            figure.text(box.centre[0], y, line, self.size, ink, "middle", room=box.width - 2)
