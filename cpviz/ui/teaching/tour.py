"""With the first run: a few words on each part of the window, and a ring around that part."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QWidget

from cpviz.ui.state.preferences import Preferences
from cpviz.ui.widgets.keys import with_keys
from cpviz.ui.widgets.style import named, plain_label


class TourParts(NamedTuple):
    """The parts of the window that the tour points at. One ring goes around each list."""

    stepping: list[QWidget]
    caption: list[QWidget]
    panels: list[QWidget]
    method: list[QWidget]


class TourStep(NamedTuple):
    """What is said, and which part is ringed meanwhile. `{name}` is the key of that command."""

    words: str
    part: Callable[[TourParts], list[QWidget]]


TOUR_STEPS = [
    TourStep(
        "Step through the run with the framed buttons, or with {forward} and {back}. Try it now. "
        "“Step by” sets how far one step goes.",
        lambda parts: parts.stepping,
    ),
    TourStep(
        "One sentence says what each step did. Drag along the timeline to go anywhere.",
        lambda parts: parts.caption,
    ),
    TourStep(
        "Every panel shows that same moment. Click a value that is struck out to see why it went. "
        "The + beside a tab offers more panels, and tabs can be dragged.",
        lambda parts: parts.panels,
    ),
    TourStep(
        "Pick another method and choose Run, or Compare several. "
        "File ▸ Export makes figures and slides, and {guide} tells the rest.",
        lambda parts: parts.method,
    ),
]


class GuidedTour(QFrame):
    """A strip that covers nothing. It never takes the focus, so the keys that it names work."""

    def __init__(
        self,
        backdrop: QWidget,
        preferences: Preferences,
        find_parts: Callable[[], TourParts | None],
        actions: Mapping[str, QAction],
    ) -> None:
        """The ring is drawn on `backdrop`. `find_parts` gives None while the tour must hide."""
        super().__init__()
        self.setObjectName("tour")
        self._backdrop, self._preferences, self._find_parts = backdrop, preferences, find_parts
        self._actions = actions
        self._step: int | None = None if preferences.has_seen_tour else 0
        self.ring = named(QFrame(backdrop), "ring")
        self.ring.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.words, self._counter = plain_label(wrap=True), plain_label(name="muted")
        self.skip, self.next = QPushButton("Skip"), named(QPushButton(), "primary")
        self.skip.clicked.connect(lambda: self._go_to(len(TOUR_STEPS)))
        self.next.clicked.connect(lambda: self._go_to((self._step or 0) + 1))
        row = QHBoxLayout(self)
        row.setContentsMargins(14, 6, 10, 6)
        row.addWidget(self.words, 1)
        for widget in (self._counter, self.skip, self.next):
            widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            row.addWidget(widget)

    def begin(self) -> None:
        self._go_to(0)

    def refresh(self) -> None:
        parts = None if self._step is None else self._find_parts()
        for widget in (self.ring, self):
            widget.setVisible(parts is not None)
        if self._step is None or parts is None:
            return
        step, is_last = TOUR_STEPS[self._step], self._step == len(TOUR_STEPS) - 1
        self.words.setText(with_keys(step.words, self._actions))
        self._counter.setText(f"{self._step + 1} of {len(TOUR_STEPS)}")
        self.next.setText("Done" if is_last else "Next")
        self.skip.setVisible(not is_last)
        target = QRect()
        for part in step.part(parts):
            if part.isVisible():
                target |= QRect(part.mapTo(self._backdrop, QPoint()), part.size())
        self.ring.setGeometry(target.adjusted(-3, -3, 3, 3) & self._backdrop.rect())
        self.ring.raise_()

    def _go_to(self, step: int) -> None:
        self._step = step if step < len(TOUR_STEPS) else None
        self._preferences.has_seen_tour = True
        self.refresh()
