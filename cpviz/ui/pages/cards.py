"""An example as a card: a thumbnail, its title, and what it teaches."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from cpviz.export.painter import paint
from cpviz.figures.core.figure import Figure
from cpviz.figures.thumbnail import thumbnail
from cpviz.replay.state.replay import Replay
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
        column.addWidget(plain_label(example.title, "cardTitle"))
        column.addWidget(lesson, 1)

    def draw_thumbnail(self) -> None:
        with preview(self.example) as trace:
            self.thumbnail.figure = thumbnail(Replay(trace), self.example.thumbnail)
        self.thumbnail.update()
