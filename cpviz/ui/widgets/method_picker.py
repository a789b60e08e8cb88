"""The toolbar's choice of method: a menu of groups, each with a short menu of its own."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QResizeEvent
from PySide6.QtWidgets import QComboBox, QMenu

from cpviz.engine.methods import METHODS, Method, method_groups
from cpviz.trace.method_info import BRANCH_AND_BOUND, MethodInfo
from cpviz.ui.widgets.style import plain_tip

_BRANCH_AND_BOUND_SUMMARY = (
    "Depth-first search in which each solution becomes the incumbent, and the rest must beat it."
)
# The width of the frame, the padding and the arrow.
_AROUND_THE_TITLE = 44


class MethodPicker(QComboBox):
    """Looks like a drop-down list, but opens a menu with a submenu for each group of methods."""

    chosen = Signal(str)
    # It is no method of its own, but depth-first search on a model with an objective.
    branch_and_bound_chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._method: MethodInfo | None = None
        # Why the model on show cannot be run by a method. Empty if it can.
        self.obstacle: Callable[[str], str] = lambda name: ""
        self.branch_and_bound_obstacle: Callable[[], str] = lambda: ""
        self.menu = QMenu(self)
        self.menu.setToolTipsVisible(True)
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
        self.menu.addSeparator()
        self.branch_and_bound = self.menu.addAction(BRANCH_AND_BOUND)
        self.branch_and_bound.triggered.connect(self.branch_and_bound_chosen)
        self.activated.connect(lambda: self._choose(self.currentData()))

    def show_method(self, method: MethodInfo | None) -> None:
        self._method = method
        self.setCurrentIndex(self.findData(method.name if method else None))
        self._show_title()

    def sizeHint(self) -> QSize:
        """Wide enough for the whole title of the method on show."""
        title = self._method.title if self._method else self.currentText()
        width = self.fontMetrics().horizontalAdvance(title) + _AROUND_THE_TITLE
        return QSize(width, super().sizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._show_title()

    def showPopup(self) -> None:  # noqa: N802 (Qt's name)
        _offer(self.branch_and_bound, self.branch_and_bound_obstacle(), _BRANCH_AND_BOUND_SUMMARY)
        self.menu.setMinimumWidth(self.width())
        self.menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
        if current := METHODS.get(self.currentData()):
            self.entries[current.name].setChecked(True)

    def _show_title(self) -> None:
        """Where the title has no room, the method's short one stands in."""
        if method := self._method:
            title = method.title if self.width() >= self.sizeHint().width() else method.short_title
            room = self.width() - _AROUND_THE_TITLE
            if self.fontMetrics().horizontalAdvance(title) > room:
                title = self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, room)
            self.setItemText(self.currentIndex(), title)

    def _disable_unusable(self, methods: list[Method]) -> None:
        for method in methods:
            _offer(self.entries[method.name], self.obstacle(method.name), method.summary)

    def _choose(self, name: str, is_checked: bool = True) -> None:
        self.show_method(METHODS[name].info)
        self.chosen.emit(name)


def _offer(entry: QAction, obstacle: str, summary: str) -> None:
    entry.setEnabled(not obstacle)
    entry.setToolTip(plain_tip(f"Not here: {obstacle}." if obstacle else summary))
