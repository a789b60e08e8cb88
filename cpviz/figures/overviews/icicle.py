"""The icicle chart: each node is a bar under its parent, as wide as its subtree is large."""

import math
from functools import partial

import numpy as np

from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.legend import Legend, swatch
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.overviews.stretch import Stretch
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.tree.statistics import TreeStatistics
from cpviz.trace import codes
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


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure, nodes = (
        Figure(view_options.width or 1000, view_options.height or 520),
        state.trace.nodes,
    )
    legend, anatomy = Legend(_KEYS, figure.width), TreeStatistics.of(nodes)
    area = legend.room_above(figure).inset(_MARGIN)
    stretch = Stretch(anatomy.total, view_options.span, area)
    row = min(_TALLEST_ROW, max(area.height, 1) / (state.trace.summary.stats.depth + 1))
    stride = math.ceil(_LOWEST_ROW / row)
    begun = len(nodes) if view_options.spoilers else nodes.begun_by(state.position)

    def bar(node: int) -> Box:
        start, top = int(anatomy.lefts[node]), area.y + int(nodes.depth[node]) * row
        left, right = map(stretch.scale.clamped, (start, start + int(anatomy.sizes[node])))
        return Box(left, top, right - left, min(row * stride, area.bottom - top))

    if view_options.spoilers:
        _draw_fringe(figure, state, stretch, area.y, row)
    wide = np.flatnonzero(anatomy.sizes[:begun] >= max(1, _NARROWEST_BAR / stretch.node_width))
    lefts = anatomy.lefts[wide]
    wide = wide[(lefts < stretch.stop) & (lefts + anatomy.sizes[wide] > stretch.first)]
    wide = wide[nodes.depth[wide] % stride == 0]
    for node in wide[np.argsort(-anatomy.sizes[wide], kind="stable")[:_MOST_BARS]].tolist():
        style = _FRUITFUL if anatomy.has_solution[node] else _BARREN
        figure.rect(
            box := bar(node), style if view_options.spoilers else Style(Role.BLUE, Role.PAPER)
        )
        if box.width > 34 and row >= 11:
            size, room = min(13, row - 2), box.width - 6
            figure.text(
                *box.centre, state.names.node(node), size, Role.ON_SERIES, "middle", room=room
            )
        tip = partial(_tip, state, node, int(anatomy.sizes[node]))
        figure.spots.append(Spot(box, None, tip, partial(int, nodes.last_event[node]), node=node))
    for level in state.levels[::stride]:
        if (box := bar(level.node)).width > 0:
            figure.rect(box, Style(stroke=Role.INK, line=1.2))
    if state.node != codes.NONE and (box := bar(state.node)).width > 0:
        figure.rect(box.inset(-2.5), _HERE, 3)
    legend.draw(figure)
    return figure


def _draw_fringe(
    figure: Figure, state: ReplayState, stretch: Stretch, top: float, row: float
) -> None:
    """Subtrees too narrow for bars hang as icicles, green as far down as a solution."""
    nodes, anatomy = state.trace.nodes, TreeStatistics.of(state.trace.nodes)
    every, fruitful = nodes.remembered(_draw_fringe, lambda: _levels_in_a_row(state, anatomy))
    for levels, role in ((every, Role.RED), (fruitful, Role.GREEN)):
        lengths = stretch.gather(np.maximum, levels[stretch.first : stretch.stop]) * row
        x = stretch.middles[lengths > 0]
        if stretch.node_width < _NARROWEST_BAR:
            style = Style(stroke=role, line=stretch.column_width + 0.3)
            figure.segments(x, top + 1, x, top + lengths[lengths > 0] - 1, style)


def _levels_in_a_row(state: ReplayState, anatomy: TreeStatistics) -> tuple[np.ndarray, np.ndarray]:
    levels = state.trace.nodes.depth[anatomy.in_a_row] + 1
    return levels, levels * anatomy.has_solution[anatomy.in_a_row]


def _tip(state: ReplayState, node: int, size: int) -> str:
    depth = state.trace.nodes.depth[node]
    return f"{state.names.node(node)}: {count(size, 'node')}, from depth {depth}"
