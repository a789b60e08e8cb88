"""A strip that says where cpviz is listening for other solvers."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QSpinBox

from cpviz.runs.children.listening import Listening
from cpviz.runs.listener import DEFAULT_PORT, LOOPBACK, how_to_connect
from cpviz.trace.reader import has_begun
from cpviz.ui.widgets.style import plain_label
from cpviz.words import count


class ListeningBar(QFrame):
    """Starts and stops the listener. It is in sight only while there is one."""

    # A solver has begun a trace: its path, and the `Listening` that is writing it.
    trace_begun = Signal(object, object)
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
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
        row.addWidget(self.label, 1)
        for widget in (plain_label("Port"), self.port, self.stop_button):
            row.addWidget(widget)
        self.hide()

    def toggle(self) -> None:
        if self.listening:
            self.stop()
        else:
            self.start()

    def start(self) -> None:
        self.stop()
        self.listening = Listening(self.port.value())
        self._all.append(self.listening)
        self._describe(self.listening)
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
                self.changed.emit()
            for path in listening.traces:
                if path not in self._opened and has_begun(path):
                    self._opened.add(path)
                    self.trace_begun.emit(path, listening)

    def dispose(self) -> None:
        for listening in self._all:
            listening.close()
        self._all.clear()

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
