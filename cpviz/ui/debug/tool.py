"""What the tools have in common: a place in the drawer, a sentence, and work in the background."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.state.document import Document
from cpviz.ui.state.tab_state import TabState
from cpviz.ui.widgets.background import BackgroundRunner
from cpviz.ui.widgets.style import plain_label

T = TypeVar("T")


class Tool(QWidget):
    """One tool of the debugger: a tab in the drawer that answers one kind of question about a run.

    The `Drawer` makes each tool the first time that it is asked for, and keeps it as long as the
    run's tab. The run in that tab may be replaced meanwhile, so a tool stores neither `document`
    nor `run_cursor`. A subclass adds its widgets to `column`, says how things stand in `message`,
    and overrides those of `start`, `refresh`, `run_stopped` and `stop` that it needs.

    Anything slow, or that runs the user's code, goes through `ask`, which calls it in a child
    process. For what reaches beyond its own run, such as opening a tab or writing a file, a tool
    emits a signal that the window has connected.
    """

    title = ""
    # Whether it is disabled while its run has no trace.
    needs_trace = True

    def __init__(self, tab: TabState, appearance: Appearance) -> None:
        super().__init__()
        self.tab, self.appearance = tab, appearance
        self.background = BackgroundRunner(self)
        self.message = plain_label(name="answer", wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(10, 8, 10, 8)
        self.column.addWidget(self.message)

    @property
    def document(self) -> Document:
        return self.tab.document

    @property
    def run_cursor(self) -> Cursor:
        assert self.document.cursor
        return self.document.cursor

    def start(self) -> None:
        """Called when it is opened, and when a new run has replaced the one in its tab."""

    def refresh(self) -> None:
        """Called when anything about the run has changed."""

    def run_stopped(self) -> None:
        """Called the first time that the run ends or pauses."""

    def stop(self) -> None:
        """Called when it is closed, and before its run is replaced."""
        self.background.cancel()

    def ask(self, call: Callable[[], T], on_answer: Callable[[T], object]) -> None:
        """`call` is sent to a child process, so it must be picklable."""
        self.message.setText("Working it out…")
        self.background.run(call, on_answer, self.message.setText)

    def add_buttons(self, *actions: tuple[str, Callable[[], object]]) -> list[QPushButton]:
        buttons, row = [QPushButton(title) for title, _ in actions], QHBoxLayout()
        for button, (_, act) in zip(buttons, actions, strict=True):
            button.clicked.connect(lambda _=False, act=act: act())
            row.addWidget(button)
        row.addStretch()
        self.column.addLayout(row)
        return buttons


def sentence_list(name: str) -> QListWidget:
    sentences = QListWidget()
    sentences.setAccessibleName(name)
    sentences.setWordWrap(True)
    sentences.setTextElideMode(Qt.TextElideMode.ElideNone)
    sentences.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    sentences.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
    sentences.setResizeMode(QListWidget.ResizeMode.Adjust)
    return sentences
