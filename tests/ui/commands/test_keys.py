"""The commands' keys, on a Mac laptop and elsewhere."""

import string
from collections import Counter

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QTextBrowser

from cpviz.runs.sources import Request
from cpviz.ui.commands import MENUS
from cpviz.ui.compare.form import CompareForm
from cpviz.ui.debug.breakpoints import BreakpointsTool
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.widgets import keys
from tests.support import write_model

COMMANDS = [command for menu in MENUS for command in menu.commands()]
# What is printed on a Mac laptop's keys, and the chords that macOS keeps. Ctrl is the Command key.
ON_A_MAC_LAPTOP = {
    *string.ascii_uppercase + string.digits + string.punctuation,
    *("Space", "Return", "Esc", "Tab", "Backspace", "Left", "Right", "Up", "Down"),
}
KEPT_BY_MACOS = {
    *(f"Ctrl+{key}" for key in ("M", "H", "Space", "Tab", "`", "?")),
    *(f"Ctrl+Alt+{key}" for key in ("M", "H", "D", "Esc")),
    *(f"Ctrl+Shift+{key}" for key in "345Q/"),
}
SECOND_KEYS = {
    ".": "PgDown",
    ",": "PgUp",
    "<": "Home",
    ">": "End",
    "G": "F9",
    "Shift+G": "Shift+F9",
    "I": "F7",
    "O": "F8",
    "Shift+O": "Shift+F8",
}


@pytest.fixture
def on_a_mac(monkeypatch):
    """Comes before `user`, whose window reads it."""
    monkeypatch.setattr(keys, "IS_MAC", True)


@pytest.mark.parametrize("is_mac", [False, True])
def test_no_two_commands_share_a_key(is_mac, monkeypatch):
    monkeypatch.setattr(keys, "IS_MAC", is_mac)
    used = Counter(key.toString() for command in COMMANDS for key in keys.shortcuts(command.keys))
    assert {*SECOND_KEYS, *SECOND_KEYS.values()} <= set(used)
    assert ("Ctrl+M" in used, "" in used) == (not is_mac, False)
    assert [key for key, times in used.items() if times > 1] == []


def test_a_mac_laptop_has_the_key_that_each_command_names(on_a_mac, user):
    for command in COMMANDS:
        action = user.window.menus.actions[command.name]
        bound = {key.toString() for key in action.shortcuts()}
        assert not bound & KEPT_BY_MACOS, command.name
        if command.keys:
            key = QKeySequence(action.shortcut()[0].key()).toString()
            assert key in ON_A_MAC_LAPTOP, command.name


def test_macos_moves_only_quit_to_its_own_menu(user):
    entries = [entry for top in user.window.menuBar().actions() for entry in top.menu().actions()]
    titled = [entry for entry in entries if entry.text()]
    moved = {e.text(): e.menuRole() for e in titled if e.menuRole() != QAction.MenuRole.NoRole}
    assert moved == {"Quit": QAction.MenuRole.QuitRole}


def test_each_second_key_does_what_the_first_does(on_a_mac, user):
    user.open_card("queens")
    user.window.page.drawer.open(BreakpointsTool).add("solution")
    user.press("Shift+Right", "Shift+Right", "Up", "Up")
    start = user.cursor.position
    for pair in SECOND_KEYS.items():
        reached = set()
        for key in pair:
            user.cursor.go_to(start)
            user.press(key)
            user.wait(lambda: not user.document.breakpoints.is_searching)
            reached.add(user.cursor.position)
        assert len(reached - {start}) == len(reached) == 1, pair
    user.press("Shift+C")
    form = QApplication.activePopupWidget()
    assert isinstance(form, CompareForm)
    form.close()
    user.come_back()
    user.wait_for_the_run_after(lambda: user.press("Shift+R"))
    user.press("Shift+B", "Shift+L")
    assert user.window.appearance.is_presenting


def test_no_second_key_fires_while_typing(on_a_mac, user, tmp_path):
    user.window.open(Request(str(write_model(tmp_path, "pass"))))
    user.wait_for_the_run()
    user.press("Shift+B")
    fired, drawer = [], user.window.page.drawer
    for name, action in user.window.menus.actions.items():
        action.triggered.connect(lambda _=False, name=name: fired.append(name))
    for kind, part in ((BreakpointsTool, "entry"), (SourceTool, "editor")):
        field = getattr(drawer.open(kind), part)
        field.setFocus()
        QTest.keyClicks(field, ".,<>?gio")
        QTest.keyClicks(field, "GORCLP", Qt.KeyboardModifier.ShiftModifier)
        assert ".,<>?gioGORCLP" in (field.text() if kind is BreakpointsTool else field.text)
    assert fired == []


def test_a_mac_is_told_its_own_keys(on_a_mac, user):
    user.open_card("queens")
    assert "with “.” and “,”" in user.window.tour.words.text()
    assert user.window.toolbar.buttons["last"].toolTip() == "To the end (“>”)"
    user.press("?")
    guide = user.window.findChild(QDialog).findChild(QTextBrowser).toPlainText()
    assert "Step with “.” and “,”" in guide
    assert not any(word in guide for word in ("Page Down", "F11", "{"))
    assert ", G goes on" in user.window.page.drawer.open(BreakpointsTool).message.text()
