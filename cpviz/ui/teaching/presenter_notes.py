"""A small window for the lecturer's own screen, while the main one is projected."""

from bisect import bisect_right
from collections.abc import Callable, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QVBoxLayout, QWidget

from cpviz.ui.state.cursor import Cursor
from cpviz.ui.teaching.note_text import NoteText
from cpviz.ui.widgets.screen import resize_within_screen
from cpviz.ui.widgets.style import plain_label


class PresenterWindow(QWidget):
    """The private note of the latest bookmark that has been reached, and the next one's notes."""

    def __init__(self, actions: Sequence[QAction]) -> None:
        """The keys of `actions` work while it has the focus."""
        # With a parent, it would stay on top of the presentation.
        super().__init__(None, Qt.WindowType.Window)
        self.setWindowTitle("Presenter notes")
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.addActions(actions)
        QShortcut(QKeySequence("Ctrl+W"), self).activated.connect(self.close)
        self.heading = plain_label(name="heading", wrap=True)
        self.private = NoteText("privateNote", "The private note")
        self.next_heading = plain_label(name="heading", wrap=True)
        self.next = NoteText("note", "What the next bookmark says")
        self.private.set_pixel_size(19)
        self.next.set_pixel_size(15)
        column = QVBoxLayout(self)
        column.addWidget(self.heading)
        column.addWidget(self.private, 3)
        column.addWidget(self.next_heading)
        column.addWidget(self.next, 2)

    def show_lesson(self, cursor: Cursor | None) -> None:
        bookmarks = cursor.trace.whole_bookmarks() if cursor else {}
        events, position = sorted(bookmarks), cursor.position if cursor else 0
        reached, private_note = bisect_right(events, position), ""
        if not events:
            heading = "This tab has no bookmarks"
        elif not reached:
            heading = "Before the first bookmark"
        else:
            latest = events[reached - 1]
            where = "At" if latest == position else "After"
            heading = f"{where} bookmark {reached} of {len(events)}"
            private_note = bookmarks[latest].private_note or "It has no private note."
        self.heading.setText(heading)
        self.private.say(private_note)
        if reached < len(events):
            coming = bookmarks[events[reached]]
            private_part = f"Private: {coming.private_note}" if coming.private_note else ""
            self.next_heading.setText(f"Next: bookmark {reached + 1}")
            self.next.say(f"{coming.note}\n\n{private_part}".strip() or "It has no note.")
        else:
            self.next_heading.setText("No bookmark follows" if events else "")
            self.next.say("")


class PresenterNotes:
    """Opens the presenter's window, and keeps it on the run in front."""

    def __init__(
        self,
        main_window: QWidget,
        actions: Sequence[QAction],
        current_cursor: Callable[[], Cursor | None],
    ) -> None:
        self._main_window, self._actions = main_window, actions
        self._current_cursor = current_cursor
        self.window: PresenterWindow | None = None

    def show(self) -> None:
        if self.window is None:
            self.window = PresenterWindow(self._actions)
            self._place(self.window)
        self.window.show()
        self.window.raise_()
        self.window.activateWindow()
        self.refresh()

    def refresh(self) -> None:
        if self.window and self.window.isVisible():
            self.window.show_lesson(self._current_cursor())

    def dispose(self) -> None:
        if self.window:
            self.window.close()
            self.window.deleteLater()
            self.window = None

    def _place(self, window: QWidget) -> None:
        """On the computer's own screen, or on another if the main window fills that one."""
        screen, main_screen = QGuiApplication.primaryScreen(), self._main_window.screen()
        if self._main_window.isFullScreen():
            screen = next((s for s in QGuiApplication.screens() if s is not main_screen), screen)
        window.setScreen(screen)
        resize_within_screen(window, QSize(520, 440))
        window.move(screen.availableGeometry().center() - window.rect().center())
