"""What a command is, and a menu of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, TypeVar

T = TypeVar("T")

# What there is to act on at this moment, by its class. A class that has nothing is left out.
Targets = Mapping[type, Any]


@dataclass(frozen=True)
class Command(Generic[T]):
    """One thing that the user can do, with its title and its key.

    The commands are plain data, declared in this folder with a file for each menu. The menus, the
    toolbar's buttons and the manual's table of keys are all made from them, and find each by its
    `name`.

    A command is never given the window. It names the class of the one object that it acts on, its
    `target`, and `act` is called with the window's current object of that class. The command is
    disabled while there is none, as there is no `Cursor` on the start page, and while `applies` is
    false. That is asked again after every change, so it must be quick.
    """

    name: str
    title: str
    # Several are separated by spaces. One of them must be a key that a Mac laptop has.
    keys: str
    target: type[T]
    act: Callable[[T], object]
    _: KW_ONLY
    # Another class that must have a target, such as `Cursor` for a command that needs a trace.
    requires: type | None = None
    applies: Callable[[T], object] = lambda target: True
    # For a command with a tick in its menu.
    is_on: Callable[[T], bool] | None = None
    icon: str = ""

    def is_enabled(self, targets: Targets) -> bool:
        if self.target not in targets or (self.requires and self.requires not in targets):
            return False
        return bool(self.applies(targets[self.target]))


@dataclass(frozen=True)
class Menu:
    """A menu or a submenu. An entry of None is a dividing line."""

    title: str
    entries: list[Command[Any] | Menu | None]

    def commands(self) -> Iterator[Command[Any]]:
        """Its own, and those of its submenus."""
        for entry in self.entries:
            if isinstance(entry, Menu):
                yield from entry.commands()
            elif entry:
                yield entry
