"""The widget in which the panels stand."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QWidget

from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import Box
from cpviz.figures.layout.panes import boxes_of, dividers_of
from cpviz.ui.docking.divider import DividerHandle
from cpviz.ui.docking.drops import Drop, drop_at
from cpviz.ui.docking.heading import PaneHeading
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.arrangement import HEADING, Arrangement
from cpviz.ui.widgets.style import named


class DockArea(QWidget):
    """Gives each panel the box that the arrangement has for it, and hides the others.

    Panels, headings and handles are all children of this one widget, and are only moved about. So
    a panel keeps its zoom and its filter wherever it goes, and nothing floats outside the window.
    """

    def __init__(
        self, arrangement: Arrangement, panel_for: Callable[[str], QWidget], appearance: Appearance
    ) -> None:
        """`panel_for` gives the same widget each time that it is asked for a view."""
        super().__init__()
        self._arrangement, self._panel_for, self._appearance = arrangement, panel_for, appearance
        # Those at the end are spare, and hidden.
        self.headings: list[PaneHeading] = []
        self.handles: list[DividerHandle] = []
        self._panels: list[QWidget] = []
        self._placed: object = None
        self._landing = named(QFrame(self), "landing")
        self._landing.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._landing.hide()
        self.setMinimumSize(240, 100)

    def arrange(self) -> None:
        """Quick if nothing has changed."""
        if not self.isVisible():
            return
        zoom = self._appearance.zoom
        self._arrangement.size = Size(self.width() / zoom, self.height() / zoom)
        layout, has_headings = self._arrangement.shown, not self._appearance.is_presenting
        if self._placed == (layout, self._box, has_headings):
            return
        self._placed = layout, self._box, has_headings
        self._place_panes(has_headings)
        self._place_handles()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.arrange()

    def showEvent(self, event: object) -> None:
        self.arrange()

    @property
    def _box(self) -> Box:
        return Box(0, 0, self.width(), self.height())

    def _place_panes(self, has_headings: bool) -> None:
        boxes = boxes_of(self._arrangement.shown, self._box)
        panels = [self._panel_for(pane.front) for pane in boxes]
        for panel in self._panels:
            if panel not in panels:
                panel.hide()
        self._panels = panels
        while len(self.headings) < len(boxes):
            self.headings.append(self._new_heading())
        for (pane, box), panel, heading in zip(boxes.items(), panels, self.headings, strict=False):
            rect = _rect(box)
            heading.show_pane(pane)
            heading.setGeometry(rect.x(), rect.y(), rect.width(), HEADING)
            if panel.parent() is not self:
                panel.setParent(self)
            panel.setGeometry(rect.adjusted(0, HEADING if has_headings else 0, 0, 0))
            panel.show()
        for number, heading in enumerate(self.headings):
            heading.setVisible(has_headings and number < len(boxes))

    def _place_handles(self) -> None:
        dividers = list(dividers_of(self._arrangement.shown, self._box))
        while len(self.handles) < len(dividers):
            self.handles.append(DividerHandle(self, self._arrangement))
        for handle, divider in zip(self.handles, dividers, strict=False):
            handle.show_divider(divider)
            handle.raise_()
        for number, handle in enumerate(self.handles):
            handle.setVisible(number < len(dividers))

    def _new_heading(self) -> PaneHeading:
        heading = PaneHeading(self, self._arrangement)
        heading.tabs.dragged.connect(self._show_landing)
        heading.tabs.dropped.connect(partial(self._drop, heading))
        return heading

    def _drop_at(self, on_screen: QPoint) -> Drop | None:
        at = self.mapFromGlobal(on_screen)
        return drop_at(self._arrangement.shown, self._box, at.x(), at.y())

    def _show_landing(self, tab: int, on_screen: QPoint) -> None:
        drop = self._drop_at(on_screen)
        self._landing.setVisible(drop is not None)
        if drop:
            self._landing.setGeometry(_rect(drop.box))
            self._landing.raise_()

    def _drop(self, heading: PaneHeading, tab: int, on_screen: QPoint) -> None:
        self._landing.hide()
        if drop := self._drop_at(on_screen):
            self._arrangement.dock(heading.pane.views[tab], drop.target, drop.side)


def _rect(box: Box) -> QRect:
    """Neighbours that share an edge get the same pixel for it."""
    left, top = round(box.x), round(box.y)
    return QRect(left, top, round(box.right) - left, round(box.bottom) - top)
