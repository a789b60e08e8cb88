"""Two runs: their trees side by side, and merged, with a list of where they diverge."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from textwrap import fill

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QSplitter,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from cpviz.figures.compare.merged import MergedDrawing
from cpviz.figures.compare.views import CompareView
from cpviz.figures.core.figure import Spot
from cpviz.figures.tree import drawing
from cpviz.figures.tree.sketch import TreeSketch
from cpviz.figures.views import VIEWS, View, main_view
from cpviz.replay.compare.comparison import RunComparison
from cpviz.trace import codes
from cpviz.ui.panels.panel import Panel
from cpviz.ui.panels.registry import PANELS
from cpviz.ui.panels.tree import TreeCanvas
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.widgets.style import plain_label, plain_tip

_MOST_LISTED, _HEADER_LETTERS = 1000, 12
_MARGIN, _SCROLL_BAR, _CELL_PADDING = 6, 12, 22


def _of_the_whole_run(view: View) -> View:
    """The runs are shown at their ends, so presentation mode has no future to hide."""
    return view._replace(draw=lambda state, own: view.draw(state, replace(own, spoilers=True)))


class FinishedTreeCanvas(TreeCanvas):
    """It opens with all of its tree in sight, in presentation mode too."""

    opens_whole = _is_user_framed = True


class SideBySide(QSplitter):
    """As the figure `beside`, but each half can be zoomed or scrolled.

    Where half of the width is too little for the view, the halves stand one above the other.
    """

    def __init__(
        self,
        view: CompareView,
        comparison: RunComparison,
        cursors: Sequence[Cursor],
        appearance: Appearance,
    ) -> None:
        super().__init__(handleWidth=1)
        self._appearance, self._least_width = appearance, 0.0
        for run in comparison.pair:
            cursor = cursors[run]
            half, heading = QWidget(), plain_label(comparison.heading(run), "heading", wrap=True)
            self.addWidget(half)
            column = QVBoxLayout(half)
            column.setContentsMargins(_MARGIN, 4, _MARGIN, 0)
            column.addWidget(heading)
            heading.setMinimumWidth(1)
            name = view.halves or main_view(cursor.replay)
            if name == "tree":
                tree = FinishedTreeCanvas(comparison.titles[run], drawing.draw, cursor, appearance)
                column.addWidget(tree, 1)
            else:
                panel = PANELS.get(name, Panel)(_of_the_whole_run(VIEWS[name]), cursor, appearance)
                column.addWidget(panel, 1)
                panel.canvas.adjust(follow=False)
            if view.room_of_a_half:
                needed = view.room_of_a_half(cursor.replay).least.width
                self._least_width = max(self._least_width, needed)
        self.setSizes([10_000, 10_000])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()
        super().resizeEvent(event)

    def refresh(self) -> None:
        needed = self._least_width * self._appearance.zoom + 2 * _MARGIN + _SCROLL_BAR
        is_wide = self.width() >= 2 * needed
        wanted = Qt.Orientation.Horizontal if is_wide else Qt.Orientation.Vertical
        if self.orientation() != wanted:
            self.setOrientation(wanted)
            self.setSizes([10_000, 10_000])


class MergedCanvas(FinishedTreeCanvas):
    """The trees of two runs, drawn as one."""

    comparison: RunComparison
    selected = codes.NONE

    def sketch(self) -> TreeSketch:
        return MergedDrawing(self.comparison, self.view_options(), self.selected)

    def spot_at(self, point: QPoint | QPointF) -> Spot | None:
        node = self.drawing.node_at(*self.in_figure(point))
        path = self.comparison.difference.path
        return None if node is None else Spot(self.drawing.view, tip=lambda: path(node))


class MergedPanel(QSplitter):
    """The merged tree, and a table whose rows each centre it on a divergence."""

    def __init__(self, comparison: RunComparison, cursor: Cursor, appearance: Appearance) -> None:
        super().__init__(handleWidth=1)
        self.canvas = MergedCanvas("Merged tree", drawing.draw, cursor, appearance)
        # It may be drawn once more after another pair has been picked.
        self.canvas.comparison = copy(comparison)
        self._greatest = len(comparison.difference.tree.nodes)
        self.divergences = self._list(comparison)
        self.divergences.currentItemChanged.connect(self._select)
        self.addWidget(self.canvas)
        self.addWidget(self.divergences)
        self.setSizes([5600, 4400])

    def _list(self, comparison: RunComparison) -> QTableWidget:
        difference = comparison.difference
        divergences = difference.largest_divergences(_MOST_LISTED)
        table = QTableWidget(len(divergences), 4)
        table.setAccessibleName("Where the two runs part")
        own = [f"only {comparison.titles[run]}" for run in comparison.pair]
        is_cut = len(difference.divergences) > len(divergences)
        title = f"The {_MOST_LISTED:,} largest partings" if is_cut else "Where they part"
        table.setHorizontalHeaderLabels(
            [
                fill(words, _HEADER_LETTERS, break_long_words=False)
                for words in (title, "depth", *own)
            ]
        )
        for row, divergence in enumerate(divergences):
            node = divergence.node
            numbers = [divergence.depth, divergence.only_first, divergence.only_second]
            for column, value in enumerate([difference.path(node), *numbers]):
                item = QTableWidgetItem()
                item.setData(Qt.ItemDataRole.DisplayRole, value)
                item.setData(Qt.ItemDataRole.UserRole, node)
                item.setToolTip(plain_tip(str(value)))
                table.setItem(row, column, item)
        header = table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setSortIndicator(-1, Qt.SortOrder.DescendingOrder)
        table.verticalHeader().hide()
        table.setTextElideMode(Qt.TextElideMode.ElideNone)
        table.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        # A long path wraps. Only the rows in sight are measured, since all would take too long.
        for change in (
            header.sectionResized,
            header.sortIndicatorChanged,
            table.verticalScrollBar().valueChanged,
        ):
            change.connect(self._fit_rows, Qt.ConnectionType.QueuedConnection)
        table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        table.setSortingEnabled(True)
        return table

    def _fit_rows(self) -> None:
        table = self.divergences
        row = max(0, table.rowAt(0))
        while row < table.rowCount() and table.rowViewportPosition(row) < table.height():
            table.resizeRowToContents(row)
            row += 1

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.refresh()

    def refresh(self) -> None:
        """Left to Qt, a heading of several lines gets a wide margin, and the paths no room."""
        table = self.divergences
        header = table.horizontalHeader()
        header.ensurePolished()
        for column in range(1, table.columnCount()):
            words = table.model().headerData(column, Qt.Orientation.Horizontal)
            needed = header.fontMetrics().size(0, f"{words}\n{self._greatest}").width()
            header.resizeSection(column, needed + _CELL_PADDING)
        self._fit_rows()

    def _select(self, item: QTableWidgetItem | None) -> None:
        if item:
            self.canvas.selected = node = item.data(Qt.ItemDataRole.UserRole)
            self.canvas.frame(self.canvas.drawing.viewport.centred_on(node))
