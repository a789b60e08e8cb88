"""Asks for file names, and sees an export through without holding up the window."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QProgressDialog

from cpviz.errors import CpvizError
from cpviz.export.files import FORMATS, Order, export
from cpviz.figures.look import Look
from cpviz.runs.sources import Request

if TYPE_CHECKING:
    from cpviz.ui.window import Window

_SECONDS_BEFORE_PROGRESS = 0.2
_FIGURES = [ending for ending, kind in FORMATS.items() if kind.is_figure]


class FileDialogs:
    def __init__(self, window: Window) -> None:
        self._window = window
        self._folder = Path.cwd()

    def ask_to_open(self) -> None:
        title = "Open a model, an instance or a trace"
        name, _ = QFileDialog.getOpenFileName(self._window, title, str(self._folder))
        if name:
            self._folder = Path(name).parent
            self._window.open(Request(name))

    def save_trace(self) -> None:
        if path := self._export("Save the trace", "", [".cpviz"]):
            self._window.remember(path)

    def export_events(self) -> None:
        self._export("Export the events", "events", [".jsonl"])

    def export_figure(self, view: str) -> None:
        self._export("Export the figure", view, _FIGURES)

    def export_comparison(self, order: Order) -> None:
        self._save(order, "Export the figure", f"comparison-{order.view}", _FIGURES)

    def _export(self, title: str, view: str, endings: list[str]) -> Path | None:
        window, page = self._window, self._window.page
        if not (page and page.workspace and page.document.cursor):
            return None
        window.player.stop()
        stem = re.sub(r"\W+", "-", f"{page.document.title} {view}").strip("-")
        look = page.workspace.panels[view].canvas.look() if view else Look()
        whole, theme = replace(look, width=0, height=0, lit=None), window.appearance.theme_name
        return self._save(
            Order(page.document.cursor.moment, view, whole, theme), title, stem, endings
        )

    def _save(self, order: Order, title: str, stem: str, endings: list[str]) -> Path | None:
        try:
            if path := self._ask_to_save(title, stem, endings):
                self._write(order, path)
        except CpvizError as error:
            self._window.banner.say(str(error))
            return None
        return path

    def _ask_to_save(self, title: str, stem: str, endings: list[str]) -> Path | None:
        filters = {f"{FORMATS[ending].title} (*{ending})": ending for ending in endings}
        dialog = QFileDialog(self._window, title, str(self._folder / stem), ";;".join(filters))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        # The dialog adds the ending itself, and so asks before it replaces that very file.
        dialog.setDefaultSuffix(endings[0])
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        self._folder = path.parent if path else self._folder
        return path

    def _write(self, order: Order, path: Path) -> None:
        progress = QProgressDialog("Exporting…", "Cancel", 0, 1000, self._window)
        progress.setWindowModality(Qt.WindowModality.WindowModal)
        started = monotonic()
        try:
            for share in export(order, path):
                if monotonic() - started > _SECONDS_BEFORE_PROGRESS and share < 1:
                    progress.show()
                    progress.setValue(int(share * 1000))
                    QApplication.processEvents()
                if progress.wasCanceled():
                    break
        finally:
            progress.reset()
            progress.deleteLater()
