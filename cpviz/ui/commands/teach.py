"""The Teach menu."""

from cpviz.ui.commands.command import Command, Menu, always, the_cursor, with_trace
from cpviz.ui.commands.step import both_ways
from cpviz.ui.teaching import notes

TEACH = Menu(
    "&Teach",
    [
        Command("bookmark", "Set or clear bookmark", "Shift+B", with_trace, notes.toggle_bookmark),
        Command("note", "Write a note here…", "N", with_trace, notes.edit_note),
        *both_ways(
            "bookmark",
            ("Next bookmark", "Previous bookmark"),
            ("]", "["),
            lambda c, on: c.step("bookmark", on),
        ),
        Command(
            "lesson",
            "Present the lesson",
            "Shift+F11",
            lambda w: w if (cursor := the_cursor(w)) and cursor.trace.bookmarks else None,
            notes.present_lesson,
        ),
        None,
        Command("slides", "Make slides…", "", with_trace, lambda w: w.files.export("slides")),
        Command("player", "Make a web player…", "", with_trace, lambda w: w.files.export("player")),
        Command("worksheet", "Make a worksheet…", "", with_trace, lambda w: w.files.worksheet()),
        None,
        Command(
            "quiz",
            "Quiz mode",
            "Q",
            always,
            lambda w: w.toggle_quiz(),
            is_on=lambda w: w.appearance.is_quizzing,
        ),
    ],
)
