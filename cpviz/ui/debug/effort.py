"""Where did the effort go? A table to sort, and the same numbers as heat on the graph."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHeaderView, QTreeWidget, QTreeWidgetItem

from cpviz.diagnose.effort import COLUMNS, Effort, cause_names
from cpviz.figures.state import graph
from cpviz.trace import codes
from cpviz.ui.debug.tool import Tool
from cpviz.ui.panels.canvas import Canvas

if TYPE_CHECKING:
    from cpviz.ui.pages.run_page import RunPage


class EffortTool(Tool):
    title = "Effort"

    def __init__(self, page: RunPage) -> None:
        super().__init__(page)
        self._effort, self._scope = Effort([], []), ""
        self.graph: Canvas | None = None
        self.rows_by = QComboBox()
        self.rows_by.setAccessibleName("What the rows are")
        self.rows_by.addItems(["By constraint", "By variable"])
        self.rows_by.activated.connect(self._fill)
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setUniformRowHeights(True)
        self.table.setAccessibleName("Effort")
        self.table.setHeaderLabels(["", *COLUMNS])
        self.table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
        header = self.table.header()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignRight)
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.sortIndicatorChanged.connect(self._show_heat)
        self.add_buttons(
            ("Whole run", self.start), ("This subtree", lambda: self.count(self.run.state.node))
        )
        self.column.addWidget(self.rows_by)
        self.column.addWidget(self.table, 1)

    def start(self) -> None:
        self.count(codes.NONE)

    def catch_up(self) -> None:
        self.start()

    def count(self, node: int) -> None:
        is_whole = node == codes.NONE
        self._scope = "The whole run" if is_whole else f"Under {self.run.replay.names.node(node)}"
        self.ask(partial(self.page.document.inquiry.effort, None if is_whole else node), self._show)

    def stop(self) -> None:
        super().stop()
        if self.graph:
            self.graph.hide()
            self.graph.deleteLater()
        self.graph = None

    def refresh(self) -> None:
        if self.graph:
            self.graph.refresh()

    def _show(self, effort: Effort) -> None:
        self._effort = effort
        if not self.graph and graph.is_drawable(self.run.replay.model):
            self.graph = Canvas("Effort as heat", graph.draw, self.run, self.page.appearance)
            self.column.addWidget(self.graph, 1)
        self._fill()
        self._show_heat()

    def _fill(self) -> None:
        model = self.run.replay.model
        names = (cause_names(model), [x.name for x in model.variables])[self.rows_by.currentIndex()]
        self.table.setSortingEnabled(False)
        self.table.clear()
        for name, numbers in zip(names, self._effort[self.rows_by.currentIndex()], strict=False):
            item = QTreeWidgetItem(self.table, [name])
            for column, number in enumerate(numbers, 1):
                item.setData(column, Qt.ItemDataRole.DisplayRole, number)
                item.setTextAlignment(
                    column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                )
        self.table.setSortingEnabled(True)

    def _show_heat(self) -> None:
        column = max(self.table.header().sortIndicatorSection() - 1, 0)
        self.message.setText(
            f"{self._scope}."
            + f" The graph is reddest where “{COLUMNS[column]}” is highest." * bool(self.graph)
        )
        if self.graph:
            self.graph.adjust(
                heat=graph.heat(*([row[column] for row in rows] for rows in self._effort))
            )
