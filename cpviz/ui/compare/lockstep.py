"""Two runs side by side, stepped together."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QSizePolicy,
    QSlider,
    QVBoxLayout,
    QWidget,
)

from cpviz.figures.tree import drawing
from cpviz.figures.views import VIEWS, main_view
from cpviz.replay.compare.standing import Standing
from cpviz.replay.presenters import caption
from cpviz.ui.compare.cursor import LockstepCursor
from cpviz.ui.compare.sentence import SentenceBox
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.panels.panel import Panel
from cpviz.ui.panels.registry import PANELS
from cpviz.ui.panels.tree import TreeCanvas
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.widgets.problem_bar import ProblemBar
from cpviz.ui.widgets.style import named, plain_label

_MARGIN = 12


class _RunColumn(QWidget):
    """One run: its name and count, its tree or what takes the place of that, and its caption."""

    def __init__(self, title: str, cursor: Cursor, appearance: Appearance) -> None:
        super().__init__()
        self._title, self._cursor, self._appearance = title, cursor, appearance
        self.heading = plain_label(title, "heading", wrap=True)
        self.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.caption = SentenceBox(f"What happened in {title}", largest=16, height=60)
        self.canvas: Canvas
        view: QWidget
        if (name := main_view(cursor.replay)) == "tree":
            view = self.canvas = TreeCanvas(title, drawing.draw, cursor, appearance)
        else:
            view = panel = PANELS.get(name, Panel)(VIEWS[name], cursor, appearance)
            self.canvas = panel.canvas
        column = QVBoxLayout(self)
        column.setContentsMargins(_MARGIN, 4, _MARGIN, 2)
        column.setSpacing(2)
        column.addWidget(self.heading)
        column.addWidget(view, 1)
        column.addWidget(self.caption)

    def show_standing(self, standing: Standing, side: int) -> None:
        self.heading.setText(standing.heading(side, self._title))
        self.caption.say(caption(self._cursor.state), self._appearance.zoom)

    def heading_height(self, width: int) -> int:
        """That of its longest heading, in a column of this width."""
        longest = f"{self._title}: {len(self._cursor.trace.nodes):,} nodes so far (waiting)"
        self.heading.ensurePolished()
        room = QRect(0, 0, width - 2 * _MARGIN, 10_000)
        wrapped = self.heading.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, longest)
        return wrapped.height()


class LockstepPanel(QWidget):
    """Both runs over the sentence that says how they stand to each other."""

    def __init__(
        self, titles: Sequence[str], cursor: LockstepCursor, appearance: Appearance
    ) -> None:
        super().__init__()
        self._titles, self._cursor, self._appearance = titles, cursor, appearance
        self.columns = [
            _RunColumn(title, own, appearance)
            for title, own in zip(titles, cursor.cursors, strict=True)
        ]
        self.problem = ProblemBar()
        self.problem.constraints.hide()
        self.sentence = SentenceBox("How the two runs stand", largest=18, height=44)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("The step of both runs")
        self.slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.slider.valueChanged.connect(cursor.go_to)
        self.counter = plain_label(name="muted")
        self.parting_button = QPushButton("Next parting")
        self.parting_button.setToolTip("Go on to the last node before the runs next part (P)")
        self.parting_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.parting_button.clicked.connect(cursor.go_to_next_parting)
        # It takes the tint of the quiz's bar.
        foot = named(QFrame(), "quiz")
        grid = QGridLayout(foot)
        grid.setContentsMargins(12, 4, 12, 4)
        grid.setVerticalSpacing(0)
        grid.addWidget(self.sentence, 0, 0)
        grid.addWidget(self.parting_button, 0, 1)
        grid.addWidget(self.slider, 1, 0)
        grid.addWidget(self.counter, 1, 1)
        grid.setColumnStretch(0, 1)
        row = QHBoxLayout()
        row.setSpacing(0)
        for column in self.columns:
            row.addWidget(column, 1)
        page = QVBoxLayout(self)
        page.setContentsMargins(0, 0, 0, 0)
        page.setSpacing(0)
        page.addWidget(self.problem)
        page.addLayout(row, 1)
        page.addWidget(foot)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_headings()

    def _fit_headings(self) -> None:
        """Both trees stay level, and in their place from step to step."""
        height = max(column.heading_height(self.width() // 2) for column in self.columns)
        for column in self.columns:
            column.heading.setFixedHeight(height)

    def refresh(self) -> None:
        """The page redraws the canvases."""
        self._fit_headings()
        cursor, zoom = self._cursor, self._appearance.zoom
        # Runs of two different models have no one problem.
        statements = {own.replay.model.description for own in cursor.cursors}
        self.problem.say(statements.pop() if len(statements) == 1 else "", zoom)
        self.parting_button.setEnabled(cursor.next_parting is not None)
        if (standing := cursor.standing) is None:
            self.sentence.say("Matching the nodes of the two runs…", zoom)
            return
        self.sentence.say(standing.sentence(self._titles), zoom)
        for side, column in enumerate(self.columns):
            column.show_standing(standing, side)
        self.slider.blockSignals(True)
        self.slider.setMaximum(cursor.last)
        self.slider.setValue(cursor.number)
        self.slider.blockSignals(False)
        total = "" if self._appearance.hides_the_future else f" of {cursor.last:,}"
        self.counter.setText(f"step {cursor.number:,}{total}")
        widest = f"step {cursor.last:,}{total}"
        self.counter.setMinimumWidth(self.counter.fontMetrics().horizontalAdvance(widest) + 6)
