"""The domain table, with a filter by name."""

from PySide6.QtWidgets import QLineEdit

from cpviz.figures.views import View
from cpviz.ui.panels.panel import Panel
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor

# With fewer variables than this, the filter is hidden until the user asks for it.
_MANY_VARIABLES = 13


class DomainsPanel(Panel):
    def __init__(self, view: View, cursor: Cursor, appearance: Appearance) -> None:
        super().__init__(view, cursor, appearance)
        self.name_filter = QLineEdit(placeholderText="Filter by name", clearButtonEnabled=True)
        self.name_filter.setAccessibleName("Filter variables by name")
        self.name_filter.textChanged.connect(self._filter)
        self.name_filter.returnPressed.connect(self.canvas.setFocus)
        self.add_filters(self.name_filter)
        self.filters.setVisible(len(cursor.replay.model.variables) >= _MANY_VARIABLES)

    def offer_filter(self) -> None:
        self.insists_on_filters = True
        self.filters.show()
        self.refresh()
        self.name_filter.setFocus()

    def _filter(self, text: str) -> None:
        # A filter that is at work must stay in sight.
        self.insists_on_filters = True
        self.canvas.adjust(name_filter=text.strip())
