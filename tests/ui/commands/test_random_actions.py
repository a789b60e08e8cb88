"""Someone who presses and clicks at random, while runs are going on."""

import random

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QApplication, QDialog

from cpviz.runs.children import live
from cpviz.runs.sources import Request
from tests.support import seeds

ACTIONS = 60
RUNS = [
    Request("queens", {"n": 11}, {"all_solutions": True}),
    Request("workshop", {}, {"search": "lns", "time_limit": 60}),
    Request("qap", {}, {"search": "tabu", "time_limit": 60}),
    Request("golomb", {}, {"search": "cbj", "detail": "nodes"}),
]
# These end the test, open a port, or wait for an answer.
LEFT_ALONE = {"quit", "listen", "open", "new", "save", "save-as", "copy-example", "note"}


def click_somewhere(user, rng):
    canvases = [p.canvas for p in user.workspace.panels.values() if p.isVisible()]
    canvas = rng.choice(canvases)
    at, to = ((rng.randrange(canvas.width()), rng.randrange(canvas.height())) for _ in range(2))
    acts = [
        lambda: user.click(canvas, at),
        lambda: user.drag(canvas, at, to),
        lambda: user.turn_wheel(canvas, at, rng.choice([-3, -1, 1, 3])),
        lambda: user.hover(canvas, at),
    ]
    # With no display the screen is small, and presenting can leave part of the window off it.
    handle = user.window.windowHandle()
    if QRect(QPoint(), handle.size()).contains(canvas.mapTo(user.window, QPoint(*at))):
        rng.choice(acts)()


@pytest.mark.parametrize("seed", seeds(len(RUNS), "random actions"))
def test_nothing_breaks_and_nothing_is_left_running(seed, user, monkeypatch):
    """An exception in the window, or a warning from Qt, fails any test."""
    children, start_child = [], live.start_child
    monkeypatch.setattr(
        live, "start_child", lambda *args: children.append(start_child(*args)) or children[-1]
    )
    rng, window, done = random.Random(seed), user.window, set()
    for _ in range(ACTIONS):
        if not window.page:
            window.open(RUNS[seed % len(RUNS)])
            user.wait(lambda: user.workspace)
        if user.workspace and rng.random() < 0.35:
            click_somewhere(user, rng)
        else:
            actions = window.menus.actions
            name = rng.choice(
                [n for n in actions if actions[n].isEnabled() and n not in LEFT_ALONE]
            )
            actions[name].trigger()
            done.add(name)
        user.qtbot.wait(1)
        for widget in QApplication.topLevelWidgets():
            if isinstance(widget, QDialog) or widget is QApplication.activePopupWidget():
                widget.close()
    window.close()
    assert len(done) > ACTIONS // 3
    assert all(child.poll() is not None for child in children)
