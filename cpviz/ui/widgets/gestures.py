"""Reads a mouse's wheel and a trackpad's gestures as requests to pan or to zoom."""

from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QInputDevice, QNativeGestureEvent, QWheelEvent

_ZOOM_A_WHEEL_UNIT = 1.002
_PIXELS_A_WHEEL_UNIT = 0.5


class Pan(NamedTuple):
    """Move the picture by so many pixels."""

    by: QPointF


class Zoom(NamedTuple):
    """Enlarge the picture by `factor`, around a point of the widget."""

    factor: float
    around: QPointF


def gesture_of(event: QEvent) -> Pan | Zoom | None:
    """Two fingers pan, and a pinch or a mouse's wheel zooms. None for any other event.

    Windows sends a pinch as the wheel with Ctrl, so that always zooms.
    """
    if isinstance(event, QNativeGestureEvent):
        if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            return Zoom(max(0.1, 1 + event.value()), event.position())
        if event.gestureType() == Qt.NativeGestureType.PanNativeGesture:
            return Pan(event.delta())
    if not isinstance(event, QWheelEvent):
        return None
    turn = event.angleDelta()
    has_control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
    if has_control or not (is_from_a_trackpad(event) or turn.x()):
        return Zoom(_ZOOM_A_WHEEL_UNIT ** turn.y(), event.position())
    if event.pixelDelta().isNull():
        return Pan(QPointF(turn) * _PIXELS_A_WHEEL_UNIT)
    return Pan(QPointF(event.pixelDelta()))


def is_from_a_trackpad(event: QWheelEvent) -> bool:
    """Only a touch surface tells when a scroll begins and ends."""
    has_phases = event.phase() != Qt.ScrollPhase.NoScrollPhase
    return has_phases or event.deviceType() == QInputDevice.DeviceType.TouchPad
