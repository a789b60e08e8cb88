"""Asks for file names, and sees an export through without holding up the window."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QProgressDialog

from cpviz.errors import CpvizError
from cpviz.export import formats
from cpviz.export.formats import FORMATS, Format
from cpviz.export.request import ExportRequest, Progress
from cpviz.export.targets import refuse_trace
from cpviz.export.worksheets.files import write_worksheet
from cpviz.export.worksheets.registry import suited_to
from cpviz.export.worksheets.worksheet import Worksheet
from cpviz.files import bundled, replacing
from cpviz.files.writing import ChangedElsewhere, Stamp
from cpviz.runs.sources import Request
from cpviz.trace.saving import save_trace
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.exporting import clipboard
from cpviz.ui.exporting.run import ExportDialog
from cpviz.ui.exporting.worksheet import WorksheetDialog
from cpviz.ui.shell.changed_file import Choice, ask_about_change
from cpviz.ui.state.document import Document, SavedFile
from cpviz.words import listing

if TYPE_CHECKING:
    from cpviz.ui.shell.window import Window

_SECONDS_BEFORE_PROGRESS = 0.2


class FileDialogs:
    def __init__(self, window: Window) -> None:
        self._window = window
        self._folder = Path.cwd()

    def ask_to_open(self) -> None:
        title = "Open a model and its data, an instance or a trace"
        names, _ = QFileDialog.getOpenFileNames(self._window, title, str(self._folder))
        if names:
            self._folder = Path(names[0]).parent
            self._window.open_files(names)

    def new_model(self) -> None:
        self._start_model(bundled("resources") / "new_model.py.txt", "my_model", Request(""))

    def copy_example(self) -> None:
        if (page := self._window.page) and page.source:
            self._start_model(
                page.source.path, f"my_{page.source.path.stem}", page.document.request
            )

    def save_trace(self) -> None:
        """In the file that it was opened from or last saved to, if there is one."""
        if not (page := self._window.page):
            return
        with self._reporting():
            if not (file := page.document.file):
                self._save_trace_as(page.document)
                return
            try:
                self._write_trace(page.document, file.path, file.stamp)
            except ChangedElsewhere:
                match ask_about_change(page, file.path, Choice.SAVE_AS, Choice.OVERWRITE):
                    case Choice.SAVE_AS:
                        self._save_trace_as(page.document)
                    case Choice.OVERWRITE:
                        self._write_trace(page.document, file.path, None)

    def save_trace_as(self) -> None:
        if page := self._window.page:
            with self._reporting():
                self._save_trace_as(page.document)

    def protect_sources(self, path: Path) -> None:
        """Refuse a file that an open tab's run is made from, whatever the dialog was told."""
        refuse_trace(path)
        for page in self._window.tabs.runs:
            request = page.document.request
            if (page.source.path if page.source else Path(request.source)).is_file():
                request.protect(path)

    def export(self, name: str = "svg") -> None:
        if page := self._window.comparison_page:
            page.export_view()
        elif order := self._on_show():
            _offer(ExportDialog(self._window, order, name, self._save))

    def copy_panel(self) -> None:
        with self._reporting():
            if order := self._on_show():
                clipboard.copy(replace(order, theme=self._window.appearance.theme_name))

    def worksheet(self) -> None:
        if page := self._window.page:
            request, cursor = page.document.request, page.document.cursor
            exercise = suited_to(cursor.trace.header) if cursor else "tree"
            _offer(WorksheetDialog(self._window, request, exercise, self._save_worksheet))

    def export_figure(self, order: ExportRequest) -> None:
        kinds = {k.ending: k for k in reversed(FORMATS.values()) if k.family is formats.FIGURE}
        titles = {ending: kinds[ending].title for ending in reversed(kinds)}
        with self._reporting():
            if path := self.ask_to_save(self._name(*order.views), titles):
                kind = kinds.get(path.suffix, kinds[".svg"])
                self._see_through(formats.export(order, kind, path), path)

    def ask_to_save(self, name: str, titles: Mapping[str, str]) -> Path | None:
        """`titles` names the format of each ending that is on offer."""
        filters = {f"{title} (*{ending})": ending for ending, title in titles.items()}
        stem = re.sub(r"\W+", "-", name).strip("-")
        parent = QApplication.activeModalWidget() or self._window
        dialog = QFileDialog(parent, "Save", str(self._folder / stem), ";;".join(filters))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        # The dialog adds the ending itself, and so asks before it replaces that very file.
        dialog.setDefaultSuffix(next(iter(titles)))
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        self._folder = path.parent if path else self._folder
        return path

    def _start_model(self, original: Path, name: str, like: Request) -> None:
        unit = self._window.page.document.unit if self._window.page else "node"
        with self._reporting():
            if path := self.ask_to_save(name, {".py": "Python model"}):
                self.protect_sources(path)
                with replacing(path) as draft:
                    draft.write_bytes(original.read_bytes())
                if page := self._window.open(replace(like, source=str(path))):
                    page.drawer.open(SourceTool)
                    page.document.unit = unit

    def _on_show(self) -> ExportRequest | None:
        page = self._window.page
        if not (page and page.workspace and (cursor := page.document.cursor)):
            return None
        self._window.player.stop()
        view, unit = page.workspace.active_view, page.document.unit
        if any(cursor.trace.bookmarks.values()):
            unit = "bookmark"
        return ExportRequest(
            cursor.replay, (view,), page.workspace.view_options(), at=cursor.position, unit=unit
        )

    def _name(self, *words: str) -> str:
        page = self._window.page
        return " ".join([page.document.title if page else "", *words])

    def _save(self, order: ExportRequest, kind: Format) -> bool:
        if kind.family is formats.TRACE and (page := self._window.page):
            return self._save_trace_as(page.document)
        words = order.views[:1] if kind.family is formats.FIGURE else ()
        if not (path := self.ask_to_save(self._name(*words), {kind.ending: kind.title})):
            return False
        return self._see_through(formats.export(order, kind, path), path)

    def _save_trace_as(self, document: Document) -> bool:
        file, kind = document.file, FORMATS["trace"]
        self._window.player.stop()
        self._folder = file.path.parent if file else self._folder
        name = file.path.stem if file else document.title
        if not (path := self.ask_to_save(name, {kind.ending: kind.title})):
            return False
        # The dialog has asked about replacing it. If it is not as we left it, it gets a backup.
        stamp = Stamp.of(path)
        self._write_trace(document, path, stamp if file and stamp == file.stamp else None)
        return True

    def _write_trace(self, document: Document, path: Path, as_read: Stamp | None) -> None:
        if cursor := document.cursor:
            news = [f"Wrote {path}."]
            save_trace(cursor.trace, path, as_read, on_backup=news.append)
            cursor.mark_as_saved()
            document.file = SavedFile(path, Stamp.of(path))
            document.file_name = path.name if document.file_name else ""
            self._window.remember(path)
            if news[1:]:
                self._window.banner.say(" ".join(news), is_error=False)
            else:
                self._window.banner.mention(news[0])

    def _save_worksheet(self, worksheet: Worksheet, ending: str, is_key_apart: bool) -> bool:
        if not (path := self.ask_to_save(self._name("worksheet"), {ending: "Worksheet"})):
            return False
        key = path.with_stem(f"{path.stem}-key") if is_key_apart else None
        # The dialog has only asked about replacing the questions.
        if key and key.exists() and not (key := self.ask_to_save(key.stem, {ending: "Answer key"})):
            return False
        return self._see_through(write_worksheet(worksheet, path, key), path, key)

    def _see_through(self, work: Progress, *paths: Path | None) -> bool:
        """False if the user cancels it."""
        for path in filter(None, paths):
            self.protect_sources(path)
        parent = QApplication.activeModalWidget() or self._window
        progress = QProgressDialog("Exporting…", "Cancel", 0, 1000, parent)
        progress.setWindowModality(Qt.WindowModality.WindowModal)
        started = monotonic()
        try:
            with closing(work):
                for share in work:
                    if monotonic() - started > _SECONDS_BEFORE_PROGRESS and share < 1:
                        progress.show()
                        progress.setValue(int(share * 1000))
                        QApplication.processEvents()
                    if progress.wasCanceled():
                        return False
        finally:
            progress.reset()
            progress.deleteLater()
        self._window.banner.mention(f"Wrote {listing(filter(None, paths))}.")
        return True

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except CpvizError as error:
            self._window.banner.say(str(error))


def _offer(dialog: QDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
