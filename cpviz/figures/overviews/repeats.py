"""Thrashing made visible: failed subtrees of one shape, ranked by the nodes that they waste."""

from functools import partial

import numpy as np

from cpviz.figures.common import glyphs
from cpviz.figures.common.excerpt import excerpt
from cpviz.figures.common.fitting import (
    first_fitting,
)
from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.navigation.steps import among
from cpviz.replay.presenters.tree_search.node_facts import shown_statuses
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.tree.statistics import Repeat, TreeStatistics
from cpviz.trace.nodes import NodeStatus
from cpviz.words import count

_HEAD, _ROW, _SHAPE, _MARGIN, _MOST_DRAWN, _MOST_EXPORTED = 30, 62, 120, 12, 400, 12


def room(replay: Replay) -> Room:
    return Room(Size(400, 170), Size(700, 400))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    statistics = TreeStatistics.of(state.trace.nodes)
    width = view_options.width or 820
    repeats = statistics.repeats if view_options.height else statistics.repeats[:_MOST_EXPORTED]
    part = excerpt(view_options, len(repeats) if view_options.spoilers else 0, _ROW, _HEAD)
    figure = Figure(width, view_options.height or _HEAD + max(len(part.numbers), 1) * _ROW)
    if not view_options.spoilers:
        figure.show_message("This sums up the whole run, so it is hidden while the future is.")
        return figure
    if not repeats:
        figure.show_message("No subtree without a solution occurs twice.")
        return figure
    shape = min(_SHAPE, width * 0.2)
    middle = shape + max((width - shape) * 0.5, min(260, width - shape - 124))
    for x, title in (
        (_MARGIN, "Shape"),
        (shape + _MARGIN, "Wasted nodes"),
        (middle + _MARGIN, "Where in the run"),
    ):
        figure.text(x, _HEAD / 2, title, 12, Role.MUTED, bold=True)
    path = [level.node for level in state.levels]
    for place, number in enumerate(part.numbers):
        repeat = repeats[number]
        box = Box(0, _HEAD + place * _ROW, width, _ROW)
        if np.isin(repeat.tops, path).any():
            figure.rect(box.inset(2), Style(Role.CHANGED_SOFT, Role.CHANGED), 5)
        _draw_shape(figure, state, int(repeat.tops[0]), Box(0, box.y, shape, _ROW).inset(9))
        _draw_waste(
            figure, state, repeat, repeats[0].wasted, Box(shape, box.y, middle - shape, _ROW)
        )
        _draw_places(figure, state, repeat, Box(middle, box.y, width - middle, _ROW).inset(_MARGIN))
        ends = state.trace.nodes.last_event[repeat.tops]
        following = among(ends, state.position, True) or int(ends[0])
        tip = partial(str, "Click to go to the next of these subtrees.")
        figure.spots.append(Spot(box, tip=tip, event=partial(int, following)))
    part.draw(figure, _HEAD, _ROW, "shape")
    return figure


def _draw_shape(figure: Figure, state: ReplayState, top: int, box: Box) -> None:
    nodes = state.trace.nodes
    statistics = TreeStatistics.of(state.trace.nodes)
    start, size = int(statistics.lefts[top]), int(statistics.sizes[top])
    own = statistics.in_a_row[start : start + size]
    # Of a large subtree, only the upper levels are drawn.
    levels = nodes.depth[own] - nodes.depth[top]
    deepest = max(1, int(np.searchsorted(np.cumsum(np.bincount(levels)), _MOST_DRAWN)) - 1)
    leaves = np.concatenate([[0], np.cumsum(statistics.sizes[own] == 1)])

    def places(these: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        first = statistics.lefts[these] - start
        across = (leaves[first] + leaves[first + statistics.sizes[these]]) / 2 / leaves[-1]
        down = (nodes.depth[these] - nodes.depth[top]) / deepest
        return box.x + across * box.width, box.y + down * box.height

    own = own[levels <= deepest][:_MOST_DRAWN]
    figure.segments(
        *places(nodes.parent[own[1:]]), *places(own[1:]), Style(stroke=Role.EDGE, line=0.8)
    )
    radius = min(4.5, max(1.0, box.width / leaves[-1] * 0.4), max(1.0, box.height / deepest * 0.35))
    statuses = shown_statuses(state.replay)[own]
    for status in np.unique(statuses).tolist():
        glyphs.draw_nodes(figure, NodeStatus(status), *places(own[statuses == status]), radius)


def _draw_waste(figure: Figure, state: ReplayState, repeat: Repeat, most: int, box: Box) -> None:
    x, room = box.x + _MARGIN, box.width - 2 * _MARGIN
    share = repeat.wasted / max(1, state.trace.summary.stats.nodes)
    wasted = f"{repeat.wasted:,}, or {share:.1%}"
    words = first_fitting((f"{wasted} of the run", wasted), room, 13.5, True)
    figure.text(x, box.y + 14, words, 13.5, bold=True, room=room)
    figure.rect(Box(x, box.y + 26, max(2, room * repeat.wasted / most), 9), Style(Role.RED), 3)
    first = state.names.node(int(repeat.tops[0]))
    times = f"{len(repeat.tops):,} times {count(repeat.size, 'node')}"
    words = first_fitting((f"{times}, first at {first}", times), room, 12.5)
    figure.text(x, box.y + 47, words, 12.5, Role.MUTED, room=room)


def _draw_places(figure: Figure, state: ReplayState, repeat: Repeat, box: Box) -> None:
    nodes = state.trace.nodes
    strip = box._replace(y=box.y + 8, height=box.height - 16)
    figure.rect(strip, Style(Role.SHADE, Role.RULE), 3)
    x = strip.x + np.unique(np.round(repeat.tops / len(nodes) * strip.width))
    figure.segments(x, strip.y + 2, x, strip.bottom - 2, Style(stroke=Role.FAILURE, line=1.2))
    here = strip.x + nodes.begun_by(state.position) / len(nodes) * strip.width
    figure.line([(here, box.y + 3), (here, box.bottom - 3)], Style(stroke=Role.CHANGED, line=2))
