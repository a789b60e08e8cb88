"""A lesson in the window: writing notes, and presenting them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QInputDialog

if TYPE_CHECKING:
    from cpviz.ui.shell.window import Window


def edit_note(window: Window) -> None:
    if not (cursor := window.page and window.page.document.cursor):
        return
    window.player.stop()
    position, dialog = cursor.position, QInputDialog(window)
    dialog.setWindowTitle("Note")
    dialog.setLabelText(f"Your note for step {position + 1:,}. Enter keeps it.")
    dialog.setTextValue(cursor.trace.bookmarks.get(position, ""))
    dialog.resize(640, dialog.sizeHint().height())
    dialog.textValueChanged.connect(lambda text: cursor.note_being_typed.update({position: text}))
    is_kept = dialog.exec()
    cursor.note_being_typed.clear()
    if is_kept:
        cursor.set_note(position, dialog.textValue().strip())
    dialog.deleteLater()


def toggle_bookmark(window: Window) -> None:
    """One key must not throw a note away, so a bookmark that has one opens it."""
    if cursor := window.page and window.page.document.cursor:
        if cursor.trace.bookmarks.get(cursor.position):
            edit_note(window)
        else:
            cursor.toggle_bookmark()


def present_lesson(window: Window) -> None:
    if cursor := window.page and window.page.document.cursor:
        cursor.go_to(min(cursor.trace.bookmarks))
        window.player.choose_unit("bookmark")
        window.present(True)
