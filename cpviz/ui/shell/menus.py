"""Makes Qt's actions and menus from the commands, and keeps them up to date."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar, QWidget

from cpviz.figures.core.theme import Role, Theme
from cpviz.runs.sources import Request
from cpviz.ui.commands import MENUS
from cpviz.ui.commands.command import Command, Menu, Targets
from cpviz.ui.commands.file import RECENT
from cpviz.ui.state.preferences import Preferences
from cpviz.ui.widgets.keys import key_in_words, shortcuts
from cpviz.ui.widgets.style import icon, plain_title

_ROLES = QAction.MenuRole


class Menus:
    """Fills `bar`, and holds an action for each command. Their keys work all over `key_scope`."""

    def __init__(
        self,
        bar: QMenuBar,
        key_scope: QWidget,
        find_targets: Callable[[], Targets],
        preferences: Preferences,
        open_recent: Callable[[Request], object],
    ) -> None:
        self._key_scope, self._find_targets = key_scope, find_targets
        self._preferences, self._open_recent = preferences, open_recent
        self.actions: dict[str, QAction] = {}
        self._commands: list[Command[Any]] = []
        for menu in MENUS:
            self._fill(bar.addMenu(menu.title), menu)

    def refresh(self) -> None:
        targets = self._find_targets()
        for command in self._commands:
            action = self.actions[command.name]
            action.setEnabled(command.is_enabled(targets))
            if command.is_on:
                action.setChecked(
                    command.target in targets and command.is_on(targets[command.target])
                )

    def colour_icons(self, theme: Theme, is_playing: bool) -> None:
        for command in self._commands:
            if command.icon:
                name = "pause" if command.name == "play" and is_playing else command.icon
                colour = theme[Role.ON_STRONG if command.name == "run" else Role.INK]
                self.actions[command.name].setIcon(icon(name, colour, theme[Role.EDGE]))

    def _fill(self, widget: QMenu, menu: Menu) -> None:
        widget.menuAction().setMenuRole(_ROLES.NoRole)
        if menu is RECENT:
            widget.aboutToShow.connect(partial(self._list_recent, widget))
        for entry in menu.entries:
            if entry is None:
                widget.addSeparator()
            elif isinstance(entry, Menu):
                self._fill(widget.addMenu(entry.title), entry)
            else:
                widget.addAction(self._action(entry))

    def _action(self, command: Command[Any]) -> QAction:
        assert command.name not in self.actions, f"Two commands are called {command.name}."
        action = self.actions[command.name] = QAction(command.title, self._key_scope)
        keys = shortcuts(command.keys)
        action.setShortcuts(keys)
        # Left to guess from the title, Qt would move "Options…" to the application menu of macOS.
        action.setMenuRole(_ROLES.QuitRole if command.name == "quit" else _ROLES.NoRole)
        action.setCheckable(command.is_on is not None)
        action.setIconVisibleInMenu(False)
        action.setIconText(command.title.rstrip("…"))
        shown = key_in_words(keys[0]) if keys else ""
        action.setToolTip(f"{action.iconText()} ({shown})" if shown else command.title)
        action.triggered.connect(partial(self._perform, command))
        # Its key must work in presentation mode too, where the menus are hidden.
        self._key_scope.addAction(action)
        self._commands.append(command)
        return action

    def _perform(self, command: Command[Any], is_checked: bool = False) -> None:
        targets = self._find_targets()
        if command.is_enabled(targets):
            command.act(targets[command.target])
        self.refresh()

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self._preferences.recent:
            action = menu.addAction(plain_title(f"{Path(path).name}   ({Path(path).parent})"))
            action.setMenuRole(_ROLES.NoRole)
            action.triggered.connect(lambda _=False, path=path: self._open_recent(Request(path)))
        if menu.isEmpty():
            menu.addAction("No files yet").setEnabled(False)
