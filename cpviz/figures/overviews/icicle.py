"""The icicle chart: each node is a bar under its parent, as wide as its subtree is large."""

import math
from functools import partial

import numpy as np

from cpviz.figures.figure import Figure, Spot
from cpviz.figures.legend import Legend, swatch
from cpviz.figures.look import Look
from cpviz.figures.overviews.stretch import Stretch
from cpviz.figures.shapes import Box, Style
from cpviz.figures.theme import Role
from cpviz.replay.anatomy import Anatomy
from cpviz.replay.moment import Moment
from cpviz.trace import events as ev
from cpviz.words import count

_MARGIN, _TALLEST_ROW, _LOWEST_ROW, _NARROWEST_BAR, _MOST_BARS = 12, 34, 4, 5, 1500
_FRUITFUL, _BARREN = Style(Role.GREEN, Role.PAPER), Style(Role.RED, Role.PAPER)
_HERE = Style(stroke=Role.CHANGED, line=2.5)
_KEYS = [
    swatch("holds a solution", _FRUITFUL),
    swatch("holds none", _BARREN),
    swatch("path to here", Style(stroke=Role.INK, line=1.5)),
    swatch("here", _HERE),
]


def draw(moment: Moment, look: Look) -> Figure:
    figure, nodes = Figure(look.width or 1000, look.height or 520), moment.trace.nodes
    legend, anatomy = Legend(_KEYS, figure.width), Anatomy.of(nodes)
    area = legend.room_above(figure).inset(_MARGIN)
    stretch = Stretch(anatomy.total, look.span, area)
    row = min(_TALLEST_ROW, max(area.height, 1) / (moment.trace.summary.stats.depth + 1))
    stride = math.ceil(_LOWEST_ROW / row)
    begun = len(nodes) if look.spoilers else nodes.begun_by(moment.position)

    def bar(node: int) -> Box:
        start, top = int(anatomy.lefts[node]), area.y + int(nodes.depth[node]) * row
        left, right = map(stretch.scale.clamped, (start, start + int(anatomy.sizes[node])))
        return Box(left, top, right - left, min(row * stride, area.bottom - top))

    if look.spoilers:
        _draw_fringe(figure, moment, stretch, area.y, row)
    wide = np.flatnonzero(anatomy.sizes[:begun] >= max(1, _NARROWEST_BAR / stretch.node_width))
    lefts = anatomy.lefts[wide]
    wide = wide[(lefts < stretch.stop) & (lefts + anatomy.sizes[wide] > stretch.first)]
    wide = wide[nodes.depth[wide] % stride == 0]
    for node in wide[np.argsort(-anatomy.sizes[wide], kind="stable")[:_MOST_BARS]].tolist():
        style = _FRUITFUL if anatomy.has_solution[node] else _BARREN
        figure.rect(box := bar(node), style if look.spoilers else Style(Role.BLUE, Role.PAPER))
        if box.width > 34 and row >= 11:
            size, room = min(13, row - 2), box.width - 6
            figure.text(
                *box.centre, moment.names.node(node), size, Role.ON_SERIES, "middle", room=room
            )
        tip = partial(_tip, moment, node, int(anatomy.sizes[node]))
        figure.spots.append(Spot(box, None, tip, partial(int, nodes.last_event[node]), node=node))
    for level in moment.levels[::stride]:
        if (box := bar(level.node)).width > 0:
            figure.rect(box, Style(stroke=Role.INK, line=1.2))
    if moment.node != ev.NONE and (box := bar(moment.node)).width > 0:
        figure.rect(box.inset(-2.5), _HERE, 3)
    legend.draw(figure)
    return figure


def _draw_fringe(figure: Figure, moment: Moment, stretch: Stretch, top: float, row: float) -> None:
    """Subtrees too narrow for bars hang as icicles, green as far down as a solution."""
    nodes, anatomy = moment.trace.nodes, Anatomy.of(moment.trace.nodes)
    every, fruitful = nodes.remembered(_draw_fringe, lambda: _levels_in_a_row(moment, anatomy))
    for levels, role in ((every, Role.RED), (fruitful, Role.GREEN)):
        lengths = stretch.gather(np.maximum, levels[stretch.first : stretch.stop]) * row
        x = stretch.middles[lengths > 0]
        if stretch.node_width < _NARROWEST_BAR:
            style = Style(stroke=role, line=stretch.column_width + 0.3)
            figure.segments(x, top + 1, x, top + lengths[lengths > 0] - 1, style)


def _levels_in_a_row(moment: Moment, anatomy: Anatomy) -> tuple[np.ndarray, np.ndarray]:
    levels = moment.trace.nodes.depth[anatomy.in_a_row] + 1
    return levels, levels * anatomy.has_solution[anatomy.in_a_row]


def _tip(moment: Moment, node: int, size: int) -> str:
    depth = moment.trace.nodes.depth[node]
    return f"{moment.names.node(node)}: {count(size, 'node')}, from depth {depth}"
