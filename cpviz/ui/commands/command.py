"""What a command is, and the things that one can act on.

When its target is missing, as the cursor is on the start page, a command is disabled.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from cpviz.figures.views import VIEWS
from cpviz.runs.children.live import LiveRun
from cpviz.ui.panels.tree import TreeCanvas
from cpviz.ui.state.cursor import Cursor

if TYPE_CHECKING:
    from cpviz.ui.shell.window import Window

T = TypeVar("T")


@dataclass(frozen=True)
class Command(Generic[T]):
    name: str
    title: str
    # Several are separated by spaces.
    keys: str
    target: Callable[[Window], T | None]
    act: Callable[[T], object]
    icon: str = ""
    is_on: Callable[[Window], bool] | None = None


@dataclass(frozen=True)
class Menu:
    title: str
    # None is a dividing line.
    entries: list[Command[Any] | Menu | None]


def always(w: Window) -> Window:
    return w


def with_page(w: Window) -> Window | None:
    return w if w.page else None


def with_source(w: Window) -> Window | None:
    return w if w.page and w.page.document.can_run_again else None


def with_trace(w: Window) -> Window | None:
    return w if the_cursor(w) else None


def with_view(name: str, w: Window) -> Window | None:
    return w if w.page and w.page.workspace and name in w.page.workspace.panels else None


def the_cursor(w: Window) -> Cursor | None:
    return w.page.document.cursor if w.page else None


def the_tree(w: Window) -> TreeCanvas | None:
    shown = w.tabs.currentWidget()
    trees = shown.findChildren(TreeCanvas) if shown else []
    return next((tree for tree in trees if tree.isVisible()), None)


def run_that_is(*states: str) -> Callable[[Window], LiveRun | None]:
    return lambda w: w.page.document.live if w.page and w.page.document.state in states else None


def for_view(prefix: str, name: str, act: Callable[[Window, str], None]) -> Command[Window]:
    target = partial(with_view, name)
    return Command(f"{prefix}-{name}", VIEWS[name].title, "", target, lambda w: act(w, name))
