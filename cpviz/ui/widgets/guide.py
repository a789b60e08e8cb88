"""The short guide in the Help menu."""

from collections.abc import Mapping
from importlib.metadata import version

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QTextBlockFormat, QTextCursor
from PySide6.QtWidgets import QDialog, QTextBrowser, QVBoxLayout, QWidget

from cpviz.files import bundled
from cpviz.ui.widgets.keys import with_keys
from cpviz.ui.widgets.screen import resize_within_screen


class Guide:
    """Opens the guide in a dialog that does not block its parent."""

    def __init__(self, parent: QWidget, actions: Mapping[str, QAction]) -> None:
        self._parent, self._actions = parent, actions

    def show(self) -> None:
        dialog = QDialog(self._parent)
        dialog.setWindowTitle(f"cpviz {version('cpviz')}")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        page = QTextBrowser()
        page.setAccessibleName("How to use cpviz")
        text = (bundled("resources") / "guide.md").read_text(encoding="utf-8")
        page.setMarkdown(with_keys(text, self._actions))
        page.document().setDocumentMargin(18)
        everything, spacing = QTextCursor(page.document()), QTextBlockFormat()
        everything.select(QTextCursor.SelectionType.Document)
        spacing.setBottomMargin(8)
        everything.mergeBlockFormat(spacing)
        column = QVBoxLayout(dialog)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(page)
        resize_within_screen(dialog, QSize(620, 520))
        dialog.show()
