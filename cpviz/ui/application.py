"""Starts Qt and the window, and ends them cleanly."""

import signal
import sys
import traceback
from types import TracebackType

from PySide6.QtWidgets import QApplication

from cpviz.errors import CpvizError
from cpviz.runs.sources import Request
from cpviz.ui.style import interface_font
from cpviz.ui.window import Window

_INTERRUPTED = 130


def prepare() -> QApplication:
    application = QApplication.instance() or QApplication(["cpviz"])
    assert isinstance(application, QApplication)
    application.setStyle("Fusion")
    application.setFont(interface_font())
    return application


def launch(*requests: Request) -> int:
    """Returns the exit status once the window is closed."""
    application = prepare()
    window = Window()
    window.show()
    for request in requests:
        window.open(request)

    def report(
        kind: type[BaseException], error: BaseException, stack: TracebackType | None
    ) -> None:
        if isinstance(error, CpvizError):
            window.banner.say(str(error))
        else:
            traceback.print_exception(kind, error, stack)
            window.banner.say(f"cpviz itself went wrong: {kind.__name__}: {error}")

    hook, sys.excepthook = sys.excepthook, report
    handlers = {
        number: signal.signal(number, lambda *_: application.exit(_INTERRUPTED))
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        return application.exec()
    finally:
        window.close()
        sys.excepthook = hook
        for number, handler in handlers.items():
            signal.signal(number, handler)
