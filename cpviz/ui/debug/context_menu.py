"""What a click on a value does, and what a right click offers."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QPoint, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from cpviz.engine.search.core.steering import move_text
from cpviz.figures.core.figure import Spot
from cpviz.model.text.reading import spelt, spelt_value
from cpviz.runs import steering
from cpviz.trace import codes
from cpviz.ui.debug.breakpoints import BreakpointsTool
from cpviz.ui.debug.difference import DifferenceTool
from cpviz.ui.debug.drawer import Drawer
from cpviz.ui.debug.effort import EffortTool
from cpviz.ui.debug.steering import SteeringBar
from cpviz.ui.debug.why import WhyTool
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.widgets.style import plain_title
from cpviz.words import shorten


class _Entry(NamedTuple):
    title: str
    act: Callable[[], object]


class ContextMenu(QObject):
    """The debugger's actions for a node, a value or a constraint in any panel of one run."""

    # With the name of a constraint.
    switch_off_wanted = Signal(object)

    def __init__(self, drawer: Drawer, steering_bar: SteeringBar, export: QAction) -> None:
        super().__init__(drawer)
        self._tab, self._drawer = drawer.tab, drawer
        self._steering_bar, self._export = steering_bar, export

    def click_value(self, spot: Spot) -> None:
        """Do what comes first in the value's menu: ask why it is gone or, if steering, take it."""
        document = self._tab.document
        if document.cursor is None or spot.subject is None or spot.value is None:
            return
        is_gone = spot.value not in document.cursor.state.domains[spot.subject.number]
        if is_gone or document.is_steered:
            entries = self._for_a_value(document.cursor, spot.subject.number, spot.value)
            if first := next(entries, None):
                first.act()

    def pop_up(self, spot: Spot | None, place: QPoint) -> None:
        cursor = self._tab.document.cursor
        if cursor is None:
            return
        menu = QMenu(self._drawer)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        breakpoints = [
            _Entry(f"Break at: {text}", partial(self._add_breakpoint, text))
            for text in _breakpoints_for(cursor, spot)
        ]
        for group in (self._entries(cursor, spot), breakpoints):
            for entry in group:
                action = menu.addAction(plain_title(shorten(entry.title, 70)))
                action.triggered.connect(lambda _=False, act=entry.act: act())
            menu.addSeparator()
        menu.addAction(self._export)
        menu.popup(place)

    def _entries(self, cursor: Cursor, spot: Spot | None) -> Iterator[_Entry]:
        if spot is None:
            return
        subject = spot.subject
        if spot.node is not None:
            yield from self._for_a_node(cursor, spot.node)
        elif subject and spot.value is not None:
            yield from self._for_a_value(cursor, subject.number, spot.value)
        elif subject and subject.kind == "constraint" and self._tab.document.can_run_again:
            name = cursor.replay.names.cause(subject.number)
            switch_off = partial(self.switch_off_wanted.emit, name)
            yield _Entry(f"Switch “{name}” off and run again", switch_off)

    def _for_a_value(self, cursor: Cursor, variable: int, value: int) -> Iterator[_Entry]:
        state, x = cursor.state, cursor.trace.header.variables[variable]
        if not cursor.trace.header.can_say_why:
            return
        if value not in state.domains[variable]:
            yield _Entry(
                f"Why is {x.label(value)} gone from {state.names.titles.variable(x)}?",
                lambda: self._drawer.open(WhyTool).explain(variable, value),
            )
        elif self._steering_bar.can_steer and any(
            y.index == variable for y in steering.open_variables(state)
        ):
            for relation in (codes.EQUAL, codes.NOT_EQUAL):
                decide = partial(self._steering_bar.make_move, move_text(x, relation, value))
                yield _Entry(f"Decide {state.names.decision(variable, relation, value)}", decide)

    def _for_a_node(self, cursor: Cursor, node: int) -> Iterator[_Entry]:
        def explain_failure() -> None:
            cursor.go_to_node(node)
            self._drawer.open(WhyTool).explain()

        def steer() -> None:
            cursor.go_to_node(node)
            self._steering_bar.steer_from_here()

        if not cursor.trace.nodes.was_tried(node):
            return
        state = cursor.replay.at_node(node)
        can_say_why = cursor.trace.header.can_say_why
        if state.failure and can_say_why:
            yield _Entry("Why does this node fail?", explain_failure)
        if can_say_why:
            yield _Entry(
                "Effort in this subtree", lambda: self._drawer.open(EffortTool).count(node)
            )
        yield _Entry(
            "Difference from this node",
            lambda: self._drawer.open(DifferenceTool).mark(state.position),
        )
        if self._tab.document.can_run_again and steering.can_decide_at(state):
            yield _Entry("Steer by hand from here", steer)

    def _add_breakpoint(self, text: str) -> None:
        self._drawer.open(BreakpointsTool).add(text)


def _breakpoints_for(cursor: Cursor, spot: Spot | None) -> list[str]:
    if spot and spot.node is not None:
        return [f"depth == {cursor.trace.nodes.depth[spot.node]}"]
    if not (spot and spot.subject):
        return ["failure", "solution", "backjump", "restart"]
    if spot.subject.kind == "constraint":
        name = spelt(cursor.replay.names.cause(spot.subject.number))
        return [f"{name} {verb}" for verb in ("runs", "prunes", "fails")]
    x = cursor.trace.header.variables[spot.subject.number]
    loses = [] if spot.value is None else [f"loses {spelt_value(x, spot.value)}"]
    name = spelt(cursor.replay.names.titles.variable(x))
    return [f"{name} {verb}" for verb in (*loses, "changes", "is fixed")]
