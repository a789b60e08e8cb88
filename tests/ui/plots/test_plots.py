"""The plots that pyqtgraph draws, against their exports and under the mouse."""

import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import cpviz as cp
from cpviz.export.pictures.svg import to_svg
from cpviz.figures.core.theme import Role
from cpviz.figures.views import VIEWS, draw_view
from cpviz.runs.sources import Request
from cpviz.trace.records.events import MoveMade, SolutionFound
from cpviz.ui.panels.registry import PANELS
from cpviz.ui.shell.application import prepare
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.state.preferences import Preferences
from tests.figures.read_back import events_of
from tests.support import ROOT
from tests.ui.plots.on_screen import assert_shows, place_of, readout
from tests.ui.user import LEFT, PLAIN, User


@pytest.fixture
def alone(qtbot):
    """Gives someone at a window that is one panel, and its canvas."""

    def show(view, replay, size=(700, 360), **appearance):
        prepare()
        cursor = Cursor(replay.trace, lambda: panel.refresh())
        panel = PANELS[view](VIEWS[view], cursor, Appearance(Preferences(), **appearance))
        qtbot.addWidget(panel)
        panel.resize(*size)
        with qtbot.waitExposed(panel):
            panel.show()
        return User(qtbot, panel), panel.canvas

    return show


def assert_as_exported(view, canvas):
    QApplication.processEvents()
    assert_shows(canvas, draw_view(view, canvas.run_cursor.state, canvas.view_options()))


