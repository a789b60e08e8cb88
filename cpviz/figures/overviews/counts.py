"""Nodes and failures, by depth and by the variable that was branched on."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.legend import Legend, swatch
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.navigation.steps import among
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.tree.labels import NodeLabels
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import UNTRIED, Nodes, NodeStatus

_HEAD, _MARGIN, _NUMBERS, _LOWEST_ROW, _HIGHEST_ROW = 28, 12, 78, 17, 30
_KEYS = [swatch("failures", Style(Role.RED)), swatch("other nodes", Style(Role.BLUE))]


def draw_by_depth(state: ReplayState, view_options: ViewOptions) -> Figure:
    depth = state.trace.nodes.depth
    return _draw(state, view_options, "Depth", range(state.trace.summary.stats.depth + 1), depth)


def draw_by_variable(state: ReplayState, view_options: ViewOptions) -> Figure:
    nodes = state.trace.nodes
    names, groups = nodes.remembered(
        draw_by_variable, lambda: NodeLabels.of(state.names).variables()
    )
    return _draw(state, view_options, "Variable", names, groups)


def _draw(
    state: ReplayState, view_options: ViewOptions, title: str, names: Sequence[object], groups: Ints
) -> Figure:
    """`groups` has, for each node, the place in `names` of its row."""
    nodes = state.trace.nodes
    width = view_options.width or 720
    begun = len(nodes) if view_options.spoilers else nodes.begun_by(state.position)
    # A quiz must not tell that the present node is going to fail.
    is_open = not view_options.spoilers and nodes.last_event[begun - 1] > state.position
    ended = max(0, begun - 1) if is_open else begun
    totals, failures = nodes.remembered(
        (title, begun, ended), lambda: _counts(nodes, groups[:begun], ended, len(names))
    )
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
    labels = [str(names[row]) for row in rows.numbers]
    left = (
        min(max(text.width(label, 13, True) for label in (title, *labels)), width * 0.3)
        + 2 * _MARGIN
    )
    right = width - _MARGIN
    unit = max(right - 2 * _NUMBERS - left, 1) / max(1, int(totals.max(initial=0)))
    figure.text(_MARGIN, _HEAD / 2, title, 12, Role.MUTED, bold=True)
    for x, heading in ((right - _NUMBERS, "Nodes"), (right, "Failures")):
        figure.text(x, _HEAD / 2, heading, 12, Role.MUTED, "end", True)
    for place, (row, label) in enumerate(zip(rows.numbers, labels, strict=True)):
        box = Box(4, _HEAD + place * height, width - 8, height)
        is_here = row == current
        if is_here:
            figure.rect(box, Style(Role.CHANGED_SOFT, Role.CHANGED), 4)
        figure.text(_MARGIN, box.centre[1], label, 13, bold=is_here, room=left - _MARGIN - 4)
        for x, number, role in (
            (right - _NUMBERS, totals[row], Role.BLUE),
            (right, failures[row], Role.RED),
        ):
            if number:
                figure.rect(Box(left, box.y + 3, max(1, number * unit), height - 6), Style(role), 2)
            figure.text(x, box.centre[1], f"{number:,}", 13, anchor="end", bold=is_here)
        tip = partial(str, "Click to go to the next such node.")
        figure.spots.append(Spot(box, tip=tip, event=partial(_next, state, groups, row)))
    legend.draw(figure)
    return figure


def _counts(nodes: Nodes, groups: Ints, ended: int, length: int) -> tuple[Ints, Ints]:
    """For each group: its nodes, and its failures among the first `ended` nodes."""
    counted = ~nodes.has_status(*UNTRIED, NodeStatus.KEPT)
    failed = nodes.has_status(NodeStatus.FAILURE, NodeStatus.BOUNDED)
    failed[ended:] = False
    totals, failures = (
        np.bincount(groups[chosen[: len(groups)] & (groups >= 0)], minlength=length)
        for chosen in (counted, failed)
    )
    return totals, failures


def _next(state: ReplayState, groups: Ints, group: int) -> int | None:
    """The last event of the group's next node. After the last node comes the first."""
    nodes = state.trace.nodes
    ends = nodes.last_event[(groups == group) & ~nodes.has_status(*UNTRIED)]
    return among(ends, state.position, True) or among(ends, -1, True)
