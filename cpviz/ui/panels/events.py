"""The log of events, with filters by kind, variable and constraint."""

from collections.abc import Iterable

from PySide6.QtWidgets import QComboBox

from cpviz.figures.views import View
from cpviz.replay.navigation.event_filter import GROUPS, Criteria, FilteredEvents
from cpviz.ui.panels.panel import Panel
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor


class EventsPanel(Panel):
    insists_on_filters = True

    def __init__(self, view: View, cursor: Cursor, appearance: Appearance) -> None:
        super().__init__(view, cursor, appearance)
        header, titles = cursor.trace.header, cursor.replay.names.titles
        self.kind = self._picker("kind", GROUPS)
        self.variable = self._picker("variable", (titles.formula(x.name) for x in header.variables))
        self.constraint = self._picker(
            "constraint", map(titles.constraint, header.model.constraints)
        )
        self.add_filters(self.kind, self.variable, self.constraint)

    def _picker(self, noun: str, names: Iterable[str]) -> QComboBox:
        picker = QComboBox()
        picker.setAccessibleName(f"Filter events by {noun}")
        picker.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        picker.addItems([f"Any {noun}", *names])
        picker.currentIndexChanged.connect(self._filter)
        return picker

    def _filter(self) -> None:
        variable, constraint = (p.currentIndex() - 1 for p in (self.variable, self.constraint))
        criteria = Criteria(
            GROUPS.get(self.kind.currentText(), ()),
            variable if variable >= 0 else None,
            constraint if constraint >= 0 else None,
        )
        self.canvas.adjust(
            events=FilteredEvents(self.canvas.run_cursor.trace, criteria), follow=True
        )
