"""A strip that offers the work which an earlier window or a closed tab left unsaved."""

from __future__ import annotations

import shutil
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFrame, QHBoxLayout, QMessageBox, QPushButton

from cpviz.errors import CpvizError
from cpviz.files import naming_errors, replacing
from cpviz.files.text import TextFile
from cpviz.runs.sources import Request
from cpviz.system.scratch import Scratch
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.pages.run_page import RunPage
from cpviz.ui.state.recovery import RecoveryCopy, UnsavedNotes, UnsavedSource, take_abandoned
from cpviz.ui.widgets.style import plain_label
from cpviz.words import listing

if TYPE_CHECKING:
    from cpviz.ui.shell.window import Window


class RecoveryBar(QFrame):
    def __init__(self, main: Window, home: Path) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._main, self._home = main, home
        self._offered: list[RecoveryCopy] = []
        self.label = plain_label(wrap=True)
        row = QHBoxLayout(self)
        row.setContentsMargins(14, 6, 10, 6)
        row.addWidget(self.label, 1)
        self.buttons = {}
        for title, act in (
            ("Recover", self._recover),
            ("Discard…", self._discard),
            ("Later", self.put_off),
        ):
            button = self.buttons[title] = QPushButton(title, self)
            button.clicked.connect(act)
            row.addWidget(button)
        self.hide()

    def offer(self) -> bool:
        """Says whether there is anything to offer."""
        self._offered += take_abandoned(self._home)
        descriptions = [copy.work.description for copy in self._offered if copy.work]
        self.label.setText(f"You left unsaved work: {listing(descriptions)}.")
        self.setVisible(bool(descriptions))
        return bool(descriptions)

    def look_again(self) -> None:
        if not self.offer():
            self._main.banner.mention("No unsaved work was left behind.")

    def put_off(self) -> None:
        for copy in self._offered:
            copy.leave()
        self._offered = []
        self.hide()

    def _discard(self) -> None:
        buttons = QMessageBox.StandardButton
        question = "Delete this unsaved work for good?"
        choice = QMessageBox.question(self, "Not saved", question, buttons.Discard | buttons.Cancel)
        if choice == buttons.Discard:
            while self._offered:
                self._offered.pop().remove()
            self.hide()

    def _recover(self) -> None:
        problems = []
        for copy in self._offered:
            try:
                page = self._open(copy)
            except CpvizError as error:
                problems.append(str(error))
                continue
            # The old copy goes only once the new tab has one of its own.
            if page and self._main.autosave.update([page]):
                copy.remove()
        self.put_off()
        if problems:
            self._main.banner.say(" ".join(problems))
        self._main.refresh()

    def _open(self, copy: RecoveryCopy) -> RunPage | None:
        if isinstance(copy.work, UnsavedNotes):
            return self._open_notes(copy.work, copy.run)
        return self._open_source(copy.work) if copy.work else None

    def _open_notes(self, notes: UnsavedNotes, run: Path) -> RunPage:
        scratch = Scratch()
        with naming_errors("read", run):
            path = shutil.copy(run, scratch.path)
        page = self._main.add_run(Request(str(path)))
        document = page.document
        document.leftovers.callback(scratch.remove)
        if notes.file:
            document.file, document.file_name = notes.file, notes.file.path.name
        if cursor := document.cursor:
            cursor.trace.bookmarks = dict(notes.bookmarks)
            cursor.saved_bookmarks = dict(notes.saved_bookmarks)
            unsaved = notes.bookmarks.items() - notes.saved_bookmarks.items()
            cursor.go_to(min((event for event, _ in unsaved), default=0))
        return page

    def _open_source(self, source: UnsavedSource) -> RunPage | None:
        path = source.original.path
        if not path.is_file():
            self._main.banner.say(f"{path} is gone. Name a file for it.")
            if not (chosen := self._main.files.ask_to_save(path.stem, {path.suffix: "Model"})):
                return None
            with replacing(path := chosen) as draft:
                draft.write_bytes(source.original.data)
            self._main.banner.say("")
        page = self._main.add_run(replace(source.request, source=str(path)))
        page.drawer.open(SourceTool).take_up(source.text, TextFile(path, source.original.data))
        return page
