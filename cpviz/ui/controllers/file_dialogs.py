"""Asks for file names."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from cpviz.export.targets import refuse_trace
from cpviz.ui.state.tab_state import TabState


class FileDialogs:
    """The Open and Save dialogs. Each starts in the folder where the last one ended."""

    def __init__(self, parent: QWidget, open_tabs: Callable[[], list[TabState]]) -> None:
        self.parent, self._open_tabs = parent, open_tabs
        self.folder = Path.cwd()

    def ask_to_open(self) -> list[str]:
        title = "Open a model and its data, an instance or a trace"
        names, _ = QFileDialog.getOpenFileNames(self.parent, title, str(self.folder))
        if names:
            self.folder = Path(names[0]).parent
        return names

    def ask_to_save(self, name: str, titles: Mapping[str, str]) -> Path | None:
        """`titles` names the format of each ending that is on offer."""
        filters = {f"{title} (*{ending})": ending for ending, title in titles.items()}
        stem = re.sub(r"\W+", "-", name).strip("-")
        parent = QApplication.activeModalWidget() or self.parent
        dialog = QFileDialog(parent, "Save", str(self.folder / stem), ";;".join(filters))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        # The dialog adds the ending itself, and so asks before it replaces that very file.
        dialog.setDefaultSuffix(next(iter(titles)))
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        self.folder = path.parent if path else self.folder
        return path

    def protect_sources(self, path: Path) -> None:
        """Raise if an open tab's run is made from this file, whatever the user told the dialog."""
        refuse_trace(path)
        for tab in self._open_tabs():
            request = tab.document.request
            source = tab.source.path if tab.source else Path(request.source)
            if source.is_file():
                request.protect(path)
