"""A finished tree for a worksheet: it has no cursor, and its nodes may carry a number or letter."""

from collections.abc import Mapping

from cpviz.figures.figure import Figure
from cpviz.figures.legend import Key
from cpviz.figures.look import Look
from cpviz.figures.theme import Role
from cpviz.figures.tree import marks
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.replay.layout import TreeLayout
from cpviz.replay.moment import Moment
from cpviz.trace import events as ev
from cpviz.trace.nodes import Mark

_LEVEL, _MARGINS, _TALLEST = 66, 90, 800


def draw_diagram(moment: Moment, width: float, tags: Mapping[int, str]) -> Figure:
    nodes = moment.trace.nodes
    # Alternatives that are cut off once the run is over are no part of it.
    is_shown = (nodes.mark != Mark.CUTOFF) | (
        nodes.first_event < nodes.last_event[_last_tried(moment)]
    )
    layout = TreeLayout(nodes, only=is_shown & (nodes.first_event <= moment.position))
    height = min(layout.depth * _LEVEL + _MARGINS, _TALLEST)
    return _Diagram(moment, Look(width, height, layout=layout), tags).draw()


def _last_tried(moment: Moment) -> int:
    nodes = moment.trace.nodes
    return max(filter(nodes.was_tried, range(nodes.begun_by(moment.position))))


class _Diagram(TreeDrawing):
    def __init__(self, moment: Moment, look: Look, tags: Mapping[int, str]) -> None:
        super().__init__(moment, look)
        self.current, self._tags = ev.NONE, tags
        self.progress = self.progress._replace(on_path=lambda depth: ev.NONE)

    def legend_keys(self) -> list[Key]:
        unused = marks.CURSOR_KEY.name, marks.GLYPHS[Mark.OPEN].name
        return [key for key in super().legend_keys() if key.name not in unused]

    def _overlays(self) -> None:
        super()._overlays()
        for node, tag in self._tags.items():
            x, y = float(self.sight.x(node)), float(self.sight.y(node))
            glyph, size = marks.GLYPHS[Mark(self.nodes.mark[node])], self.lens.radius * 1.05
            ink = Role.INK if glyph.style.fill == Role.PAPER else Role.ON_STRONG
            if not glyph.emblem:
                self.figure.text(x, y, tag, size, ink, "middle", True)
