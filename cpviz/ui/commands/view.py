"""The View menu."""

from cpviz.figures.views import VIEWS
from cpviz.ui.commands.command import Command, Menu
from cpviz.ui.controllers.view_settings import ViewSettings
from cpviz.ui.pages.workspace import Workspace
from cpviz.ui.panels.tree import TreeCanvas
from cpviz.ui.state.cursor import Cursor


def _switch(name: str, title: str, keys: str) -> Command[ViewSettings]:
    """Turns the preference `name` on and off."""
    return Command(
        name,
        title,
        keys,
        ViewSettings,
        lambda view: view.prefer(name, not getattr(view.preferences, name)),
        is_on=lambda view: getattr(view.preferences, name),
    )


def _theme(name: str, title: str) -> Command[ViewSettings]:
    return Command(
        f"theme-{name}",
        title,
        "",
        ViewSettings,
        lambda view: view.prefer("theme", name),
        is_on=lambda view: view.preferences.theme == name,
    )


def _show_panel(name: str) -> Command[Workspace]:
    return Command(
        f"show-{name}",
        VIEWS[name].title,
        "",
        Workspace,
        lambda workspace: workspace.reveal(name),
        applies=lambda workspace: name in workspace.panels,
    )


def _panels(place: str) -> list[Command[Workspace]]:
    return [_show_panel(name) for name, view in VIEWS.items() if view.place == place]


VIEW = Menu(
    "&View",
    [
        Command("fit", "Fit the tree", "Z", TreeCanvas, TreeCanvas.fit),
        Command("centre", "Centre this node", "C", TreeCanvas, TreeCanvas.centre),
        Command("zoom-in", "Zoom in", "+ =", TreeCanvas, lambda tree: tree.zoom(1.4)),
        Command("zoom-out", "Zoom out", "-", TreeCanvas, lambda tree: tree.zoom(1 / 1.4)),
        None,
        Command("hide", "Hide or show this subtree", "H", Cursor, Cursor.toggle_subtree),
        Command("hide-failed", "Hide failed subtrees", "F", Cursor, Cursor.hide_failed),
        Command("unhide", "Unhide all", "U", Cursor, lambda c: c.collapse(())),
        None,
        _switch("labels", "Labels", "L"),
        _switch("future", "Show the future faintly", "Shift+F"),
        _switch("helpers", "Helper variables", "Shift+H"),
        Command("filter", "Filter variables", "Ctrl+F", Workspace, Workspace.filter_variables),
        None,
        Menu("&Panel", [*_panels("main"), None, *_panels("picture"), None, *_panels("detail")]),
        Menu("&Overview", [*_panels("overview")]),
        Command(
            "maximise",
            "Maximise this panel",
            "M",
            Workspace,
            Workspace.maximise_panel,
            is_on=lambda workspace: bool(workspace.arrangement.maximised),
        ),
        Command("close-panel", "Close this panel", "X", Workspace, Workspace.close_panel),
        Command("reset", "Reset layout", "", Workspace, lambda w: w.arrangement.reset()),
        None,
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
            "F11 Shift+P",
            ViewSettings,
            lambda view: view.present(not view.appearance.is_presenting),
            is_on=lambda view: view.appearance.is_presenting,
        ),
        Command(
            "leave",
            "Leave presentation mode",
            "Esc",
            ViewSettings,
            lambda view: view.present(False),
            applies=lambda view: view.appearance.is_presenting,
        ),
    ],
)
