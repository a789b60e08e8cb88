"""Answers to the dialogs that several tests meet."""

from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QInputDialog,
    QLineEdit,
    QMessageBox,
)


def write_note(user, words):
    user.expect(
        QInputDialog, lambda dialog: QTest.keyClicks(dialog.findChild(QLineEdit), f"{words}\r")
    )
    user.press("N")
    user.come_back()


def answer_with(user, button):
    user.expect(QMessageBox, lambda box: user.click(box.button(QMessageBox.StandardButton[button])))
