"""The strip that shows the notes of the bookmark at the cursor."""

from math import ceil

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.teaching.note_text import NoteText

_PROJECTED_PIXELS, _PRIVATE_PIXELS = 17, 14
_LARGEST_SHARE_OF_WINDOW = 0.2
# Of the width, when both kinds of note are shown.
_PROJECTED_SHARE = 0.6
_GAP = 6


class NoteStrip(QWidget):
    """The projected note and, outside presentation mode, the private one beside it.

    It is as high as the lesson's longest note needs, so the panels keep their size from step to
    step. A note that would take too much of the window scrolls. Whoever owns the strip calls
    `refresh` after any change. It hides itself while the lesson has no note to show.
    """

    def __init__(self, cursor: Cursor, appearance: Appearance) -> None:
        super().__init__()
        self._cursor, self._appearance = cursor, appearance
        self.projected = NoteText("note", "The note of this bookmark", self)
        self.private = NoteText("privateNote", "The private note of this bookmark", self)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        # The notes of the whole lesson, for each of the parts that it needs.
        self._notes: dict[NoteText, dict[int, str]] = {}
        self._zoom = 0.0

    def text(self) -> str:
        """The projected note that is on show."""
        return self.projected.toPlainText()

    def refresh(self) -> None:
        notes, zoom = self._notes_to_show(), self._appearance.zoom
        if (notes, zoom) != (self._notes, self._zoom):
            self._notes, self._zoom = notes, zoom
            self.projected.set_pixel_size(ceil(_PROJECTED_PIXELS * zoom))
            self.private.set_pixel_size(ceil(_PRIVATE_PIXELS * zoom))
            self._arrange()
        for part in (self.projected, self.private):
            part.say(notes.get(part, {}).get(self._cursor.position, ""))
        # A projected picture has no room to spare for an empty strip.
        self.setVisible(bool(self.text() if self._appearance.is_presenting else notes))

    def showEvent(self, event: QShowEvent) -> None:
        self.window().installEventFilter(self)
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._arrange()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:  # noqa: N802 (Qt's name)
        """The strip's greatest height follows the window's."""
        if event.type() == QEvent.Type.Resize:
            self._arrange()
        return False

    def _notes_to_show(self) -> dict[NoteText, dict[int, str]]:
        trace = self._cursor.trace
        notes = {self.projected: {event: note for event, note in trace.bookmarks.items() if note}}
        if not self._appearance.is_presenting:
            private = trace.private_notes.items()
            notes[self.private] = {event: f"Private: {note}" for event, note in private}
        return {part: texts for part, texts in notes.items() if texts}

    def _arrange(self) -> None:
        widths = dict.fromkeys(self._notes, self.width())
        if len(widths) == 2:
            widths[self.projected] = round(self.width() * _PROJECTED_SHARE)
            widths[self.private] = self.width() - widths[self.projected] - _GAP
        needed = [
            part.height_of(note, widths[part])
            for part, notes in self._notes.items()
            for note in notes.values()
        ]
        two_lines = self.projected.height_of("\n", self.width())
        most = max(two_lines, round(self.window().height() * _LARGEST_SHARE_OF_WINDOW))
        height = min(max(needed, default=0), most)
        self.setFixedHeight(height)
        left = 0
        for part, width in widths.items():
            part.setGeometry(left, 0, width, height)
            left += width + _GAP
        for part in (self.projected, self.private):
            part.setVisible(part in widths)
