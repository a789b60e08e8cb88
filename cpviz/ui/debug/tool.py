"""What the tools have in common: a place in the drawer, a sentence, and work in the background."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from cpviz.ui.state.cursor import Cursor
from cpviz.ui.widgets.background import BackgroundRunner
from cpviz.ui.widgets.style import plain_label

if TYPE_CHECKING:
    from cpviz.ui.pages.run_page import RunPage

T = TypeVar("T")


class Tool(QWidget):
    title = ""

    def __init__(self, page: RunPage) -> None:
        super().__init__()
        self.page = page
        self.errands = BackgroundRunner(self)
        self.message = plain_label(name="answer", wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(10, 8, 10, 8)
        self.column.addWidget(self.message)

    @property
    def run(self) -> Cursor:
        assert self.page.document.cursor
        return self.page.document.cursor

    def start(self) -> None:
        """Called when it is opened, and when its page has run again."""

    def refresh(self) -> None:
        """Called when anything about the run has changed."""

    def catch_up(self) -> None:
        """Called when a run that was going on has come to rest."""

    def stop(self) -> None:
        self.errands.cancel()

    def ask(self, call: Callable[[], T], on_answer: Callable[[T], object]) -> None:
        self.message.setText("Working it out…")
        self.errands.run(call, on_answer, self.message.setText)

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