@pytest.mark.parametrize(
    ("view", "model", "options"),
    [
        ("objective", "knapsack", {"optimize": "dichotomic"}),
        ("cost", "stuck", {"search": "hill-climbing", "climbs": 5}),
        ("cost", "knapsack", {"search": "annealing", "node_limit": 1500}),
        ("cost", "stuck", {"search": "tabu", "node_limit": 40}),
        ("by-depth", "jobshop", {}),
    ],
)
def test_the_window_shows_the_series_that_an_export_draws(view, model, options, alone, replay_of):
    user, canvas = alone(view, replay_of(model, **options))
    cursor, appearance = canvas.run_cursor, canvas.appearance
    for position in (cursor.last, cursor.last // 2, cursor.last * 3 // 4):
        cursor.go_to(position)
        assert_as_exported(view, canvas)
    user.turn_wheel(canvas, (400, 100), 3)
    assert canvas.own_options.span != (0, 1)
    assert_as_exported(view, canvas)
    for switch in canvas.switches.values():
        if switch.isVisible():
            user.click(switch)
    assert canvas.own_options.log_axes
    assert_as_exported(view, canvas)
    appearance.theme_name, appearance.is_presenting, appearance.is_quizzing = "dark", True, True
    canvas.adjust(span=(0, 1))
    assert_as_exported(view, canvas)
    for size in ((120, 60), (420, 330)):
        user.window.resize(*size)
        QApplication.processEvents()
        assert canvas.size().toTuple() == size
        canvas.grab()
    assert_as_exported(view, canvas)


def test_a_step_leaves_no_trace_of_the_one_before(alone, replay_of):
    """Only a part of the panel is painted again."""
    for view, model, options in (("objective", "knapsack", {}), ("by-depth", "jobshop", {})):
        for is_quizzing in (False, True):
            user, canvas = alone(view, replay_of(model, **options), is_quizzing=is_quizzing)
            for _ in range(12):
                canvas.run_cursor.step("node", True)
                QApplication.processEvents()
            kept = canvas.screen().grabWindow(user.window.winId()).toImage()
            fresh = canvas.grab().toImage()
            assert kept.convertToFormat(fresh.format()) == fresh
            assert_as_exported(view, canvas)
            user.window.close()


def test_the_pointer_reads_out_its_iteration_in_plain_text_and_a_click_goes_there(alone, replay_of):
    m = cp.Model()
    m.minimize(abs(2 * sum(m.int_vars("x", 3, range(30))) - 41), name="<b>a</b> & b")
    replay = replay_of(m, search="annealing", node_limit=50)
    costs = [move.objective for move in events_of(replay, MoveMade)]
    user, canvas = alone("cost", replay)
    user.click(canvas, place_of(canvas, "30"))
    assert canvas.run_cursor.state.node == 30
    user.hover(canvas, place_of(canvas, "20"))
    assert readout(canvas)[:3] == [
        "iteration: 20",
        f"<b>a</b> & b: {costs[20]}",
        f"best <b>a</b> & b so far: {min(costs[:21])}",
    ]
    canvas.appearance.is_quizzing = True
    canvas.refresh()
    user.hover(canvas, place_of(canvas, "40"))
    assert readout(canvas) == ["iteration: 40"]
    user.click(canvas, place_of(canvas, "40"))
    assert canvas.run_cursor.state.node == 30
    user.hover(canvas, (2, 2))
    assert readout(canvas) == []


def test_a_drag_moves_the_cursor_and_with_shift_it_pans(alone, replay_of):
    user, canvas = alone("objective", replay_of("knapsack"))
    user.drag(canvas, place_of(canvas, "100"), place_of(canvas, "400"))
    assert canvas.run_cursor.position + 1 == pytest.approx(400, abs=1)
    user.turn_wheel(canvas, before := place_of(canvas, "400"), 3)
    assert place_of(canvas, "400") == pytest.approx(before, abs=2)
    position, shift = canvas.run_cursor.position, Qt.KeyboardModifier.ShiftModifier
    QTest.mousePress(canvas, LEFT, shift, QPoint(300, 200))
    QTest.mouseMove(canvas, QPoint(340, 200))
    QTest.mouseRelease(canvas, LEFT, shift, QPoint(340, 200))
    assert place_of(canvas, "400")[0] == pytest.approx(before[0] + 40, abs=2)
    assert canvas.run_cursor.position == position
    QTest.mouseDClick(user.window.windowHandle(), LEFT, PLAIN, QPoint(100, 200))
    assert (canvas.own_options.span, canvas.run_cursor.position) == ((0, 1), position)


def test_a_click_on_a_depth_goes_to_a_node_there(alone, replay_of):
    user, canvas = alone("by-depth", replay := replay_of("queens", search="bt"))
    user.click(canvas, place_of(canvas, "4"))
    assert replay.trace.nodes.depth[canvas.run_cursor.state.node] == 4


@pytest.mark.parametrize("view", ["objective", "gantt", "icicle", "pixels"])
def test_a_pinch_zooms_and_two_fingers_pan(view, alone, replay_of):
    _, canvas = alone(view, replay_of("jobshop"), (700, 600))
    at, device = QPointF(350, 100), QPointingDevice.primaryPointingDevice()
    pinch = Qt.NativeGestureType.ZoomNativeGesture
    QApplication.sendEvent(canvas, QNativeGestureEvent(pinch, device, 2, at, at, at, 1, QPointF()))
    low, high = canvas.own_options.span
    assert high - low == pytest.approx(0.5)
    by, no_button = QPoint(-70, 0), Qt.MouseButton.NoButton
    swipe = QWheelEvent(at, at, by, by * 2, no_button, PLAIN, Qt.ScrollPhase.ScrollUpdate, False)
    QApplication.sendEvent(canvas, swipe)
    assert canvas.own_options.span == pytest.approx((low + 0.05, high + 0.05), abs=0.006)


def test_a_copy_has_the_zoom_and_the_log_scale_of_the_panel(user):
    user.window.open(Request("knapsack"))
    user.wait_for_the_run()
    user.cursor.go_to(events_of(user.cursor.replay, SolutionFound)[1].position)
    canvas = user.canvas("objective")
    user.hover(canvas, middle := canvas.rect().center().toTuple())
    user.turn_wheel(canvas, middle, 2)
    user.click(canvas.switches["x"])
    user.press("Ctrl+C")
    own = replace(canvas.own_options, width=0, height=0)
    assert own.log_axes == {"x"} and own.span != (0, 1)
    wanted = to_svg(draw_view("objective", user.cursor.state, own), canvas.appearance.theme)
    assert (
        bytes(QApplication.clipboard().mimeData().data("image/svg+xml").data()).decode() == wanted
    )
    QApplication.clipboard().clear()
    assert canvas.grab().toImage().pixelColor(1, 1).name() == canvas.appearance.theme[Role.PAPER]


def test_the_window_loads_without_pyqtgraph():
    program = "import sys, cpviz.ui.shell.window; sys.exit('pyqtgraph' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT).returncode == 0
