"""The Gantt chart, with a choice of what its rows are."""

from PySide6.QtWidgets import QComboBox

from cpviz.figures.gantt.rows import groupings
from cpviz.figures.views import View
from cpviz.ui.panels.zoomable import ZoomablePanel
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor


class GanttPanel(ZoomablePanel):
    def __init__(self, view: View, cursor: Cursor, appearance: Appearance) -> None:
        super().__init__(view, cursor, appearance)
        self.grouping = QComboBox()
        self.grouping.setAccessibleName("What the rows of the chart are")
        for name in groupings(cursor.replay.schedule):
            self.grouping.addItem(f"A row for each {name}", name)
        self.grouping.currentIndexChanged.connect(self._regroup)
        self.add_filters(self.grouping)
        self.filters.setVisible(self.grouping.count() > 1)

    def _regroup(self) -> None:
        self.canvas.adjust(rows_by=self.grouping.currentData())
