"""The tab of one run: its messages, its panels once there is a trace, and its totals."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout, QProgressBar, QToolButton, QVBoxLayout, QWidget

from cpviz.figures import totals
from cpviz.runs import folder
from cpviz.ui.appearance import Appearance
from cpviz.ui.banner import Banner
from cpviz.ui.document import Document
from cpviz.ui.draft import Draft
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.style import named, plain_label
from cpviz.ui.workspace import Workspace


class RunPage(QFrame):
    def __init__(
        self, document: Document, appearance: Appearance, actions: Mapping[str, QAction]
    ) -> None:
        super().__init__()
        self.setObjectName("page")
        self.document = document
        self.draft = Draft(document)
        self.workspace: Workspace | None = None
        self.banner = Banner()
        self._appearance = appearance
        self._totals: Canvas | None = None
        self._said = ""
        self._waiting = plain_label(name="muted")
        self._waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._progress.setFixedWidth(110)
        self._progress.setAccessibleName("The solver is running")
        self._buttons = {name: _button(actions[name]) for name in ("pause", "resume", "stop")}

        self._status = named(QFrame(), "totals")
        self._status_row = QHBoxLayout(self._status)
        self._status_row.setContentsMargins(0, 0, 8, 0)
        self._status_row.addStretch()
        for widget in (self._progress, *self._buttons.values()):
            self._status_row.addWidget(widget)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        self._column.addWidget(self.banner)
        self._column.addWidget(self._waiting, 1)
        self._column.addWidget(self._status)

    def refresh(self) -> None:
        document, state = self.document, self.document.state
        if (message := document.error or document.notice) != self._said:
            self._said = message
            self.banner.say(message, is_error=bool(document.error))
        self._waiting.setText(
            "Mend the file or the parameters, then choose Run."
            if state == folder.ENDED
            else "Loading…"
        )
        self._progress.setVisible(state in (folder.LOADING, folder.RUNNING))
        for name, button in self._buttons.items():
            is_useful = {"pause": state == folder.RUNNING, "resume": state == folder.PAUSED}
            button.setVisible(is_useful.get(name, state != folder.ENDED))
        is_bare = self._appearance.is_presenting or self._appearance.is_quizzing
        self._status.setVisible(not is_bare or state != folder.ENDED)
        if self.workspace is None:
            self._open_workspace()
        if self.workspace and self._totals:
            for tree in self.workspace.trees:
                tree.is_growing = state != folder.ENDED
            self.workspace.refresh(document.unit)
            self._totals.refresh()

    def _open_workspace(self) -> None:
        if cursor := self.document.cursor:
            self.workspace = Workspace(cursor, self._appearance)
            self._column.replaceWidget(self._waiting, self.workspace)
            self._waiting.hide()
            self._totals = Canvas("Totals", totals.draw, cursor, self._appearance)
            self._totals.setFixedHeight(26)
            self._status_row.insertWidget(0, self._totals, 100)


def _button(action: QAction) -> QWidget:
    button = named(QToolButton(), "flat")
    button.setDefaultAction(action)
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return button
