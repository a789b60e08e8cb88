"""Where did the effort go? A table to sort, and the same numbers as heat on the graph."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHeaderView, QTreeWidget, QTreeWidgetItem

from cpviz.diagnose.effort import COLUMNS, Effort, cause_names
from cpviz.figures.state import graph
from cpviz.trace import codes
from cpviz.ui.debug.tool import Tool
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.tab_state import TabState
from cpviz.ui.widgets.style import plain_tip

_BY_CONSTRAINT, _BY_VARIABLE = "By constraint", "By variable"


class EffortTool(Tool):
    """Counts the work of each constraint or variable, in the whole run or in one subtree."""

    title = "Effort"

    def __init__(self, tab: TabState, appearance: Appearance) -> None:
        super().__init__(tab, appearance)
        self._effort, self._scope = Effort([], []), ""
        self.graph: Canvas | None = None
        self.rows_by = QComboBox()
        self.rows_by.setAccessibleName("What the rows are")
        self.rows_by.addItems([_BY_CONSTRAINT, _BY_VARIABLE])
        self.rows_by.activated.connect(self._fill)
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setUniformRowHeights(True)
        self.table.setAccessibleName("Effort")
        self.table.setHeaderLabels(["", *COLUMNS])
        self.table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
        header = self.table.header()
        # At the right, a title would lie under the arrow of sorting.
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.sortIndicatorChanged.connect(self._show_heat)
        self.add_buttons(
            ("Whole run", self.start),
            ("This subtree", lambda: self.count(self.run_cursor.state.node)),
        )
        self.column.addWidget(self.rows_by)
        self.column.addWidget(self.table, 1)

    def start(self) -> None:
        self.count(codes.NONE)

    def run_stopped(self) -> None:
        self.start()

    def count(self, node: int) -> None:
        is_whole = node == codes.NONE
        self._scope = (
            "The whole run" if is_whole else f"Under {self.run_cursor.replay.names.node(node)}"
        )
        self.ask(partial(self.document.inquiry.effort, None if is_whole else node), self._show)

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
        if not self.graph and graph.is_drawable(self.run_cursor.replay.model):
            self.graph = Canvas("Effort as heat", graph.draw, self.run_cursor, self.appearance)
            self.column.addWidget(self.graph, 1)
        self._fill()
        self._show_heat()

    def _fill(self) -> None:
        model, titles = self.run_cursor.replay.model, self.run_cursor.replay.names.titles
        if self.rows_by.currentText() == _BY_CONSTRAINT:
            names, rows = cause_names(model), self._effort.constraints
            names[: len(model.constraints)] = map(titles.constraint, model.constraints)
        else:
            names, rows = [*map(titles.variable, model.variables)], self._effort.variables
        self.table.setSortingEnabled(False)
        self.table.clear()
        for name, numbers in zip(names, rows, strict=False):
            item = QTreeWidgetItem(self.table, [name])
            item.setToolTip(0, plain_tip(name))
            for column, number in enumerate(numbers, 1):
                item.setData(column, Qt.ItemDataRole.DisplayRole, number)
                item.setTextAlignment(
                    column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                )
        self.table.setSortingEnabled(True)

    def _show_heat(self) -> None:
        column = max(self.table.header().sortIndicatorSection() - 1, 0)
        message = f"{self._scope}."
        if self.graph:
            message += f" The graph is reddest where “{COLUMNS[column]}” is highest."
        self.message.setText(message)
        if self.graph:
            of_constraints = [row[column] for row in self._effort.constraints]
            of_variables = [row[column] for row in self._effort.variables]
            self.graph.adjust(heat=graph.heat(of_constraints, of_variables))
