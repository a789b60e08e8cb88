"""A search tree as a teacher draws it: every decision in full, and a number inside each node.

The window's tree shortens its labels to fit a panel. Here the labels decide the layout, and a tree
that is too wide for the page becomes an outline, with one node on each line.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, product
from typing import NamedTuple

from cpviz.export.worksheets.sheet import TALLEST, WIDTH
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.geometry import bowed
from cpviz.figures.core.legend import Key, Legend
from cpviz.figures.core.shapes import CIRCLE, DIAMOND, SQUARE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.tree.jumps import JumpEnds, jump_ends
from cpviz.trace import codes
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import Backjump

_SIZE, _LINE, _RADIUS = 12, 14, 11
# The lines of a label and the gap between two nodes, from the roomiest layout to the tightest.
_LAYOUTS = (1, 24), (1, 12), (2, 16), (2, 7)
# The height of the slanting part of an edge, and the pitch and indent of an outline.
_SLANT, _ROW, _INDENT = 20, 30, 24
_MOST_UNTRIED = 2
_EDGE = Style(stroke=Role.MUTED)
_JUMP = Style(stroke=Role.INK, line=1.6)


class _Symbol(NamedTuple):
    name: str
    outline: Sequence[Point]
    style: Style
    radius: float


_CHOICE = _Symbol("choice", CIRCLE, Style(Role.PAPER, Role.INK, 1.2), _RADIUS)
_FAILURE = _Symbol("failure", SQUARE, Style(Role.RULE, Role.INK, 1.2), _RADIUS + 1)
_SOLUTION = _Symbol("solution", DIAMOND, Style(Role.PAPER, Role.INK, 2), _RADIUS + 2.5)
_UNTRIED = _Symbol("not tried", CIRCLE, Style(Role.EDGE), 4)
_SYMBOLS = {
    **dict.fromkeys([NodeStatus.FAILURE, NodeStatus.BOUNDED], _FAILURE),
    **dict.fromkeys([NodeStatus.SOLUTION, NodeStatus.REPEAT], _SOLUTION),
    **dict.fromkeys([NodeStatus.SKIPPED, NodeStatus.CUTOFF, NodeStatus.UNEXPLORED], _UNTRIED),
}


class TreeNode(NamedTuple):
    """A node to draw, with all that is below it. `tag` goes inside it, and `note` under it."""

    number: int
    decision: str
    status: NodeStatus
    tag: str
    note: str
    children: list["TreeNode"]

    @property
    def symbol(self) -> _Symbol:
        return _SYMBOLS.get(self.status, _CHOICE)

    def walk(self, depth: int = 0) -> Iterator[tuple["TreeNode", int]]:
        """Itself and those below it, from left to right, each with its depth."""
        yield self, depth
        for child in self.children:
            yield from child.walk(depth + 1)


def trees_of(
    state: ReplayState, shown: Iterable[int], tags: Mapping[int, str], notes: Mapping[int, str]
) -> list[TreeNode]:
    """One for each iteration. `shown` is ascending, and a node with no parent there is a root."""
    nodes, made, roots = state.trace.nodes, dict[int, TreeNode](), list[TreeNode]()
    for node in shown:
        parent, status = int(nodes.parent[node]), NodeStatus(nodes.status[node])
        decision = "" if parent == codes.NONE else state.names.node(node)
        made[node] = TreeNode(node, decision, status, tags.get(node, ""), notes.get(node, ""), [])
        (made[parent].children if parent in made else roots).append(made[node])
    for parent_node in made.values():
        parent_node.children.sort(key=lambda child: int(nodes.rank[child.number]))
        parent_node.children[:] = _with_runs_counted(parent_node.children)
    return roots


def _with_runs_counted(children: list[TreeNode]) -> list[TreeNode]:
    """Many untried branches in a row become one, which says how many they are."""
    kept = []
    for is_untried, group in groupby(children, lambda child: child.symbol is _UNTRIED):
        run = list(group)
        is_one = is_untried and len(run) > _MOST_UNTRIED
        kept += [run[0]._replace(decision=f"{len(run)} others")] if is_one else run
    return kept


def jumps_until(state: ReplayState) -> list[JumpEnds]:
    rows = state.trace.landmarks.rows(Backjump, state.position)
    return [jump_ends(state.trace, row) for row in rows.tolist()]


def draw_tree(root: TreeNode, jumps: Sequence[JumpEnds] = (), room: float = WIDTH) -> list[Figure]:
    """One figure, no wider than `room` if it can be, or an outline in one for each page."""
    present = {node.number for node, _ in root.walk()}
    jumps = [jump for jump in jumps if present.issuperset(jump)]
    for width, (lines, gap) in product((room, WIDTH), _LAYOUTS):
        tree = _TopDown(root, lines, gap, margin=26 if jumps else 4)
        if tree.width <= width and tree.height <= TALLEST - 30:
            return [tree.draw(jumps)]
    return _outline(root, jumps)


def _legend(root: TreeNode, has_arrows: bool, width: float) -> Legend:
    def key(symbol: _Symbol) -> Key:
        small = symbol._replace(radius=min(symbol.radius, 6))
        return Key(symbol.name, lambda figure, x, y: _draw_symbol(figure, small, (x, y)))

    used = [node.symbol for node, _ in root.walk()]
    keys = [key(symbol) for symbol in (_CHOICE, _FAILURE, _SOLUTION, _UNTRIED) if symbol in used]
    if has_arrows:
        keys.append(Key("jump", lambda figure, x, y: figure.arrow([(x - 8, y), (x + 8, y)], _JUMP)))
    return Legend(keys, width)


def _draw_symbol(figure: Figure, symbol: _Symbol, place: Point, tag: str = "") -> None:
    figure.marks(symbol.outline, *place, symbol.radius, symbol.style, symbol.name)
    figure.text(*place, tag, _SIZE, anchor="middle", bold=True)


def _edge_style(child: TreeNode) -> Style:
    return _EDGE._replace(dashed=child.symbol is _UNTRIED)


class _TopDown:
    """A node is a stack: its decision on one line or two, its symbol, and its note."""

    def __init__(self, root: TreeNode, lines: int, gap: float, margin: float) -> None:
        self._root, self._lines, self._gap = root, lines, gap
        # Across from the node's parent.
        self._offset = {root.number: 0.0}
        extents = self._place(root)
        left, right = min(low for low, _ in extents), max(high for _, high in extents)
        self.width = max(right - left + 2 * margin, 300)
        self._root_x = (self.width - left - right) / 2
        has_notes = any(node.note for node, _ in root.walk())
        self._level = _SLANT + lines * _LINE + 2 * _RADIUS + 6 + (_LINE if has_notes else 0)
        self._root_y = _RADIUS + 6.0 + (lines * _LINE if root.decision else 0)
        self.height = self._root_y + (len(extents) - 1) * self._level + _RADIUS + 6 + _LINE

    def _label(self, node: TreeNode) -> list[str]:
        """On two lines, a decision is broken before its sign."""
        words = node.decision.split(" ")
        signs = [at for at, word in enumerate(words) if word in codes.RELATIONS]
        if self._lines == 1 or not signs:
            return [node.decision]
        return [" ".join(words[: signs[-1]]), " ".join(words[signs[-1] :])]

    def _place(self, node: TreeNode) -> list[tuple[float, float]]:
        """Packs its children, and gives how far each level below reaches left and right of it."""
        below: list[tuple[float, float]] = []
        shifts = []
        for child in node.children:
            own = self._place(child)
            gaps = (high - low + self._gap for (_, high), (low, _) in zip(below, own, strict=False))
            shifts.append(max(gaps, default=0.0))
            own = [(low + shifts[-1], high + shifts[-1]) for low, high in own]
            both = [(low, high) for (low, _), (_, high) in zip(below, own, strict=False)]
            below = both + below[len(both) :] + own[len(both) :]
        middle = shifts[-1] / 2 if shifts else 0
        for child, shift in zip(node.children, shifts, strict=True):
            self._offset[child.number] = shift - middle
        widths = [text.width(line, _SIZE) for line in self._label(node)]
        half = max(2 * _RADIUS + 6, text.width(node.note, _SIZE, True), *widths) / 2
        return [(-half, half), *((low - middle, high - middle) for low, high in below)]

    def draw(self, jumps: Sequence[JumpEnds]) -> Figure:
        legend = _legend(self._root, bool(jumps), self.width)
        figure = Figure(self.width, self.height + legend.height)
        places = {self._root.number: (self._root_x, self._root_y)}
        for node, _ in self._root.walk():
            x, y = places[node.number]
            foot = y + _RADIUS + (_LINE + 2 if node.note else 0)
            for child in node.children:
                places[child.number] = across, down = (
                    x + self._offset[child.number],
                    y + self._level,
                )
                head = down - _RADIUS - 6 - len(self._label(child)) * _LINE
                figure.line([(x, foot), (across, head)], _edge_style(child))
        # Arrows go under the labels and the nodes, so that they hide neither.
        for start, landing in jumps:
            points = bowed(places[start], places[landing], 70, _RADIUS + 4)
            if len(points) > 1:
                figure.arrow(points, _JUMP, 9)
        for node, _ in self._root.walk():
            self._draw_node(figure, node, *places[node.number])
        legend.draw(figure)
        return figure

    def _draw_node(self, figure: Figure, node: TreeNode, x: float, y: float) -> None:
        _draw_symbol(figure, node.symbol, (x, y), node.tag)
        for number, line in enumerate(reversed(self._label(node))):
            _draw_words(figure, x, y - _RADIUS - 5 - (number + 0.5) * _LINE, line)
        under = _RADIUS + (13 if node.symbol is _SOLUTION else 9)
        _draw_words(figure, x, y + under, node.note, bold=True)


def _draw_words(figure: Figure, x: float, y: float, words: str, bold: bool = False) -> None:
    if words:
        width = text.width(words, _SIZE, bold)
        figure.rect(Box(x - width / 2, y - _SIZE / 2, width, _SIZE), Style(Role.PAPER))
        figure.text(x, y, words, _SIZE, anchor="middle", bold=bold)


def _outline(root: TreeNode, jumps: Sequence[JumpEnds]) -> list[Figure]:
    """Each node is indented under its parent. A jump is told in words, where it starts."""
    rows = list(root.walk())
    row_of = {node.number: row for row, (node, _) in enumerate(rows)}
    jumps_to = {start: rows[row_of[landing]][0].decision for start, landing in jumps}
    indent = min(_INDENT, WIDTH / 2 / max(1, *(depth for _, depth in rows)))
    legend, figures = _legend(root, False, WIDTH), []
    most = (TALLEST - 30) // _ROW
    for first in range(0, len(rows), most):
        part = rows[first : first + most]
        height = len(part) * _ROW
        figure = Figure(WIDTH, height + legend.height)
        for row, (node, depth) in enumerate(rows, -first):
            x, top = 18 + depth * indent, max(0, (row + 0.5) * _ROW)
            for child in node.children:
                y = (row_of[child.number] - first + 0.5) * _ROW
                if y > 0 and top < height:
                    corner = [(x, y), (x + indent, y)] if y < height else [(x, height)]
                    figure.line([(x, top), *corner], _edge_style(child))
        for row, (node, depth) in enumerate(part):
            x, y = 18 + depth * indent, (row + 0.5) * _ROW
            _draw_symbol(figure, node.symbol, (x, y), node.tag)
            jump = f"jumps back to {jumps_to[node.number]}" if node.number in jumps_to else ""
            words = "; ".join(filter(None, [node.decision or "root", node.note, jump]))
            figure.text(x + _RADIUS + 8, y, words, _SIZE, room=WIDTH - x - _RADIUS - 8)
        legend.draw(figure)
        figures.append(figure)
    return figures
