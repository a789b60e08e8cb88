"""Opens the export dialogs, and writes their files without freezing the window."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path
from time import monotonic

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QProgressDialog

from cpviz.export import formats
from cpviz.export.formats import FORMATS, Format
from cpviz.export.request import ExportRequest, Progress
from cpviz.export.worksheets.files import write_worksheet
from cpviz.export.worksheets.headings import Worksheet
from cpviz.export.worksheets.registry import suited_to
from cpviz.ui.compare.page import ComparePage
from cpviz.ui.controllers.file_dialogs import FileDialogs
from cpviz.ui.controllers.player import Player
from cpviz.ui.controllers.trace_saver import TraceSaver
from cpviz.ui.exporting import clipboard
from cpviz.ui.exporting.export_dialog import ExportDialog
from cpviz.ui.exporting.worksheet_dialog import WorksheetDialog
from cpviz.ui.pages.tabs import Tabs
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.widgets.banner import Banner
from cpviz.words import listing

_SECONDS_BEFORE_PROGRESS = 0.2


class Exporter:
    """Exports what the tab in front shows."""

    def __init__(
        self,
        tabs: Tabs,
        dialogs: FileDialogs,
        saver: TraceSaver,
        player: Player,
        appearance: Appearance,
        banner: Banner,
    ) -> None:
        self._tabs, self._dialogs, self._saver = tabs, dialogs, saver
        self._player, self._appearance, self._banner = player, appearance, banner

    @property
    def can_export(self) -> bool:
        if document := self._tabs.current_document:
            return document.cursor is not None
        return isinstance(self._tabs.current_page, ComparePage)

    def export(self, format_name: str = "svg") -> None:
        if isinstance(page := self._tabs.current_page, ComparePage):
            page.export_view()
        elif request := self._request_for_current_view():
            self._open_dialog(replace(request, views=()), format_name)

    def export_panel(self) -> None:
        if request := self._request_for_current_view():
            self._open_dialog(request, "svg")

    def copy_panel(self) -> None:
        with self._banner.reporting_errors():
            if request := self._request_for_current_view():
                clipboard.copy(replace(request, theme=self._appearance.theme_name))

    def make_worksheet(self) -> None:
        if document := self._tabs.current_document:
            exercise = suited_to(document.cursor.trace.header) if document.cursor else "tree"
            parent = self._dialogs.parent
            _open(WorksheetDialog(parent, document.request, exercise, self._save_worksheet))

    def export_figure(self, request: ExportRequest) -> None:
        """With no preview: the ending of the file's name picks the format."""
        # Of two formats with one ending, the first is taken.
        by_ending = {f.ending: f for f in reversed(FORMATS.values()) if f.family is formats.FIGURE}
        titles = {ending: by_ending[ending].title for ending in reversed(by_ending)}
        with self._banner.reporting_errors():
            if path := self._dialogs.ask_to_save(self._file_name(*request.views), titles):
                file_format = by_ending.get(path.suffix, by_ending[".svg"])
                self._write_with_progress(formats.export(request, file_format, path), [path])

    def _open_dialog(self, request: ExportRequest, format_name: str) -> None:
        parent, hand_out = self._dialogs.parent, self._saver.ask_and_hand_out
        _open(ExportDialog(parent, request, format_name, self._save, hand_out))

    def _request_for_current_view(self) -> ExportRequest | None:
        page = self._tabs.current_run
        if page is None or page.workspace is None or page.document.cursor is None:
            return None
        self._player.stop()
        cursor, workspace, example = (
            page.document.cursor,
            page.workspace,
            page.document.request.example,
        )
        unit = "bookmark" if any(cursor.trace.bookmarks.values()) else page.document.unit
        return ExportRequest(
            cursor.replay,
            (workspace.active_view,),
            layout=workspace.arrangement.shown,
            layout_size=workspace.arrangement.size,
            lead=page.first_panel,
            view_options=workspace.view_options(),
            problem=example.title if example else "",
            at=cursor.position,
            unit=unit,
        )

    def _file_name(self, *words: str) -> str:
        document = self._tabs.current_document
        return " ".join([document.title if document else "", *words])

    def _save(self, request: ExportRequest, file_format: Format) -> bool:
        document = self._tabs.current_document
        if file_format.family is formats.TRACE and document:
            return self._saver.ask_and_save(document)
        words = request.views[:1] if file_format.family is formats.FIGURE else ()
        titles = {file_format.ending: file_format.title}
        path = self._dialogs.ask_to_save(self._file_name(*words), titles)
        if path is None:
            return False
        return self._write_with_progress(formats.export(request, file_format, path), [path])

    def _save_worksheet(self, worksheet: Worksheet, ending: str, is_key_apart: bool) -> bool:
        path = self._dialogs.ask_to_save(self._file_name("worksheet"), {ending: "Worksheet"})
        if path is None:
            return False
        key = path.with_stem(f"{path.stem}-key") if is_key_apart else None
        # The dialog has only asked about replacing the questions.
        if key and key.exists():
            key = self._dialogs.ask_to_save(key.stem, {ending: "Answer key"})
            if key is None:
                return False
        paths = [path, key] if key else [path]
        return self._write_with_progress(write_worksheet(worksheet, path, key), paths)

    def _write_with_progress(self, work: Progress, paths: list[Path]) -> bool:
        """False if the user cancels it."""
        for path in paths:
            self._dialogs.protect_sources(path)
        parent = QApplication.activeModalWidget() or self._dialogs.parent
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
        self._banner.mention(f"Wrote {listing(paths)}.")
        return True


def _open(dialog: QDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
