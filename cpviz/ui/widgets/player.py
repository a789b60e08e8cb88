"""Steps the cursor by the chosen unit, once or on a timer."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer

if TYPE_CHECKING:
    from cpviz.ui.shell.window import Window

_SLOWEST_MILLISECONDS, _FASTEST_MILLISECONDS = 2500, 16


class Player:
    def __init__(self, window: Window) -> None:
        self._window = window
        self._timer = QTimer(window)
        self._timer.timeout.connect(self._advance)
        self.set_speed(window.preferences.speed)

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def step(self, forwards: bool) -> None:
        self.stop()
        self._move(forwards)

    def choose_unit(self, unit: str) -> None:
        if page := self._window.page:
            page.document.unit = unit
            self._window.refresh()

    def set_speed(self, speed: int) -> None:
        """From 0 to 100. Each notch is faster than the last by the same factor."""
        self._window.preferences.speed = speed
        factor = (_FASTEST_MILLISECONDS / _SLOWEST_MILLISECONDS) ** (speed / 100)
        self._timer.setInterval(round(_SLOWEST_MILLISECONDS * factor))

    def toggle(self) -> None:
        if self.is_playing:
            self.stop()
            return
        page = self._window.page
        if not self._move(True) and page and page.document.cursor:
            page.document.cursor.go_to(0)
        self._timer.start()
        self._window.colour_icons()

    def stop(self) -> None:
        if self.is_playing:
            self._timer.stop()
            self._window.colour_icons()

    def _advance(self) -> None:
        if not self._move(True):
            self.stop()

    def _move(self, forwards: bool) -> bool:
        page = self._window.page
        cursor = page.document.cursor if page else None
        return bool(page and cursor and cursor.step(page.document.unit, forwards))
