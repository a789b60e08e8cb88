"""A finished tree for a worksheet: it has no cursor, and its nodes may carry a number or letter."""

from collections.abc import Mapping

from cpviz.figures.common import glyphs
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.tree.layout import TreeLayout
from cpviz.trace import codes
from cpviz.trace.nodes import NodeStatus

_LEVEL, _MARGINS, _TALLEST = 66, 90, 800


def draw_diagram(state: ReplayState, width: float, tags: Mapping[int, str]) -> Figure:
    nodes = state.trace.nodes
    end = nodes.last_event[_last_tried(state)]
    # Alternatives that are cut off once the run is over are no part of it.
    is_part_of_run = (nodes.status != NodeStatus.CUTOFF) | (nodes.first_event < end)
    layout = TreeLayout(nodes, only=is_part_of_run & (nodes.first_event <= state.position))
    height = min(layout.depth * _LEVEL + _MARGINS, _TALLEST)
    return _Diagram(state, ViewOptions(width, height, layout=layout), tags).draw()


def _last_tried(state: ReplayState) -> int:
    nodes = state.trace.nodes
    return max(filter(nodes.was_tried, range(nodes.begun_by(state.position))))


class _Diagram(TreeDrawing):
    is_annotated = False

    def __init__(
        self, state: ReplayState, view_options: ViewOptions, tags: Mapping[int, str]
    ) -> None:
        super().__init__(state, view_options)
        self.current, self._tags = codes.NONE, tags
        self.progress = self.progress._replace(on_path=lambda depth: codes.NONE)

    def legend_keys(self) -> list[Key]:
        unused = glyphs.CURSOR_KEY.name, glyphs.GLYPHS[NodeStatus.OPEN].name
        return [key for key in super().legend_keys() if key.name not in unused]

    def _draw_overlays(self) -> None:
        super()._draw_overlays()
        for node, tag in self._tags.items():
            x, y = float(self.visible.x(node)), float(self.visible.y(node))
            glyph = glyphs.GLYPHS[NodeStatus(self.nodes.status[node])]
            size = self.viewport.radius * 1.05
            ink = Role.INK if glyph.style.fill == Role.PAPER else Role.ON_STRONG
            if not glyph.emblem:
                self.figure.text(x, y, tag, size, ink, "middle", True)
