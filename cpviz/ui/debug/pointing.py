"""What a click on a value does, and what a right click offers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu

from cpviz.engine.search.core.steering import move_text
from cpviz.figures.core.figure import Spot
from cpviz.model.text.reading import spelt, spelt_value
from cpviz.runs import steering
from cpviz.trace import codes
from cpviz.ui.debug.breakpoints import BreakpointsTool
from cpviz.ui.debug.difference import DifferenceTool
from cpviz.ui.debug.effort import EffortTool
from cpviz.ui.debug.why import WhyTool
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.widgets.style import plain_title
from cpviz.words import shorten

if TYPE_CHECKING:
    from cpviz.ui.pages.run_page import RunPage

Offer = tuple[str, Callable[[], object]]


def click_value(page: RunPage, spot: Spot) -> None:
    if (cursor := page.document.cursor) and spot.subject and spot.value is not None:
        is_gone = spot.value not in cursor.state.domains[spot.subject.number]
        if is_gone or "steer" in page.document.request.options:
            for _, act in islice(_about_a_value(page, cursor, spot.subject.number, spot.value), 1):
                act()


def offer_menu(page: RunPage, spot: Spot | None, place: QPoint) -> None:
    if (cursor := page.document.cursor) is None:
        return
    menu = QMenu(page)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    stops = [
        (f"Break at: {text}", partial(_add_breakpoint, page, text)) for text in _stops(cursor, spot)
    ]
    for group in (_offers(page, cursor, spot), stops):
        for title, act in group:
            menu.addAction(plain_title(shorten(title, 70))).triggered.connect(
                lambda _=False, act=act: act()
            )
        menu.addSeparator()
    menu.addAction(page.main.menus.actions["export"])
    menu.popup(place)


def _offers(page: RunPage, cursor: Cursor, spot: Spot | None) -> Iterator[Offer]:
    if spot and spot.node is not None:
        yield from _about_a_node(page, cursor, spot.node)
    elif spot and spot.subject and spot.value is not None:
        yield from _about_a_value(page, cursor, spot.subject.number, spot.value)
    elif (
        spot and spot.subject and spot.subject.kind == "constraint" and page.document.can_run_again
    ):
        name = cursor.replay.names.cause(spot.subject.number)
        yield f"Switch “{name}” off and run again", partial(page.main.switch_off, name)


def _about_a_value(page: RunPage, cursor: Cursor, variable: int, value: int) -> Iterator[Offer]:
    state, x = cursor.state, cursor.trace.header.variables[variable]
    if not cursor.trace.header.can_say_why:
        return
    if value not in state.domains[variable]:
        yield (
            f"Why is {x.label(value)} gone from {x.name}?",
            lambda: page.drawer.open(WhyTool).explain(variable, value),
        )
    elif (
        page.document.can_run_again
        and steering.can_decide_at(state)
        and variable in {y.index for y in steering.open_variables(state)}
    ):
        for relation in (codes.EQUAL, codes.NOT_EQUAL):
            title = f"Decide {state.names.decision(variable, relation, value)}"
            yield title, partial(page.steering.make, move_text(x, relation, value))


def _about_a_node(page: RunPage, cursor: Cursor, node: int) -> Iterator[Offer]:
    def there(act: Callable[[], object]) -> Callable[[], object]:
        def go_and_act() -> None:
            cursor.go_to_node(node)
            act()

        return go_and_act

    if not cursor.trace.nodes.was_tried(node):
        return
    state = cursor.replay.at_node(node)
    can_say_why = cursor.trace.header.can_say_why
    if state.failure and can_say_why:
        yield "Why does this node fail?", there(lambda: page.drawer.open(WhyTool).explain())
    if can_say_why:
        yield "Effort in this subtree", lambda: page.drawer.open(EffortTool).count(node)
    yield (
        "Difference from this node",
        lambda: page.drawer.open(DifferenceTool).mark(state.position),
    )
    if page.document.can_run_again and steering.can_decide_at(state):
        yield "Steer by hand from here", there(partial(page.steering.make, ""))


def _stops(cursor: Cursor, spot: Spot | None) -> list[str]:
    if spot and spot.node is not None:
        return [f"depth == {cursor.trace.nodes.depth[spot.node]}"]
    if not (spot and spot.subject):
        return ["failure", "solution", "backjump", "restart"]
    if spot.subject.kind == "constraint":
        name = spelt(cursor.replay.names.cause(spot.subject.number))
        return [f"{name} {verb}" for verb in ("runs", "prunes", "fails")]
    x = cursor.trace.header.variables[spot.subject.number]
    loses = [] if spot.value is None else [f"loses {spelt_value(x, spot.value)}"]
    return [f"{spelt(x.name)} {verb}" for verb in (*loses, "changes", "is fixed")]


def _add_breakpoint(page: RunPage, text: str) -> None:
    page.drawer.open(BreakpointsTool).add(text)
