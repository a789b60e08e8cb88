"""A lesson in the window: writing notes, and presenting them."""

from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from cpviz.ui.controllers.player import Player
from cpviz.ui.controllers.view_settings import ViewSettings
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.teaching.notes import ask_for_note


@dataclass(frozen=True)
class Lesson:
    """The bookmarks and notes of one run."""

    cursor: Cursor
    player: Player
    view_settings: ViewSettings
    dialog_parent: QWidget

    def edit_note(self) -> None:
        self.player.stop()
        ask_for_note(self.dialog_parent, self.cursor, self.view_settings.appearance.is_presenting)

    def toggle_bookmark(self) -> None:
        """One key must not throw a note away, so a bookmark that has one opens it."""
        bookmark = self.cursor.trace.whole_bookmarks().get(self.cursor.position)
        if bookmark and bookmark.has_text:
            self.edit_note()
        else:
            self.cursor.toggle_bookmark()

    def present(self) -> None:
        self.cursor.go_to_bookmark(min(self.cursor.trace.bookmarks))
        self.player.choose_unit("bookmark")
        self.view_settings.present(True)
