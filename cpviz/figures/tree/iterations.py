"""All iterations as one tree, each node coloured and numbered by the first that reached it."""

from functools import lru_cache

import numpy as np

from cpviz.figures.common import glyphs
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, swatch
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree import labels
from cpviz.figures.tree.sketch import TreeSketch
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.tree.merging import MergedTree
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.method_info import Trait
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import Iteration

# Of a longer run, the first so many nodes are overlaid.
MAX_OVERLAID = 50_000
_MOST_KEYS = 8


def applies(replay: Replay) -> bool:
    return replay.trace.header.has_trait(Trait.COUNTS_DISCREPANCIES)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    return IterationsDrawing(state, view_options).draw()


@lru_cache(2)
def _merged(trace: TraceFile, count: int) -> MergedTree:
    return MergedTree([trace], count)


class IterationsDrawing(TreeSketch):
    """Nodes that several iterations reach by the same decisions are drawn as one."""

    def __init__(self, state: ReplayState, view_options: ViewOptions) -> None:
        self.state, landmarks = state, state.trace.landmarks
        tree = _merged(state.trace, min(len(state.trace.nodes), MAX_OVERLAID))
        self._rows = landmarks.rows(Iteration)
        starts = landmarks.event[self._rows]
        self._iteration = np.searchsorted(starts, tree.nodes.first_event, side="right") - 1

        def merged(node: int) -> int:
            return int(tree.of[0][node]) if 0 <= node < len(tree.of[0]) else codes.NONE

        begun = tree.nodes.begun_by(state.position)
        progress = labels.TreeProgress(
            tree.names, begun, lambda depth: merged(state.node_at(depth))
        )
        super().__init__(tree.layout, view_options, progress, merged(state.node))

    def legend_keys(self) -> list[Key]:
        landmarks = self.state.trace.landmarks
        titles = [landmarks.read(Iteration, row).title for row in self._rows[:_MOST_KEYS]]
        keys = [swatch(f"{n + 1}: {title}", Style(series(n))) for n, title in enumerate(titles)]
        if len(self.state.trace.nodes) > MAX_OVERLAID:
            keys.append(swatch(f"only the first {MAX_OVERLAID:,} nodes", Style()))
        return [*keys, glyphs.CURSOR_KEY]

    def _draw_nodes(self, nodes: Ints, faint: bool) -> None:
        size = max(text.SMALLEST, self.viewport.radius * 1.15)
        for iteration in np.unique(self._iteration[nodes]).tolist():
            own = nodes[self._iteration[nodes] == iteration]
            label = str(iteration + 1)
            is_known = faint | (self.nodes.last_event[own] <= self.state.position)
            statuses = np.where(is_known, self.nodes.status[own], NodeStatus.OPEN.value)
            for status in np.unique(statuses).tolist():
                glyph = glyphs.Glyph(
                    "", glyphs.GLYPHS[NodeStatus(status)].outline, Style(series(iteration))
                )
                self._draw_glyphs(glyph, own[statuses == status], faint)
            has_room = max(size * 0.85, text.width(label, size)) < 1.8 * self.viewport.radius
            if has_room and not faint:
                for x, y in zip(
                    self.visible.x(own).tolist(), self.visible.y(own).tolist(), strict=True
                ):
                    box = Box.around(x, y, size / 2)
                    if self.view.holds(box) and not (self.minimap and self.minimap.overlaps(box)):
                        self.figure.text(x, y, label, size, Role.ON_SERIES, "middle", True)
