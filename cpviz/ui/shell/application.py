"""Starts Qt and the window, and ends them cleanly."""

import gc
import signal
import sys
import traceback
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from cpviz.errors import CpvizError
from cpviz.runs.sources import Request
from cpviz.system.signals import TERMINATIONS, handling
from cpviz.ui.shell.window import Window
from cpviz.ui.widgets.style import interface_font

_INTERRUPTED = 130
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def prepare() -> QApplication:
    application = QApplication.instance() or QApplication(["cpviz"])
    assert isinstance(application, QApplication)
    application.setStyle("Fusion")
    application.setFont(interface_font())
    # A step makes thousands of shapes that hold no cycles. Python's own limit is 700 objects.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    return application


def launch(*requests: Request) -> int:
    """Returns the exit status once the window is closed."""
    application = prepare()
    window = Window()
    window.show()

    def report(
        kind: type[BaseException], error: BaseException, stack: TracebackType | None
    ) -> None:
        if isinstance(error, CpvizError):
            window.banner.say(str(error))
        else:
            traceback.print_exception(kind, error, stack)
            window.banner.say(f"cpviz itself went wrong: {kind.__name__}: {error}")

    def interrupt() -> None:
        # First, because leaving the event loop cancels the dialog of a note being typed.
        window.autosave.close(window.tabs.runs)
        application.exit(_INTERRUPTED)

    hook, sys.excepthook = sys.excepthook, report
    # A signal comes between any two lines, so it is acted on from the event loop.
    with handling([signal.SIGINT, *TERMINATIONS], lambda *_: QTimer.singleShot(0, interrupt)):
        try:
            for request in requests:
                window.open(request)
            return application.exec()
        finally:
            window.close()
            sys.excepthook = hook
