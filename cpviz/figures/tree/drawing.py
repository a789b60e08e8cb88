"""Draws the search tree as it stands at a moment."""

import numpy as np

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree import labels, marks, overlays
from cpviz.figures.tree.sketch import TreeSketch
from cpviz.replay.presenters import presenter_of
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.tree.layout import TreeLayout
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import Backjump, Iteration
from cpviz.words import decimal


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    return TreeDrawing(state, view_options).draw()


class TreeDrawing(TreeSketch):
    def __init__(self, state: ReplayState, view_options: ViewOptions) -> None:
        self.state, nodes = state, state.trace.nodes
        self.has_titles = len(state.trace.landmarks.rows(Iteration)) > 0
        progress = labels.Progress(state.names, nodes.begun_by(state.position), state.node_at)
        headroom = overlays.TITLES_HEIGHT * self.has_titles
        super().__init__(
            view_options.layout or TreeLayout(nodes), view_options, progress, state.node, headroom
        )

    def legend_keys(self) -> list[Key]:
        """Every mark that this tree can show."""
        trace, present = self.state.trace, self.layout.marks | {NodeStatus.OPEN}
        glyphs = [marks.GLYPHS[m] for m in marks.GLYPHS if m in present - {NodeStatus.UNFINISHED}]
        if trace.header.model.objective and NodeStatus.SOLUTION in present:
            glyphs.insert(glyphs.index(marks.GLYPHS[NodeStatus.SOLUTION]) + 1, marks.BEST)
        if len(collapsed := self.layout.collapsed):
            fruitful = self.layout.has_solution[collapsed]
            glyphs += [marks.BARREN] * (not fruitful.all()) + [marks.FRUITFUL] * bool(
                fruitful.any()
            )
        glyphs += [marks.BOOKMARK] * bool(trace.bookmarks) + [marks.BLAMED] * bool(
            self.view_options.blamed
        )
        jumps = [marks.JUMP_KEY] * bool(len(trace.landmarks.rows(Backjump)))
        return [*map(marks.key, glyphs), *jumps, marks.CURSOR_KEY]

    def _nodes(self, nodes: Ints, faint: bool) -> None:
        kinds = self.nodes.status[nodes].copy()
        if self.state.status == NodeStatus.OPEN:
            kinds[nodes == self.state.node] = NodeStatus.OPEN
        is_collapsed = self.layout.is_collapsed[nodes]
        for mark, glyph in marks.GLYPHS.items():
            self._stamp(glyph, nodes[(kinds == mark) & ~is_collapsed], faint)
        if len(collapsed := nodes[is_collapsed]):
            fruitful = self.layout.has_solution[collapsed] > 0
            self._stamp(marks.FRUITFUL, collapsed[fruitful], faint)
            self._stamp(marks.BARREN, collapsed[~fruitful], faint)
            self._sizes(collapsed)

    def _cursor(self) -> None:
        shown = map(self.layout.shown_for, self.view_options.blamed)
        blamed = [
            n
            for n in shown
            if n != codes.NONE and (self.view_options.future or n < self.progress.begun)
        ]
        self._stamp(marks.BLAMED, np.array(blamed, np.int64), least=self.lens.radius * 1.1 + 2.5)
        super()._cursor()

    def _overlays(self) -> None:
        figure, state = self.figure, self.state
        overlays.draw_jumps(figure, state, self.sight)
        self._landmarks()
        if self.lens.column >= 44 and self.lens.level > 20:
            self._bounds()
        if self.has_titles:
            overlays.draw_titles(
                figure, state, self.lens, self.view.bottom, self.view_options.future
            )

    def _bounds(self) -> None:
        """Beside each node, the best objective that it could reach."""
        state, lens, presenter = self.state, self.lens, presenter_of(self.state.trace)
        for node in self.sight.nodes.tolist():
            is_begun = node < self.progress.begun
            if is_begun and (bound := presenter.node_bound(node, state.position)) is not None:
                x, y = float(self.sight.x(node)) + lens.radius * 1.35 + 4, float(self.sight.y(node))
                room = lens.column - 2.5 * lens.radius - 4
                self.figure.text(x, y, decimal(bound, 2), 12, Role.BOUND, bold=True, room=room)

    def _sizes(self, collapsed: Ints) -> None:
        lens, size = self.lens, 10.5
        if lens.level - self.band.top < lens.radius + size + 2:
            return
        for node in collapsed.tolist():
            label = f"{self.layout.sizes[node]:,}"
            if text.width(label, size) < lens.column:
                x, y = float(self.sight.x(node)), float(self.sight.y(node)) + lens.radius + 7
                self.figure.text(x, y, label, size, Role.MUTED, "middle")

    def _landmarks(self) -> None:
        """Solutions stay in sight however far the view zooms out."""
        state, layout = self.state, self.layout
        found = self.nodes.with_status(NodeStatus.SOLUTION)
        known = min(len(state.trace.landmarks.solutions(state.position)), len(found))
        found = found[: min(known, int(np.searchsorted(found, np.int32(layout.count))))]
        if self.lens.radius < 3 and len(found):
            self._stamp(marks.GLYPHS[NodeStatus.SOLUTION], self._spaced_out(found), least=3)
        if state.trace.header.model.objective and len(found) and not layout.is_hidden[found[-1]]:
            self._stamp(marks.BEST, found[-1:], least=4)
        events = (
            e for e in state.trace.bookmarks if self.view_options.future or e <= state.position
        )
        bookmarked = [
            n for n in map(state.replay.node_of_bookmark, events) if 0 <= n < layout.count
        ]
        if flagged := [node for node in map(layout.shown_for, bookmarked) if node != codes.NONE]:
            x, y, radius = self.sight.x(flagged), self.sight.y(flagged), self.lens.radius
            marks.draw_glyph(self.figure, marks.BOOKMARK, x + radius, y - radius, 7)

    def _spaced_out(self, nodes: Ints, pitch: int = 9) -> Ints:
        """Of those in sight, one for each square of the view."""
        x, y = self.lens.x(self.layout.x[nodes]), self.sight.y(nodes)
        seen = (x >= 0) & (x < self.view.width) & (y >= 0) & (y < self.view.height)
        seen &= ~self.layout.is_hidden[nodes]
        squares = np.full(
            (int(self.view.width / pitch) + 1, int(max(self.view.height, 0) / pitch) + 1),
            codes.NONE,
        )
        squares[(x[seen] / pitch).astype(int), (y[seen] / pitch).astype(int)] = nodes[seen]
        return np.extract(squares != codes.NONE, squares)
