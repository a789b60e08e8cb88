"""A strip that says where cpviz is listening for other solvers, and opens a tab for each."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QSpinBox

from cpviz.runs.children.listening import Listening
from cpviz.runs.listener import DEFAULT_PORT, LOOPBACK, how_to_connect
from cpviz.runs.sources import Request
from cpviz.trace.reader import has_begun
from cpviz.ui.widgets.style import plain_label
from cpviz.words import count

if TYPE_CHECKING:
    from cpviz.ui.shell.window import Window


class ListeningBar(QFrame):
    def __init__(self, main: Window) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._main = main
        self.listening: Listening | None = None
        # Those that were stopped too: their traces last as long as the window.
        self._all: list[Listening] = []
        self._opened: set[Path] = set()
        self.label = plain_label(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.port = QSpinBox(minimum=0, maximum=65535, value=DEFAULT_PORT)
        self.port.setKeyboardTracking(False)
        self.port.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
        self.port.setAccessibleName("Port")
        self.port.setToolTip("Type another port and press Enter. 0 takes any that is free.")
        self.port.valueChanged.connect(self.start)
        self.stop_button = QPushButton("Stop listening")
        self.stop_button.clicked.connect(self.stop)
        row = QHBoxLayout(self)
        row.setContentsMargins(14, 6, 10, 6)
        for widget in (self.label, plain_label("Port"), self.port, self.stop_button):
            row.addWidget(widget, int(widget is self.label))
        self.hide()

    def toggle(self) -> None:
        (self.stop if self.listening else self.start)()

    def start(self) -> None:
        self.stop()
        self._all.append(listening := Listening(self.port.value()))
        self.listening = listening
        self._describe(listening)
        self.show()

    def stop(self) -> None:
        if self.listening:
            self.listening.stop()
        self.listening = None
        self.hide()

    def poll(self) -> None:
        for listening in self._all:
            if listening.poll():
                if listening is self.listening:
                    self._describe(listening)
                self._main.refresh()
            for path in listening.traces:
                if path not in self._opened and has_begun(path):
                    self._open(path, listening)

    def shut(self) -> None:
        for listening in self._all:
            listening.close()
        self._all.clear()

    def _open(self, path: Path, listening: Listening) -> None:
        self._opened.add(path)
        if page := self._main.open(Request(str(path)), is_remembered=False):
            page.document.is_fed = lambda: not listening.has_ended
            self._main.refresh()

    def _describe(self, listening: Listening) -> None:
        words = "Opening the port…"
        if listening.has_ended:
            words = "" if listening.error else "The listener has ended."
        elif listening.port and listening.traces:
            runs = count(len(listening.traces), "run")
            words = f"Listening on {LOOPBACK}:{listening.port}, with {runs} so far."
        elif listening.port:
            words = f"Waiting for a solver on {LOOPBACK}:{listening.port}. To connect one:  "
            words += how_to_connect(listening.port)
        self.label.setText(f"{words} {listening.error}".strip())
        self.setProperty("error", listening.has_ended)
        self.style().polish(self)
