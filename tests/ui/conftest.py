import pytest
from PySide6.QtCore import QEvent, QSettings
from PySide6.QtWidgets import QApplication

from cpviz.ui.shell.application import prepare
from cpviz.ui.shell.window import Window
from tests.ui.user import User


@pytest.fixture
def user(qtbot, tmp_path):
    """Someone at a fresh window. A test that leaves a widget behind fails."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "set"))
    prepare()
    window = Window()
    window.resize(1366, 740)
    with qtbot.waitActive(window):
        window.show()
    yield User(qtbot, window)
    window.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert QApplication.topLevelWidgets() == []
