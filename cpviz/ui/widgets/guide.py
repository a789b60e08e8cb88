"""The short guide behind F1."""

from importlib.metadata import version

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTextBrowser, QVBoxLayout, QWidget

from cpviz.files import bundled


class Guide:
    """Opens the guide in a dialog that does not block its parent."""

    def __init__(self, parent: QWidget) -> None:
        self._parent = parent

    def show(self) -> None:
        dialog = QDialog(self._parent)
        dialog.setWindowTitle(f"cpviz {version('cpviz')}")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        page = QTextBrowser()
        page.setAccessibleName("How to use cpviz")
        page.setMarkdown((bundled("resources") / "guide.md").read_text(encoding="utf-8"))
        page.document().setDocumentMargin(18)
        column = QVBoxLayout(dialog)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(page)
        dialog.resize(620, 520)
        dialog.show()
