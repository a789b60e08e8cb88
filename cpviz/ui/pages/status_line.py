"""The foot of a run's tab: its totals, Pause and Stop, and a link to the Conflict tool."""

from collections.abc import Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout, QProgressBar

from cpviz.figures.summary import totals
from cpviz.runs.children import folder
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.document import Document
from cpviz.ui.widgets.style import flat_button, named


class StatusLine(QFrame):
    """Shows only those of its buttons that the run's state gives a use."""

    def __init__(self, actions: Mapping[str, QAction], appearance: Appearance) -> None:
        super().__init__()
        self.setObjectName("totals")
        self._appearance = appearance
        self._totals: Canvas | None = None
        self._progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._progress.setFixedWidth(110)
        self._progress.setAccessibleName("The solver is running")
        self.buttons = {name: flat_button(actions[name]) for name in ("pause", "resume", "stop")}
        self.conflict_button = named(flat_button(actions["conflict"]), "link")
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 8, 0)
        self._row.addStretch()
        for widget in (self._progress, *self.buttons.values(), self.conflict_button):
            self._row.addWidget(widget)

    def show_run(self, document: Document) -> None:
        state, cursor = document.state, document.cursor
        self._progress.setVisible(state in (folder.LOADING, folder.RUNNING))
        is_live = document.live is not None
        self.buttons["pause"].setVisible(is_live and state == folder.RUNNING)
        self.buttons["resume"].setVisible(is_live and state == folder.PAUSED)
        self.buttons["stop"].setVisible(is_live and state != folder.ENDED)
        self.conflict_button.setVisible(
            cursor is not None
            and cursor.trace.summary.status == "unsat"
            and cursor.trace.header.has_constraints
        )
        is_bare = self._appearance.is_presenting or self._appearance.is_quizzing
        self.setVisible(not is_bare or state != folder.ENDED)
        if cursor and self._totals is None:
            self._totals = Canvas("Totals", totals.draw, cursor, self._appearance)
            self._totals.setFixedHeight(26)
            self._row.insertWidget(0, self._totals, 100)
        if self._totals:
            self._totals.run_cursor = cursor or self._totals.run_cursor
            self._totals.setVisible(cursor is not None)
            self._totals.refresh()
