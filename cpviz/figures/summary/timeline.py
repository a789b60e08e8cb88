"""The whole run from left to right: depth as a curve, with failures, solutions and bookmarks."""

from functools import lru_cache

import numpy as np

from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import CIRCLE, DIAMOND, FLAG, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.presenters import presenter_of
from cpviz.replay.presenters.tree_search.node_facts import shown_statuses
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.columns import Ints
from cpviz.trace.forest import Floats
from cpviz.trace.landmarks import Landmarks
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import Iteration

_MARGIN, _TOP, _FOOT = 12, 13, 9


def scale(events: int, width: float) -> Scale:
    return Scale(0, max(1, events - 1), _MARGIN, width - _MARGIN)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 900, view_options.height or 70)
    trace, floor = state.trace, figure.height - _FOOT
    axis = scale(len(trace.events), figure.width)
    curve, failures, bounded = _outline(
        state.replay, len(trace.nodes), len(trace.landmarks), axis, floor
    )
    now = axis(state.position)
    figure.polygon([(axis.start, floor), *curve, (axis.end, floor)], Style(Role.RULE))
    if past := [(x, y) for x, y in curve if x <= now]:
        _, height = past[-1]
        area = [(axis.start, floor), *past, (now, height), (now, floor)]
        figure.polygon(area, Style(Role.CHOICE, opacity=0.45))
    for places, role in ((failures, Role.FAILURE), (bounded, Role.BOUND)):
        figure.segments(places, floor + 2, places, floor + 7, Style(stroke=role, line=1.5))
    iterations, solutions = _landmark_places(trace.landmarks, len(trace.landmarks), axis)
    figure.segments(iterations, 2, iterations, floor, Style(stroke=Role.MUTED, dashed=True))
    figure.marks(DIAMOND, solutions, 7, 4.5, Style(Role.SOLUTION, Role.PAPER, 0.7))
    figure.marks(FLAG, [axis(position) for position in trace.bookmarks], 7, 6, Style(Role.INK))
    figure.line([(now, 1), (now, figure.height - 1)], Style(stroke=Role.CHANGED, line=2))
    figure.marks(CIRCLE, now, floor, 5.5, Style(Role.CHANGED, Role.PAPER, 1.5))
    return figure


def _places(events: Ints, axis: Scale, pitch: float) -> Floats:
    """Where the events fall, with at most one in every `pitch` pixels."""
    places = axis.start + events * ((axis.end - axis.start) / axis.high)
    thinned: Floats = places[np.diff(places // pitch, prepend=-1) > 0]
    return thinned


@lru_cache(2)
def _landmark_places(landmarks: Landmarks, count: int, axis: Scale) -> tuple[Floats, Floats]:
    """Of the iterations and the solutions. `count` renews the cache when a live run grows."""
    iterations = _places(landmarks.event[landmarks.rows(Iteration)], axis, 4)
    return iterations, _places(landmarks.event[landmarks.solutions()], axis, 5)


@lru_cache(2)
def _outline(
    replay: Replay, count: int, landmarks: int, axis: Scale, floor: float
) -> tuple[list[Point], Floats, Floats]:
    """The curve, and the places of failures and of failures by the bound.

    They are the same at every step. The two counts renew the cache when a live run grows.
    """
    trace, nodes = replay.trace, replay.trace.nodes
    # The nodes are taken in groups, one for every two pixels. These are the first of each.
    edges = [axis.value_at(pixel) for pixel in range(int(axis.start), int(axis.end), 2)]
    firsts = np.unique(nodes.holding(np.array(edges or [0], np.int64) - 1) + 1)
    firsts = firsts[firsts < count]
    if not len(firsts):
        return [], np.zeros(0), np.zeros(0)
    pitch = (axis.end - axis.start) / axis.high
    depths = np.maximum.reduceat(presenter_of(trace).node_heights(), firsts) + 1
    heights = floor - depths / depths.max() * (floor - _TOP)
    corners = np.repeat(np.append(axis.start + nodes.first_event[firsts] * pitch, axis.end), 2)
    curve = list(zip(corners[1:-1].tolist(), np.repeat(heights, 2).tolist(), strict=True))

    def places_of(status: NodeStatus) -> Floats:
        has_any = np.logical_or.reduceat(shown_statuses(replay) == status.value, firsts)
        return _places(nodes.last_event[firsts[has_any]], axis, 3)

    return curve, places_of(NodeStatus.FAILURE), places_of(NodeStatus.BOUNDED)
