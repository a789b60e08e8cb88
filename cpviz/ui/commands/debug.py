"""The Debug menu."""

from collections.abc import Callable
from functools import partial

from cpviz.ui.commands.command import Command, Menu
from cpviz.ui.controllers.rerunner import Rerunner
from cpviz.ui.debug.breakpoints import CONTINUE_KEYS, REVERSE_KEYS, BreakpointsTool
from cpviz.ui.debug.check import CheckTool
from cpviz.ui.debug.conflict import ConflictTool
from cpviz.ui.debug.difference import DifferenceTool
from cpviz.ui.debug.drawer import Drawer
from cpviz.ui.debug.effort import EffortTool
from cpviz.ui.debug.find import FindTool
from cpviz.ui.debug.properties import PropertiesTool
from cpviz.ui.debug.solution import SolutionTool
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.debug.steering import SteeringBar
from cpviz.ui.debug.tool import Tool
from cpviz.ui.debug.why import WhyTool
from cpviz.ui.panels.domains import DomainsPanel
from cpviz.ui.state.cursor import Cursor


def _has_constraints(drawer: Drawer) -> bool:
    cursor = drawer.tab.document.cursor
    return cursor is not None and cursor.trace.header.has_constraints


def _has_details(drawer: Drawer) -> bool:
    cursor = drawer.tab.document.cursor
    return cursor is not None and cursor.trace.header.has_details


def _can_say_why(drawer: Drawer) -> bool:
    cursor = drawer.tab.document.cursor
    return cursor is not None and cursor.trace.header.can_say_why


def _can_explain_failure(drawer: Drawer) -> bool:
    cursor = drawer.tab.document.cursor
    return cursor is not None and bool(cursor.state.failure) and _can_say_why(drawer)


def _open_tool(kind: type[Tool], title: str, applies: Callable[[Drawer], bool]) -> Command[Drawer]:
    name = kind.title.lower().replace(" ", "-")
    return Command(name, title, "", Drawer, lambda drawer: drawer.open(kind), applies=applies)


def _continue(forwards: bool, drawer: Drawer) -> None:
    drawer.open(BreakpointsTool)
    drawer.tab.document.continue_to_breakpoint(forwards)


DEBUG = Menu(
    "&Debug",
    [
        Command(
            "why",
            "Why does this node fail?",
            "W",
            Drawer,
            lambda drawer: drawer.open(WhyTool).explain(),
            applies=_can_explain_failure,
        ),
        _open_tool(ConflictTool, "Why is there no solution?", _has_constraints),
        _open_tool(SolutionTool, "Why not this solution?", _has_details),
        _open_tool(EffortTool, "Where did the effort go?", _can_say_why),
        _open_tool(PropertiesTool, "Which consistency holds here?", _has_details),
        Command(
            "difference",
            "Difference from this node",
            "D",
            Drawer,
            lambda drawer: drawer.open(DifferenceTool),
            requires=DomainsPanel,
        ),
        Command(
            "find",
            "Find a node…",
            "Ctrl+Shift+F",
            Drawer,
            lambda drawer: drawer.open(FindTool).entry.setFocus(),
            requires=Cursor,
        ),
        None,
        Command(
            "breakpoints",
            "Breakpoints…",
            "Ctrl+B",
            Drawer,
            lambda drawer: drawer.open(BreakpointsTool).entry.setFocus(),
            requires=Cursor,
        ),
        Command(
            "continue", "Continue", CONTINUE_KEYS, Drawer, partial(_continue, True), requires=Cursor
        ),
        Command(
            "reverse",
            "Continue backwards",
            REVERSE_KEYS,
            Drawer,
            partial(_continue, False),
            requires=Cursor,
        ),
        Command("into", "Step into this node", "F7 I", Cursor, lambda c: c.step("node", True)),
        Command("over", "Step over its subtree", "F8 O", Cursor, Cursor.step_over),
        Command(
            "out", "Step out of its parent", "Shift+F8 Shift+O", Cursor, lambda c: c.step_over(1)
        ),
        None,
        Command(
            "source",
            "Source",
            "S",
            Drawer,
            lambda drawer: drawer.open(SourceTool),
            applies=lambda drawer: drawer.tab.source or _has_constraints(drawer),
        ),
        _open_tool(CheckTool, "Check my propagators", _has_constraints),
        Command(
            "steer",
            "Steer by hand from here",
            "Shift+S",
            SteeringBar,
            SteeringBar.steer_from_here,
            applies=lambda bar: bar.can_steer,
        ),
        Command(
            "all-on",
            "Switch all constraints back on",
            "",
            Rerunner,
            Rerunner.switch_all_on,
            applies=lambda rerunner: rerunner.has_constraints_off,
        ),
    ],
)
