"""Every command of the window, declared once: title, key, menu, and what it needs to be enabled.

A command names what it acts on. When that is missing, such as the cursor on the start page, the
command is disabled.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from cpviz.figures.views import VIEWS
from cpviz.replay.steps import UNITS
from cpviz.runs import folder
from cpviz.runs.live import LiveRun
from cpviz.ui.cursor import Cursor
from cpviz.ui.panels.tree import TreeCanvas

if TYPE_CHECKING:
    from cpviz.ui.window import Window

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


def _window(w: Window) -> Window:
    return w


def _with_page(w: Window) -> Window | None:
    return w if w.page else None


def _with_source(w: Window) -> Window | None:
    return w if w.page and w.page.document.live else None


def _with_trace(w: Window) -> Window | None:
    return w if _cursor(w) else None


def _with_view(name: str, w: Window) -> Window | None:
    return w if w.page and w.page.workspace and name in w.page.workspace.panels else None


def _cursor(w: Window) -> Cursor | None:
    return w.page.document.cursor if w.page else None


def _tree(w: Window) -> TreeCanvas | None:
    tree = w.page.workspace.tree if w.page and w.page.workspace else None
    return tree if tree and tree.isVisible() else None


def _live(*states: str) -> Callable[[Window], LiveRun | None]:
    return lambda w: w.page.document.live if w.page and w.page.document.state in states else None


def _switch(name: str, title: str, keys: str) -> Command[Window]:
    """Turns the preference `name` on and off."""
    return Command(
        name,
        title,
        keys,
        _window,
        lambda w: w.prefer(name, not getattr(w.preferences, name)),
        is_on=lambda w: getattr(w.preferences, name),
    )


def _theme(name: str, title: str) -> Command[Window]:
    return Command(
        f"theme-{name}",
        title,
        "",
        _window,
        lambda w: w.prefer("theme", name),
        is_on=lambda w: w.preferences.theme == name,
    )


def _unit(number: int, name: str) -> Command[Window]:
    return Command(
        f"by-{name}",
        UNITS[name].title.capitalize(),
        str(number),
        lambda w: w if (cursor := _cursor(w)) and UNITS[name].applies(cursor.trace) else None,
        lambda w: w.player.choose_unit(name),
        is_on=lambda w: bool(w.page and w.page.document.unit == name),
    )


def _for_view(prefix: str, name: str, act: Callable[[Window, str], None]) -> Command[Window]:
    target = partial(_with_view, name)
    return Command(f"{prefix}-{name}", VIEWS[name].title, "", target, lambda w: act(w, name))


def _pair(
    name: str, titles: tuple[str, str], keys: tuple[str, str], act: Callable[[Cursor, bool], object]
) -> list[Command[Cursor]]:
    """A move of the cursor, forwards and backwards."""
    return [
        Command(f"next-{name}", titles[0], keys[0], _cursor, lambda c: act(c, True)),
        Command(f"previous-{name}", titles[1], keys[1], _cursor, lambda c: act(c, False)),
    ]


@dataclass(frozen=True)
class Menu:
    title: str
    # None is a dividing line.
    entries: list[Command[Any] | Menu | None]


RECENT = Menu("Open recent", [])
_GOING = _live(folder.LOADING, folder.RUNNING, folder.PAUSED)

# fmt: off
MENUS = [
    Menu("&File", [
        Command("open", "Open…", "Ctrl+O", _window, lambda w: w.files.ask_to_open(), "open"),
        RECENT,
        Command("examples", "Examples", "Ctrl+T", _window, lambda w: w.tabs.setCurrentIndex(0)),
        None,
        Command("save", "Save trace…", "Ctrl+S", _with_trace, lambda w: w.files.save_trace()),
        Menu("Export figure", [_for_view("export", name, lambda w, view: w.files.export_figure(view)) for name in VIEWS]),
        Command("export-log", "Export events…", "", _with_trace, lambda w: w.files.export_events()),
        None,
        Command("close", "Close tab", "Ctrl+W", _with_page, lambda w: w.close_page()),
        Command("quit", "Quit", "Ctrl+Q", _window, lambda w: w.close()),
    ]),
    Menu("&Run", [
        Command("run", "Run", "Ctrl+R Ctrl+Return", _with_source, lambda w: w.run_draft(), "run"),
        Command("reload", "Reload", "F5", _with_page, lambda w: w.reload()),
        Command("parameters", "Parameters…", "Ctrl+P", _with_source, lambda w: w.edit_parameters(), "model"),
        Command("options", "Options…", "Ctrl+,", _with_source, lambda w: w.edit_options(), "options"),
        None,
        Command("pause", "Pause", "Ctrl+Shift+P", _live(folder.RUNNING), LiveRun.pause, "pause"),
        Command("resume", "Go on", "Ctrl+G", _live(folder.PAUSED), LiveRun.resume, "play"),
        Command("stop", "Stop", "Ctrl+.", _GOING, LiveRun.stop, "stop"),
    ]),
    Menu("&Step", [
        Command("forward", "Forward", "PgDown", _with_trace, lambda w: w.player.step(True), "forward"),
        Command("back", "Back", "PgUp", _with_trace, lambda w: w.player.step(False), "back"),
        Command("play", "Play or pause", "Space", _with_trace, lambda w: w.player.toggle(), "play"),
        Command("first", "To the start", "Home", _cursor, lambda c: c.go_to(0), "first"),
        Command("last", "To the end", "End", _cursor, lambda c: c.go_to(c.last), "last"),
        Menu("Step by", [_unit(number, name) for number, name in enumerate(UNITS, 1)]),
        None,
        *_pair("solution", ("Next solution", "Previous solution"), ("Shift+Right", "Shift+Left"), lambda c, on: c.step("solution", on)),
        *_pair("failure", ("Next failure", "Previous failure"), ("Shift+Down", "Shift+Up"), lambda c, on: c.step("failure", on)),
        None,
        Command("root", "Root", "R", _cursor, Cursor.go_to_root),
        Command("parent", "Parent", "Up", _cursor, Cursor.go_up),
        Command("child", "First child", "Down", _cursor, Cursor.go_down),
        *_pair("sibling", ("Right sibling", "Left sibling"), ("Right", "Left"), Cursor.go_sideways),
        None,
        Command("bookmark", "Set or clear bookmark", "Shift+B", _cursor, Cursor.toggle_bookmark),
        *_pair("bookmark", ("Next bookmark", "Previous bookmark"), ("]", "["), Cursor.go_to_bookmark),
    ]),
    Menu("&View", [
        Command("fit", "Fit the tree", "Z", _tree, lambda tree: tree.frame(None)),
        Command("centre", "Centre this node", "C", _tree, TreeCanvas.centre),
        Command("zoom-in", "Zoom in", "+ =", _tree, lambda tree: tree.zoom(1.4)),
        Command("zoom-out", "Zoom out", "-", _tree, lambda tree: tree.zoom(1 / 1.4)),
        None,
        Command("hide", "Hide or show this subtree", "H", _cursor, Cursor.toggle_subtree),
        Command("hide-failed", "Hide failed subtrees", "F", _cursor, Cursor.hide_failed),
        Command("unhide", "Unhide all", "U", _cursor, lambda c: c.collapse(())),
        None,
        _switch("labels", "Labels", "L"),
        _switch("future", "Show the future faintly", "Shift+F"),
        _switch("helpers", "Helper variables", "Shift+H"),
        Command("filter", "Filter variables", "Ctrl+F", _with_trace, lambda w: w.filter_variables()),
        None,
        Menu("Panel", [_for_view("show", name, lambda w, view: w.reveal(view)) for name in VIEWS if VIEWS[name].place == "tab"]),
        Menu("Theme", [_theme("system", "As the system"), _theme("light", "Light"), _theme("dark", "Dark")]),
        Command("present", "Presentation mode", "F11", _window, lambda w: w.present(not w.appearance.is_presenting), is_on=lambda w: w.appearance.is_presenting),
        Command("leave", "Leave presentation mode", "Esc", lambda w: w if w.appearance.is_presenting else None, lambda w: w.present(False)),
        Command("reset", "Reset layout", "", _window, lambda w: w.reset_layout()),
    ]),
    Menu("&Help", [
        Command("guide", "How to use cpviz", "F1", _window, lambda w: w.show_guide()),
    ]),
]
# fmt: on
