"""The tab of one run: its messages, its panels once there is a trace, its tools and its totals."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QSplitter, QStackedWidget, QVBoxLayout

from cpviz.runs import steering
from cpviz.runs.children import folder
from cpviz.ui.debug.context_menu import ContextMenu
from cpviz.ui.debug.drawer import Drawer
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.debug.steering import SteeringBar
from cpviz.ui.pages.status_line import StatusLine
from cpviz.ui.pages.workspace import Workspace
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.document import Document
from cpviz.ui.state.tab_state import TabState
from cpviz.ui.widgets.banner import Banner
from cpviz.ui.widgets.problem_bar import ProblemBar
from cpviz.ui.widgets.style import flat_button, named, plain_label

_DRAWER_WIDTH, _PLAIN_TEXT = 450, 13


class RunPage(QFrame):
    """The tab of one run.

    What it shows is in `tab`, which has no Qt in it. Around that it puts a banner for the run's
    errors, the problem in words, the `Workspace` of panels, the `Drawer` of tools, the steering bar
    and the status line. `workspace` is None until the run has a trace.

    The window makes the page, and connects its signals and those of its parts. It calls `poll` on
    every page many times a second, `refresh` on the page in front after any change, and `dispose`
    when the tab closes. After `tab.run_in_place`, a new run replaces the old one: the workspace is
    made anew, and the tools stay open and start again.
    """

    # With this page, just before a new run replaces its document.
    about_to_replace = Signal(object)
    # With the old `Document`, which the receiver must close or keep.
    replaced = Signal(object)

    def __init__(
        self, document: Document, appearance: Appearance, actions: Mapping[str, QAction]
    ) -> None:
        """`actions` are those of the menus, by the names of their commands, for its buttons."""
        super().__init__()
        self.setObjectName("page")
        self.tab = TabState(document)
        self._appearance, self._why = appearance, actions["why"]
        self.workspace: Workspace | None = None
        # The panel that an example is about, which gets the most room.
        self.first_panel = document.request.first_panel
        self.opens_at_the_end = False
        self.banner = Banner()
        self.faster_button = named(flat_button(actions["faster-search"]), "link")
        self.banner.row.insertWidget(1, self.faster_button)
        self.problem = ProblemBar()
        self.problem.constraints.clicked.connect(self._show_constraints)
        self.drawer = Drawer(self.tab, appearance)
        self.drawer.tool_closed.connect(self.setFocus)
        self.steering = SteeringBar(self.tab)
        self.context_menu = ContextMenu(self.drawer, self.steering, actions["export-panel"])
        self._status = StatusLine(actions, appearance)
        self._waiting = plain_label(name="muted")
        self._waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        # Shows the workspace, or `_waiting` while there is none.
        self._stack = QStackedWidget()
        self._stack.addWidget(self._waiting)
        # What the banner was last told, so that a message that was dismissed stays away.
        self._message: str | None = ""
        self._has_stopped = False

        splitter = QSplitter(handleWidth=1, childrenCollapsible=False)
        splitter.addWidget(self._stack)
        splitter.addWidget(self.drawer)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([1, _DRAWER_WIDTH])
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.banner)
        column.addWidget(self.problem)
        column.addWidget(splitter, 1)
        column.addWidget(self.steering)
        column.addWidget(self._status)

    @property
    def document(self) -> Document:
        return self.tab.document

    @property
    def title(self) -> str:
        return self.document.title

    def poll(self) -> None:
        if successor := self.tab.poll():
            self._replace_document(successor)

    def dispose(self) -> None:
        """End its child processes. Called when the tab closes."""
        for tool in self.drawer.open_tools:
            tool.background.cancel()
        self.tab.close()

    def refresh(self) -> None:
        document, has_ended = self.document, self.document.state == folder.ENDED
        self._show_messages()
        if self.workspace is None:
            self._open_workspace()
        if not self._has_stopped and (has_ended or document.state == folder.PAUSED):
            self._has_stopped = True
            self._on_first_stop()
        self._scale_text()
        self.problem.say(document.statement, self._appearance.zoom)
        if self.workspace:
            has_list = "constraints" in self.workspace.panels
            self.problem.constraints.setVisible(has_list and not self._appearance.is_presenting)
            self.workspace.refresh(document.unit, is_growing=not has_ended)
        for tool in self.drawer.usable_tools:
            tool.refresh()
        self.steering.refresh()
        self._status.show_run(document)

    def _scale_text(self) -> None:
        """For the plain labels and buttons. Figures and captions follow the zoom by themselves."""
        rule = ""
        if self._appearance.is_presenting:
            size = round(_PLAIN_TEXT * self._appearance.zoom)
            rule = f"#muted, #why, #choice, #banner QLabel, QToolButton {{ font-size: {size}px; }}"
        if rule != self.styleSheet():
            self.setStyleSheet(rule)

    def _show_constraints(self) -> None:
        if self.workspace:
            self.workspace.reveal("constraints")

    def _show_messages(self) -> None:
        document = self.document
        message = document.error or document.notice
        if message != self._message:
            self._message = message
            self.banner.say(message, is_error=bool(document.error))
            self.faster_button.setVisible(bool(document.faster_notice) and not document.error)
        # The choice of a search is the lecturer's business, and not that of the class.
        if self._appearance.is_presenting and message and message == document.faster_notice:
            self.banner.hide()
        if document.live and document.state != folder.ENDED:
            self._waiting.setText(f"{document.live.progress}…")
        elif document.can_run_again:
            self._waiting.setText("Mend the file or the parameters, then choose Run.")
        else:
            self._waiting.setText("")

    def _on_first_stop(self) -> None:
        """The run has ended or paused: go to what the user is waiting to see."""
        document, cursor = self.document, self.document.cursor
        if cursor and document.is_steered and not document.error:
            cursor.go_to(steering.where_to_look(cursor.replay))
        elif cursor and self.opens_at_the_end and cursor.position == 0:
            cursor.go_to(cursor.last)
        for tool in self.drawer.usable_tools:
            tool.run_stopped()
        if self.tab.source and self.tab.source.line_named_in(document.error):
            self.drawer.open(SourceTool)

    def _replace_document(self, successor: Document) -> None:
        old_document, old_workspace = self.document, self.workspace
        if successor.error and not successor.cursor and old_document.is_steered:
            # A move that cannot be read must not cost the moves before it.
            self.banner.say(successor.error)
            successor.close()
            return
        self.about_to_replace.emit(self)
        for tool in self.drawer.open_tools:
            tool.stop()
        self.tab.show(successor)
        self.workspace, self._message, self._has_stopped = None, None, False
        self._open_workspace()
        if not self.workspace:
            self.drawer.start_tools()
        if old_workspace:
            self._stack.removeWidget(old_workspace)
            old_workspace.deleteLater()
        successor.on_change()
        self.replaced.emit(old_document)

    def _open_workspace(self) -> None:
        """Does nothing while the run has no trace."""
        if self.document.cursor is None:
            return
        self.workspace = Workspace(
            self.document.cursor, self._appearance, self._why, self.first_panel
        )
        self.workspace.value_clicked.connect(self.context_menu.click_value)
        self.workspace.menu_wanted.connect(self.context_menu.pop_up)
        self._stack.setCurrentIndex(self._stack.addWidget(self.workspace))
        self.drawer.start_tools()
