"""The toolbar's choice of method: a menu of groups, each with a short menu of its own."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QComboBox, QMenu

from cpviz.engine.methods import METHODS, Method, method_groups
from cpviz.ui.widgets.style import plain_tip


class MethodPicker(QComboBox):
    """Looks like a drop-down list, but opens a menu with a submenu for each group of methods."""

    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setFixedWidth(220)
        # Why the model on show cannot be run by a method. Empty if it can.
        self.obstacle: Callable[[str], str] = lambda name: ""
        self.menu = QMenu(self)
        self.entries: dict[str, QAction] = {}
        group = QActionGroup(self)
        for heading, methods in method_groups().items():
            submenu = self.menu.addMenu(heading)
            submenu.setToolTipsVisible(True)
            submenu.aboutToShow.connect(partial(self._disable_unusable, methods))
            for method in methods:
                self.addItem(method.title, method.name)
                entry = self.entries[method.name] = submenu.addAction(
                    f"{method.title}\t{method.name}"
                )
                entry.setCheckable(True)
                entry.setActionGroup(group)
                entry.triggered.connect(partial(self._choose, method.name))
        self.activated.connect(lambda: self._choose(self.currentData()))

    def show_method(self, name: str | None) -> None:
        self.setCurrentIndex(self.findData(name))

    def showPopup(self) -> None:  # noqa: N802 (Qt's name)
        self.menu.setMinimumWidth(self.width())
        self.menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
        if current := METHODS.get(self.currentData()):
            self.entries[current.name].setChecked(True)

    def _disable_unusable(self, methods: list[Method]) -> None:
        for method in methods:
            entry, reason = self.entries[method.name], self.obstacle(method.name)
            entry.setEnabled(not reason)
            entry.setToolTip(plain_tip(f"Not here: {reason}." if reason else method.summary))

    def _choose(self, name: str, is_checked: bool = True) -> None:
        self.show_method(name)
        self.chosen.emit(name)
