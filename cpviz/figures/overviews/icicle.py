"""The icicle chart: each node is a bar under its parent, as wide as its subtree is large."""

import math
from functools import partial

import numpy as np

from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.legend import Legend, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.overviews.node_columns import NodeColumns
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.tree.statistics import TreeStatistics
from cpviz.trace import codes
from cpviz.words import count

_MARGIN, _TALLEST_ROW, _LOWEST_ROW, _NARROWEST_BAR, _MOST_BARS = 12, 34, 4, 5, 1500
_WITH_SOLUTION = Style(Role.GREEN, Role.PAPER)
_WITHOUT_SOLUTION = Style(Role.RED, Role.PAPER)
_HERE = Style(stroke=Role.CHANGED, line=2.5)
_KEYS = [
    swatch("holds a solution", _WITH_SOLUTION),
    swatch("holds none", _WITHOUT_SOLUTION),
    swatch("path to here", Style(stroke=Role.INK, line=1.5)),
    swatch("here", _HERE),
]


def room(replay: Replay) -> Room:
    return Room(Size(300, 170), Size(700, 400))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 1000, view_options.height or 520)
    nodes = state.trace.nodes
    legend, statistics = Legend(_KEYS, figure.width), TreeStatistics.of(nodes)
    area = legend.room_above(figure).inset(_MARGIN)
    columns = NodeColumns(statistics.total, view_options.span, area)
    row = min(_TALLEST_ROW, max(area.height, 1) / (state.trace.summary.stats.depth + 1))
    # Where levels are too thin to see, only one in so many is drawn.
    level_step = math.ceil(_LOWEST_ROW / row)
    begun = len(nodes) if view_options.spoilers else nodes.begun_by(state.position)

    def bar(node: int) -> Box:
        start = int(statistics.lefts[node])
        top = area.y + int(nodes.depth[node]) * row
        left, right = map(columns.scale.clamped, (start, start + int(statistics.sizes[node])))
        return Box(left, top, right - left, min(row * level_step, area.bottom - top))

    if view_options.spoilers:
        _draw_fringe(figure, state, columns, area.y, row)
    wide = np.flatnonzero(statistics.sizes[:begun] >= max(1, _NARROWEST_BAR / columns.node_width))
    lefts = statistics.lefts[wide]
    wide = wide[(lefts < columns.stop) & (lefts + statistics.sizes[wide] > columns.first)]
    wide = wide[nodes.depth[wide] % level_step == 0]
    for node in wide[np.argsort(-statistics.sizes[wide], kind="stable")[:_MOST_BARS]].tolist():
        style = _WITH_SOLUTION if statistics.has_solution[node] else _WITHOUT_SOLUTION
        box = bar(node)
        figure.rect(box, style if view_options.spoilers else Style(Role.BLUE, Role.PAPER))
        if box.width > 34 and row >= 11:
            size = min(13, row - 2)
            room = box.width - 6
            figure.text(
                *box.centre, state.names.node(node), size, Role.ON_SERIES, "middle", room=room
            )
        tip = partial(_tip, state, node, int(statistics.node_counts[node]))
        figure.spots.append(Spot(box, None, tip, partial(int, nodes.last_event[node]), node=node))
    for level in state.levels[::level_step]:
        if (box := bar(level.node)).width > 0:
            figure.rect(box, Style(stroke=Role.INK, line=1.2))
    if state.node != codes.NONE and (box := bar(state.node)).width > 0:
        figure.rect(box.inset(-2.5), _HERE, 3)
    legend.draw(figure)
    return figure


def _draw_fringe(
    figure: Figure, state: ReplayState, columns: NodeColumns, top: float, row: float
) -> None:
    """Subtrees too narrow for bars hang as icicles, green as far down as a solution."""
    nodes = state.trace.nodes
    statistics = TreeStatistics.of(state.trace.nodes)
    every, with_solution = nodes.remembered(
        _draw_fringe, lambda: _levels_in_a_row(state, statistics)
    )
    for levels, role in ((every, Role.RED), (with_solution, Role.GREEN)):
        lengths = columns.gather(np.maximum, levels[columns.first : columns.stop]) * row
        x = columns.middles[lengths > 0]
        if columns.node_width < _NARROWEST_BAR:
            style = Style(stroke=role, line=columns.column_width + 0.3)
            figure.segments(x, top + 1, x, top + lengths[lengths > 0] - 1, style)


def _levels_in_a_row(
    state: ReplayState, statistics: TreeStatistics
) -> tuple[np.ndarray, np.ndarray]:
    """Each node's depth plus 1. Then the same, with 0 where the subtree has no solution."""
    levels = state.trace.nodes.depth[statistics.in_a_row] + 1
    return levels, np.where(statistics.has_solution[statistics.in_a_row], levels, 0)


def _tip(state: ReplayState, node: int, size: int) -> str:
    depth = state.trace.nodes.depth[node]
    return f"{state.names.node(node)}: {count(size, 'node')}, from depth {depth}"
