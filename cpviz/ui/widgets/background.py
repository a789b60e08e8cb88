"""Keeps an eye on one errand at a time, and hands over its result."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer

from cpviz.runs.children.background_task import BackgroundTask

T = TypeVar("T")


class BackgroundRunner(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._errand: BackgroundTask[Any] | None = None
        self._timer = QTimer(self, interval=20)
        self._timer.timeout.connect(self._poll)

    @property
    def is_busy(self) -> bool:
        return self._errand is not None

    def run(
        self,
        call: Callable[[], T],
        on_result: Callable[[T], object],
        on_error: Callable[[str], object],
    ) -> None:
        """Takes the place of any that is under way."""
        self.cancel()
        self._errand, self._on_error = BackgroundTask(call), on_error
        self._on_result: Callable[[Any], object] = on_result
        self._timer.start()

    def cancel(self) -> None:
        self._timer.stop()
        if self._errand:
            self._errand.close()
        self._errand = None

    def _poll(self) -> None:
        if (errand := self._errand) and errand.poll():
            self.cancel()
            if errand.error:
                self._on_error(errand.error)
            else:
                self._on_result(errand.result)
