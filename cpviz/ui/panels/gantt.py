"""The Gantt chart, with a choice of what its rows are and a switch for the incumbent."""

from PySide6.QtWidgets import QCheckBox, QComboBox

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
        self.incumbent = QCheckBox("Incumbent behind")
        self.incumbent.setToolTip("Show the best schedule found so far, faintly")
        self.incumbent.toggled.connect(lambda is_on: self.canvas.adjust(incumbent=is_on))
        self.add_filters(self.grouping, self.incumbent)
        has_groupings, has_goal = self.grouping.count() > 1, bool(cursor.replay.model.objective)
        self.grouping.setVisible(has_groupings)
        self.incumbent.setVisible(has_goal)
        self.filters.setVisible(has_groupings or has_goal)

    def _regroup(self) -> None:
        self.canvas.adjust(rows_by=self.grouping.currentData())
