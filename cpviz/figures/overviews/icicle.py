"""The icicle chart: each node is a bar under its parent, as wide as its subtree is large."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from cpviz.figures.common.fitting import (
    first_fitting,
)
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.legend import TWO_LINES, Legend, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.overviews.node_columns import NodeColumns
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.tree.statistics import TreeStatistics
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.words import count

_MARGIN, _TALLEST_ROW, _LOWEST_ROW, _NARROWEST_BAR, _MOST_BARS = 12, 56, 4, 5, 1500
_WITH_SOLUTION = Style(Role.GREEN, Role.PAPER)
_WITHOUT_SOLUTION = Style(Role.RED, Role.PAPER)
_SO_FAR = Style(Role.BLUE, Role.PAPER)
_HERE = Style(stroke=Role.CHANGED, line=2.5)
_KEYS = [
    swatch("holds a solution", _WITH_SOLUTION),
    swatch("holds none", _WITHOUT_SOLUTION),
    swatch("path to here", Style(stroke=Role.INK, line=1.5)),
    swatch("here", _HERE),
]


def room(replay: Replay) -> Room:
    return Room(Size(300, 170), Size(700, 400))


class _Extents(NamedTuple):
    """With the nodes that may be shown in a row, each before its children: their subtrees."""

    in_a_row: Ints
    # By node. One that is not to be shown has the size 0.
    lefts: Ints
    sizes: Ints
    depth: int


def _extents(state: ReplayState, spoilers: bool) -> _Extents:
    """Without `spoilers`, those of the tree as far as it has grown."""
    nodes = state.trace.nodes
    whole = TreeStatistics.of(nodes)
    if spoilers:
        return _Extents(whole.in_a_row, whole.lefts, whole.sizes, state.trace.summary.stats.depth)
    begun = max(1, nodes.begun_by(state.position))
    has_begun = whole.in_a_row < begun
    before = np.concatenate([[0], np.cumsum(has_begun)])
    starts = np.minimum(whole.lefts[:begun], whole.total)
    lefts, rights = before[starts], before[starts + whole.sizes[:begun]]
    in_a_row = whole.in_a_row[has_begun]
    return _Extents(in_a_row, lefts, rights - lefts, int(nodes.depth[in_a_row].max(initial=0)))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 1000, view_options.height or 520)
    nodes, spoilers = state.trace.nodes, view_options.spoilers
    statistics, extents = TreeStatistics.of(nodes), _extents(state, spoilers)
    keys = _KEYS if spoilers else [swatch("searched so far", _SO_FAR), *_KEYS[2:]]
    legend = Legend(keys, figure.width, figure.height, TWO_LINES)
    area = legend.room_above(figure).inset(_MARGIN)
    columns = NodeColumns(max(1, len(extents.in_a_row)), view_options.span, area)
    row = min(_TALLEST_ROW, max(area.height, 1) / (extents.depth + 1))
    # Where levels are too thin to see, only one in so many is drawn.
    level_step = math.ceil(_LOWEST_ROW / row)
    lefts, sizes = extents.lefts, extents.sizes

    def bar(node: int) -> Box:
        start, top = int(lefts[node]), area.y + int(nodes.depth[node]) * row
        left, right = map(columns.scale.clamped, (start, start + int(sizes[node])))
        return Box(left, top, right - left, min(row * level_step, area.bottom - top))

    if columns.node_width < _NARROWEST_BAR:
        _draw_fringe(figure, state, extents, columns, area._replace(height=row), spoilers)
    wide = np.flatnonzero(sizes >= max(1, _NARROWEST_BAR / columns.node_width))
    wide = wide[(lefts[wide] < columns.stop) & (lefts[wide] + sizes[wide] > columns.first)]
    wide = wide[nodes.depth[wide] % level_step == 0]
    labels, size = Figure(0, 0), min(max(13, row * 0.3), max(text.SMALLEST, row - 4))
    for node in wide[np.argsort(-sizes[wide], kind="stable")[:_MOST_BARS]].tolist():
        style = _WITH_SOLUTION if statistics.has_solution[node] else _WITHOUT_SOLUTION
        box = bar(node)
        figure.rect(box, style if spoilers else _SO_FAR)
        if box.width > 30 and row >= text.SMALLEST + 2:
            label = first_fitting((state.names.node(node), ""), box.width - 6, size)
            labels.text(*box.centre, label, size, Role.ON_SERIES, "middle")
        tip = partial(_tip, state, node, int(statistics.node_counts[node]) if spoilers else None)
        figure.spots.append(Spot(box, None, tip, partial(int, nodes.last_event[node]), node=node))
    for level in state.levels[::level_step]:
        if (box := bar(level.node)).width > 0:
            figure.rect(box, Style(stroke=Role.INK, line=1.2))
    if state.node != codes.NONE and (box := bar(state.node)).width > 0:
        figure.rect(box.inset(-2.5), _HERE, 3)
    figure.shapes += labels.shapes
    legend.draw(figure)
    return figure


def _draw_fringe(
    figure: Figure,
    state: ReplayState,
    extents: _Extents,
    columns: NodeColumns,
    top_row: Box,
    spoilers: bool,
) -> None:
    """Subtrees too narrow for bars hang as icicles, green as far down as a solution."""
    nodes, top = state.trace.nodes, top_row.y
    if spoilers:
        every, with_solution = nodes.remembered(
            _draw_fringe, lambda: _levels_in_a_row(state, TreeStatistics.of(nodes))
        )
        layers = [(every, Role.RED), (with_solution, Role.GREEN)]
    else:
        layers = [(nodes.depth[extents.in_a_row] + 1, Role.BLUE)]
    for levels, role in layers:
        lengths = columns.gather(np.maximum, levels[columns.first : columns.stop]) * top_row.height
        x, style = columns.middles[lengths > 0], Style(stroke=role, line=columns.column_width + 0.3)
        figure.segments(x, top + 1, x, top + lengths[lengths > 0] - 1, style)


def _levels_in_a_row(
    state: ReplayState, statistics: TreeStatistics
) -> tuple[np.ndarray, np.ndarray]:
    """Each node's depth plus 1. Then the same, with 0 where the subtree has no solution."""
    levels = state.trace.nodes.depth[statistics.in_a_row] + 1
    return levels, np.where(statistics.has_solution[statistics.in_a_row], levels, 0)


def _tip(state: ReplayState, node: int, size: int | None) -> str:
    name, depth = state.names.node(node), state.trace.nodes.depth[node]
    if size is None:
        return f"{name}, at depth {depth}"
    return f"{name}: {count(size, 'node')}, from depth {depth}"
