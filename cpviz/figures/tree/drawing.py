"""Draws the search tree as it stands after an event."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from cpviz.figures.common import glyphs
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, stroke
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Marks, Path, Segments, Style, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree import jumps, labels, limits, objective, overlays
from cpviz.figures.tree.sketch import TreeSketch
from cpviz.figures.tree.tight_levels import CHAIN, CHAIN_KEY
from cpviz.figures.tree.visible_nodes import VisibleNodes
from cpviz.replay.meaning.backtracking import DeadEnd, Jump
from cpviz.replay.meaning.propagation import StateRestored
from cpviz.replay.meaning.search import AlternativesPassedOver, DiscrepancyRule
from cpviz.replay.presenters import presenter_of, step_of
from cpviz.replay.presenters.tree_search import node_facts
from cpviz.replay.presenters.tree_search.discrepancies import budget_at
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.tree import excerpts
from cpviz.replay.tree.layout import TreeLayout
from cpviz.replay.tree.placement import is_deep
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.method_info import Trait
from cpviz.trace.nodes import UNTRIED, NodeStatus
from cpviz.trace.records.events import Backjump, Iteration

_SOLUTION_PITCH, _WIDTH_OF_A_DEEP_TREE = 13, 400
# The lines that the legend explains, by the names of their keys.
_LINES = {
    glyphs.JUMP_KEY.name: glyphs.JUMP,
    "undone": glyphs.UNDONE,
    CHAIN_KEY.name: CHAIN,
    "discrepancy": glyphs.DISCREPANCY,
    "depth bound": limits.DEPTH_BOUND,
}


def room(replay: Replay) -> Room:
    """The tree can always use more, but a small one is whole in little."""
    stats = replay.trace.summary.stats
    width, height = 900.0, 700.0
    if replay.trace.finished:
        leaves = max(stats.failures + stats.solutions, stats.nodes / 3)
        width = min(width, 200 + 34 * leaves)
        height = min(height, 110 + 56 * stats.depth)
        if is_deep(stats.depth, int(leaves)):
            # It is shown through a lens, and is mostly chains.
            width = min(width, _WIDTH_OF_A_DEEP_TREE)
    return Room(Size(225, 200), Size(max(width, 340), max(height, 220)))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    return TreeDrawing(state, view_options).draw()


class TreeDrawing(TreeSketch):
    """A run's own tree, with its backjumps, bounds, bookmarks and iteration titles."""

    # Whether it tells of the step at the cursor, and of the objective.
    is_annotated = True

    def __init__(self, state: ReplayState, view_options: ViewOptions) -> None:
        self.state, nodes = state, state.trace.nodes
        self.has_titles = len(state.trace.landmarks.rows(Iteration)) > 0
        progress = labels.TreeProgress(state.names, nodes.begun_by(state.position), state.node_at)
        self.step = step_of(state)
        self.has_discrepancies = state.trace.header.has_trait(Trait.COUNTS_DISCREPANCIES)
        self.has_values = self.is_annotated and state.replay.model.objective is not None
        self.repeated = node_facts.repeated_nodes(state.trace) if self.is_annotated else None
        has_limits = self.is_annotated and limits.has_limits(state.trace)
        self.limits_height = limits.height(state, view_options.width) if has_limits else 0
        headroom = self.limits_height + (overlays.TITLES_HEIGHT if self.has_titles else 0)
        super().__init__(
            view_options.layout or TreeLayout(nodes), view_options, progress, state.node, headroom
        )

    def legend_keys(self) -> list[Key]:
        """Every glyph that this tree can show, so that the legend stays still while stepping."""
        trace = self.state.trace
        present = (self.layout.marks | {NodeStatus.OPEN}) - {NodeStatus.UNFINISHED}
        by_the_bound = node_facts.count_by_the_bound(self.state.replay)
        if by_the_bound != 0:
            present.add(NodeStatus.BOUNDED)
        if by_the_bound == trace.summary.stats.failures:
            present.discard(NodeStatus.FAILURE)
        shown = [glyph for status, glyph in glyphs.GLYPHS.items() if status in present]
        if self.repeated is not None and self.repeated.any():
            shown.append(glyphs.SEEN_BEFORE[NodeStatus.BRANCH])
        if trace.header.model.objective and NodeStatus.SOLUTION in present:
            shown.insert(shown.index(glyphs.GLYPHS[NodeStatus.SOLUTION]) + 1, glyphs.BEST)
        if self.view_options.is_paged:
            # Any page may fold some of the tree.
            shown += [glyphs.COLLAPSED_WITHOUT_SOLUTION, glyphs.COLLAPSED_WITH_SOLUTION]
        elif len(collapsed := self.layout.collapsed):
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
            if self.is_annotated and trace.header.has_constraints:
                keys.append(glyphs.key(glyphs.LATEST_CULPRIT._replace(scale=1)))
        if self.is_annotated and "trail" in presenter_of(trace).own_views:
            keys.append(stroke("undone", glyphs.UNDONE))
        if self.has_discrepancies:
            keys.append(stroke("discrepancy", glyphs.DISCREPANCY))
        budget = budget_at(self.state) if self.is_annotated else None
        if budget and budget.rule is DiscrepancyRule.LAST_AT_DEPTH:
            keys.append(stroke("depth bound", limits.DEPTH_BOUND))
        if self.has_values and (trace.header.has_details and trace.header.has_constraints):
            keys.append(objective.value_key(self.state))
        return [*keys, glyphs.CURSOR_KEY]

    def _page(self, columns: float) -> TreeLayout:
        if self.layout.width <= columns:
            return self.layout
        return excerpts.page(self.nodes, self.progress.begun, self.state.node, int(columns))

    def _keys_in_use(self) -> list[Key]:
        """Marks are known by their names, and lines by their colours."""
        drawn: set[object] = set()
        for shape in self.figure.shapes:
            if isinstance(shape, Marks):
                drawn.add(shape.name)
            elif isinstance(shape, Path | Segments):
                drawn.add((shape.style.stroke, shape.style.dashed))
            elif isinstance(shape, Text) and shape.colour == Role.BOUND and shape.text[0] in "≤≥":
                drawn.add(objective.KEY_NAME)
        drawn |= {name for name, style in _LINES.items() if (style.stroke, style.dashed) in drawn}
        return [key._replace(is_in_use=key.name in drawn) for key in self._keys]

    def _draw_underlays(self, nodes: Ints) -> None:
        width = min(1.0, 0.3 + self.viewport.radius / 10)
        if self.has_discrepancies:
            tried = nodes[~np.isin(self.nodes.status[nodes], UNTRIED)]
            against = tried[node_facts.are_discrepancies(self.state.trace, tried)]
            self._draw_edges(against, glyphs.DISCREPANCY._replace(line=6 * width))
        if not self.is_annotated:
            return
        limits.draw_depth_bound(self.figure, self.state, self.viewport)
        match self.step:
            case StateRestored(left=left):
                self._draw_edges(self._shown([left]), glyphs.UNDONE._replace(line=7 * width))
            case AlternativesPassedOver(marks=marks):
                self._draw_edges(self._shown(marks), Style(stroke=Role.ORANGE, line=5 * width))
            case DeadEnd(node=node):
                self._draw_dead_end(nodes[self.nodes.parent[nodes] == node])

    def _shown(self, nodes: Iterable[int]) -> Ints:
        """Those that are not folded away."""
        return np.array([n for n in nodes if n >= 0 and self.layout.shown_for(n) == n], np.int64)

    def _draw_dead_end(self, values: Ints) -> None:
        """A frame around all the values of the variable that has none left."""
        if len(values):
            xs, y = self.visible.x(values), float(self.visible.y(values[0]))
            row = Box(float(xs.min()), y, float(np.ptp(xs)), 0).inset(-self.viewport.radius - 3)
            self.figure.rect(row, Style(Role.FAILURE_SOFT, Role.FAILURE, 1.2), 4)

    def _statuses(self, nodes: Ints) -> Ints:
        return node_facts.statuses_in_view(self.state.replay, nodes)

    def _draw_nodes(self, nodes: Ints, faint: bool) -> None:
        state = self.state
        statuses = self._statuses(nodes)
        if state.status in (NodeStatus.OPEN, NodeStatus.FAILURE):
            statuses[nodes == state.node] = node_facts.status_now(state, self.step)
        is_collapsed = self.layout.is_collapsed[nodes]
        is_repeated = np.zeros(len(nodes), bool) if self.repeated is None else self.repeated[nodes]
        for status, glyph in glyphs.GLYPHS.items():
            own = (statuses == status) & ~is_collapsed
            if status in glyphs.SEEN_BEFORE and is_repeated.any():
                self._draw_glyphs(glyphs.SEEN_BEFORE[status], nodes[own & is_repeated], faint)
                own &= ~is_repeated
            self._draw_glyphs(glyph, nodes[own], faint)
        if len(collapsed := nodes[is_collapsed]):
            with_solution = self.layout.has_solution[collapsed] > 0
            if not self.view_options.spoilers and self.current in collapsed:
                with_solution[collapsed == self.current] = self._has_found_one_below(self.current)
            self._draw_glyphs(glyphs.COLLAPSED_WITH_SOLUTION, collapsed[with_solution], faint)
            self._draw_glyphs(glyphs.COLLAPSED_WITHOUT_SOLUTION, collapsed[~with_solution], faint)
            self._draw_sizes(collapsed)

    def _has_found_one_below(self, top: int) -> bool:
        """So far. The search is still inside this subtree, so only the latest solution can be."""
        found = self.nodes.with_status(NodeStatus.SOLUTION)
        so_far = len(self.state.trace.landmarks.solutions(self.state.position))
        return 0 < so_far <= len(found) and top in self.nodes.path_to(int(found[so_far - 1]))

    def _draw_cursor(self) -> None:
        shown = map(self.layout.shown_for, self.view_options.blamed)
        blamed = [n for n in shown if n != codes.NONE and self._is_drawn(n)]
        self._draw_glyphs(
            glyphs.BLAMED, np.array(blamed, np.int64), least=self.viewport.radius * 1.1 + 2.5
        )
        super()._draw_cursor()
        if self.is_annotated and isinstance(jump := self.step, Jump):
            path = (level.node for level in self.state.levels if level.node != jump.landing)
            others = (node for node in path if self.state.names.decided_by(node) in jump.culprits)
            least = self.viewport.radius + 2.5
            self._draw_glyphs(glyphs.CULPRIT, self._shown(others), least=least)
            self._draw_glyphs(glyphs.LATEST_CULPRIT, self._shown([jump.landing]), least=least)

    def _draw_overlays(self) -> None:
        figure, state = self.figure, self.state
        arrows = jumps.draw_jumps(figure, state, self.visible, self.band, self.labels)
        self._draw_solutions()
        self._draw_bookmarks()
        if self.has_values:
            obstacles = [*arrows, *self._label_boxes(), *self._written]
            if self.minimap:
                obstacles.append(self.minimap)
            objective.draw_values(figure, state, self.visible, obstacles, self.open_view)
        if self.has_titles:
            area = Box(0, self.limits_height, figure.width, self.view.height - self.limits_height)
            overlays.draw_titles(figure, state, self.viewport, area, self.view_options.future)
        if self.limits_height:
            limits.draw_limits(figure, state, self.limits_height)

    def _label_boxes(self) -> Iterator[Box]:
        for depth, row in self.labels.items():
            foot = float(self.viewport.y(depth)) - self.band.gap
            yield from (label.box(foot) for label in row)

    def _draw_sizes(self, collapsed: Ints) -> None:
        """Under each collapsed subtree, how many nodes it has."""
        viewport, size = self.viewport, text.SMALLEST
        if viewport.level - self.band.top < viewport.radius + size + 1:
            return
        if not self.view_options.spoilers:
            collapsed = collapsed[collapsed != self.current]
        for node in collapsed.tolist():
            label, top = f"{self.layout.sizes[node]:,}", self.visible.y(node) + viewport.radius + 1
            width = text.width(label, size)
            box = Box(float(self.visible.x(node)) - width / 2, float(top), width, size)
            is_covered = self.minimap and self.minimap.overlaps(box)
            if width < viewport.column and self.open_view.holds(box) and not is_covered:
                self.figure.text(*box.centre, label, size, Role.MUTED, "middle")
                self._written.append(box)

    def _draw_solutions(self) -> None:
        """Solutions stay visible however far the view zooms out."""
        state, layout = self.state, self.layout
        found = self.nodes.with_status(NodeStatus.SOLUTION)
        so_far = min(len(state.trace.landmarks.solutions(state.position)), len(found))
        found = found[: min(so_far, int(np.searchsorted(found, np.int32(layout.count))))]
        if self.viewport.radius < 3 and len(found):
            thinned = _thinned_solutions(self.visible, self.view, len(found))
            self._draw_glyphs(glyphs.GLYPHS[NodeStatus.SOLUTION], thinned, least=3)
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


# It changes only when the view does, or a solution is found.
@lru_cache(2)
def _thinned_solutions(visible: VisibleNodes, view: Box, count: int) -> Ints:
    """Of the first so many solutions that are in view, one for each square of the view."""
    layout, pitch = visible.layout, _SOLUTION_PITCH
    nodes = layout.nodes.with_status(NodeStatus.SOLUTION)[:count]
    x, y = visible.viewport.x(layout.x[nodes]), visible.y(nodes)
    seen = (x >= 0) & (x < view.width) & (y >= 0) & (y < view.height) & ~layout.is_hidden[nodes]
    shape = int(view.width / pitch) + 1, int(max(view.height, 0) / pitch) + 1
    squares = np.full(shape, codes.NONE)
    squares[(x[seen] / pitch).astype(int), (y[seen] / pitch).astype(int)] = nodes[seen]
    return np.extract(squares != codes.NONE, squares)
