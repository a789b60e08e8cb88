"""The strip under the panels, which tells what happened in this step and where that is."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton, QWidget

from cpviz.replay.presenters import caption
from cpviz.ui.panels.panel import Panel
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.teaching.note_strip import NoteStrip
from cpviz.ui.widgets.caption import Caption
from cpviz.ui.widgets.style import named, plain_label

_TIMELINE_HEIGHT, _PRESENTED_TIMELINE_HEIGHT = 38, 28


class CaptionBar(QFrame):
    """The caption, the Why? button, the bookmark's note, the timeline and the step counter."""

    def __init__(
        self, cursor: Cursor, appearance: Appearance, timeline: Panel, why: QAction
    ) -> None:
        super().__init__()
        self.setObjectName("foot")
        self._cursor, self._appearance, self.timeline = cursor, appearance, timeline
        self.caption = Caption(indent=11)
        self.note = NoteStrip(cursor, appearance)
        self.why_button = named(QPushButton("Why?"), "why")
        self.why_button.setToolTip(why.toolTip())
        self.why_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        # In a layout, the button would have the whole window laid out anew as it comes and goes.
        self._why_place = QWidget()
        self.why_button.setParent(self._why_place)
        self.why_button.clicked.connect(why.trigger)
        self.counter = plain_label(name="muted")
        grid = QGridLayout(self)
        grid.setContentsMargins(4, 2, 14, 3)
        grid.setSpacing(0)
        self.counter.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        grid.addWidget(self.caption, 0, 0)
        grid.addWidget(self._why_place, 0, 1, Qt.AlignmentFlag.AlignRight)
        grid.addWidget(self.note, 1, 0, 1, 2)
        grid.addWidget(timeline, 2, 0)
        grid.addWidget(self.counter, 2, 1)
        grid.setColumnStretch(0, 1)

    def refresh(self, unit: str) -> None:
        cursor, zoom = self._cursor, self._appearance.zoom
        self.caption.say(caption(cursor.state), zoom)
        self.note.refresh()
        self.why_button.adjustSize()
        self._why_place.setFixedSize(self.why_button.size())
        self.why_button.setVisible(bool(cursor.state.failure and cursor.trace.header.can_say_why))
        # These would give away the answers of a quiz.
        for spoiler in (self.timeline, self.counter):
            spoiler.setVisible(not self._appearance.is_quizzing)
        self._show_place(unit)

    def _show_place(self, unit: str) -> None:
        appearance, canvas = self._appearance, self.timeline.canvas
        numbering = self._cursor.numbering(unit)
        canvas.own_options = replace(canvas.own_options, numbering=numbering)
        height = _PRESENTED_TIMELINE_HEIGHT if appearance.is_presenting else _TIMELINE_HEIGHT
        canvas.setFixedHeight(round(height * appearance.zoom))
        # How long the search will take is part of its future. How long the lesson is, is not.
        with_total = unit == "bookmark" or not appearance.hides_the_future
        self.counter.setText(numbering.words(self._cursor.position, with_total))
        # As wide as it can get, so that the timeline stays still.
        widest = f"before {numbering.noun} {numbering.total:,}"
        widest += f" of {numbering.total:,}" if with_total else ""
        width = self.counter.fontMetrics().horizontalAdvance(widest) + 6
        self.counter.setFixedSize(width, canvas.height())
