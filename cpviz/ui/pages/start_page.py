"""The first page: the examples by topic, and the files opened lately."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from cpviz.runs.sources import Request
from cpviz.runs.sources.examples import Example, examples
from cpviz.ui.pages.cards import Card
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.widgets.style import plain_label, plain_tip, plain_title
from cpviz.words import shorten

_CARD_WIDTH, _WIDEST_PAGE, _RECENT_SHOWN = 270, 1400, 4
_MILLISECONDS_BEFORE_THUMBNAILS = 150


class StartPage(QScrollArea):
    """A searchable grid of cards. It only tells what was chosen, and opens nothing itself."""

    example_chosen = Signal(object)
    file_chosen = Signal(Request)

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self.search = QLineEdit(placeholderText="Search the examples", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the examples")
        self.search.setFixedWidth(260)
        self.search.textChanged.connect(self._arrange)
        self.search.returnPressed.connect(self._open_first)
        self.cards = [self._card(example, appearance) for example in examples().values()]
        self._headings = {
            c.example.topic: plain_label(c.example.topic, "heading") for c in self.cards
        }
        self._nothing = plain_label("No example matches.", "muted")
        self._recent = QHBoxLayout()
        self._grid = QGridLayout()
        self._grid.setSpacing(12)

        top = QHBoxLayout()
        top.addWidget(plain_label("cpviz", "title"))
        lead = (
            "Pick an example to step through its search, or drop a model, instance or trace here."
        )
        top.addSpacing(10)
        top.addWidget(plain_label(lead, "muted", wrap=True), 1)
        top.addWidget(self.search)
        page = QWidget(maximumWidth=_WIDEST_PAGE)
        column = QVBoxLayout(page)
        column.setContentsMargins(28, 10, 28, 12)
        for part in (top, self._recent, self._grid):
            column.addLayout(part)
        column.addWidget(self._nothing)
        column.addStretch()
        self.setWidget(page)
        self._arrange()

        # One at a time, so that the page is there before its pictures are.
        self._undrawn = list(self.cards)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._draw_next)

    def show_recent(self, paths: Sequence[str]) -> None:
        while item := self._recent.takeAt(0):
            if old := item.widget():
                old.deleteLater()
        if paths:
            self._recent.addWidget(plain_label("Recent", "muted"))
        for path in paths[:_RECENT_SHOWN]:
            button = QPushButton(plain_title(shorten(Path(path).name, 26)))
            button.setToolTip(plain_tip(path))
            button.clicked.connect(lambda _=False, path=path: self.file_chosen.emit(Request(path)))
            self._recent.addWidget(button)
        self._recent.addStretch()

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start(_MILLISECONDS_BEFORE_THUMBNAILS)

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def _card(self, example: Example, appearance: Appearance) -> Card:
        card = Card(example, appearance)
        card.clicked.connect(lambda: self.example_chosen.emit(example))
        return card

    def _matching(self) -> list[Card]:
        return [card for card in self.cards if card.example.matches(self.search.text())]

    def _open_first(self) -> None:
        if matching := self._matching():
            matching[0].click()

    def _arrange(self) -> None:
        columns = max(1, (min(self.width(), _WIDEST_PAGE) - 56) // _CARD_WIDTH)
        while self._grid.takeAt(0):
            pass
        matching, row = self._matching(), 0
        for topic, heading in self._headings.items():
            cards = [card for card in matching if card.example.topic == topic]
            self._grid.addWidget(heading, row, 0, 1, columns)
            heading.setVisible(bool(cards))
            for place, card in enumerate(cards):
                self._grid.addWidget(card, row + 1 + place // columns, place % columns)
            row += 2 + len(cards) // columns
        for card in self.cards:
            card.setVisible(card in matching)
        for column in range(max(columns, self._grid.columnCount())):
            self._grid.setColumnStretch(column, 1 if column < columns else 0)
        self._nothing.setVisible(not matching)

    def _draw_next(self) -> None:
        if self._undrawn:
            self._timer.setInterval(5)
            self._undrawn.pop(0).draw_thumbnail()
        else:
            self._timer.stop()
