"""The File menu."""

from __future__ import annotations

from cpviz.ui.commands.command import (
    Command,
    Menu,
    always,
    with_trace,
)

RECENT = Menu("Open recent", [])
FILE = Menu(
    "&File",
    [
        Command("open", "Open…", "Ctrl+O", always, lambda w: w.files.ask_to_open(), "open"),
        RECENT,
        Command(
            "recover", "Recover unsaved work", "", always, lambda w: w.recovery_bar.look_again()
        ),
        Command(
            "listen",
            "Listen for another solver",
            "Ctrl+L",
            always,
            lambda w: w.listening_bar.toggle(),
            is_on=lambda w: w.listening_bar.listening is not None,
        ),
        Command("new", "New model…", "Ctrl+N", always, lambda w: w.files.new_model()),
        Command(
            "copy-example",
            "Copy this example…",
            "",
            lambda w: w if w.page and w.page.source and w.page.source.is_example else None,
            lambda w: w.files.copy_example(),
        ),
        Command("examples", "Examples", "Ctrl+T", always, lambda w: w.tabs.setCurrentIndex(0)),
        None,
        Command("save", "Save trace", "Ctrl+S", with_trace, lambda w: w.files.save_trace()),
        Command(
            "save-as",
            "Save trace as…",
            "Ctrl+Shift+S",
            with_trace,
            lambda w: w.files.save_trace_as(),
        ),
        Command(
            "export",
            "Export…",
            "Ctrl+E",
            lambda w: with_trace(w) or (w if w.comparison_page else None),
            lambda w: w.files.export(),
        ),
        Command("copy", "Copy this panel", "Ctrl+C", with_trace, lambda w: w.files.copy_panel()),
        None,
        Command(
            "close",
            "Close tab",
            "Ctrl+W",
            lambda w: w if w.any_page else None,
            lambda w: w.close_page(),
        ),
        Command("quit", "Quit", "Ctrl+Q", always, lambda w: w.quit()),
    ],
)
