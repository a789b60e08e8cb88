"""Steps the cursor by the chosen unit, once or on a timer."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from cpviz.replay.navigation.steps import UNITS
from cpviz.ui.compare.cursor import LockstepCursor
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.state.document import Document

_SLOWEST_MILLISECONDS, _FASTEST_MILLISECONDS = 2500, 16


class Player(QObject):
    """Steps and plays whichever run is in front, or the two runs of a comparison."""

    started_or_stopped = Signal()
    speed_changed = Signal(int)

    def __init__(
        self,
        parent: QObject,
        appearance: Appearance,
        current_document: Callable[[], Document | None],
        current_lockstep: Callable[[], LockstepCursor | None],
    ) -> None:
        super().__init__(parent)
        self._appearance, self._current_document = appearance, current_document
        self._current_lockstep = current_lockstep
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._advance)
        self.set_speed(appearance.preferences.speed)

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    @property
    def unit(self) -> str | None:
        document = self._current_document()
        return document.unit if document else None

    def can_step(self) -> bool:
        return self._cursor is not None

    def go_to_start(self) -> None:
        if cursor := self._cursor:
            cursor.go_to(0)

    def go_to_end(self) -> None:
        if cursor := self._cursor:
            cursor.go_to(cursor.last)

    @property
    def _cursor(self) -> Cursor | LockstepCursor | None:
        document = self._current_document()
        return document.cursor if document else self._current_lockstep()

    def offers_unit(self, unit: str) -> bool:
        """None is offered during a quiz, since their keys, the digits, answer its questions."""
        document = self._current_document()
        if self._appearance.is_quizzing or document is None or document.cursor is None:
            return False
        return bool(UNITS[unit].applies(document.cursor.trace))

    def choose_unit(self, unit: str) -> None:
        if document := self._current_document():
            document.unit = unit
            document.on_change()

    def step(self, forwards: bool) -> None:
        self.stop()
        self._move(forwards)

    def set_speed(self, speed: int) -> None:
        """From 0 to 100. Each notch is faster than the last by the same factor."""
        self._appearance.preferences.speed = speed
        factor = (_FASTEST_MILLISECONDS / _SLOWEST_MILLISECONDS) ** (speed / 100)
        self._timer.setInterval(round(_SLOWEST_MILLISECONDS * factor))
        self.speed_changed.emit(speed)

    def change_speed(self, notches: int) -> None:
        self.set_speed(min(max(self._appearance.preferences.speed + notches, 0), 100))

    def toggle(self) -> None:
        """At the end of a run, playing begins again from its start."""
        if self.is_playing:
            self.stop()
            return
        if not self._move(True):
            self.go_to_start()
        self._timer.start()
        self.started_or_stopped.emit()

    def stop(self) -> None:
        if self.is_playing:
            self._timer.stop()
            self.started_or_stopped.emit()

    def _advance(self) -> None:
        if not self._move(True):
            self.stop()

    def _move(self, forwards: bool) -> bool:
        """Says whether the cursor moved."""
        if lockstep := self._current_lockstep():
            return lockstep.step(forwards)
        document = self._current_document()
        if document is None or document.cursor is None:
            return False
        return document.cursor.step(document.unit, forwards)
