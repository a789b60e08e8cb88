"""Places two rows of labelled nodes, or two columns where the labels are too long for rows."""

from collections.abc import Sequence
from typing import NamedTuple

from cpviz.figures.common.fitting import widest
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Point
from cpviz.figures.core.theme import Role

_HEIGHT, _LOWEST_PITCH, _LINE, _SHORTEST_EDGE = 24, 14, 12, 60
# Around a label: its node's margins, and the gap to the next node.
_PADDING = 6
# Rows are not asked for beyond these widths: at the least, and at ease.
_WIDEST_ROWS, _WIDEST_EASY_ROWS = 320, 620
_DOT = 10


class GraphNode(NamedTuple):
    """Its box, where its edges meet it, and the box of its label: the same, or one beside it."""

    box: Box
    port: Point
    label: Box


def _row_width(labels: Sequence[str]) -> float:
    return len(labels) * (widest(labels) + _PADDING)


def room_for(upper: Sequence[str], lower: Sequence[str]) -> Room:
    rows = max(_row_width(upper), _row_width(lower))
    columns = widest(upper) + widest(lower) + 2 * (_DOT + _PADDING) + _SHORTEST_EDGE
    # The values are those that were declared, and most of a long list of them soon go.
    count = max(len(upper), min(len(lower), 14))
    least, wanted = Size(rows, 2 * _HEIGHT + _SHORTEST_EDGE), Size(rows * 1.25, 210)
    if rows > _WIDEST_ROWS:
        least = Size(columns, count * _LOWEST_PITCH)
    if rows > _WIDEST_EASY_ROWS:
        wanted = Size(columns + 180, count * 21)
    return Room(least, wanted)


def lay_out(
    area: Box, upper: Sequence[str], lower: Sequence[str]
) -> tuple[list[GraphNode], list[GraphNode]]:
    """The nodes for both lists of labels. In columns, `upper` is on the left."""
    if max(_row_width(upper), _row_width(lower)) <= area.width:
        tops = _row(area, len(upper), area.y + 4, max(110, widest(upper) + _PADDING))
        bottoms = _row(area, len(lower), area.bottom - _HEIGHT, max(46, widest(lower) + _PADDING))
        return (
            [GraphNode(box, (box.centre[0], box.bottom), box) for box in tops],
            [GraphNode(box, (box.centre[0], box.y), box) for box in bottoms],
        )
    most = area.width - _SHORTEST_EDGE
    right = min(widest(lower) + _DOT + _PADDING, most * 0.4)
    left = min(widest(upper) + _DOT + _PADDING, most - right)
    return (
        _column(area._replace(width=left), len(upper), is_left=True),
        _column(area._replace(x=area.right - right, width=right), len(lower), is_left=False),
    )


def _row(area: Box, count: int, top: float, most: float) -> list[Box]:
    pitch = area.width / count
    width = min(pitch - 3, most)
    return [Box(area.x + (i + 0.5) * pitch - width / 2, top, width, _HEIGHT) for i in range(count)]


def _column(area: Box, count: int, is_left: bool) -> list[GraphNode]:
    """Nodes that are too low to hold their labels have them on the outer side."""
    pitch, nodes = area.height / count, []
    for i in range(count):
        middle, height = area.y + (i + 0.5) * pitch, min(_HEIGHT, pitch * 0.93)
        box = label = Box(area.x, middle - height / 2, area.width, height)
        if pitch < _LOWEST_PITCH - 0.5:
            box = box._replace(x=area.right - _DOT if is_left else area.x, width=_DOT)
            left = area.x if is_left else area.x + _DOT
            label = Box(left, middle - _LINE / 2, area.width - _DOT, _LINE)
        nodes.append(GraphNode(box, (box.right if is_left else box.x, middle), label))
    return nodes


def draw_labels(
    figure: Figure,
    nodes: Sequence[GraphNode],
    labels: Sequence[str],
    fills: Sequence[Role],
    first: Sequence[int],
) -> None:
    """Where they are too many, those of the nodes `first` go before the others."""
    taken: list[Box] = []
    room = min(node.label.width for node in nodes) - 2
    size = 13 if widest(labels, 13) <= room and nodes[0].label.height >= 16 else text.SMALLEST
    for i in dict.fromkeys([*first, *range(len(nodes))]):
        box, _, place = nodes[i]
        if place == box or not any(map(place.overlaps, taken)):
            taken.append(place)
            ink = Role.ON_SERIES if place == box and fills[i] != Role.SHADE else Role.INK
            figure.text(*place.centre, labels[i], size, ink, "middle", room=room)
