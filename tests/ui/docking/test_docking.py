"""Arranging the panels with the mouse and the keys."""

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtWidgets import QApplication

from cpviz.figures.core.shapes import DIAMOND, Marks
from cpviz.ui.shell.settings_file import load_preferences
from tests.figures.steps.reading import shapes
from tests.ui.user import PLAIN


def places(user):
    """The rectangle of each panel that is in sight."""
    made = user.workspace.panels.made.items()
    return {n: p.geometry() for n, p in made if p.isVisible() and n != "timeline"}


def heading_of(user, view):
    return next(h for h in user.workspace.area.headings if h.isVisible() and view in h.pane.views)


def drag_tab(user, view, onto, across, down):
    """To a place inside another panel, given as shares of its width and height."""
    heading, box = heading_of(user, view), places(user)[onto]
    tabs = heading.tabs
    end = QPoint(round(box.x() + box.width() * across), round(box.y() + box.height() * down))
    start = tabs.tabRect(heading.pane.views.index(view)).center()
    user.drag(tabs, start.toTuple(), tabs.mapFrom(user.workspace.area, end).toTuple())


def add_panel(user, title, beside):
    heading = heading_of(user, beside)
    user.click(heading.add_button)
    action = next(action for action in heading.menu.actions() if action.text() == title)
    user.click(heading.menu, heading.menu.actionGeometry(action).center().toTuple())
    user.come_back()


def test_a_panel_is_added_split_off_stacked_resized_and_closed(user):
    user.open_card("queens")
    assert set(places(user)) == {"tree", "board", "domains", "algorithm"}
    add_panel(user, "Trail", beside="domains")
    assert set(places(user)) == {"tree", "board", "trail", "algorithm"}

    whole = places(user)["tree"]
    drag_tab(user, "trail", "tree", 0.9, 0.5)
    now = places(user)
    assert "domains" in now
    assert (now["tree"].right() + 1, now["tree"] | now["trail"]) == (now["trail"].left(), whole)

    (handle,) = (h for h in user.workspace.area.handles if h.x() + 2 == now["trail"].left())
    user.drag(handle, (2, 100), (62, 100))
    assert places(user)["tree"].width() == now["tree"].width() + 60

    drag_tab(user, "algorithm", "trail", 0.5, 0.5)
    heading = heading_of(user, "algorithm")
    assert (heading.pane.views, "trail" in places(user)) == (("trail", "algorithm"), False)
    user.click(heading.close_button)
    assert set(places(user)) == {"tree", "board", "domains", "trail"}


def test_one_key_maximises_and_restores_and_the_last_panel_stays(user):
    user.open_card("queens")
    before = places(user)
    user.hover(user.canvas("board"), (40, 40))
    user.press("M")
    assert [(n, box.width()) for n, box in places(user).items()] == [("board", user.window.width())]
    user.press("M")
    assert places(user) == before
    user.press(*["X"] * 6)
    assert len(places(user)) == 1


def test_a_change_is_remembered_for_that_kind_of_run_until_it_is_reset(user):
    user.open_card("queens")
    first = {name: box.x() for name, box in places(user).items()}
    user.click(heading_of(user, "algorithm").close_button)
    changed = places(user)
    user.pick_method("bt")
    user.wait_for_the_run_after(lambda: user.press("Ctrl+R"))
    assert places(user) == changed
    user.open_card("exams")
    assert "algorithm" in places(user)
    user.open_card("queens")
    user.choose("reset")
    assert {name: box.x() for name, box in places(user).items()} == first
    user.click(heading_of(user, "board").close_button)
    layouts = user.window.preferences.layouts
    user.window.close()
    assert load_preferences().layouts == layouts != {}


def test_each_bookmark_of_a_saved_lesson_brings_its_layout_back(user, tmp_path):
    user.open_card("queens")
    user.press("PgDown", "Shift+B", "Shift+Down", "Shift+B")
    add_panel(user, "Trail", beside="board")
    user.press("Shift+Right", "Shift+B")
    user.click(heading_of(user, "domains").maximise_button)
    user.choose_with_file("save-as", tmp_path / "lesson")
    user.press("PgDown")
    user.choose("reset")
    user.press("Ctrl+W")

    user.drop(tmp_path / "lesson.cpviz")
    user.come_back()
    usual = {"tree", "board", "domains", "algorithm"}
    for wanted in (usual, usual - {"board"} | {"trail"}, {"domains"}):
        user.press("]")
        assert set(places(user)) == wanted
    user.press("Shift+F11", "PgDown")
    assert "trail" in places(user)
    assert (user.window.preferences.layouts, user.cursor.unsaved_bookmarks) == ({}, {})


def test_presenting_hides_the_future_and_keeps_the_whole_pseudo_code(user):
    def solutions_on_the_timeline():
        marks = shapes(user.workspace.caption_bar.timeline.canvas.figure, Marks)
        return sum(len(m.x) for m in marks if m.outline == DIAMOND)

    def faint_nodes():
        marks = shapes(user.workspace.main_canvas.figure, Marks)
        return [m for m in marks if m.name.startswith("future")]

    user.open_card("queens")
    user.press("Shift+Right")
    assert (solutions_on_the_timeline(), bool(faint_nodes())) == (4, True)
    user.press("F11")
    user.window.showNormal()
    user.window.resize(1366, 768)
    QApplication.processEvents()
    assert (solutions_on_the_timeline(), faint_nodes()) == (1, [])
    assert " of " not in user.workspace.caption_bar.counter.text()
    assert set(places(user)) == {"tree", "board", "algorithm"}
    code = [line.text.strip() for line in user.cursor.trace.header.pseudo_code]
    assert [words.text for words in user.words("algorithm")][: len(code)] == code


def test_two_fingers_pan_the_tree_and_a_pinch_zooms_it(user):
    user.open_card("queens")
    user.press("Z")
    tree, at = user.workspace.main_canvas, QPointF(*user.place_of(40))
    column, pad = tree.drawing.viewport.column, QPointingDevice.primaryPointingDevice()
    pinch = Qt.NativeGestureType.ZoomNativeGesture
    QApplication.sendEvent(tree, QNativeGestureEvent(pinch, pad, 2, at, at, at, 2.0, QPointF()))
    assert tree.drawing.viewport.column == 3 * column
    x, y = user.place_of(40)
    by, phase = QPoint(-25, 0), Qt.ScrollPhase.ScrollUpdate
    scroll = QWheelEvent(at, at, by, by * 2, Qt.MouseButton.NoButton, PLAIN, phase, False)
    QApplication.sendEvent(tree, scroll)
    assert [round(pixels) for pixels in user.place_of(40)] == [round(x - 25), round(y)]
    assert tree.drawing.viewport.column == 3 * column


def test_a_step_does_not_paint_the_whole_window_again(user):
    class PaintCounter(QObject):
        paints = 0

        def eventFilter(self, watched, event):  # noqa: N802 (Qt's name)
            self.paints += event.type() == QEvent.Type.Paint
            return False

    user.open_card("queens")
    user.press(*["PgDown"] * 6)
    user.qtbot.wait(50)
    counter = PaintCounter()
    user.window.page.problem.installEventFilter(counter)
    user.press(*["PgDown"] * 12)
    assert counter.paints == 0
