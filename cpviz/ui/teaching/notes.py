"""The dialog for the notes of a bookmark."""

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QTextCursor
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QMessageBox,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from cpviz.trace.lesson import Bookmark
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.widgets.screen import resize_within_screen
from cpviz.ui.widgets.style import named, plain_label

_KEEP_KEY = "Ctrl+Return"


class _NoteField(QPlainTextEdit):
    """Enter starts a new line, and Ctrl+Enter emits `keep_wanted`."""

    keep_wanted = Signal()

    def __init__(self, name: str, text: str) -> None:
        super().__init__(text, tabChangesFocus=True)
        self.setAccessibleName(name)
        self.moveCursor(QTextCursor.MoveOperation.End)

    def event(self, event: QEvent) -> bool:
        """The key is claimed here, since in the main window it runs the model."""
        if event.type() == QEvent.Type.ShortcutOverride and _is_keep_key(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if _is_keep_key(event):
            self.keep_wanted.emit()
        else:
            super().keyPressEvent(event)


def _is_keep_key(event: QEvent) -> bool:
    return (
        isinstance(event, QKeyEvent)
        and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        and Qt.KeyboardModifier.ControlModifier in event.modifiers()
    )


class NoteDialog(QDialog):
    """Edits the bookmark at the cursor, or makes one. Nothing changes until it is accepted."""

    def __init__(self, parent: QWidget, cursor: Cursor, is_presenting: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Note")
        self._cursor, self._position = cursor, cursor.position
        self._before = cursor.trace.whole_bookmarks().get(self._position, Bookmark())
        self.projected = _NoteField("The projected note", self._before.note)
        self.private = _NoteField("The private note", self._before.private_note)
        self.keep_button = named(QPushButton("Keep"), "primary")
        self.remove_button = QPushButton("Remove bookmark")
        self._assemble(is_presenting)
        # A field may not give back the very characters that it was given.
        self._untouched = self._as_typed()
        for field in (self.projected, self.private):
            field.textChanged.connect(self._offer_for_recovery)
            field.keep_wanted.connect(self.accept)

    def accept(self) -> None:
        bookmark = self._as_typed()
        self._cursor.set_note(self._position, bookmark.note, bookmark.private_note)
        super().accept()

    def reject(self) -> None:
        """Esc is one key, and so it asks before it throws away what has been typed."""
        if self._as_typed() != self._untouched:
            buttons = QMessageBox.StandardButton
            question = "Throw away what you have typed?"
            choices = buttons.Discard | buttons.Cancel
            if (
                QMessageBox.question(self, "Note", question, choices, buttons.Cancel)
                != buttons.Discard
            ):
                return
        super().reject()

    def _remove(self) -> None:
        self._cursor.remove_bookmark(self._position)
        super().reject()

    def _as_typed(self) -> Bookmark:
        return self._before._replace(
            note=self.projected.toPlainText().strip(),
            private_note=self.private.toPlainText().strip(),
        )

    def _offer_for_recovery(self) -> None:
        self._cursor.note_being_typed[self._position] = self._as_typed()

    def _assemble(self, is_presenting: bool) -> None:
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton(self.keep_button, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(self.remove_button, QDialogButtonBox.ButtonRole.ResetRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(lambda: self.done(QDialog.DialogCode.Rejected))
        self.remove_button.clicked.connect(self._remove)
        keep = QKeySequence(_KEEP_KEY).toString(QKeySequence.SequenceFormat.NativeText)
        how = f"Enter starts a new line. {keep} keeps the note, and Esc cancels."
        about_private = (
            "Private: only you see it. It is left out of presentation mode and of slides."
        )
        if is_presenting:
            about_private = "The private note is not shown in presentation mode. It stays as it is."
        column = QVBoxLayout(self)
        column.addWidget(plain_label("Projected: the class sees it at this step.", wrap=True))
        column.addWidget(self.projected, 1)
        column.addWidget(plain_label(about_private, wrap=True))
        column.addWidget(self.private, 1)
        column.addWidget(plain_label(how, "muted", wrap=True))
        column.addWidget(buttons)
        self.private.setVisible(not is_presenting)
        # What cannot be seen is not to be removed.
        has_hidden_note = is_presenting and bool(self._before.private_note)
        is_bookmarked = self._position in self._cursor.trace.bookmarks
        self.remove_button.setVisible(is_bookmarked and not has_hidden_note)
        self.projected.setFocus(Qt.FocusReason.OtherFocusReason)
        resize_within_screen(self, QSize(640, 400))


def ask_for_note(parent: QWidget, cursor: Cursor, is_presenting: bool) -> None:
    dialog = NoteDialog(parent, cursor, is_presenting)
    dialog.exec()
    cursor.note_being_typed.clear()
    dialog.deleteLater()
