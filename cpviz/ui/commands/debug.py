"""The Debug menu."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from cpviz.runs import steering
from cpviz.ui.commands.command import Command, Menu, the_cursor
from cpviz.ui.debug.breakpoints import BreakpointsTool
from cpviz.ui.debug.check import CheckTool
from cpviz.ui.debug.conflict import ConflictTool
from cpviz.ui.debug.difference import DifferenceTool
from cpviz.ui.debug.effort import EffortTool
from cpviz.ui.debug.find import FindTool
from cpviz.ui.debug.properties import PropertiesTool
from cpviz.ui.debug.solution import SolutionTool
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.debug.tool import Tool
from cpviz.ui.debug.why import WhyTool
from cpviz.ui.pages.run_page import RunPage
from cpviz.ui.state.cursor import Cursor

if TYPE_CHECKING:
    from cpviz.ui.shell.window import Window


def _page_where(
    holds: Callable[[RunPage, Cursor], object] = lambda page, cursor: True,
) -> Callable[[Window], RunPage | None]:
    return lambda w: w.page if w.page and (c := the_cursor(w)) and holds(w.page, c) else None


def _is_ours(page: RunPage, cursor: Cursor) -> bool:
    """Another solver's run has no constraints to ask about."""
    return not cursor.trace.header.is_foreign


def _has_details(page: RunPage, cursor: Cursor) -> bool:
    return cursor.trace.header.has_details


def _has_domains(page: RunPage, cursor: Cursor) -> bool:
    return page.workspace is not None and "domains" in page.workspace.panels


def _tool(
    kind: type[Tool], title: str, applies: Callable[[RunPage, Cursor], object], keys: str = ""
) -> Command[RunPage]:
    name = kind.title.lower().replace(" ", "-")
    return Command(name, title, keys, _page_where(applies), lambda page: page.drawer.open(kind))


def _go_on(forwards: bool, page: RunPage) -> None:
    page.drawer.open(BreakpointsTool)
    page.document.go_on(forwards)


DEBUG = Menu(
    "&Debug",
    [
        Command(
            "why",
            "Why does this node fail?",
            "W",
            _page_where(
                lambda page, cursor: cursor.state.failure and cursor.trace.header.can_say_why
            ),
            lambda page: page.drawer.open(WhyTool).explain(),
        ),
        _tool(ConflictTool, "Why is there no solution?", _is_ours),
        _tool(SolutionTool, "Why not this solution?", _has_details),
        _tool(EffortTool, "Where did the effort go?", lambda page, c: c.trace.header.can_say_why),
        _tool(PropertiesTool, "Which consistency holds here?", _has_details),
        _tool(DifferenceTool, "Difference from this node", _has_domains, "D"),
        Command(
            "find",
            "Find a node…",
            "Ctrl+Shift+F",
            _page_where(),
            lambda page: page.drawer.open(FindTool).entry.setFocus(),
        ),
        None,
        Command(
            "breakpoints",
            "Breakpoints…",
            "Ctrl+B",
            _page_where(),
            lambda page: page.drawer.open(BreakpointsTool).entry.setFocus(),
        ),
        Command("continue", "Continue", "F9", _page_where(), partial(_go_on, True)),
        Command("reverse", "Continue backwards", "Shift+F9", _page_where(), partial(_go_on, False)),
        Command("into", "Step into this node", "F7", the_cursor, lambda c: c.step("node", True)),
        Command("over", "Step over its subtree", "F8", the_cursor, Cursor.step_over),
        Command("out", "Step out of its parent", "Shift+F8", the_cursor, lambda c: c.step_over(1)),
        None,
        Command(
            "source",
            "Source",
            "S",
            lambda w: w.page if w.page and w.page.source else _page_where(_is_ours)(w),
            lambda page: page.drawer.open(SourceTool),
        ),
        _tool(CheckTool, "Check my propagators", _is_ours),
        Command(
            "steer",
            "Steer by hand from here",
            "Shift+S",
            _page_where(
                lambda page, c: page.document.can_run_again and steering.can_decide_at(c.state)
            ),
            lambda page: page.steering.make(""),
        ),
        Command(
            "all-on",
            "Switch all constraints back on",
            "",
            lambda w: w if w.page and w.page.document.request.without else None,
            lambda w: w.switch_off(None),
        ),
    ],
)
