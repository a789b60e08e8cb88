"""The question when a file that is about to be saved has been changed elsewhere."""

from enum import Enum
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget


class SaveChoice(Enum):
    """The answers, each with the title of its button."""

    SAVE_AS = "Save mine as…"
    OVERWRITE = "Overwrite it"
    DISCARD = "Discard mine"


def ask_about_change(parent: QWidget, path: Path, *choices: SaveChoice) -> SaveChoice | None:
    """Returns None if the user cancels. Enter takes the first choice."""
    box = QMessageBox(parent)
    box.setIcon(QMessageBox.Icon.Warning)
    box.setWindowTitle("Changed elsewhere")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(
        f"{path.name} has been changed elsewhere since it was read here. "
        "Saving over it would undo those changes."
    )
    buttons = [box.addButton(c.value, QMessageBox.ButtonRole.ActionRole) for c in choices]
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons[0])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((c for c, button in zip(choices, buttons, strict=True) if button is clicked), None)
