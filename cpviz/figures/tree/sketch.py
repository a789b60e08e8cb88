"""What every drawing of a tree has: a view of it, edges, labels, the cursor and a legend."""

from dataclasses import replace

import numpy as np

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, Legend
from cpviz.figures.core.shapes import CIRCLE, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree import labels, marks, overlays
from cpviz.figures.tree.camera import READABLE_COLUMN, WIDEST_FITTED_COLUMN, Lens
from cpviz.figures.tree.visible_nodes import VisibleNodes
from cpviz.replay.tree.layout import TreeLayout
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import UNTRIED

_SIDE_MARGIN, _TOP_MARGIN, _FOOT_MARGIN = 34, 26, 32
_COMFORTABLE_WIDTH, _GREATEST_WIDTH, _GREATEST_HEIGHT = 1500, 12_000, 4000


class TreeSketch:
    """Subclasses say what the nodes look like."""

    def __init__(
        self,
        layout: TreeLayout,
        view_options: ViewOptions,
        progress: labels.Progress,
        node: int,
        headroom: float = 0,
    ) -> None:
        self.layout, self.nodes, self.progress = layout, layout.nodes, progress
        self.view_options, top = view_options, _TOP_MARGIN + headroom
        self.view_options = view_options = (
            view_options if view_options.width else self._whole(view_options, top)
        )
        self.legend = Legend(self.legend_keys(), view_options.width)
        self.view = Box(0, 0, view_options.width, view_options.height - self.legend.height)
        area = Box(
            _SIDE_MARGIN,
            top,
            view_options.width - 2 * _SIDE_MARGIN,
            self.view.height - top - _FOOT_MARGIN,
        )
        self.lens = Lens(layout, area, view_options.camera)
        self.sight = VisibleNodes(self.lens, self.view)
        self.band = labels.band(self.lens, view_options.labels)
        self.current = layout.shown_for(node)

    def draw(self, with_legend: bool = True) -> Figure:
        self.figure = figure = Figure(self.view_options.width, self.view_options.height)
        sight, begun = self.sight, self.progress.begun
        past, future = sight.nodes[sight.nodes < begun], sight.nodes[sight.nodes >= begun]
        thin = min(1.3, self.lens.radius / 3)
        if self.view_options.future:
            self._edges(future, Style(stroke=Role.RULE, line=thin))
        untried = np.isin(self.nodes.status[past], UNTRIED)
        self._edges(past[untried], Style(stroke=Role.EDGE, line=thin, dashed=self.lens.radius > 3))
        self._edges(past[~untried], Style(stroke=Role.EDGE, line=thin))
        self._edges(self._path(), Style(stroke=Role.INK, line=max(1.6, thin * 2)))
        if self.band.lines:
            labels.draw_labels(figure, self.progress, sight, self.band, self.view_options.future)
        if self.view_options.future:
            self._nodes(future, faint=True)
        self._cursor()
        self._nodes(past, faint=False)
        self._overlays()
        if not self.lens.shows_all and self.view_options.spoilers:
            overlays.draw_minimap(figure, self.lens, self.view, self.current)
        if with_legend:
            self.legend.draw(figure)
        else:
            figure.height = self.view.height
        return figure

    def node_at(self, x: float, y: float) -> int | None:
        node = self.sight.nearest(x, y) if self.view.holds(x, y) else None
        return (
            node
            if node is not None and (self.view_options.future or node < self.progress.begun)
            else None
        )

    def event_of(self, node: int) -> int:
        """Where a click on `node` takes the cursor."""
        return int(self.nodes.last_event[node])

    def legend_keys(self) -> list[Key]:
        raise NotImplementedError

    def _nodes(self, nodes: Ints, faint: bool) -> None:
        raise NotImplementedError

    def _overlays(self) -> None:
        """Whatever goes on top of the nodes."""

    def _whole(self, view_options: ViewOptions, top: float) -> ViewOptions:
        """The size that shows all of the tree, with whole labels if it is small."""
        layout, names = self.layout, self.progress.names
        widths = (text.width(names.node(int(node)), 14) for node in layout.in_rows[-300:])
        longest = max(widths, default=0) + 8
        column = min(max(longest, 44), WIDEST_FITTED_COLUMN, _COMFORTABLE_WIDTH / layout.width)
        width = min(max(column, READABLE_COLUMN) * layout.width, _GREATEST_WIDTH) + 2 * _SIDE_MARGIN
        width = max(width, 420)
        height = min(layout.depth * 80, _GREATEST_HEIGHT) + top + _FOOT_MARGIN
        return replace(
            view_options,
            width=width,
            height=height + Legend(self.legend_keys(), width).height,
            camera=None,
        )

    def _path(self) -> Ints:
        path = map(self.progress.on_path, self.sight.levels.tolist())
        return np.array(
            [n for n in path if n >= 0 and self.layout.shown_for(n) == n], dtype=np.int64
        )

    def _edges(self, nodes: Ints, style: Style) -> None:
        """An edge slants from the parent's foot to the top of its label, and drops from there.

        From the parent's middle, a long one would run through the nodes beside it.
        """
        nodes = nodes[self.nodes.parent[nodes] >= 0]
        sight, parents = self.sight, self.nodes.parent[nodes]
        x, y = sight.x(nodes), sight.y(nodes)
        radius = self.lens.radius if self.lens.radius > 3 else 0
        knee = y - max(self.band.top, radius * 1.3)
        self.figure.segments(sight.x(parents), sight.y(parents) + radius, x, knee, style)
        if radius or self.band.top:
            self.figure.segments(x, knee, x, y, style)

    def _stamp(
        self, glyph: marks.Glyph, nodes: Ints, faint: bool = False, least: float = 0
    ) -> None:
        x, y = self.sight.x(nodes), self.sight.y(nodes)
        marks.draw_glyph(self.figure, glyph, x, y, max(self.lens.radius, least), faint)

    def _cursor(self) -> None:
        if self.current != codes.NONE:
            x, y = self.sight.x([self.current]), self.sight.y([self.current])
            radius = max(self.lens.radius * 1.35 + 1, 6)
            self.figure.marks(CIRCLE, x, y, radius, marks.CURSOR, "here")
