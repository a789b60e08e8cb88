"""Runs a call in a child process, so that the window does not wait for it."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer

from cpviz.runs.children.background_task import BackgroundTask

T = TypeVar("T")


class BackgroundRunner(QObject):
    """Polls one `BackgroundTask` at a time, and passes on its result or its error."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._task: BackgroundTask[Any] | None = None
        self._timer = QTimer(self, interval=20)
        self._timer.timeout.connect(self._poll)

    @property
    def is_busy(self) -> bool:
        return self._task is not None

    def run(
        self,
        call: Callable[[], T],
        on_result: Callable[[T], object],
        on_error: Callable[[str], object],
    ) -> None:
        """Cancels any call that is under way."""
        self.cancel()
        self._task, self._on_error = BackgroundTask(call), on_error
        self._on_result: Callable[[Any], object] = on_result
        self._timer.start()

    def cancel(self) -> None:
        self._timer.stop()
        if self._task:
            self._task.close()
        self._task = None

    def _poll(self) -> None:
        task = self._task
        if task and task.poll():
            self.cancel()
            if task.error:
                self._on_error(task.error)
            else:
                self._on_result(task.result)
