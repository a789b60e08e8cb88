"""Two trees as one: what both runs visited, and what only one of them did."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cpviz.figures import slide
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key
from cpviz.figures.core.shapes import CIRCLE, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree import labels, marks
from cpviz.figures.tree.sketch import TreeSketch
from cpviz.replay.compare.comparison import RunComparison
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import NodeStatus

# The first run's own nodes are solid and the second's hollow, so colour is not all there is.
_SHARED, _FIRST, _SECOND = (
    Style(Role.EDGE),
    Style(Role.CHOICE),
    Style(Role.PAPER, Role.CHANGED, 2.4),
)
_PARTING = marks.Glyph("they part here", CIRCLE, Style(stroke=Role.INK, line=2), 1.25)


def draw(comparison: RunComparison, view_options: ViewOptions) -> Figure:
    # At its own size, a tree that is worth comparing is too wide for any page.
    return MergedDrawing(
        comparison, replace(view_options, width=slide.WIDTH, height=slide.HEIGHT)
    ).draw()


class MergedDrawing(TreeSketch):
    def __init__(
        self, comparison: RunComparison, view_options: ViewOptions, node: int = codes.NONE
    ) -> None:
        self._difference = difference = comparison.difference
        self._names = [comparison.titles[run] for run in comparison.pair]
        tree, path = difference.tree, dict(enumerate(difference.tree.nodes.path_to(node)))
        progress = labels.Progress(tree.names, len(tree.nodes), lambda d: path.get(d, codes.NONE))
        super().__init__(tree.layout, view_options, progress, node)

    def _groups(self) -> list[tuple[str, Style, NDArray[np.bool_]]]:
        first, second = self._difference.in_first, self._difference.in_second
        return [
            ("both", _SHARED, first & second),
            (f"only {self._names[0]}", _FIRST, first & ~second),
            (f"only {self._names[1]}", _SECOND, second & ~first),
        ]

    def legend_keys(self) -> list[Key]:
        glyphs = [
            marks.Glyph(f"{n}: {int(own.sum()):,}", CIRCLE, s) for n, s, own in self._groups()
        ]
        shapes = [
            marks.GLYPHS[m]._replace(style=_SHARED)
            for m in (NodeStatus.FAILURE, NodeStatus.SOLUTION)
        ]
        return list(map(marks.key, [*glyphs, _PARTING, *shapes]))

    def _nodes(self, nodes: Ints, faint: bool) -> None:
        for _, style, belongs in self._groups():
            own = nodes[belongs[nodes]]
            for mark, glyph in marks.GLYPHS.items():
                self._stamp(
                    marks.Glyph("", glyph.outline, style), own[self.nodes.status[own] == mark]
                )
        self._stamp(_PARTING, nodes[self._difference.is_divergence[nodes]])
