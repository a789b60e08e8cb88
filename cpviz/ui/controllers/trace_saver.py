"""Saves a run as a trace file, with its bookmarks and notes."""

from collections.abc import Callable
from pathlib import Path

from cpviz.errors import InputError
from cpviz.export.formats import FORMATS
from cpviz.files.writing import ChangedElsewhere, Stamp
from cpviz.trace.saving import save_trace
from cpviz.ui.controllers.file_dialogs import FileDialogs
from cpviz.ui.controllers.player import Player
from cpviz.ui.state.document import Document, SavedFile
from cpviz.ui.widgets.banner import Banner
from cpviz.ui.widgets.changed_file import SaveChoice, ask_about_change


class TraceSaver:
    """Saves the run in front, and tells `remember` of each file that it writes."""

    def __init__(
        self,
        current_document: Callable[[], Document | None],
        dialogs: FileDialogs,
        player: Player,
        banner: Banner,
        remember: Callable[[Path], None],
    ) -> None:
        self._current_document, self._dialogs, self._player = current_document, dialogs, player
        self._banner, self._remember = banner, remember

    def save(self) -> None:
        """In the file that it was opened from or last saved to, if there is one."""
        document = self._current_document()
        if document is None:
            return
        file = document.file
        with self._banner.reporting_errors():
            if file is None:
                self.ask_and_save(document)
                return
            try:
                self._write(document, file.path, file.stamp)
            except ChangedElsewhere:
                choices = SaveChoice.SAVE_AS, SaveChoice.OVERWRITE
                match ask_about_change(self._dialogs.parent, file.path, *choices):
                    case SaveChoice.SAVE_AS:
                        self.ask_and_save(document)
                    case SaveChoice.OVERWRITE:
                        self._write(document, file.path, None)

    def save_as(self) -> None:
        if document := self._current_document():
            with self._banner.reporting_errors():
                self.ask_and_save(document)

    def ask_and_save(self, document: Document) -> bool:
        """False if the user cancels it. Errors are left to the caller."""
        file, trace_format = document.file, FORMATS["trace"]
        self._player.stop()
        if file:
            self._dialogs.folder = file.path.parent
        name = file.path.stem if file else document.title
        path = self._dialogs.ask_to_save(name, {trace_format.ending: trace_format.title})
        if path is None:
            return False
        # The dialog has asked about replacing it. If it is not as we left it, it gets a backup.
        stamp = Stamp.of(path)
        self._write(document, path, stamp if file and stamp == file.stamp else None)
        return True

    def ask_and_hand_out(self) -> bool:
        """A copy without the private notes. The run's own file, saved or not, stays what it is."""
        document, trace_format = self._current_document(), FORMATS["trace"]
        if document is None or document.cursor is None:
            return False
        name = document.file.path.stem if document.file else document.title
        titles = {trace_format.ending: trace_format.title}
        path = self._dialogs.ask_to_save(f"{name} handout", titles)
        if path is None:
            return False
        if document.file and path.resolve() == document.file.path.resolve():
            raise InputError(f"{path.name} is the lesson itself. Give the copy another name.")
        backup_messages: list[str] = []
        trace = document.cursor.trace
        save_trace(trace, path, on_backup=backup_messages.append, with_private_notes=False)
        self._report(path, backup_messages)
        return True

    def _write(self, document: Document, path: Path, as_read: Stamp | None) -> None:
        if document.cursor is None:
            return
        backup_messages: list[str] = []
        save_trace(document.cursor.trace, path, as_read, on_backup=backup_messages.append)
        document.cursor.mark_as_saved()
        document.file = SavedFile(path, Stamp.of(path))
        if document.file_name:
            document.file_name = path.name
        self._remember(path)
        self._report(path, backup_messages)

    def _report(self, path: Path, backup_messages: list[str]) -> None:
        if backup_messages:
            self._banner.say(" ".join([f"Wrote {path}.", *backup_messages]), is_error=False)
        else:
            self._banner.mention(f"Wrote {path}.")
