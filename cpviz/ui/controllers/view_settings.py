"""Changes how the window looks: its preferences, presentation mode and quiz mode."""

from PySide6.QtCore import QObject, Signal

from cpviz.ui.state.appearance import Appearance


class ViewSettings(QObject):
    """Writes to the `Appearance`, and signals each change so that the window can apply it."""

    preference_changed = Signal()
    presenting_changed = Signal()
    quiz_toggled = Signal()

    def __init__(self, parent: QObject, appearance: Appearance) -> None:
        super().__init__(parent)
        self.appearance, self.preferences = appearance, appearance.preferences

    def prefer(self, name: str, value: object) -> None:
        """`name` is a field of `Preferences`."""
        setattr(self.preferences, name, value)
        self.preference_changed.emit()

    def present(self, is_on: bool) -> None:
        self.appearance.is_presenting = is_on
        self.presenting_changed.emit()

    def toggle_quiz(self) -> None:
        self.appearance.is_quizzing = not self.appearance.is_quizzing
        self.quiz_toggled.emit()
