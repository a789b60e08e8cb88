"""Draws the search tree as it stands at a moment."""

import numpy as np

from cpviz.figures import text
from cpviz.figures.figure import Figure
from cpviz.figures.legend import Key
from cpviz.figures.look import Look
from cpviz.figures.theme import Role
from cpviz.figures.tree import labels, marks, overlays
from cpviz.figures.tree.sketch import TreeSketch
from cpviz.replay.layout import TreeLayout
from cpviz.replay.moment import Moment
from cpviz.replay.relaxation import bound_at, decimal
from cpviz.trace import events as ev
from cpviz.trace.columns import Ints
from cpviz.trace.header import LINEAR
from cpviz.trace.nodes import Mark


def draw(moment: Moment, look: Look) -> Figure:
    return TreeDrawing(moment, look).draw()


class TreeDrawing(TreeSketch):
    def __init__(self, moment: Moment, look: Look) -> None:
        self.moment, nodes = moment, moment.trace.nodes
        self.has_titles = len(moment.trace.landmarks.rows(ev.ITERATION)) > 0
        progress = labels.Progress(moment.names, nodes.begun_by(moment.position), moment.node_at)
        headroom = overlays.TITLES_HEIGHT * self.has_titles
        super().__init__(look.layout or TreeLayout(nodes), look, progress, moment.node, headroom)

    def legend_keys(self) -> list[Key]:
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
        glyphs += [marks.BOOKMARK] * bool(trace.bookmarks) + [marks.BLAMED] * bool(self.look.blamed)
        jumps = [marks.JUMP_KEY] * bool(len(trace.landmarks.rows(ev.BACKJUMP)))
        return [*map(marks.key, glyphs), *jumps, marks.CURSOR_KEY]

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

    def _cursor(self) -> None:
        shown = map(self.layout.shown_for, self.look.blamed)
        blamed = [
            n for n in shown if n != ev.NONE and (self.look.future or n < self.progress.begun)
        ]
        self._stamp(marks.BLAMED, np.array(blamed, np.int64), least=self.lens.radius * 1.1 + 2.5)
        super()._cursor()

    def _overlays(self) -> None:
        figure, moment = self.figure, self.moment
        overlays.draw_jumps(figure, moment, self.sight)
        self._landmarks()
        if moment.trace.header.stage == LINEAR and moment.replay.model.objective:
            self._bounds()
        if self.has_titles:
            overlays.draw_titles(figure, moment, self.lens, self.view.bottom, self.look.future)

    def _bounds(self) -> None:
        """Beside each node, what its relaxation reaches."""
        moment, lens = self.moment, self.lens
        for node in self.sight.nodes.tolist() if lens.column >= 44 and lens.level > 20 else ():
            is_begun = node < self.progress.begun
            if is_begun and (bound := bound_at(moment.trace, node, moment.position)) is not None:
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
        moment, layout = self.moment, self.layout
        found = self.nodes.with_mark(Mark.SOLUTION)
        known = min(len(moment.trace.landmarks.solutions(moment.position)), len(found))
        found = found[: min(known, int(np.searchsorted(found, np.int32(layout.count))))]
        if self.lens.radius < 3 and len(found):
            self._stamp(marks.GLYPHS[Mark.SOLUTION], self._spaced_out(found), least=3)
        if moment.trace.header.model.objective and len(found) and not layout.is_hidden[found[-1]]:
            self._stamp(marks.BEST, found[-1:], least=4)
        events = (e for e in moment.trace.bookmarks if self.look.future or e <= moment.position)
        bookmarked = [
            n for n in map(moment.replay.node_of_bookmark, events) if 0 <= n < layout.count
        ]
        if flagged := [node for node in map(layout.shown_for, bookmarked) if node != ev.NONE]:
            x, y, radius = self.sight.x(flagged), self.sight.y(flagged), self.lens.radius
            marks.draw_glyph(self.figure, marks.BOOKMARK, x + radius, y - radius, 7)

    def _spaced_out(self, nodes: Ints, pitch: int = 9) -> Ints:
        """Of those in sight, one for each square of the view."""
        x, y = self.lens.x(self.layout.x[nodes]), self.sight.y(nodes)
        seen = (x >= 0) & (x < self.view.width) & (y >= 0) & (y < self.view.height)
        seen &= ~self.layout.is_hidden[nodes]
        squares = np.full(
            (int(self.view.width / pitch) + 1, int(max(self.view.height, 0) / pitch) + 1), ev.NONE
        )
        squares[(x[seen] / pitch).astype(int), (y[seen] / pitch).astype(int)] = nodes[seen]
        return np.extract(squares != ev.NONE, squares)
