"""The pyqtgraph widget that lies over a canvas, and its readout."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QGraphicsItem, QWidget

from cpviz.figures.core.shapes import Style
from cpviz.figures.core.theme import Role
from cpviz.ui.plots.pens import Pens

_FROM_THE_POINTER = 14


class PlotSurface:
    """A clear sheet as large as its canvas, whose words show through it.

    It takes no keys and no clicks. The canvas gets those, as for any other panel, so pyqtgraph's
    menu and exporters never appear. Items are hidden when they are not needed, and never removed:
    Qt may crash if Python collects an item that a scene still knows of.
    """

    def __init__(self, canvas: QWidget) -> None:
        self.widget = pg.GraphicsView(canvas, background=None)
        self.widget.setStyleSheet("background: transparent")
        self.widget.setCacheMode(self.widget.CacheModeFlag.CacheNone)
        self.widget.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.widget.setAcceptDrops(False)
        self.widget.setAccessibleName(canvas.accessibleName())
        self.readout = pg.TextItem()
        self.readout.setZValue(1000)
        self.readout.hide()
        self.widget.addItem(self.readout)
        self.widget.lower()
        self.widget.show()

    def add_view_box(self) -> pg.ViewBox:
        box = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        box.disableAutoRange()
        # The series are cut to the view already, and a mark on its edge should be whole.
        box.setFlag(QGraphicsItem.GraphicsItemFlag.ItemClipsChildrenToShape, False)
        box.setZValue(1)
        self.widget.addItem(box)
        return box

    def read_out(self, lines: Sequence[str], pointer: QPointF, pens: Pens) -> None:
        """Shows plain text beside the pointer, on the side where it has room. No lines hide it."""
        readout = self.readout
        readout.setVisible(bool(lines))
        if not lines:
            return
        style = Style(Role.PAPER, Role.EDGE)
        readout.fill, readout.border = pens.brush(style), pens.pen(style)
        readout.setFont(pens.font)
        readout.setText("\n".join(lines), pens.colour(Role.INK))
        size = readout.textItem.boundingRect().size()
        x, y = pointer.x() + _FROM_THE_POINTER, pointer.y() + _FROM_THE_POINTER
        if x + size.width() >= self.widget.width():
            x = pointer.x() - _FROM_THE_POINTER - size.width()
        readout.setPos(max(0, x), max(0, min(y, self.widget.height() - size.height() - 1)))
