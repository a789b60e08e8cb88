"""With the first run: a few words on each part of the window, and a ring around that part."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QWidget

from cpviz.ui.pages.workspace import Workspace
from cpviz.ui.widgets.style import named, plain_label

if TYPE_CHECKING:
    from cpviz.ui.shell.window import Window


class Stop(NamedTuple):
    words: str
    parts: Callable[[Window, Workspace], list[QWidget]]


STOPS = [
    Stop(
        "Step through the run with the framed buttons, or with Page Down and Page Up. Try it now. "
        "“Step by” sets how far one step goes.",
        lambda window, _: [window.toolbar.buttons["first"], window.toolbar.unit],
    ),
    Stop(
        "One sentence says what each step did. Drag along the timeline to go anywhere.",
        lambda _, workspace: [workspace.caption, workspace.panels["timeline"]],
    ),
    Stop(
        "Every panel shows that same moment. Point at anything to learn more, "
        "and click a value that is struck out to see why it went.",
        lambda _, workspace: workspace.side_panels,
    ),
    Stop(
        "Pick another method and choose Run, or Compare several. "
        "File ▸ Export makes figures and slides, and F1 tells the rest.",
        lambda window, _: [window.toolbar.method, window.toolbar.buttons["compare"]],
    ),
]


class Tour(QFrame):
    """A strip that covers nothing. It never takes the focus, so the keys that it names work."""

    def __init__(self, window: Window) -> None:
        super().__init__()
        self.setObjectName("tour")
        self._main = window
        self._stop: int | None = None if window.preferences.has_seen_tour else 0
        self.ring = named(QFrame(window), "ring")
        self.ring.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.words, self._counter = plain_label(wrap=True), plain_label(name="muted")
        self.skip, self.next = QPushButton("Skip"), named(QPushButton(), "primary")
        self.skip.clicked.connect(lambda: self._go_to(len(STOPS)))
        self.next.clicked.connect(lambda: self._go_to((self._stop or 0) + 1))
        row = QHBoxLayout(self)
        row.setContentsMargins(14, 6, 10, 6)
        row.addWidget(self.words, 1)
        for widget in (self._counter, self.skip, self.next):
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            row.addWidget(widget)

    def begin(self) -> None:
        self._go_to(0)

    def refresh(self) -> None:
        page = self._main.page
        workspace = page.workspace if page and not self._main.appearance.is_presenting else None
        for widget in (self.ring, self):
            widget.setVisible(self._stop is not None and workspace is not None)
        if self._stop is None or workspace is None:
            return
        stop, is_last = STOPS[self._stop], self._stop == len(STOPS) - 1
        self.words.setText(stop.words)
        self._counter.setText(f"{self._stop + 1} of {len(STOPS)}")
        self.next.setText("Done" if is_last else "Next")
        self.skip.setVisible(not is_last)
        target = QRect()
        for part in stop.parts(self._main, workspace):
            target |= QRect(part.mapTo(self._main, QPoint()), part.size())
        self.ring.setGeometry(target.adjusted(-3, -3, 3, 3) & self._main.rect())
        self.ring.raise_()

    def _go_to(self, stop: int) -> None:
        self._stop = stop if stop < len(STOPS) else None
        self._main.preferences.has_seen_tour = True
        self.refresh()
