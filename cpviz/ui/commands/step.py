"""The Step menu."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from cpviz.replay.navigation.steps import UNITS
from cpviz.ui.commands.command import (
    Command,
    Menu,
    the_cursor,
    with_trace,
)
from cpviz.ui.state.cursor import Cursor

if TYPE_CHECKING:
    from cpviz.ui.shell.window import Window


def _offers(unit: str, w: Window) -> Window | None:
    """During a quiz, the digits answer its questions."""
    cursor = None if w.appearance.is_quizzing else the_cursor(w)
    return w if cursor and UNITS[unit].applies(cursor.trace) else None


def _unit(number: int, name: str) -> Command[Window]:
    return Command(
        f"by-{name}",
        UNITS[name].title.capitalize(),
        str(number),
        partial(_offers, name),
        lambda w: w.player.choose_unit(name),
        is_on=lambda w: bool(w.page and w.page.document.unit == name),
    )


def both_ways(
    name: str, titles: tuple[str, str], keys: tuple[str, str], act: Callable[[Cursor, bool], object]
) -> list[Command[Cursor]]:
    """A move of the cursor, forwards and backwards."""
    return [
        Command(f"next-{name}", titles[0], keys[0], the_cursor, lambda c: act(c, True)),
        Command(f"previous-{name}", titles[1], keys[1], the_cursor, lambda c: act(c, False)),
    ]


STEP = Menu(
    "&Step",
    [
        Command(
            "forward", "Forward", "PgDown", with_trace, lambda w: w.player.step(True), "forward"
        ),
        Command("back", "Back", "PgUp", with_trace, lambda w: w.player.step(False), "back"),
        Command("play", "Play or pause", "Space", with_trace, lambda w: w.player.toggle(), "play"),
        Command("first", "To the start", "Home", the_cursor, lambda c: c.go_to(0), "first"),
        Command("last", "To the end", "End", the_cursor, lambda c: c.go_to(c.last), "last"),
        Menu("Step by", [_unit(number, name) for number, name in enumerate(UNITS, 1)]),
        None,
        *both_ways(
            "solution",
            ("Next solution", "Previous solution"),
            ("Shift+Right", "Shift+Left"),
            lambda c, on: c.step("solution", on),
        ),
        *both_ways(
            "failure",
            ("Next failure", "Previous failure"),
            ("Shift+Down", "Shift+Up"),
            lambda c, on: c.step("failure", on),
        ),
        None,
        Command("root", "Root", "R", the_cursor, Cursor.go_to_root),
        Command("parent", "Parent", "Up", the_cursor, Cursor.go_up),
        Command("child", "First child", "Down", the_cursor, Cursor.go_down),
        *both_ways(
            "sibling", ("Right sibling", "Left sibling"), ("Right", "Left"), Cursor.go_sideways
        ),
    ],
)
