"""The whole run from left to right: depth as a curve, with failures, solutions and bookmarks."""

from bisect import bisect_right
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import CIRCLE, DIAMOND, FLAG, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.navigation.numbering import StepNumbering, numbering_of
from cpviz.replay.presenters import presenter_of
from cpviz.replay.presenters.tree_search.node_facts import shown_statuses
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.columns import Ints
from cpviz.trace.forest import Floats
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import Iteration

_MARGIN, _TOP, _FOOT = 12, 13, 9
_FIRST_STRETCH = 32


class _Outline(NamedTuple):
    """What is the same at every step: the curve, and the pixels of each kind of mark."""

    curve: list[Point]
    failures: Floats
    bounded: Floats
    iterations: Floats
    solutions: Floats


def scale(numbering: StepNumbering, width: float, hidden_after: int | None = None) -> Scale:
    """From the number of a step to its pixel.

    With the future hidden after an event, the axis must not tell how long the run is. It then
    doubles each time that the cursor reaches its end. A lesson's bookmarks are no secret.
    """
    length = numbering.length
    if hidden_after is not None and numbering.noun != "bookmark":
        length = _FIRST_STRETCH << (numbering.passed(hidden_after) // _FIRST_STRETCH).bit_length()
    return Scale(0, max(1, length), _MARGIN, width - _MARGIN)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 900, view_options.height or 70)
    trace, floor = state.trace, figure.height - _FOOT
    numbering = view_options.numbering or numbering_of(trace, "event")
    axis = scale(numbering, figure.width, None if view_options.spoilers else state.position)
    version = len(trace.events), tuple(trace.bookmarks)
    outline = _outline(state.replay, numbering, version, axis, floor)
    now, *bookmarks = axis.of_all(numbering.numbers(np.array([state.position, *trace.bookmarks])))

    def shown(places: Floats) -> Floats:
        return places if view_options.spoilers else places[places <= now]

    whole = (
        outline.curve if view_options.spoilers else [(axis.start, floor - 3), (axis.end, floor - 3)]
    )
    figure.polygon([(axis.start, floor), *whole, (axis.end, floor)], Style(Role.RULE))
    if past := outline.curve[: bisect_right(outline.curve, now, key=lambda point: point[0])]:
        _, height = past[-1]
        area = [(axis.start, floor), *past, (now, height), (now, floor)]
        figure.polygon(area, Style(Role.CHOICE, opacity=0.45))
    for places, role in ((outline.failures, Role.FAILURE), (outline.bounded, Role.BOUND)):
        x = shown(places)
        figure.segments(x, floor + 2, x, floor + 7, Style(stroke=role, line=1))
    x = shown(outline.iterations)
    figure.segments(x, 2, x, floor, Style(stroke=Role.MUTED, dashed=True))
    figure.marks(DIAMOND, shown(outline.solutions), 7, 4.5, Style(Role.SOLUTION, Role.PAPER, 0.7))
    figure.marks(FLAG, [x for x in bookmarks if x <= axis.end], 7, 6, Style(Role.INK))
    figure.line([(now, 1), (now, figure.height - 1)], Style(stroke=Role.CHANGED, line=2))
    figure.marks(CIRCLE, now, floor, 5.5, Style(Role.CHANGED, Role.PAPER, 1.5))
    return figure


@lru_cache(2)
def _outline(
    replay: Replay, numbering: StepNumbering, version: object, axis: Scale, floor: float
) -> _Outline:
    """`version` renews the cache when a live run grows, or a bookmark is set."""
    trace, nodes, landmarks = replay.trace, replay.trace.nodes, replay.trace.landmarks

    def places(events: Ints, pitch: float) -> Floats:
        """With at most one in every `pitch` pixels."""
        pixels = axis.of_all(numbering.numbers(events))
        thinned: Floats = pixels[np.diff(pixels // pitch, prepend=-1) > 0]
        return thinned

    iterations = places(landmarks.event[landmarks.rows(Iteration)], 4)
    solutions = places(landmarks.event[landmarks.solutions()], 10)
    if not len(nodes):
        return _Outline([], np.zeros(0), np.zeros(0), iterations, solutions)
    firsts = _groups(nodes.first_event, numbering, axis)
    depths = np.maximum.reduceat(presenter_of(trace).node_heights(), firsts) + 1
    heights = floor - depths / depths.max() * (floor - _TOP)
    starts = axis.of_all(numbering.numbers(nodes.first_event[firsts]))
    corners = np.repeat(np.append(starts, axis.end), 2)
    curve = list(zip(corners[1:-1].tolist(), np.repeat(heights, 2).tolist(), strict=True))

    def places_of(status: NodeStatus) -> Floats:
        """Of the first such node of each group."""
        found = np.flatnonzero(shown_statuses(replay) == status.value)
        rows = np.unique(found.searchsorted(firsts))
        return places(nodes.last_event[found[rows[rows < len(found)]]], 4)

    failures, bounded = places_of(NodeStatus.FAILURE), places_of(NodeStatus.BOUNDED)
    return _Outline(curve, failures, bounded, iterations, solutions)


def _groups(first_events: Ints, numbering: StepNumbering, axis: Scale) -> Ints:
    """The nodes are taken in groups, one for every four pixels. These are the first of each."""
    candidates = np.arange(0, len(first_events), len(first_events) // 20_000 + 1)
    pixels = axis.of_all(numbering.numbers(first_events[candidates]))
    firsts: Ints = candidates[np.diff(pixels // 4, prepend=-1) > 0]
    return firsts
