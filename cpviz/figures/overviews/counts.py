"""Nodes and failures: by depth as a plot, and by the variable that was branched on as a list."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.legend import Legend, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.plots import drawing
from cpviz.figures.plots.plot import Axis, Chart, Plot, Series, SeriesKind, rules
from cpviz.replay.navigation.steps import among
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.tree.labels import NodeLabels
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import UNTRIED, Nodes, NodeStatus

_HEAD, _MARGIN, _LOWEST_ROW, _HIGHEST_ROW, _SHORTEST_BAR = 28, 12, 17, 30, 40
_FAILURES, _NODES, _NOW = Style(Role.RED), Style(Role.BLUE), Style(stroke=Role.CHANGED, line=2)
_KEYS = [swatch("failures", _FAILURES), swatch("other nodes", _NODES)]
# An export grows up to this width, to have the numbers of every depth under its bar.
_WIDEST = 2400


def draw_by_depth(state: ReplayState, view_options: ViewOptions) -> Figure:
    return drawing.draw(plot_by_depth(state, view_options), view_options)


def room_by_depth(replay: Replay) -> Room:
    return Room(Size(280, 150), Size(min(max(420, _width_by_depth(replay)), 900), 300))


def plot_by_depth(state: ReplayState, view_options: ViewOptions) -> Plot:
    depth, length = state.trace.nodes.depth, state.trace.summary.stats.depth + 1
    totals, failures = _counts(state, view_options, "depth", depth, length)
    here = [int(depth[state.node])] if state.levels else []
    if not view_options.spoilers:
        length = max([0, *here, *np.flatnonzero(totals)[-1:].tolist()]) + 1
    table = {"nodes": totals[:length], "failures": failures[:length]}
    bars = [
        Series(SeriesKind.BARS, np.arange(length, dtype=float), table[name], style, name)
        for name, style in (("nodes", _NODES), ("failures", _FAILURES))
    ]
    y = Axis("nodes", (0,), may_be_log=True)
    width = _width_by_depth(state.replay)
    return Plot(
        Size(max(720, width) if width <= _WIDEST else 1120, 380),
        Axis("depth", (-0.5, length - 0.5)),
        [Chart(y, [*bars, rules(here, _NOW)], ["Nodes at each depth"])],
        [*_KEYS, stroke("here", _NOW)],
        table=table,
        event_at=partial(_next, state, depth),
    )


def _width_by_depth(replay: Replay) -> float:
    stats = replay.trace.summary.stats
    return 130 + (stats.depth + 1) * (text.width(f"{stats.nodes:,}", text.SMALLEST) + 8)


def room_by_variable(replay: Replay) -> Room:
    names, _ = _variables(replay)
    width = _names_width(names) + _SHORTEST_BAR + 2 * _numbers_width(replay) + _MARGIN
    height = _HEAD + Legend(_KEYS, width).height + min(len(names), 20) * 22
    return Room(Size(max(280, width), 150), Size(max(480, width + 160), max(150, height)))


def draw_by_variable(state: ReplayState, view_options: ViewOptions) -> Figure:
    names, groups = _variables(state.replay)
    width = view_options.width or 720
    totals, failures = _counts(state, view_options, "variable", groups, len(names))
    legend = Legend(_KEYS, width)
    current = int(groups[state.node]) if state.levels else -1
    fitting = view_options.row_height(len(names), _HEAD + legend.height, usual=22)
    height = min(max(fitting, _LOWEST_ROW), _HIGHEST_ROW)
    rows = view_options.rows(
        len(names), height, _HEAD + legend.height, current if current >= 0 else None
    )
    figure = Figure(
        width, view_options.height or _HEAD + rows.shown * height + legend.height, rows=rows
    )
    labels = [names[row] for row in rows.numbers]
    right, numbers = width - _MARGIN, _numbers_width(state.replay)
    left = min(_names_width(labels), max(right - 2 * numbers - _SHORTEST_BAR, width * 0.3))
    unit = max(right - 2 * numbers - left, 1) / max(1, int(totals.max(initial=0)))
    figure.text(_MARGIN, _HEAD / 2, "Variable", 12, Role.MUTED, bold=True)
    for x, heading in ((right - numbers, "Nodes"), (right, "Failures")):
        figure.text(x, _HEAD / 2, heading, 12, Role.MUTED, "end", True)
    for place, (row, label) in enumerate(zip(rows.numbers, labels, strict=True)):
        box = Box(4, _HEAD + place * height, width - 8, height)
        is_here = row == current
        if is_here:
            figure.rect(box, Style(Role.CHANGED_SOFT, Role.CHANGED), 4)
        figure.text(_MARGIN, box.centre[1], label, 13, bold=is_here, room=left - _MARGIN - 4)
        for x, number, style in (
            (right - numbers, totals[row], _NODES),
            (right, failures[row], _FAILURES),
        ):
            if number:
                figure.rect(Box(left, box.y + 3, max(1, number * unit), height - 6), style, 2)
            figure.text(x, box.centre[1], f"{number:,}", 13, anchor="end", bold=is_here)
        tip = partial(str, "Click to go to the next such node.")
        figure.spots.append(Spot(box, tip=tip, event=partial(_next, state, groups, row)))
    legend.draw(figure)
    return figure


def _variables(replay: Replay) -> tuple[Sequence[str], Ints]:
    """The names of the rows, and for each node the number of its row."""
    return replay.trace.nodes.remembered(
        _variables, lambda: NodeLabels.of(replay.names).variables()
    )


def _names_width(names: Sequence[str]) -> float:
    return max(text.width(name, 13, True) for name in ("Variable", *names)) + 2 * _MARGIN


def _numbers_width(replay: Replay) -> float:
    return max(62, text.width(f"{len(replay.trace.nodes):,}", 13, True) + 12)


def _counts(
    state: ReplayState, view_options: ViewOptions, grouping: str, groups: Ints, length: int
) -> tuple[Ints, Ints]:
    """For each of `length` groups: its nodes and its failures. `groups` has that of each node."""
    nodes = state.trace.nodes
    begun = len(nodes) if view_options.spoilers else nodes.begun_by(state.position)
    # A quiz must not tell that the present node is going to fail.
    is_open = not view_options.spoilers and nodes.last_event[begun - 1] > state.position
    ended = max(0, begun - 1) if is_open else begun
    counted, failed = nodes.remembered((_counts, grouping), lambda: _sorted_by_group(nodes, groups))
    firsts = np.arange(length) * len(nodes)
    totals, failures = (
        np.searchsorted(keys, firsts + stop) - np.searchsorted(keys, firsts)
        for keys, stop in ((counted, begun), (failed, ended))
    )
    return totals, failures


def _sorted_by_group(nodes: Nodes, groups: Ints) -> tuple[Ints, Ints]:
    """The nodes that count, and those that fail, each as `group * len(nodes) + node`.

    Two binary searches then count a group's nodes so far, with no pass over the tree at each step.
    """
    keys = groups.astype(np.int64) * len(nodes) + np.arange(len(nodes))
    counted = ~nodes.has_status(*UNTRIED, NodeStatus.KEPT)
    failed = nodes.has_status(NodeStatus.FAILURE, NodeStatus.BOUNDED)
    return np.sort(keys[counted]), np.sort(keys[failed])


def _next(state: ReplayState, groups: Ints, group: int) -> int | None:
    """The last event of the group's next node. After the last node comes the first."""
    nodes = state.trace.nodes
    ends = nodes.last_event[(groups == group) & ~nodes.has_status(*UNTRIED)]
    return among(ends, state.position, True) or among(ends, -1, True)
