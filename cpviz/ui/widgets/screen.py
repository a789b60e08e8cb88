"""Keeps dialogs and popups within the screen, however small or scaled that is."""

from PySide6.QtCore import QEvent, QMargins, QObject, QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QFrame, QScrollArea, QWidget

# For the title bar and the frame, whose sizes are not known until a window is shown.
_WINDOW_FRAME = QSize(40, 70)
_POPUP_MARGINS = QMargins(4, 4, 4, 4)
_TURNED_BY_WHEEL = (QComboBox, QAbstractSpinBox)


def resize_within_screen(window: QWidget, wanted: QSize) -> None:
    window.resize(wanted.boundedTo(window.screen().availableSize() - _WINDOW_FRAME))


def place_below(popup: QWidget, anchor: QWidget) -> None:
    """At the size that it asks for. It moves left and up, and then shrinks, to stay on screen."""
    room = anchor.screen().availableGeometry().marginsRemoved(_POPUP_MARGINS)
    corner = anchor.mapToGlobal(anchor.rect().bottomLeft())
    size = popup.sizeHint().expandedTo(popup.minimumSize()).boundedTo(room.size())
    left = max(room.left(), min(corner.x(), room.right() + 1 - size.width()))
    top = max(room.top(), min(corner.y(), room.bottom() + 1 - size.height()))
    popup.setGeometry(left, top, size.width(), size.height())


class ScrollWhenShort(QScrollArea):
    """Asks for all the room that its content needs, and scrolls only if it gets less."""

    def __init__(self, content: QWidget) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._content = content
        self.setWidget(content)

    def sizeHint(self) -> QSize:
        # With room for one scroll bar, so that it does not bring on the other.
        return self._content.sizeHint() + QSize(self.verticalScrollBar().sizeHint().width(), 0)

    def showEvent(self, event: QShowEvent) -> None:
        for field in self._content.findChildren(QWidget):
            if isinstance(field, _TURNED_BY_WHEEL):
                field.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:  # noqa: N802 (Qt's name)
        """While there is more to scroll to, the wheel must not change the fields that it passes."""
        if (
            event.type() == QEvent.Type.Wheel
            and isinstance(watched, _TURNED_BY_WHEEL)
            and self.verticalScrollBar().maximum()
        ):
            event.ignore()
            return True
        return super().eventFilter(watched, event)
