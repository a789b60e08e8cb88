"""What every drawing of a tree has: a view of it, edges, labels, the cursor and a legend."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from cpviz.figures.common import glyphs
from cpviz.figures.core import text
from cpviz.figures.core.camera import Camera
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, Legend
from cpviz.figures.core.shapes import CIRCLE, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree import framing, labels, overlays
from cpviz.figures.tree.lens import Lens
from cpviz.figures.tree.spacing import LOW_LEVEL, spacing_of
from cpviz.figures.tree.tight_levels import CHAIN_KEY, tight_levels_of
from cpviz.figures.tree.viewport import READABLE_COLUMN, WIDEST_FITTED_COLUMN
from cpviz.replay.tree.layout import TreeLayout
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import UNTRIED

_TOP_MARGIN, _FOOT_MARGIN = 20, 26
# From the back of a room, closer nodes would be specks.
_LEAST_PAGED_COLUMN = 16
_COMFORTABLE_WIDTH, _GREATEST_WIDTH, _GREATEST_HEIGHT = 1500, 12_000, 4000


class TreeSketch:
    """The base of every drawing of a tree: a run's own, its iterations overlaid, or two merged.

    Making one works out the geometry: the legend, the `viewport`, and the nodes that are `visible`.
    `draw` then paints edges, labels, the cursor, nodes and overlays, in that order. A panel keeps
    the object after drawing, to ask `node_at` what is under the pointer and the viewport where to
    pan.

    A subclass gives `legend_keys` and `_draw_nodes`, and may add underlays and overlays.
    `legend_keys` is called from `__init__` here, so what it needs must be set before that.
    The cost of a drawing depends on the size of the view, and not on that of the tree.
    """

    # Whether a low figure must have all of its legend too.
    needs_all_keys = False

    def __init__(
        self,
        layout: TreeLayout,
        view_options: ViewOptions,
        progress: labels.TreeProgress,
        node: int,
        headroom: float = 0,
    ) -> None:
        self.layout, self.nodes, self.progress = layout, layout.nodes, progress
        self.view_options, self.spacing = view_options, spacing_of(progress.names)
        self._headroom = headroom
        top = _TOP_MARGIN + headroom
        # A figure that sizes itself has room for its whole legend.
        self._height_for_legend = 0 if self.needs_all_keys else view_options.height
        if not view_options.width:
            self.view_options = view_options = self._sized_to_fit(view_options, top)
        self._keys = [
            k for k in self.legend_keys() if view_options.cursor or k != glyphs.CURSOR_KEY
        ]
        if layout.is_deep and (view_options.is_paged or view_options.may_use_a_lens):
            self._keys.append(CHAIN_KEY)
        self.legend = Legend(self._keys, view_options.width, self._height_for_legend)
        # All of the figure but its legend.
        self.view = Box(0, 0, view_options.width, view_options.height - self.legend.height)
        width, height = view_options.width - self._margins, self.view.height - top - _FOOT_MARGIN
        area = Box(self.spacing.margin, top, width, height)
        if view_options.is_paged:
            # Where high levels would push the path out of view, low ones may show all of it.
            is_low = LOW_LEVEL <= area.height / max(layout.depth, 1) < self.spacing.level
            column = self.spacing.wide_column if is_low else self.spacing.column
            self.layout = self._page(area.width / max(column, _LEAST_PAGED_COLUMN))
        # The cursor's node, or the collapsed one that hides it.
        self.current = self.layout.shown_for(node)
        self.visible = framing.visible_nodes(
            self.layout, area, self.view, self.spacing, self.current, view_options
        )
        self.viewport = self.visible.viewport
        self.lens = self.viewport if isinstance(self.viewport, Lens) else None
        self._tight = tight_levels_of(self.lens, self.view) if self.lens else []
        self.band = labels.label_band(self.viewport, view_options.labels)

    def draw(self, with_legend: bool = True) -> Figure:
        self.figure = figure = Figure(self.view_options.width, self.view_options.height)
        visible, begun = self.visible, self.progress.begun
        past = visible.nodes[visible.nodes < begun]
        future = visible.nodes[visible.nodes >= begun]
        thin = min(1.3, self.viewport.radius / 3)
        # The boxes of words that the labels do not hold.
        self._written: list[Box] = []
        for levels in self._tight:
            shows_future = self.view_options.future
            self._written += levels.draw(figure, self.progress, shows_future, self._statuses)
        if self.view_options.future:
            self._draw_edges(future, Style(stroke=Role.RULE, line=thin))
        self._draw_underlays(past)
        untried = np.isin(self.nodes.status[past], UNTRIED)
        self._draw_edges(
            past[untried], Style(stroke=Role.EDGE, line=thin, dashed=self.viewport.radius > 3)
        )
        self._draw_edges(past[~untried], Style(stroke=Role.EDGE, line=thin))
        self._draw_edges(self._path(), Style(stroke=Role.INK, line=max(1.6, thin * 2)))
        self.labels: dict[int, list[labels.Label]] = {}
        if self.band.lines:
            shows_future = self.view_options.future
            self.labels = labels.draw_labels(
                figure,
                self.progress,
                visible,
                self.band,
                shows_future,
                self.open_view,
                self.minimap,
            )
        if self.view_options.future:
            self._draw_nodes(future, faint=True)
        self._draw_cursor()
        self._draw_nodes(past, faint=False)
        self._draw_overlays()
        if minimap := self.minimap:
            overlays.draw_minimap(figure, self.viewport, self.view, minimap, self.current)
        if with_legend:
            self._draw_legend()
        else:
            figure.height = self.view.height
        return figure

    @property
    def open_view(self) -> Box:
        """The part of the view that is free for labels."""
        if self.lens:
            top, bottom = self.lens.y([self.lens.first, self.lens.last]).tolist()
            return self.view._replace(y=top - 7, height=bottom - top + 14)
        return self.view._replace(y=self._headroom, height=self.view.height - self._headroom)

    @property
    def opening(self) -> Camera | None:
        """The camera to start with: None if the whole tree can be read, else near the root."""
        return framing.opening_camera(self.layout, self.viewport.area, self.spacing)

    @cached_property
    def minimap(self) -> Box | None:
        """Where it is, if there is one."""
        options = self.view_options
        if self.viewport.shows_all or options.is_paged or not (options.spoilers and options.cursor):
            return None
        cursor = None
        if self.current != codes.NONE:
            cursor = float(self.visible.x(self.current)), float(self.visible.y(self.current))
        return overlays.minimap_box(self.open_view, cursor)

    def sized_for_scrolling(self) -> ViewOptions:
        """So large that every label is whole, since a level's heading might scroll away."""
        layout, own = self.layout, self.view_options
        width = layout.width * self.spacing.whole_column + self._margins
        around = own.height - self.viewport.area.height
        height = layout.depth * self.spacing.level + around
        return replace(own, width=max(own.width, width), height=max(own.height, height))

    def node_at(self, x: float, y: float) -> int | None:
        """The node that is drawn at this pixel, if any."""
        if not self.view.contains(x, y):
            return None
        found = [self.visible.nearest(x, y), *(levels.nearest(x, y) for levels in self._tight)]
        return next((node for node in found if node is not None and self._is_drawn(node)), None)

    def event_of(self, node: int) -> int:
        """Where a click on `node` takes the cursor."""
        return int(self.nodes.last_event[node])

    def legend_keys(self) -> list[Key]:
        raise NotImplementedError

    def _draw_nodes(self, nodes: Ints, faint: bool) -> None:
        raise NotImplementedError

    def _statuses(self, nodes: Ints) -> Ints:
        """What each has turned out to be."""
        return self.nodes.status[nodes]

    def _draw_underlays(self, nodes: Ints) -> None:
        """Whatever goes under the edges that lead to these nodes."""

    def _draw_overlays(self) -> None:
        """Whatever goes on top of the nodes."""

    def _page(self, columns: float) -> TreeLayout:
        """The part of the tree to show where there is room for so many columns."""
        return self.layout

    def _keys_in_use(self) -> list[Key]:
        """Those of the legend, each marked as to whether the finished drawing has it."""
        return self._keys

    @property
    def _margins(self) -> float:
        return self.spacing.margin + min(self.spacing.margin, self.spacing.column / 2 + 20)

    def _draw_legend(self) -> None:
        """A key for what has not happened yet would say that it will. A still needs none either."""
        only_in_use = not (self.view_options.spoilers and self.view_options.cursor)
        keys = self._keys_in_use()
        Legend(keys, self.figure.width, self._height_for_legend, only_in_use=only_in_use).draw(
            self.figure
        )

    def _is_drawn(self, node: int) -> bool:
        return self.view_options.future or node < self.progress.begun

    def _sized_to_fit(self, view_options: ViewOptions, top: float) -> ViewOptions:
        """The size that shows all of the tree, with whole labels if it is small."""
        layout, names = self.layout, self.progress.names
        widths = (text.width(names.node(int(node)), 14) for node in layout.in_rows[-300:])
        longest = max(widths, default=0) + 8
        column = min(max(longest, 44), WIDEST_FITTED_COLUMN, _COMFORTABLE_WIDTH / layout.width)
        width = min(max(column, READABLE_COLUMN) * layout.width, _GREATEST_WIDTH) + self._margins
        width = max(width, 420)
        height = min(layout.depth * 80, _GREATEST_HEIGHT) + top + _FOOT_MARGIN
        return replace(
            view_options,
            width=width,
            height=height + Legend(self.legend_keys(), width).height,
            camera=None,
        )

    def _path(self) -> Ints:
        """The nodes from the root to the cursor, on the levels that are in view."""
        path = map(self.progress.on_path, self.visible.levels.tolist())
        return np.array(
            [n for n in path if n >= 0 and self.layout.shown_for(n) == n], dtype=np.int64
        )

    def _draw_edges(self, nodes: Ints, style: Style) -> None:
        """An edge slants from the parent's foot to the top of its label, and drops from there.

        From the parent's middle, a long one would run through the nodes beside it.
        """
        depths = self.nodes.depth[nodes]
        # Outside a lens, the tight levels have edges of their own.
        nodes = nodes[
            (depths > self.lens.first) & (depths <= self.lens.last) if self.lens else depths > 0
        ]
        visible, parents = self.visible, self.nodes.parent[nodes]
        x, y = visible.x(nodes), visible.y(nodes)
        radius = self.viewport.radius if self.viewport.radius > 3 else 0
        knee = y - max(self.band.top, radius * 1.3)
        self.figure.segments(visible.x(parents), visible.y(parents) + radius, x, knee, style)
        if radius or self.band.top:
            self.figure.segments(x, knee, x, y, style)

    def _draw_glyphs(
        self, glyph: glyphs.Glyph, nodes: Ints, faint: bool = False, least: float = 0
    ) -> None:
        """`least` is the smallest radius, however far the view is zoomed out."""
        x, y = self.visible.x(nodes), self.visible.y(nodes)
        glyphs.draw_glyph(self.figure, glyph, x, y, max(self.viewport.radius, least), faint)

    def _draw_cursor(self) -> None:
        if self.current != codes.NONE and self.view_options.cursor:
            x, y = self.visible.x([self.current]), self.visible.y([self.current])
            radius = max(self.viewport.radius * 1.35 + 1, 6)
            self.figure.marks(CIRCLE, x, y, radius, glyphs.CURSOR, "here")
