"""The Teach menu."""

from cpviz.ui.commands.command import Command, Menu
from cpviz.ui.commands.step import next_and_previous
from cpviz.ui.controllers.exporter import Exporter
from cpviz.ui.controllers.lesson import Lesson
from cpviz.ui.controllers.view_settings import ViewSettings
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.teaching.presenter_notes import PresenterNotes

TEACH = Menu(
    "&Teach",
    [
        Command("bookmark", "Set or clear bookmark", "Shift+B", Lesson, Lesson.toggle_bookmark),
        Command("note", "Write a note here…", "N", Lesson, Lesson.edit_note),
        Command(
            "keep-layout",
            "Keep this layout at the bookmark",
            "",
            Cursor,
            Cursor.keep_layout,
            applies=lambda cursor: cursor.position in cursor.trace.bookmarks,
        ),
        *next_and_previous("bookmark", "]", "["),
        Command(
            "lesson",
            "Present the lesson",
            "Shift+F11 Shift+L",
            Lesson,
            Lesson.present,
            applies=lambda lesson: lesson.cursor.trace.bookmarks,
        ),
        Command(
            "presenter-notes",
            "Presenter notes",
            "Ctrl+Shift+N",
            PresenterNotes,
            PresenterNotes.show,
            requires=Cursor,
        ),
        None,
        Command(
            "slides",
            "Make slides…",
            "",
            Exporter,
            lambda exporter: exporter.export("slides"),
            requires=Cursor,
        ),
        Command(
            "player",
            "Make a web player…",
            "",
            Exporter,
            lambda exporter: exporter.export("player"),
            requires=Cursor,
        ),
        Command(
            "worksheet", "Make a worksheet…", "", Exporter, Exporter.make_worksheet, requires=Cursor
        ),
        None,
        Command(
            "quiz",
            "Quiz mode",
            "Q",
            ViewSettings,
            ViewSettings.toggle_quiz,
            is_on=lambda view: view.appearance.is_quizzing,
        ),
    ],
)
