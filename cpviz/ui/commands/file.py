"""The File menu."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cpviz.figures.views import VIEWS
from cpviz.ui.commands.command import (
    Command,
    Menu,
    always,
    for_view,
    with_trace,
)

if TYPE_CHECKING:
    pass

RECENT = Menu("Open recent", [])
FILE = Menu(
    "&File",
    [
        Command("open", "Open…", "Ctrl+O", always, lambda w: w.files.ask_to_open(), "open"),
        RECENT,
        Command("examples", "Examples", "Ctrl+T", always, lambda w: w.tabs.setCurrentIndex(0)),
        None,
        Command("save", "Save trace…", "Ctrl+S", with_trace, lambda w: w.files.save_trace()),
        Menu(
            "Export figure",
            [
                for_view("export", name, lambda w, view: w.files.export_figure(view))
                for name in VIEWS
            ],
        ),
        Command("export-log", "Export events…", "", with_trace, lambda w: w.files.export_events()),
        None,
        Command(
            "close",
            "Close tab",
            "Ctrl+W",
            lambda w: w if w.any_page else None,
            lambda w: w.close_page(),
        ),
        Command("quit", "Quit", "Ctrl+Q", always, lambda w: w.close()),
    ],
)
