"""What is drawn around the nodes: iteration titles and the minimap."""

import numpy as np

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import CIRCLE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.tree.viewport import Viewport
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.records.events import Iteration

TITLES_HEIGHT = 34
_CLEARANCE = 80


def draw_titles(
    figure: Figure, state: ReplayState, viewport: Viewport, area: Box, future: bool
) -> None:
    """Above each iteration's tree its title, with a line between one tree and the next."""
    landmarks = state.trace.landmarks
    spans = np.array(viewport.layout.spans)
    roots = viewport.layout.roots[~viewport.layout.is_hidden[viewport.layout.roots]]
    if not future:
        roots = roots[roots < state.trace.nodes.begun_by(state.position + 1)]
    iterations = landmarks.rows(Iteration)
    # Another solver's first tree has no title, since nobody knew that more would come.
    latest = (
        np.searchsorted(landmarks.column(Iteration, "node")[iterations], roots, side="right") - 1
    )
    rows = np.where(latest < 0, codes.NONE, iterations[latest])
    lefts, rights = viewport.x(spans[: len(rows), 0] - 0.5), viewport.x(spans[: len(rows), 1] + 0.5)
    figure.rect(area._replace(height=TITLES_HEIGHT), Style(Role.PAPER))
    for at in np.flatnonzero((rights > 0) & (lefts < figure.width) & (rights - lefts > 8)).tolist():
        left = max(float(lefts[at]), 0)
        right = min(float(rights[at]), figure.width)
        if at:
            figure.line(
                [(lefts[at], area.y + 4), (lefts[at], area.bottom)], Style(stroke=Role.RULE)
            )
        title, count, begins, room = "first tree", 1, 0, right - left - 6
        if rows[at] != codes.NONE:
            iteration = landmarks.read(Iteration, rows[at])
            title, count, begins = iteration.title, iteration.number, iteration.position
        colour = Role.INK if begins <= state.position else Role.EDGE
        lines, size = _title_lines(title, str(count), room)
        for number, line in enumerate(lines):
            y = area.y + TITLES_HEIGHT / 2 + 2 + (number - (len(lines) - 1) / 2) * (size + 1)
            figure.text((left + right) / 2, y, line, size, colour, "middle", True, room)


def _title_lines(title: str, number: str, room: float) -> tuple[list[str], float]:
    for size in (13, text.SMALLEST):
        lines = text.wrap(title, room, size, True)
        if len(lines) <= 2 and all(text.width(line, size, True) <= room for line in lines):
            return lines, size
    brief = f"#{number}"
    return [brief] if text.width(brief, text.SMALLEST, True) <= room else [], text.SMALLEST


def minimap_box(view: Box, cursor: Point | None) -> Box | None:
    """In a corner that leaves the cursor's node and its neighbours free. None if there is none."""
    width = min(170.0, view.width * 0.24)
    lefts = view.right - width - 8, view.x + 8
    tops = view.bottom - width * 0.5 - 4, view.y + 4
    corners = (Box(left, top, width, width * 0.5) for top in tops for left in lefts)
    return next(
        (b for b in corners if not (cursor and b.inset(-_CLEARANCE).contains(*cursor))), None
    )


def minimap_scale(viewport: Viewport, box: Box) -> tuple[Box, float, float]:
    """The area that the whole tree fills, with the pixels of a column and of a level."""
    area = box.inset(6)
    return area, area.width / viewport.layout.width, area.height / max(viewport.layout.depth, 1)


def draw_minimap(figure: Figure, viewport: Viewport, view: Box, box: Box, current: int) -> None:
    layout = viewport.layout
    area, column, level = minimap_scale(viewport, box)
    figure.rect(box, Style(Role.SHADE, Role.RULE), 6)
    nodes = layout.in_rows[:: len(layout.in_rows) // 1200 + 1]
    nodes = nodes[layout.nodes.parent[nodes] >= 0]
    (x1, y1), (x2, y2) = (
        (area.x + layout.x[ends] * column, area.y + layout.nodes.depth[ends] * level)
        for ends in (layout.nodes.parent[nodes], nodes)
    )
    figure.segments(x1, y1, x2, y2, Style(stroke=Role.EDGE, line=0.7))
    left, top = viewport.in_tree(view.x, view.y)
    right, bottom = viewport.in_tree(view.right, view.bottom)
    left, right = max(left, 0) * column, min(right, layout.width) * column
    top, bottom = max(top, 0) * level, min(bottom, layout.depth) * level
    frame = Box(area.x + left, area.y + top, right - left, bottom - top).inset(-2)
    figure.rect(frame, Style(stroke=Role.CHOICE, line=1.5), 2)
    if current != codes.NONE:
        x, y = area.x + layout.x[current] * column, area.y + layout.nodes.depth[current] * level
        figure.marks(CIRCLE, x, y, 3, Style(Role.CHANGED))
