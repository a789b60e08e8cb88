"""The View menu."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cpviz.figures.views import VIEWS
from cpviz.ui.commands.command import (
    Command,
    Menu,
    always,
    for_view,
    the_cursor,
    the_tree,
    with_trace,
)
from cpviz.ui.panels.tree import TreeCanvas
from cpviz.ui.state.cursor import Cursor

if TYPE_CHECKING:
    from cpviz.ui.shell.window import Window


def _switch(name: str, title: str, keys: str) -> Command[Window]:
    """Turns the preference `name` on and off."""
    return Command(
        name,
        title,
        keys,
        always,
        lambda w: w.prefer(name, not getattr(w.preferences, name)),
        is_on=lambda w: getattr(w.preferences, name),
    )


def _theme(name: str, title: str) -> Command[Window]:
    return Command(
        f"theme-{name}",
        title,
        "",
        always,
        lambda w: w.prefer("theme", name),
        is_on=lambda w: w.preferences.theme == name,
    )


VIEW = Menu(
    "&View",
    [
        Command("fit", "Fit the tree", "Z", the_tree, lambda tree: tree.frame(None)),
        Command("centre", "Centre this node", "C", the_tree, TreeCanvas.centre),
        Command("zoom-in", "Zoom in", "+ =", the_tree, lambda tree: tree.zoom(1.4)),
        Command("zoom-out", "Zoom out", "-", the_tree, lambda tree: tree.zoom(1 / 1.4)),
        None,
        Command("hide", "Hide or show this subtree", "H", the_cursor, Cursor.toggle_subtree),
        Command("hide-failed", "Hide failed subtrees", "F", the_cursor, Cursor.hide_failed),
        Command("unhide", "Unhide all", "U", the_cursor, lambda c: c.collapse(())),
        None,
        _switch("labels", "Labels", "L"),
        _switch("future", "Show the future faintly", "Shift+F"),
        _switch("helpers", "Helper variables", "Shift+H"),
        Command("filter", "Filter variables", "Ctrl+F", with_trace, lambda w: w.filter_variables()),
        None,
        Menu(
            "&Overview",
            [
                for_view("show", name, lambda w, view: w.reveal(view))
                for name in VIEWS
                if VIEWS[name].place == "overview"
            ],
        ),
        Menu(
            "Panel",
            [
                for_view("show", name, lambda w, view: w.reveal(view))
                for name in VIEWS
                if VIEWS[name].place == "tab"
            ],
        ),
        Menu(
            "&Theme",
            [
                _theme("system", "As the &system"),
                _theme("light", "&Light"),
                _theme("dark", "&Dark"),
            ],
        ),
        Command(
            "present",
            "Presentation mode",
            "F11",
            always,
            lambda w: w.present(not w.appearance.is_presenting),
            is_on=lambda w: w.appearance.is_presenting,
        ),
        Command(
            "leave",
            "Leave presentation mode",
            "Esc",
            lambda w: w if w.appearance.is_presenting else None,
            lambda w: w.present(False),
        ),
        Command("reset", "Reset layout", "", always, lambda w: w.reset_layout()),
    ],
)
