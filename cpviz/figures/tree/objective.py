"""The objective on the tree: by each node, its value or the best that it could still reach."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.tree.visible_nodes import VisibleNodes
from cpviz.replay.presenters import presenter_of
from cpviz.replay.presenters.tree_search.node_facts import NodeFacts
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.nodes import NodeStatus
from cpviz.words import decimal

KEY_NAME = "nothing below is better"
_SIZE, _SQUARE = 12, 80
# Narrower than this, no number has room.
_LEAST_COLUMN = 16


def _sign(state: ReplayState) -> str:
    goal = state.replay.model.objective
    return "≤" if goal and goal.maximize else "≥"


def value_key(state: ReplayState) -> Key:
    def sample(figure: Figure, x: float, y: float) -> None:
        figure.text(x, y, f"{_sign(state)}n", _SIZE, Role.BOUND, "middle", True)

    return Key(KEY_NAME, sample)


def draw_values(
    figure: Figure, state: ReplayState, visible: VisibleNodes, obstacles: Sequence[Box], area: Box
) -> None:
    """Beside each node or under it, wherever is clear of `obstacles`, nodes and other numbers."""
    viewport, nodes = visible.viewport, visible.layout.nodes
    if viewport.column < _LEAST_COLUMN or viewport.level < _SIZE + 4:
        return
    shown, reach = visible.nodes, viewport.radius * 1.35 + 3
    places = list(
        zip(shown.tolist(), visible.x(shown).tolist(), visible.y(shown).tolist(), strict=True)
    )
    taken = _Occupied([*obstacles, *(Box.around(x, y, viewport.radius + 1) for _, x, y in places)])
    ended = (place for place in places if nodes.last_event[place[0]] <= state.position)
    # Solutions get the first choice of places.
    for node, x, y in sorted(
        ended, key=lambda place: nodes.status[place[0]] != NodeStatus.SOLUTION
    ):
        if not area.contains(x, y) or not (found := _value_text(state, node)):
            continue
        words, ink = found
        width = text.width(words, _SIZE, True)
        right = Box(x + reach, y - _SIZE / 2, width, _SIZE)
        below = Box(x - width / 2, y + reach - 1, width, _SIZE)
        # Between two nodes, a number must be plainly nearer to its own.
        if area.holds(right) and taken.is_free(right._replace(width=width + 6)):
            box = right
        elif area.holds(below) and taken.is_free(below):
            box = below
        else:
            continue
        taken.add(box)
        figure.rect(box, Style(Role.PAPER, opacity=0.85), 2)
        figure.text(*box.centre, words, _SIZE, ink, "middle", True)


class _Occupied:
    """The boxes that are taken, filed by the squares of a grid, so that few need comparing."""

    def __init__(self, boxes: Iterable[Box]) -> None:
        self._in_square: defaultdict[tuple[int, int], list[Box]] = defaultdict(list)
        for box in boxes:
            self.add(box)

    def add(self, box: Box) -> None:
        for square in _squares(box):
            self._in_square[square].append(box)

    def is_free(self, box: Box) -> bool:
        return not any(box.overlaps(other) for s in _squares(box) for other in self._in_square[s])


def _squares(box: Box) -> Iterable[tuple[int, int]]:
    columns = range(int(box.x // _SQUARE), int(box.right // _SQUARE) + 1)
    return product(columns, range(int(box.y // _SQUARE), int(box.bottom // _SQUARE) + 1))


def _value_text(state: ReplayState, node: int) -> tuple[str, Role] | None:
    if not state.trace.nodes.was_tried(node):
        return None
    known = state.replay.derived(NodeFacts).value(node)
    if known and known.is_exact:
        return str(known.value), Role.SOLUTION
    best = known.value if known else presenter_of(state.trace).node_bound(node, state.position)
    if best is None:
        return None
    return f"{_sign(state)}{best if known else decimal(best, 2)}", Role.BOUND
