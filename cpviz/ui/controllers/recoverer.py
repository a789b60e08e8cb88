"""Opens recovery copies in tabs, with their work still unsaved."""

import shutil
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from cpviz.errors import CpvizError
from cpviz.files import naming_errors, replacing
from cpviz.files.text import TextFile
from cpviz.runs.sources import Request
from cpviz.system.scratch import Scratch
from cpviz.ui.controllers.autosave import Autosave
from cpviz.ui.controllers.file_dialogs import FileDialogs
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.pages.run_page import RunPage
from cpviz.ui.state.recovery import RecoveryCopy, UnsavedNotes, UnsavedSource
from cpviz.ui.widgets.banner import Banner


class Recoverer:
    """Does the work of the recovery bar's Recover button."""

    def __init__(
        self,
        add_run: Callable[[Request], RunPage],
        autosave: Autosave,
        dialogs: FileDialogs,
        banner: Banner,
        on_change: Callable[[], None],
    ) -> None:
        self._add_run, self._autosave, self._dialogs = add_run, autosave, dialogs
        self._banner, self._on_change = banner, on_change

    def recover(self, copies: list[RecoveryCopy]) -> None:
        problems = []
        for copy in copies:
            try:
                page = self._open(copy)
            except CpvizError as error:
                problems.append(str(error))
                continue
            # The old copy goes only once the new tab has one of its own.
            if page and self._autosave.update([page]):
                copy.remove()
        if problems:
            self._banner.say(" ".join(problems))
        self._on_change()

    def _open(self, copy: RecoveryCopy) -> RunPage | None:
        if isinstance(copy.work, UnsavedNotes):
            return self._open_notes(copy.work, copy.run)
        return self._open_source(copy.work) if copy.work else None

    def _open_notes(self, notes: UnsavedNotes, run: Path) -> RunPage:
        scratch = Scratch()
        with naming_errors("read", run):
            path = shutil.copy(run, scratch.path)
        page = self._add_run(Request(str(path)))
        document = page.document
        document.cleanup.callback(scratch.remove)
        if notes.file:
            document.file, document.file_name = notes.file, notes.file.path.name
        if cursor := document.cursor:
            cursor.trace.set_bookmarks(notes.bookmarks)
            cursor.saved_bookmarks = dict(notes.saved_bookmarks)
            cursor.go_to(min(cursor.unsaved_bookmarks, default=0))
        return page

    def _open_source(self, source: UnsavedSource) -> RunPage | None:
        path = source.original.path
        if not path.is_file():
            self._banner.say(f"{path} is gone. Name a file for it.")
            chosen = self._dialogs.ask_to_save(path.stem, {path.suffix: "Model"})
            if chosen is None:
                return None
            path = chosen
            with replacing(path) as draft:
                draft.write_bytes(source.original.data)
            self._banner.say("")
        page = self._add_run(replace(source.request, source=str(path)))
        page.drawer.open(SourceTool).resume_editing(
            source.text, TextFile(path, source.original.data)
        )
        return page
