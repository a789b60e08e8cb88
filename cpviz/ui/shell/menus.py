"""Makes Qt's actions and menus from the commands, and keeps them up to date."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from cpviz.figures.core.theme import Role, Theme
from cpviz.runs.sources import Request
from cpviz.ui.commands import MENUS
from cpviz.ui.commands.command import Command, Menu
from cpviz.ui.commands.file import RECENT
from cpviz.ui.widgets.style import icon, plain_title

if TYPE_CHECKING:
    from cpviz.ui.shell.window import Window


class Menus:
    def __init__(self, window: Window) -> None:
        self._window = window
        self.actions: dict[str, QAction] = {}
        self._commands: list[Command[Any]] = []
        for menu in MENUS:
            self._fill(window.menuBar().addMenu(menu.title), menu)

    def refresh(self) -> None:
        for command in self._commands:
            action = self.actions[command.name]
            action.setEnabled(command.target(self._window) is not None)
            if command.is_on:
                action.setChecked(command.is_on(self._window))

    def colour_icons(self, theme: Theme, is_playing: bool) -> None:
        for command in self._commands:
            if command.icon:
                name = "pause" if command.name == "play" and is_playing else command.icon
                colour = theme[Role.ON_STRONG if command.name == "run" else Role.INK]
                self.actions[command.name].setIcon(icon(name, colour, theme[Role.EDGE]))

    def _fill(self, widget: QMenu, menu: Menu) -> None:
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
        action = self.actions[command.name] = QAction(command.title, self._window)
        keys = [QKeySequence(key) for key in command.keys.split()]
        action.setShortcuts(keys)
        action.setCheckable(command.is_on is not None)
        action.setIconVisibleInMenu(False)
        action.setIconText(command.title.rstrip("…"))
        shown = keys[0].toString(QKeySequence.SequenceFormat.NativeText) if keys else ""
        action.setToolTip(f"{action.iconText()} ({shown})" if shown else command.title)
        action.triggered.connect(partial(self._perform, command))
        # Its key must work in presentation mode too, where the menus are hidden.
        self._window.addAction(action)
        self._commands.append(command)
        return action

    def _perform(self, command: Command[Any], is_checked: bool = False) -> None:
        if (target := command.target(self._window)) is not None:
            command.act(target)
        self.refresh()

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self._window.preferences.recent:
            action = menu.addAction(plain_title(f"{Path(path).name}   ({Path(path).parent})"))
            action.triggered.connect(lambda _=False, path=path: self._window.open(Request(path)))
        if menu.isEmpty():
            menu.addAction("No files yet").setEnabled(False)
