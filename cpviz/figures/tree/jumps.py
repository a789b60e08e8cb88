"""The arrows of backjumps. Each finds its way up between the labels."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from cpviz.figures.common.glyphs import JUMP
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.geometry import between, bowed
from cpviz.figures.core.shapes import Box, Point
from cpviz.figures.tree.labels import Label, LabelBand
from cpviz.figures.tree.visible_nodes import VisibleNodes
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.tree.jumps import jump_ends
from cpviz.trace import codes
from cpviz.trace.records.events import Backjump

_MOST_JUMPS = 120


def draw_jumps(
    figure: Figure,
    state: ReplayState,
    visible: VisibleNodes,
    band: LabelBand,
    labels: Mapping[int, Sequence[Label]],
) -> list[Box]:
    """`labels` has those that are drawn, by depth. Gives a box around each stretch of an arrow."""
    landmarks, layout, radius = state.trace.landmarks, visible.layout, visible.viewport.radius
    rows = landmarks.rows(Backjump, state.position)
    rows = rows[landmarks.column(Backjump, "node")[rows] < layout.count]
    sources = landmarks.column(Backjump, "node")[rows]
    targets = np.maximum(landmarks.column(Backjump, "target")[rows], 0)
    xs = visible.x(sources), visible.x(targets)
    is_in_view = (np.maximum(*xs) > 0) & (np.minimum(*xs) < figure.width)
    covered: list[Box] = []
    for row in rows[is_in_view & ~layout.is_hidden[sources]][-_MOST_JUMPS:].tolist():
        start, landing = map(layout.shown_for, jump_ends(state.trace, row))
        if codes.NONE in (start, landing):
            continue
        if any(labels.values()):
            points = _between_labels(visible, band, labels, start, landing)
        else:
            # It bows out to the right, over the branches that the jump skips.
            foot, head = [
                (float(visible.x(node)), float(visible.y(node))) for node in (start, landing)
            ]
            points = bowed(
                foot, head, min(0.3 * math.dist(foot, head), 110) + radius + 2, radius + 2
            )
        is_now = landmarks.event[row] == state.position
        style = JUMP._replace(line=3) if is_now else JUMP._replace(line=1.3, opacity=0.55)
        if len(points) > 1:
            figure.arrow(points, style, (13 if is_now else 9) * min(1, 0.4 + radius / 10))
            covered += (_around(*ends) for ends in pairwise(points))
    return covered


def _around(start: Point, end: Point) -> Box:
    (x0, y0), (x1, y1) = start, end
    return Box(min(x0, x1), min(y0, y1), abs(x1 - x0), abs(y1 - y0)).inset(-1.5)


def _between_labels(
    visible: VisibleNodes,
    band: LabelBand,
    labels: Mapping[int, Sequence[Label]],
    start: int,
    landing: int,
) -> list[Point]:
    """Straight up through a gap in each level's labels, and then to the landing from below."""
    viewport, depth = visible.viewport, visible.layout.nodes.depth
    radius, end = viewport.radius, (float(visible.x(landing)), float(visible.y(landing)))
    points = [(float(visible.x(start)) + radius, float(visible.y(start)))]
    lane = points[0][0] + max(radius, 6)
    for level in range(int(depth[start]), int(depth[landing]), -1):
        lane, y = _nearest_gap(labels.get(level, ()), lane), float(viewport.y(level))
        points += [(lane, y - min(band.gap - 2, radius)), (lane, y - band.top)]
    if start == landing:
        return []
    reach = math.dist(points[-1], end)
    share = min(1.0, (radius * 1.2 + 2) / max(reach, 1e-9))
    return [*points, between(end, points[-1], share)]


def _nearest_gap(labels: Sequence[Label], x: float) -> float:
    """To the right of `x`. Each label has a margin in which a line has room."""
    for label in sorted(labels, key=lambda label: label.x - label.width / 2):
        if abs(label.x - x) < (reach := label.width / 2 + 0.4):
            x = label.x + reach
    return x
