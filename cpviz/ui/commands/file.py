"""The File menu."""

from cpviz.ui.commands.command import Command, Menu
from cpviz.ui.controllers.closing import TabCloser
from cpviz.ui.controllers.exporter import Exporter
from cpviz.ui.controllers.model_files import ModelFiles
from cpviz.ui.controllers.trace_saver import TraceSaver
from cpviz.ui.pages.tabs import Tabs
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.widgets.listening_bar import ListeningBar
from cpviz.ui.widgets.recovery_bar import RecoveryBar

# Its entries are made each time that it opens.
RECENT = Menu("Open recent", [])
FILE = Menu(
    "&File",
    [
        Command("open", "Open…", "Ctrl+O", ModelFiles, ModelFiles.ask_and_open, icon="open"),
        RECENT,
        Command("recover", "Recover unsaved work", "", RecoveryBar, RecoveryBar.look_again),
        Command(
            "listen",
            "Listen for another solver",
            "Ctrl+L",
            ListeningBar,
            ListeningBar.toggle,
            is_on=lambda bar: bar.listening is not None,
        ),
        Command("new", "New model…", "Ctrl+N", ModelFiles, ModelFiles.new_model),
        Command(
            "copy-example",
            "Copy this example…",
            "",
            ModelFiles,
            ModelFiles.copy_example,
            applies=lambda files: files.has_example,
        ),
        Command("examples", "Examples", "Ctrl+T", Tabs, Tabs.show_start_page),
        None,
        Command("save", "Save trace", "Ctrl+S", TraceSaver, TraceSaver.save, requires=Cursor),
        Command(
            "save-as",
            "Save trace as…",
            "Ctrl+Shift+S",
            TraceSaver,
            TraceSaver.save_as,
            requires=Cursor,
        ),
        Command(
            "export",
            "Export…",
            "Ctrl+E",
            Exporter,
            Exporter.export,
            applies=lambda exporter: exporter.can_export,
        ),
        Command(
            "export-panel",
            "Export this panel…",
            "",
            Exporter,
            Exporter.export_panel,
            requires=Cursor,
        ),
        Command(
            "copy", "Copy this panel", "Ctrl+C", Exporter, Exporter.copy_panel, requires=Cursor
        ),
        None,
        Command(
            "close",
            "Close tab",
            "Ctrl+W",
            TabCloser,
            TabCloser.close_current,
            applies=lambda closer: closer.can_close_current,
        ),
        Command("quit", "Quit", "Ctrl+Q", TabCloser, TabCloser.quit),
    ],
)
