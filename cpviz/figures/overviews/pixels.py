"""The pixel tree: the nodes from left to right as they were visited, each at its depth."""

from functools import partial

import numpy as np

from cpviz.figures.common import glyphs
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.legend import TWO_LINES, Legend, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import DIAMOND, SQUARE, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.overviews.node_columns import NodeColumns
from cpviz.replay.presenters.tree_search.node_facts import shown_statuses
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import UNTRIED, NodeStatus

_LEFT, _TOP, _RIGHT, _AXIS, _GAP = 58, 26, 14, 22, 24
_RESTART = Style(stroke=Role.MUTED, dashed=True)
_HERE = Style(stroke=Role.CHANGED, line=2)
_KEYS = [
    swatch("depths reached", Style(Role.BLUE)),
    stroke("mean", Style(stroke=Role.CHOICE, line=1.6)),
    glyphs.key(glyphs.GLYPHS[NodeStatus.SOLUTION]),
    stroke("new tree", _RESTART),
    stroke("here", _HERE),
]


def room(replay: Replay) -> Room:
    return Room(Size(340, 230), Size(700, 400))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 1000, view_options.height or 520)
    nodes = state.trace.nodes
    legend = Legend(_KEYS, figure.width, figure.height, TWO_LINES)
    begun = nodes.begun_by(state.position)
    area = Box(
        _LEFT, _TOP, figure.width - _LEFT - _RIGHT, figure.height - legend.height - _TOP - _AXIS
    )
    columns = NodeColumns(
        len(nodes) if view_options.spoilers else max(begun, 1), view_options.span, area
    )
    seen = slice(columns.first, columns.stop)
    statuses = shown_statuses(state.replay)[seen]
    if not view_options.spoilers:
        has_ended = nodes.last_event[seen] <= state.position
        statuses = np.where(has_ended, statuses, NodeStatus.OPEN.value)
    has_sizes = nodes.remembered(draw, lambda: bool(nodes.values_left.any()))
    upper = area._replace(height=max(1, area.height * 0.72 - _GAP) if has_sizes else area.height)
    if view_options.spoilers:
        deepest = nodes.remembered(_draw_depths, lambda: int(nodes.depth.max()))
    else:
        deepest = int(nodes.depth[:begun].max(initial=0))
    _draw_depths(figure, state, columns, statuses, upper, deepest)
    plots = [upper]
    if has_sizes:
        plots.append(Box(area.x, upper.bottom + _GAP, area.width, area.height * 0.28))
        # A node that has not ended would give away that it will branch.
        is_open = statuses == NodeStatus.OPEN.value
        _draw_sizes(figure, np.where(is_open, 0, nodes.values_left[seen]), columns, plots[1])
    roots = columns.middles[columns.gather(np.logical_or, nodes.parent[seen] < 0)]
    if columns.first == 0:
        # The first tree is not a new one.
        roots = roots[1:]
    # Lines stop between the plots, where the title of the lower one is.
    for plot in plots:
        figure.segments(roots, plot.y, roots, plot.bottom, _RESTART)
    found = columns.middles[columns.gather(np.logical_or, statuses == NodeStatus.SOLUTION.value)]
    sparse = found[np.diff(found // 6, prepend=-1) > 0]
    figure.marks(DIAMOND, sparse, area.y - 12, 4.5, Style(Role.SOLUTION, Role.PAPER, 0.7))
    for tick in columns.scale.ticks(90):
        if columns.scale(tick) < area.right - 70:
            figure.text(
                columns.scale(tick), area.bottom + 12, f"{tick:,}", 12, Role.MUTED, "middle"
            )
    figure.text(area.right, area.bottom + 12, "nodes", 12, Role.MUTED, "end")
    here = state.node if state.levels else begun - 1
    if columns.first <= here < columns.stop:
        x = columns.scale.clamped(here + 0.5)
        for plot in plots:
            figure.line([(x, plot.y), (x, plot.bottom)], _HERE)
    for box, node in columns.boxes(area):
        tip = partial(_tip, state, node)
        figure.spots.append(Spot(box, None, tip, partial(int, nodes.last_event[node]), node=node))
    legend.draw(figure)
    return figure


def _draw_depths(
    figure: Figure,
    state: ReplayState,
    columns: NodeColumns,
    statuses: Ints,
    area: Box,
    deepest: int,
) -> None:
    nodes = state.trace.nodes
    seen = slice(columns.first, columns.stop)
    scale = Scale(-0.5, deepest + 0.5, area.y, area.bottom)
    depths = nodes.depth[seen]
    _draw_axis(figure, area, scale, "depth")
    row = area.height / (deepest + 1)
    if columns.node_width >= 3:
        radius = min(columns.node_width, max(row, 3), 16) / 1.8
        y = area.y + (depths + 0.5) * row
        for status, glyph in glyphs.GLYPHS.items():
            own = statuses == status.value
            role = Role.RULE if status in UNTRIED else glyph.style.stroke or glyph.style.fill
            outline = glyph.outline if radius > 3 else SQUARE
            figure.marks(outline, columns.middles[own], y[own], radius, Style(role), glyph.name)
        return
    least, most, total = (columns.gather(f, depths) for f in (np.minimum, np.maximum, np.add))
    x = columns.middles
    style = Style(stroke=Role.BLUE, line=columns.column_width + 0.3)
    figure.segments(x, area.y + least * row + 1, x, area.y + (most + 1) * row - 1, style)
    means = area.y + (total / np.diff(columns.starts, append=columns.stop) + 0.5) * row
    figure.line(
        list(zip(x.tolist(), means.tolist(), strict=True)), Style(stroke=Role.CHOICE, line=1.3)
    )


def _draw_sizes(figure: Figure, values: Ints, columns: NodeColumns, area: Box) -> None:
    """The mean, over a column's choices, of the values left in all domains."""
    choices = columns.gather(np.add, values > 0)
    means = columns.gather(np.add, values.astype(float))[choices > 0] / choices[choices > 0]
    # The round end of the highest bar stays clear of the title.
    scale = Scale(0, float(means.max(initial=1)) * 1.1, area.bottom, area.y)
    _draw_axis(figure, area, scale, "values left in the domains")
    x = columns.middles[choices > 0]
    style = Style(stroke=Role.VIOLET, line=min(columns.column_width, 12) + 0.3)
    figure.segments(x, area.bottom, x, area.bottom - means / scale.high * area.height, style)


def _draw_axis(figure: Figure, area: Box, scale: Scale, title: str) -> None:
    for tick in scale.ticks(26):
        figure.line([(area.x, scale(tick)), (area.right, scale(tick))], Style(stroke=Role.RULE))
        words = f"{tick:,}" if tick < 10**6 else f"{tick:.0e}"
        figure.text(area.x - 7, scale(tick), words, 12, Role.MUTED, "end")
    figure.text(10, area.y - 12, title, 12, Role.MUTED, bold=True)


def _tip(state: ReplayState, node: int) -> str:
    return f"Node {node:,}: {state.names.node(node)}, at depth {state.trace.nodes.depth[node]}"
