"""A few words on each part of the window, beside that part. They come once, with the first run."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton, QWidget

from cpviz.ui.style import named, plain_label
from cpviz.ui.workspace import Workspace

if TYPE_CHECKING:
    from cpviz.ui.window import Window

_WIDTH, _GAP = 360, 10


class Stop(NamedTuple):
    words: str
    parts: Callable[[Window, Workspace], list[QWidget]]


STOPS = [
    Stop(
        "Step through the run with these, or with Page Down and Page Up. Try it now. "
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
    """It never takes the focus, so the keys that it tells of work at once."""

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self.setObjectName("tour")
        self.setFixedWidth(_WIDTH)
        self._main = window
        self._stop: int | None = None if window.preferences.has_seen_tour else 0
        self._ring = named(QFrame(window), "ring")
        self._ring.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.words, self._counter = plain_label(wrap=True), plain_label(name="muted")
        self.skip, self.next = QPushButton("Skip"), named(QPushButton(), "primary")
        self.skip.clicked.connect(lambda: self._go_to(len(STOPS)))
        self.next.clicked.connect(lambda: self._go_to((self._stop or 0) + 1))
        grid = QGridLayout(self)
        grid.setContentsMargins(14, 12, 14, 12)
        grid.addWidget(self.words, 0, 0, 1, 3)
        for column, widget in enumerate((self._counter, self.skip, self.next)):
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            grid.addWidget(widget, 1, column)
        grid.setColumnStretch(0, 1)

    def begin(self) -> None:
        self._go_to(0)

    def refresh(self) -> None:
        page = self._main.page
        workspace = page.workspace if page and not self._main.appearance.is_presenting else None
        for widget in (self._ring, self):
            widget.setVisible(self._stop is not None and workspace is not None)
        if self._stop is None or workspace is None:
            return
        stop, is_last = STOPS[self._stop], self._stop == len(STOPS) - 1
        self.words.setText(stop.words)
        self._counter.setText(f"{self._stop + 1} of {len(STOPS)}")
        self.next.setText("Done" if is_last else "Next")
        self.skip.setVisible(not is_last)
        self.setFixedHeight(self.heightForWidth(_WIDTH))
        # A new title in the toolbar moves its buttons.
        if layout := self._main.toolbar.layout():
            layout.activate()
        target = QRect()
        for part in stop.parts(self._main, workspace):
            target |= QRect(part.mapTo(self._main, QPoint()), part.size())
        self._ring.setGeometry(target.adjusted(-3, -3, 3, 3) & self._main.rect())
        self.move(self._beside(target, workspace))
        for widget in (self._ring, self):
            widget.raise_()

    def _beside(self, target: QRect, workspace: Workspace) -> QPoint:
        room = self._main.rect()
        if target.height() > room.height() / 3 and target.left() > _WIDTH + _GAP:
            return QPoint(target.left() - _WIDTH - _GAP, target.center().y() - self.height() // 2)
        # It keeps off the picture, where the first steps show.
        edge = workspace.tree.mapTo(self._main, workspace.tree.rect().topRight()).x()
        left = max(_GAP, min(target.center().x() - _WIDTH // 2, edge - _WIDTH - _GAP))
        is_high = target.center().y() < room.center().y()
        return QPoint(
            left, target.bottom() + _GAP if is_high else target.top() - self.height() - _GAP
        )

    def _go_to(self, stop: int) -> None:
        self._stop = stop if stop < len(STOPS) else None
        self._main.preferences.has_seen_tour = True
        self.refresh()
