"""Answers to the dialogs that several tests meet."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from cpviz.ui.teaching.notes import NoteDialog


def write_note(user, words, private=None):
    """Each text takes the place of what its field holds."""

    def answer(dialog):
        for field, text in ((dialog.projected, words), (dialog.private, private)):
            if text is not None:
                field.selectAll()
                QTest.keyClick(field, Qt.Key.Key_Backspace)
                QTest.keyClicks(field, text.replace("\n", "\r"))
        QTest.keyClick(dialog.projected, Qt.Key.Key_Return, Qt.KeyboardModifier.ControlModifier)

    user.expect(NoteDialog, answer)
    user.press("N")
    user.come_back()


def answer_with(user, button):
    user.expect(QMessageBox, lambda box: user.click(box.button(QMessageBox.StandardButton[button])))
