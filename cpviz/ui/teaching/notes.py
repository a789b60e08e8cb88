"""The dialog for the note of a bookmark."""

from PySide6.QtWidgets import QInputDialog, QWidget

from cpviz.ui.state.cursor import Cursor


def ask_for_note(parent: QWidget, cursor: Cursor) -> None:
    """Set a bookmark at the cursor with the note that the user types, unless that is cancelled."""
    position, dialog = cursor.position, QInputDialog(parent)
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
