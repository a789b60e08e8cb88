"""The strip above a pane: a tab for each of its views, and buttons to add, maximise and close."""

from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QMenu, QTabBar, QWidget

from cpviz.figures.layout.panes import Pane, pane_with
from cpviz.ui.state.arrangement import Arrangement
from cpviz.ui.widgets.style import icon_button


class PaneTabs(QTabBar):
    """Tabs that can be dragged out. Both signals give a tab's number, and a place on the screen."""

    dragged = Signal(int, QPoint)
    dropped = Signal(int, QPoint)

    def __init__(self) -> None:
        super().__init__(drawBase=False, expanding=False, elideMode=Qt.TextElideMode.ElideNone)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName("The panels of this pane")
        self.setToolTip("Drag a tab onto another panel, or to one of its sides")
        self._pressed: QPoint | None = None
        self._is_dragging = False

    def minimumSizeHint(self) -> QSize:
        """Qt's own keeps room for scroll buttons, even beside one short tab."""
        return super().minimumSizeHint().boundedTo(self.sizeHint())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        at = event.position().toPoint()
        if event.button() == Qt.MouseButton.LeftButton and self.tabAt(at) >= 0:
            self._pressed = at

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        distance = (event.position().toPoint() - self._pressed).manhattanLength()
        if self._is_dragging or distance >= QApplication.startDragDistance():
            self._is_dragging = True
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self.dragged.emit(self.currentIndex(), event.globalPosition().toPoint())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        was_dragging, self._is_dragging, self._pressed = self._is_dragging, False, None
        super().mouseReleaseEvent(event)
        if was_dragging:
            self.unsetCursor()
            self.dropped.emit(self.currentIndex(), event.globalPosition().toPoint())


class PaneHeading(QFrame):
    """Stands above whichever pane it was last given with `show_pane`."""

    def __init__(self, parent: QWidget, arrangement: Arrangement) -> None:
        super().__init__(parent)
        self.setObjectName("pane")
        self._arrangement = arrangement
        self.pane = Pane((), "")
        self.tabs = PaneTabs()
        self.menu = QMenu(self)
        self.add_button = icon_button("add", "Add a panel here", self._offer_views)
        self.maximise_button = icon_button("maximise", "Maximise or restore (M)", self._maximise)
        self.close_button = icon_button("close", "Close this panel (X)", self._close)
        self.tabs.currentChanged.connect(self._bring_to_front)
        self.tabs.tabBarDoubleClicked.connect(self._maximise)
        row = QHBoxLayout(self)
        row.setContentsMargins(2, 0, 4, 0)
        row.setSpacing(2)
        row.addWidget(self.tabs)
        row.addWidget(self.add_button)
        row.addStretch()
        row.addWidget(self.maximise_button)
        row.addWidget(self.close_button)

    def show_pane(self, pane: Pane) -> None:
        self.tabs.blockSignals(True)
        if pane.views != self.pane.views:
            while self.tabs.count():
                self.tabs.removeTab(0)
            for view in pane.views:
                self.tabs.addTab(self._arrangement.views[view].title)
        self.tabs.setCurrentIndex(pane.views.index(pane.front))
        self.tabs.blockSignals(False)
        self.pane = pane
        self.close_button.setEnabled(self._arrangement.can_close(pane.front))

    def _bring_to_front(self, tab: int) -> None:
        self._arrangement.bring_to_front(self.pane.views[tab])

    def _maximise(self) -> None:
        self._arrangement.toggle_maximised(self.pane.front)

    def _close(self) -> None:
        self._arrangement.close(self.pane.front)

    def _offer_views(self) -> None:
        """Those that are closed. The overviews come last, under a line."""
        arrangement = self._arrangement
        closed = [name for name in arrangement.views if not pane_with(arrangement.shown, name)]
        overviews = [name for name in closed if arrangement.views[name].place == "overview"]
        self.menu.clear()
        for group in ([name for name in closed if name not in overviews], overviews):
            for name in group:
                action = self.menu.addAction(arrangement.views[name].title)
                action.triggered.connect(partial(self._add, name))
            self.menu.addSeparator()
        if not closed:
            self.menu.addAction("All panels are open").setEnabled(False)
        self.menu.popup(self.add_button.mapToGlobal(self.add_button.rect().bottomLeft()))

    def _add(self, view: str, is_checked: bool = False) -> None:
        self._arrangement.dock(view, self.pane, "tab")
