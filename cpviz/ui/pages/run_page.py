"""The tab of one run: its messages, its panels once there is a trace, its tools and its totals."""

from __future__ import annotations

from functools import partial
from time import monotonic
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QSplitter, QStackedWidget, QVBoxLayout

from cpviz.runs import steering
from cpviz.runs.children import folder
from cpviz.runs.sources import Request
from cpviz.ui.debug import pointing
from cpviz.ui.debug.drawer import Drawer
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.debug.steering import SteeringBar
from cpviz.ui.debug.tool import Tool
from cpviz.ui.pages.status_line import StatusLine
from cpviz.ui.pages.workspace import Workspace
from cpviz.ui.state.document import Document
from cpviz.ui.state.draft import Draft
from cpviz.ui.state.model_source import ModelSource
from cpviz.ui.widgets.banner import Banner
from cpviz.ui.widgets.style import plain_label

if TYPE_CHECKING:
    from cpviz.ui.shell.window import Window

_DRAWER_WIDTH = 450
# A model that takes longer than this is shown loading, so that it can be stopped.
_SECONDS_TO_LOAD = 2


class RunPage(QFrame):
    def __init__(self, document: Document, main: Window) -> None:
        super().__init__()
        self.setObjectName("page")
        self.document, self.main, self.appearance = document, main, main.appearance
        self.draft = Draft(document)
        self.source: ModelSource | None = (
            ModelSource(document.request) if document.can_run_again else None
        )
        # For the case of a faulty propagator: the file that its bookmark points into.
        self.cited_source: ModelSource | None = None
        self.workspace: Workspace | None = None
        # The panel to bring to the front, once there are panels.
        self.first_panel = ""
        self.opens_at_the_end = False
        self.banner, self.drawer, self.steering = Banner(), Drawer(self), SteeringBar(self)
        self._status = StatusLine(main.menus.actions, self.appearance)
        self._waiting = plain_label(name="muted")
        self._waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stage = QStackedWidget()
        self._stage.addWidget(self._waiting)
        # The run that will take this one's place, once there is something of it to show.
        self._successor: Document | None = None
        self._due = 0.0
        self._said, self._has_settled = "", False

        splitter = QSplitter(handleWidth=1, childrenCollapsible=False)
        for widget in (self._stage, self.drawer):
            splitter.addWidget(widget)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([1, _DRAWER_WIDTH])
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for part in (self.banner, splitter, self.steering, self._status):
            column.addWidget(part, int(part is splitter))

    def run_in_place(self, request: Request) -> None:
        """The tools stay open, and the old run stays in sight while the new one loads."""
        successor = Document(request)
        successor.take_over_from(self.document)
        if not successor.can_run_again:
            successor.take_over_file(self.document)
        if self._successor:
            self._successor.close()
        self._successor, self._due = successor, monotonic() + _SECONDS_TO_LOAD

    def poll(self) -> None:
        self.document.poll()
        if successor := self._successor:
            successor.poll()
            if successor.cursor or successor.state == folder.ENDED or monotonic() > self._due:
                self._take_on(successor)

    def shut(self) -> None:
        for tool in self.drawer.open_tools:
            tool.errands.cancel()
        for document in filter(None, (self.document, self._successor)):
            document.close()

    def refresh(self) -> None:
        document, has_ended = self.document, self.document.state == folder.ENDED
        if (message := document.error or document.notice) != self._said:
            self._said = message
            self.banner.say(message, is_error=bool(document.error))
        advice = "Mend the file or the parameters, then choose Run." * document.can_run_again
        self._waiting.setText(
            f"{document.live.progress}…" if document.live and not has_ended else advice
        )
        if self.workspace is None:
            self._open_workspace()
        if not self._has_settled and (has_ended or document.state == folder.PAUSED):
            self._has_settled = True
            self._settle()
        if self.workspace:
            for tree in self.workspace.trees:
                tree.is_growing = not has_ended
            self.workspace.refresh(document.unit)
        for tool in self._usable_tools():
            tool.refresh()
        self.steering.refresh()
        self._status.show_run(document)

    def _usable_tools(self) -> list[Tool]:
        return [
            t for t in self.drawer.open_tools if self.document.cursor or isinstance(t, SourceTool)
        ]

    def _settle(self) -> None:
        document = self.document
        if document.cursor and "steer" in document.request.options and not document.error:
            document.cursor.go_to(steering.where_to_look(document.cursor.replay))
        elif document.cursor and self.opens_at_the_end and not document.cursor.position:
            document.cursor.go_to(document.cursor.last)
        for tool in self._usable_tools():
            tool.catch_up()
        if self.source and self.source.line_named_in(document.error):
            self.drawer.open(SourceTool)

    def _take_on(self, successor: Document) -> None:
        old, workspace, self._successor = self.document, self.workspace, None
        if successor.error and not successor.cursor and "steer" in old.request.options:
            # A move that cannot be read must not cost the moves before it.
            self.banner.say(successor.error)
            successor.close()
            return
        self.main.autosave.update([self])
        for tool in self.drawer.open_tools:
            tool.stop()
        self.document, self.draft, self.workspace = successor, Draft(successor), None
        successor.on_change, self._has_settled, self._said = old.on_change, False, "\0"
        self._open_workspace(like=workspace)
        if not self.workspace:
            self._start_tools()
        if workspace:
            self._stage.removeWidget(workspace)
            workspace.deleteLater()
        successor.on_change()
        self.main.retire(old)

    def _open_workspace(self, like: Workspace | None = None) -> None:
        if cursor := self.document.cursor:
            self.workspace = Workspace(cursor, self.appearance, self.main.menus.actions["why"])
            for name, panel in self.workspace.panels.items():
                panel.canvas.value_clicked.connect(partial(pointing.click_value, self))
                panel.canvas.menu_wanted.connect(partial(pointing.offer_menu, self))
                if name in like.in_front if like else name == self.first_panel:
                    self.workspace.reveal(name)
            self._stage.setCurrentIndex(self._stage.addWidget(self.workspace))
            self._start_tools()

    def _start_tools(self) -> None:
        self.drawer.enable(usable := self._usable_tools())
        for tool in usable:
            tool.start()
