"""Draws the search tree as it stands after an event."""

import numpy as np

from cpviz.figures.common import glyphs
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree import labels, overlays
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
    """A run's own tree, with its backjumps, bounds, bookmarks and iteration titles."""

    def __init__(self, state: ReplayState, view_options: ViewOptions) -> None:
        self.state, nodes = state, state.trace.nodes
        self.has_titles = len(state.trace.landmarks.rows(Iteration)) > 0
        progress = labels.TreeProgress(state.names, nodes.begun_by(state.position), state.node_at)
        headroom = overlays.TITLES_HEIGHT if self.has_titles else 0
        super().__init__(
            view_options.layout or TreeLayout(nodes), view_options, progress, state.node, headroom
        )

    def legend_keys(self) -> list[Key]:
        """Every glyph that this tree can show, so that the legend stays still while stepping."""
        trace = self.state.trace
        present = (self.layout.marks | {NodeStatus.OPEN}) - {NodeStatus.UNFINISHED}
        shown = [glyph for status, glyph in glyphs.GLYPHS.items() if status in present]
        if trace.header.model.objective and NodeStatus.SOLUTION in present:
            shown.insert(shown.index(glyphs.GLYPHS[NodeStatus.SOLUTION]) + 1, glyphs.BEST)
        if len(collapsed := self.layout.collapsed):
            has_solution = self.layout.has_solution[collapsed]
            if not has_solution.all():
                shown.append(glyphs.COLLAPSED_WITHOUT_SOLUTION)
            if has_solution.any():
                shown.append(glyphs.COLLAPSED_WITH_SOLUTION)
        if trace.bookmarks:
            shown.append(glyphs.BOOKMARK)
        if self.view_options.blamed:
            shown.append(glyphs.BLAMED)
        keys = [glyphs.key(glyph) for glyph in shown]
        if len(trace.landmarks.rows(Backjump)):
            keys.append(glyphs.JUMP_KEY)
        return [*keys, glyphs.CURSOR_KEY]

    def _draw_nodes(self, nodes: Ints, faint: bool) -> None:
        statuses = self.nodes.status[nodes].copy()
        if self.state.status == NodeStatus.OPEN:
            statuses[nodes == self.state.node] = NodeStatus.OPEN
        is_collapsed = self.layout.is_collapsed[nodes]
        for status, glyph in glyphs.GLYPHS.items():
            self._draw_glyphs(glyph, nodes[(statuses == status) & ~is_collapsed], faint)
        if len(collapsed := nodes[is_collapsed]):
            with_solution = self.layout.has_solution[collapsed] > 0
            self._draw_glyphs(glyphs.COLLAPSED_WITH_SOLUTION, collapsed[with_solution], faint)
            self._draw_glyphs(glyphs.COLLAPSED_WITHOUT_SOLUTION, collapsed[~with_solution], faint)
            self._draw_sizes(collapsed)

    def _draw_cursor(self) -> None:
        shown = map(self.layout.shown_for, self.view_options.blamed)
        blamed = [n for n in shown if n != codes.NONE and self._is_drawn(n)]
        self._draw_glyphs(
            glyphs.BLAMED, np.array(blamed, np.int64), least=self.viewport.radius * 1.1 + 2.5
        )
        super()._draw_cursor()

    def _draw_overlays(self) -> None:
        figure, state = self.figure, self.state
        overlays.draw_jumps(figure, state, self.visible)
        self._draw_solutions()
        self._draw_bookmarks()
        if self.viewport.column >= 44 and self.viewport.level > 20:
            self._draw_bounds()
        if self.has_titles:
            overlays.draw_titles(
                figure, state, self.viewport, self.view.bottom, self.view_options.future
            )

    def _draw_bounds(self) -> None:
        """Beside each node, the best objective that it could reach."""
        state = self.state
        viewport = self.viewport
        presenter = presenter_of(self.state.trace)
        for node in self.visible.nodes.tolist():
            is_begun = node < self.progress.begun
            if is_begun and (bound := presenter.node_bound(node, state.position)) is not None:
                x = float(self.visible.x(node)) + viewport.radius * 1.35 + 4
                y = float(self.visible.y(node))
                room = viewport.column - 2.5 * viewport.radius - 4
                self.figure.text(x, y, decimal(bound, 2), 12, Role.BOUND, bold=True, room=room)

    def _draw_sizes(self, collapsed: Ints) -> None:
        """Under each collapsed subtree, how many nodes it has."""
        viewport, size = self.viewport, 10.5
        if viewport.level - self.band.top < viewport.radius + size + 2:
            return
        for node in collapsed.tolist():
            label = f"{self.layout.sizes[node]:,}"
            if text.width(label, size) < viewport.column:
                x = float(self.visible.x(node))
                y = float(self.visible.y(node)) + viewport.radius + 7
                self.figure.text(x, y, label, size, Role.MUTED, "middle")

    def _draw_solutions(self) -> None:
        """Solutions stay visible however far the view zooms out."""
        state, layout = self.state, self.layout
        found = self.nodes.with_status(NodeStatus.SOLUTION)
        so_far = min(len(state.trace.landmarks.solutions(state.position)), len(found))
        found = found[: min(so_far, int(np.searchsorted(found, np.int32(layout.count))))]
        if self.viewport.radius < 3 and len(found):
            self._draw_glyphs(glyphs.GLYPHS[NodeStatus.SOLUTION], self._thinned(found), least=3)
        if state.trace.header.model.objective and len(found) and not layout.is_hidden[found[-1]]:
            self._draw_glyphs(glyphs.BEST, found[-1:], least=4)

    def _draw_bookmarks(self) -> None:
        state, layout = self.state, self.layout
        events = (
            e for e in state.trace.bookmarks if self.view_options.future or e <= state.position
        )
        bookmarked = [
            n for n in map(state.replay.node_of_bookmark, events) if 0 <= n < layout.count
        ]
        if flagged := [node for node in map(layout.shown_for, bookmarked) if node != codes.NONE]:
            x = self.visible.x(flagged)
            y = self.visible.y(flagged)
            radius = self.viewport.radius
            glyphs.draw_glyph(self.figure, glyphs.BOOKMARK, x + radius, y - radius, 7)

    def _thinned(self, nodes: Ints, pitch: int = 9) -> Ints:
        """Of those in view, one for each square of the view."""
        x, y = self.viewport.x(self.layout.x[nodes]), self.visible.y(nodes)
        seen = (x >= 0) & (x < self.view.width) & (y >= 0) & (y < self.view.height)
        seen &= ~self.layout.is_hidden[nodes]
        squares = np.full(
            (int(self.view.width / pitch) + 1, int(max(self.view.height, 0) / pitch) + 1),
            codes.NONE,
        )
        squares[(x[seen] / pitch).astype(int), (y[seen] / pitch).astype(int)] = nodes[seen]
        return np.extract(squares != codes.NONE, squares)
