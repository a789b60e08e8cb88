"""The levels outside a lens: each chain as one segment, with a dot beside it for each failure."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cpviz.figures.common import glyphs
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key
from cpviz.figures.core.shapes import CIRCLE, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.tree.labels import TreeProgress
from cpviz.figures.tree.lens import Lens
from cpviz.figures.tree.visible_nodes import VisibleNodes
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import NodeStatus
from cpviz.words import count

CHAIN = Style(stroke=Role.CHOICE, line=3)
_SHORTEST_CHAIN, _TAG_HEIGHT, _DOT_OFFSET = 4, 14, 5
_LEAST_OPEN_PITCH = 8
_IN_PLACE = NodeStatus.BRANCH, NodeStatus.SOLUTION
# Of more levels than this, only every so many are drawn.
_MOST_LEVELS = 400


def _sample(figure: Figure, x: float, y: float) -> None:
    figure.line([(x, y - 6), (x, y + 6)], CHAIN)


CHAIN_KEY = Key("chain of decisions", _sample)


class _Chain(NamedTuple):
    """Nodes that stand straight under each other. The first is where the chain hangs from."""

    x: float
    nodes: Ints


class TightLevels:
    """One side of a lens.

    Where its levels are a few pixels apart, it is the tree itself, with small nodes and no labels.
    Closer than that, the edges to leaves would fill a wedge beside each chain. They are then left
    out, and a failure is a dot close to its parent.
    """

    def __init__(self, lens: Lens, view: Box, levels: range) -> None:
        self._lens, self._table = lens, lens.layout.nodes
        step = len(levels) // _MOST_LEVELS + 1
        self.visible = VisibleNodes(lens, view, np.array(levels[::step]))
        shown = self.visible.nodes
        depths = self._table.depth[shown]
        # The edges into the first level belong to the levels above it.
        self._pitch = float(lens.y(levels[1]) - lens.y(levels[0]))
        self._is_open = self._pitch >= _LEAST_OPEN_PITCH
        keeps_its_place = np.isin(self._table.status[shown], _IN_PLACE) | (depths == lens.first)
        keeps_its_place |= self._is_open
        self._ends = shown[(depths > levels[0]) & keeps_its_place]
        # The level that it shares with the lens has its nodes drawn there.
        self._own = shown[(depths < lens.first) | (depths > lens.last)]
        self._chains = [] if self._is_open else [*self._find_chains(shown[keeps_its_place], step)]

    def nearest(self, x: float, y: float) -> int | None:
        return self.visible.nearest(x, y, among=self._ends)

    def draw(
        self,
        figure: Figure,
        progress: TreeProgress,
        future: bool,
        statuses: Callable[[Ints], Ints],
    ) -> list[Box]:
        """Gives the boxes of the words that it has written."""
        ends, begun = self._ends, progress.begun
        if future:
            self._draw_edges(figure, ends[ends >= begun], Style(stroke=Role.RULE, line=2))
        self._draw_edges(figure, ends[ends < begun], Style(stroke=Role.EDGE, line=1))
        chains = [chain._replace(nodes=chain.nodes[chain.nodes < begun]) for chain in self._chains]
        chains = [chain for chain in chains if self._decisions(chain) >= _SHORTEST_CHAIN]
        for chain in chains:
            top, bottom = self.visible.y(chain.nodes[[0, -1]]).tolist()
            figure.line([(chain.x, top), (chain.x, bottom)], CHAIN)
        depths = np.unique(self._table.depth[ends]).tolist()
        path = np.array([node for node in map(progress.on_path, depths) if node >= 0], np.int64)
        self._draw_edges(
            figure, path[~self._lens.layout.is_hidden[path]], Style(stroke=Role.INK, line=1.8)
        )
        self._draw_leaves(figure, self._own[self._own < begun], statuses)
        on_the_path = set(path.tolist())
        return self._write_lengths(figure, chains, on_the_path)

    def _draw_edges(self, figure: Figure, nodes: Ints, style: Style) -> None:
        visible, parents = self.visible, self._table.parent[nodes]
        figure.segments(
            visible.x(parents), visible.y(parents), visible.x(nodes), visible.y(nodes), style
        )

    def _draw_leaves(self, figure: Figure, nodes: Ints, statuses: Callable[[Ints], Ints]) -> None:
        own, visible, layout = statuses(nodes), self.visible, self._lens.layout
        is_folded = layout.is_collapsed[nodes]
        if self._is_open:
            for status, glyph in glyphs.GLYPHS.items():
                shown, radius = nodes[(own == status) & ~is_folded], min(4, self._pitch * 0.3)
                glyphs.draw_glyph(figure, glyph, visible.x(shown), visible.y(shown), radius)
        else:
            for status in (NodeStatus.FAILURE, NodeStatus.BOUNDED):
                leaves, fill = nodes[own == status], glyphs.GLYPHS[status].style.fill
                name = glyphs.GLYPHS[status].name
                above = visible.x(self._table.parent[leaves].clip(0))
                x = above + np.clip(visible.x(leaves) - above, -_DOT_OFFSET, _DOT_OFFSET)
                figure.marks(CIRCLE, x, visible.y(leaves), 1.5, Style(fill), name)
        for glyph, marked in (
            (glyphs.GLYPHS[NodeStatus.SOLUTION], nodes[own == NodeStatus.SOLUTION]),
            (
                glyphs.COLLAPSED_WITHOUT_SOLUTION,
                nodes[is_folded & (layout.has_solution[nodes] == 0)],
            ),
            (glyphs.COLLAPSED_WITH_SOLUTION, nodes[is_folded & (layout.has_solution[nodes] > 0)]),
        ):
            glyphs.draw_glyph(figure, glyph, visible.x(marked), visible.y(marked), 3.5)

    def _write_lengths(self, figure: Figure, chains: list[_Chain], path: set[int]) -> list[Box]:
        """The path's own chain comes first, and has the word too. Then the longest."""
        written: list[Box] = []
        for chain in sorted(chains, key=lambda c: (c.nodes[1] not in path, -self._decisions(c))):
            top, bottom = self.visible.y(chain.nodes[[0, -1]]).tolist()
            number = self._decisions(chain)
            words = count(number, "decision") if chain.nodes[1] in path else f"{number:,}"
            width = text.width(words, text.SMALLEST) + 6
            left = min(max(chain.x - width / 2, 0), figure.width - width)
            box = Box(left, (top + bottom - _TAG_HEIGHT) / 2, width, _TAG_HEIGHT)
            if bottom - top >= _TAG_HEIGHT + 8 and not any(map(box.overlaps, written)):
                figure.rect(box, Style(Role.PAPER, Role.CHOICE), 4)
                figure.text(*box.centre, words, text.SMALLEST, Role.INK, "middle")
                written.append(box)
        return written

    def _decisions(self, chain: _Chain) -> int:
        depths = self._table.depth[chain.nodes]
        return int(depths[-1] - depths[0]) if len(depths) else 0

    def _find_chains(self, shown: Ints, step: int) -> Iterator[_Chain]:
        layout, table = self._lens.layout, self._table
        nodes = shown[np.lexsort((table.depth[shown], layout.x[shown].round(4)))]
        goes_on = np.abs(np.diff(layout.x[nodes])) < 1e-4
        goes_on &= (
            table.parent[nodes[1:]] == nodes[:-1]
            if step == 1
            else np.diff(table.depth[nodes]) == step
        )
        for run in np.split(nodes, np.flatnonzero(~goes_on) + 1):
            if len(run) > 1:
                yield _Chain(float(self.visible.x(int(run[0]))), run)


@lru_cache(4)
def tight_levels_of(lens: Lens, view: Box) -> list[TightLevels]:
    return [TightLevels(lens, view, levels) for levels in lens.tight_levels()]
