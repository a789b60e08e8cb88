"""An example as a card: a thumbnail, its title, and what it teaches."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QVBoxLayout, QWidget

from cpviz.export.painter import paint
from cpviz.figures.core.figure import Figure
from cpviz.figures.thumbnail import thumbnail
from cpviz.figures.views import main_view, views_of
from cpviz.replay.state.replay import Replay
from cpviz.runs.example_search import Match
from cpviz.runs.recording import preview
from cpviz.runs.sources.examples import Example
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.widgets.style import plain_label


class Thumbnail(QWidget):
    """A figure without its legend, scaled to fit."""

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self._appearance = appearance
        self.setFixedHeight(132)

    def paintEvent(self, event: QPaintEvent) -> None:
        if figure := self.figure:
            height = figure.height - figure.legend_height
            scale = min(self.width() / figure.width, self.height() / height)
            with QPainter(self) as painter:
                painter.translate((self.width() - figure.width * scale) / 2, 0)
                painter.scale(scale, scale)
                painter.setClipRect(QRectF(0, 0, figure.width, height))
                paint(painter, figure, self._appearance.theme)


class Card(QPushButton):
    """The button that opens an example. Its picture is blank until `draw_thumbnail` is called."""

    def __init__(self, example: Example, appearance: Appearance) -> None:
        super().__init__()
        self.setObjectName("card")
        self.example = example
        # The example as a click opens it, which a search may have given another method.
        self.offered = example
        # A button's own policy would keep it from growing with its text.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.method = plain_label(name="cardMethod", wrap=True)
        self.setAccessibleName(example.title)
        self.setAccessibleDescription(example.teaches)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.thumbnail = Thumbnail(appearance)
        lesson = plain_label(example.teaches, "muted", wrap=True)
        lesson.setAlignment(Qt.AlignmentFlag.AlignTop)
        column = QVBoxLayout(self)
        column.setContentsMargins(14, 10, 14, 8)
        column.setSpacing(4)
        column.addWidget(self.thumbnail)
        column.addWidget(plain_label(example.title, "cardTitle", wrap=True))
        column.addWidget(self.method)
        column.addWidget(lesson, 1)

    def offer(self, match: Match) -> None:
        if match.example != self.offered:
            self.offered, self.thumbnail.figure = match.example, None
        self.method.setText(f"Opens with: {match.method.title}" if match.method else "")
        self.method.setVisible(match.method is not None)

    def draw_thumbnail(self) -> None:
        with preview(self.offered) as trace:
            replay, choice = Replay(trace), self.offered.thumbnail
            # Another method may lack the view that the card usually shows.
            has_view = choice.split()[0] in views_of(replay)
            self.thumbnail.figure = thumbnail(replay, choice if has_view else main_view(replay))
        self.thumbnail.update()
