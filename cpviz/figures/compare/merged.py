"""Two trees as one: what both runs visited, and what only one of them did."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cpviz.figures import slide
from cpviz.figures.common import glyphs
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key
from cpviz.figures.core.shapes import CIRCLE, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree import labels
from cpviz.figures.tree.sketch import TreeSketch
from cpviz.replay.compare.comparison import RunComparison
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import NodeStatus

# The first run's own nodes are solid and the second's hollow, so colour is not all there is.
_SHARED = Style(Role.EDGE)
_FIRST = Style(Role.CHOICE)
_SECOND = Style(Role.PAPER, Role.CHANGED, 2.4)
_DIVERGENCE = glyphs.Glyph("they part here", CIRCLE, Style(stroke=Role.INK, line=2), 1.25)


def draw(comparison: RunComparison, view_options: ViewOptions) -> Figure:
    # At its own size, a tree that is worth comparing is too wide for any page.
    return MergedDrawing(
        comparison, replace(view_options, width=slide.WIDTH, height=slide.HEIGHT)
    ).draw()


class MergedDrawing(TreeSketch):
    """Each node is coloured by the runs that visited it. `node` is the one to mark, if any."""

    needs_all_keys = True

    def __init__(
        self, comparison: RunComparison, view_options: ViewOptions, node: int = codes.NONE
    ) -> None:
        self._difference = difference = comparison.difference
        self._first_title, self._second_title = (comparison.titles[run] for run in comparison.pair)
        tree = difference.tree
        path = dict(enumerate(difference.tree.nodes.path_to(node)))
        progress = labels.TreeProgress(
            tree.names, len(tree.nodes), lambda d: path.get(d, codes.NONE)
        )
        super().__init__(tree.layout, view_options, progress, node)

    def _groups(self) -> list[tuple[str, Style, NDArray[np.bool_]]]:
        """For each group of nodes: its name, its style, and which nodes are in it."""
        first, second = self._difference.in_first, self._difference.in_second
        return [
            ("both", _SHARED, first & second),
            (f"only {self._first_title}", _FIRST, first & ~second),
            (f"only {self._second_title}", _SECOND, second & ~first),
        ]

    def legend_keys(self) -> list[Key]:
        groups = [
            glyphs.Glyph(f"{n}: {int(own.sum()):,}", CIRCLE, s) for n, s, own in self._groups()
        ]
        shapes = [
            glyphs.GLYPHS[m]._replace(style=_SHARED)
            for m in (NodeStatus.FAILURE, NodeStatus.SOLUTION)
        ]
        return list(map(glyphs.key, [*groups, _DIVERGENCE, *shapes]))

    def _draw_nodes(self, nodes: Ints, faint: bool) -> None:
        for _, style, belongs in self._groups():
            own = nodes[belongs[nodes]]
            for status, glyph in glyphs.GLYPHS.items():
                self._draw_glyphs(
                    glyphs.Glyph("", glyph.outline, style), own[self.nodes.status[own] == status]
                )
        self._draw_glyphs(_DIVERGENCE, nodes[self._difference.is_divergence[nodes]])
