"""Finds controls that are cut off, squeezed or off the screen."""

from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QLabel,
    QLineEdit,
    QScrollArea,
    QTabBar,
    QWidget,
)


def clipped_in(top):
    """The names of such controls inside `top`. One that can be scrolled to does not count."""
    controls = [
        widget
        for widget in top.findChildren(QWidget)
        if isinstance(widget, QAbstractButton | QComboBox | QLabel | QLineEdit)
        and widget.isVisible()
        and widget.window() is top.window()
        and not isinstance(widget.parent(), QTabBar | QLineEdit | QComboBox)
    ]
    return [_name(c) for c in controls if _is_squeezed(c) or _is_cut_off(c)]


def is_on_screen(window):
    return window.screen().availableGeometry().contains(window.frameGeometry())


def _name(control):
    return control.accessibleName() or control.text()


def _is_squeezed(control):
    if isinstance(control, QLabel) and control.wordWrap():
        return bool(control.text()) and control.height() < control.heightForWidth(control.width())
    needed = control.sizeHint()
    # The style sheet gives buttons and fields one height.
    needed.setHeight(control.minimumHeight() or needed.height())
    if isinstance(control, QComboBox | QLineEdit):
        text = control.currentText() if isinstance(control, QComboBox) else ""
        needed.setWidth(control.fontMetrics().horizontalAdvance(text) + 40)
    return control.width() < needed.width() or control.height() < needed.height()


def _is_cut_off(control):
    part = control
    while not part.isWindow() and not isinstance(part.parent().parent(), QScrollArea):
        part = part.parentWidget()
        if not part.rect().contains(QRect(control.mapTo(part, QPoint()), control.size())):
            return True
    return False
