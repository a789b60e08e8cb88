"""Draws the tree as it stands at a moment."""

from dataclasses import replace

import numpy as np

from cpviz.figures import text
from cpviz.figures.figure import Figure
from cpviz.figures.legend import Key, Legend
from cpviz.figures.look import Look
from cpviz.figures.shapes import CIRCLE, Box, Style
from cpviz.figures.theme import Role
from cpviz.figures.tree import labels, marks, overlays
from cpviz.figures.tree.camera import READABLE_COLUMN, WIDEST_FITTED_COLUMN, Lens
from cpviz.figures.tree.sight import Sight
from cpviz.replay.layout import TreeLayout
from cpviz.replay.moment import Moment
from cpviz.trace import events as ev
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import Mark

_SIDE_MARGIN, _TOP_MARGIN, _FOOT_MARGIN = 34, 26, 32
_COMFORTABLE_WIDTH, _GREATEST_WIDTH, _GREATEST_HEIGHT = 1500, 12_000, 4000


def draw(moment: Moment, look: Look) -> Figure:
    return TreeDrawing(moment, look).draw()


class TreeDrawing:
    def __init__(self, moment: Moment, look: Look) -> None:
        self.moment, self.nodes = moment, moment.trace.nodes
        self.layout = look.layout or TreeLayout(self.nodes)
        self.has_titles = len(moment.trace.landmarks.rows(ev.ITERATION)) > 0
        top = _TOP_MARGIN + overlays.TITLES_HEIGHT * self.has_titles
        self.look = look = look if look.width else self._whole(look, top)
        self.legend = Legend(self._keys(), look.width)
        self.view = Box(0, 0, look.width, look.height - self.legend.height)
        area = Box(
            _SIDE_MARGIN, top, look.width - 2 * _SIDE_MARGIN, self.view.height - top - _FOOT_MARGIN
        )
        self.lens = Lens(self.layout, area, look.camera)
        self.sight = Sight(self.lens, self.view)
        self.band = labels.band(self.lens, look.labels)
        self.begun = self.nodes.begun_by(moment.position)
        self.current = self.layout.shown_for(moment.node)

    def draw(self) -> Figure:
        self.figure = figure = Figure(self.look.width, self.look.height)
        moment, sight = self.moment, self.sight
        past, future = sight.nodes[sight.nodes < self.begun], sight.nodes[sight.nodes >= self.begun]
        thin = min(1.3, self.lens.radius / 3)
        if self.look.future:
            self._edges(future, Style(stroke=Role.RULE, line=thin))
        untried = np.isin(self.nodes.mark[past], (Mark.SKIPPED, Mark.CUTOFF))
        self._edges(past[untried], Style(stroke=Role.EDGE, line=thin, dashed=self.lens.radius > 3))
        self._edges(past[~untried], Style(stroke=Role.EDGE, line=thin))
        self._edges(self._path(), Style(stroke=Role.INK, line=max(1.6, thin * 2)))
        if self.band.lines:
            labels.draw_labels(figure, moment, sight, self.band, self.look.future)
        if self.look.future:
            self._nodes(future, faint=True)
        overlays.draw_jumps(figure, moment, sight)
        self._cursor()
        self._nodes(past, faint=False)
        self._landmarks()
        if self.has_titles:
            overlays.draw_titles(figure, moment, self.lens, self.view.bottom, self.look.future)
        if not self.lens.shows_all:
            overlays.draw_minimap(figure, self.lens, self.view, self.current)
        self.legend.draw(figure)
        return figure

    def node_at(self, x: float, y: float) -> int | None:
        node = self.sight.nearest(x, y) if self.view.holds(x, y) else None
        return node if node is not None and (self.look.future or node < self.begun) else None

    def _whole(self, look: Look, top: float) -> Look:
        """The size that shows all of the tree, with whole labels if it is small."""
        layout, names = self.layout, self.moment.names
        longest = max(text.width(names.node(int(node)), 14) for node in layout.in_rows[-300:]) + 8
        column = min(max(longest, 44), WIDEST_FITTED_COLUMN, _COMFORTABLE_WIDTH / layout.width)
        width = min(max(column, READABLE_COLUMN) * layout.width, _GREATEST_WIDTH) + 2 * _SIDE_MARGIN
        width = max(width, 420)
        height = min(layout.depth * 80, _GREATEST_HEIGHT) + top + _FOOT_MARGIN
        self.look = look
        return replace(
            look, width=width, height=height + Legend(self._keys(), width).height, camera=None
        )

    def _keys(self) -> list[Key]:
        """Every mark that this tree can show."""
        trace, present = self.moment.trace, self.layout.marks | {Mark.OPEN}
        glyphs = [marks.GLYPHS[m] for m in marks.GLYPHS if m in present - {Mark.UNFINISHED}]
        if trace.header.model.objective and Mark.SOLUTION in present:
            glyphs.insert(glyphs.index(marks.GLYPHS[Mark.SOLUTION]) + 1, marks.BEST)
        if len(collapsed := self.layout.collapsed):
            fruitful = self.layout.has_solution[collapsed]
            glyphs += [marks.BARREN] * (not fruitful.all()) + [marks.FRUITFUL] * bool(
                fruitful.any()
            )
        glyphs += [marks.BOOKMARK] * bool(self.look.bookmarks)
        jumps = [marks.JUMP_KEY] * bool(len(trace.landmarks.rows(ev.BACKJUMP)))
        return [*map(marks.key, glyphs), *jumps, marks.CURSOR_KEY]

    def _path(self) -> Ints:
        levels = self.moment.levels
        path = [levels[depth].node for depth in self.sight.levels.tolist() if depth < len(levels)]
        return np.array([n for n in path if self.layout.shown_for(n) == n], dtype=np.int64)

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

    def _nodes(self, nodes: Ints, faint: bool) -> None:
        kinds = self.nodes.mark[nodes].copy()
        if self.moment.mark == Mark.OPEN:
            kinds[nodes == self.moment.node] = Mark.OPEN
        is_collapsed = self.layout.is_collapsed[nodes]
        for mark, glyph in marks.GLYPHS.items():
            self._stamp(glyph, nodes[(kinds == mark) & ~is_collapsed], faint)
        if len(collapsed := nodes[is_collapsed]):
            fruitful = self.layout.has_solution[collapsed] > 0
            self._stamp(marks.FRUITFUL, collapsed[fruitful], faint)
            self._stamp(marks.BARREN, collapsed[~fruitful], faint)
            self._sizes(collapsed)

    def _stamp(
        self, glyph: marks.Glyph, nodes: Ints, faint: bool = False, least: float = 0
    ) -> None:
        x, y = self.sight.x(nodes), self.sight.y(nodes)
        marks.draw_glyph(self.figure, glyph, x, y, max(self.lens.radius, least), faint)

    def _sizes(self, collapsed: Ints) -> None:
        lens, size = self.lens, 10.5
        if lens.level - self.band.top < lens.radius + size + 2:
            return
        for node in collapsed.tolist():
            label = f"{self.layout.sizes[node]:,}"
            if text.width(label, size) < lens.column:
                x, y = float(self.sight.x(node)), float(self.sight.y(node)) + lens.radius + 7
                self.figure.text(x, y, label, size, Role.MUTED, "middle")

    def _cursor(self) -> None:
        if self.current != ev.NONE:
            x, y = self.sight.x([self.current]), self.sight.y([self.current])
            self.figure.marks(CIRCLE, x, y, max(self.lens.radius * 1.35 + 1, 6), marks.CURSOR)

    def _landmarks(self) -> None:
        """Solutions stay in sight however far the view zooms out."""
        moment, layout = self.moment, self.layout
        landmarks = moment.trace.landmarks
        found = self._nodes_of(landmarks.event[landmarks.solutions(moment.position)])
        if self.lens.radius < 3 and len(found):
            cells = np.floor(self.sight.x(found) / 9) * 1e6 + np.floor(self.sight.y(found) / 9)
            sparse = found[np.unique(cells, return_index=True)[1]]
            self._stamp(marks.GLYPHS[Mark.SOLUTION], sparse[~layout.is_hidden[sparse]], least=3)
        if moment.trace.header.model.objective and len(found) and not layout.is_hidden[found[-1]]:
            self._stamp(marks.BEST, found[-1:], least=4)
        if self.look.bookmarks:
            flagged = [
                layout.shown_for(n) for n in self._nodes_of(np.array([*self.look.bookmarks]))
            ]
            x, y = (
                self.sight.x(flagged) + self.lens.radius,
                self.sight.y(flagged) - self.lens.radius,
            )
            marks.draw_glyph(self.figure, marks.BOOKMARK, x, y, 7)

    def _nodes_of(self, events: Ints) -> Ints:
        nodes = np.searchsorted(self.nodes.first_event, events, side="right") - 1
        return nodes[(nodes >= 0) & (nodes < self.layout.count)]
