"""The first page: the examples by topic, and the files opened lately."""

from collections.abc import Sequence
from itertools import pairwise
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

from cpviz.runs.example_search import search_examples
from cpviz.runs.sources import Request
from cpviz.runs.sources.examples import Example, examples
from cpviz.ui.pages.cards import Card
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.widgets.style import plain_label, plain_tip, plain_title
from cpviz.words import count, shorten

_CARD_WIDTH, _WIDEST_PAGE, _RECENT_SHOWN = 270, 1400, 4
_MARGIN = 28
_MILLISECONDS_BEFORE_THUMBNAILS = 150


class StartPage(QScrollArea):
    """A searchable grid of cards. It only tells what was chosen, and opens nothing itself."""

    example_chosen = Signal(object)
    file_chosen = Signal(Request)
    new_model_wanted = Signal()

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self.search = QLineEdit(
            placeholderText="Search: backjumping, AC-3, trail…", clearButtonEnabled=True
        )
        self.search.setAccessibleName("Search the examples")
        self.search.setFixedWidth(260)
        self.search.textChanged.connect(self._find)
        self.search.returnPressed.connect(self._open_first)
        self.cards = [self._card(example, appearance) for example in examples().values()]
        self._headings = {
            c.example.topic: plain_label(c.example.topic, "heading") for c in self.cards
        }
        # The cards that the search has found, best first.
        self._found: list[Card] = []
        self.outcome = plain_label(name="muted", wrap=True)
        self.new_model = QPushButton("New model…")
        self.new_model.setToolTip("Start a model of your own from a short template")
        self.new_model.clicked.connect(self.new_model_wanted)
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
        top.addWidget(self.new_model)
        page = QWidget(maximumWidth=_WIDEST_PAGE)
        column = QVBoxLayout(page)
        column.setContentsMargins(_MARGIN, 10, _MARGIN, 12)
        column.addLayout(top)
        column.addLayout(self._recent)
        column.addWidget(self.outcome)
        column.addLayout(self._grid)
        column.addStretch()
        self.setWidget(page)
        for card in self.cards:
            card.setParent(page)

        # One at a time, so that the page is there before its pictures are.
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._draw_next)
        self._find()

    def show_recent(self, paths: Sequence[str]) -> None:
        while item := self._recent.takeAt(0):
            if old := item.widget():
                old.hide()
                old.deleteLater()
        if paths:
            self._recent.addWidget(plain_label("Recent", "muted"))
        for path in paths[:_RECENT_SHOWN]:
            button = QPushButton(plain_title(shorten(Path(path).name, 26)))
            button.setToolTip(plain_tip(path))
            button.clicked.connect(lambda _=False, path=path: self.file_chosen.emit(Request(path)))
            self._recent.addWidget(button)
        self._recent.addStretch()
        self._fit_recent()

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start(_MILLISECONDS_BEFORE_THUMBNAILS)

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_recent()
        self._arrange()

    def _fit_recent(self) -> None:
        """The oldest are left to the File menu where the row is too short for them."""
        room = self.viewport().width() - 2 * _MARGIN
        for item in map(self._recent.itemAt, range(self._recent.count())):
            if item and (widget := item.widget()):
                room -= widget.sizeHint().width() + self._recent.spacing()
                widget.setVisible(room >= 0)

    def _card(self, example: Example, appearance: Appearance) -> Card:
        card = Card(example, appearance)
        card.clicked.connect(lambda: self.example_chosen.emit(card.offered))
        return card

    def _find(self) -> None:
        text, by_name = self.search.text().strip(), {card.example.name: card for card in self.cards}
        self._found = []
        for match in search_examples(text):
            self._found.append(card := by_name[match.example.name])
            card.offer(match)
        if self._found:
            order = (
                ", best first. Enter opens the first"
                if len(self._found) > 1
                else ". Enter opens it"
            )
            self.outcome.setText(f"{count(len(self._found), 'example')}{order}.")
        else:
            self.outcome.setText(f"No example matches “{shorten(text, 60)}”. Try fewer words.")
        self.outcome.setVisible(bool(text))
        for before, after in pairwise([self.search, self.new_model, *self._found]):
            QWidget.setTabOrder(before, after)
        self._arrange()
        if self.isVisible():
            self._timer.start(_MILLISECONDS_BEFORE_THUMBNAILS)

    def _open_first(self) -> None:
        if self._found:
            self._found[0].click()

    def _sections(self) -> dict[str, list[Card]]:
        """The cards under each topic. What a search finds keeps its ranking, under no topic."""
        if self.search.text().strip():
            return {"": self._found}
        return {
            topic: [c for c in self.cards if c.example.topic == topic] for topic in self._headings
        }

    def _arrange(self) -> None:
        columns = max(1, (min(self.width(), _WIDEST_PAGE) - 2 * _MARGIN) // _CARD_WIDTH)
        while self._grid.takeAt(0):
            pass
        sections, row = self._sections(), 0
        for topic, cards in sections.items():
            if topic:
                self._grid.addWidget(self._headings[topic], row, 0, 1, columns)
            for place, card in enumerate(cards):
                self._grid.addWidget(card, row + 1 + place // columns, place % columns)
            row += 2 + len(cards) // columns
        for topic, heading in self._headings.items():
            heading.setVisible(topic in sections)
        for card in self.cards:
            card.setVisible(card in self._found)
        for column in range(max(columns, self._grid.columnCount())):
            self._grid.setColumnStretch(column, 1 if column < columns else 0)

    def _draw_next(self) -> None:
        self._timer.stop()
        if card := next((card for card in self._found if card.thumbnail.figure is None), None):
            card.draw_thumbnail()
            self._timer.start(5)
