"""Drives the window with real clicks and keys."""

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QContextMenuEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMenu

from cpviz.figures.core.shapes import Text

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window

    @property
    def document(self):
        return self.window.page.document

    @property
    def cursor(self):
        return self.document.cursor

    @property
    def workspace(self):
        return self.window.page.workspace

    @property
    def caption(self):
        return self.workspace.caption_bar.caption.text()

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)
        QApplication.processEvents()

    def wait_for_the_run(self):
        self.wait(lambda: self.document.state == "ended")
        self.come_back()

    def wait_for_the_run_after(self, act):
        old = self.document
        act()
        self.wait(lambda: self.document is not old)
        self.wait_for_the_run()

    def come_back(self):
        """With no window manager, nobody hands the focus back after a popup or dialog."""
        self.window.activateWindow()
        self.wait(self.window.isActiveWindow)

    def click(self, widget, at=None):
        QTest.mouseClick(widget, LEFT, PLAIN, _point(at) if at else widget.rect().center())
        QApplication.processEvents()

    def drag(self, widget, start, end):
        QTest.mousePress(widget, LEFT, PLAIN, _point(start))
        QTest.mouseMove(widget, _point(end))
        QTest.mouseRelease(widget, LEFT, PLAIN, _point(end))

    def hover(self, widget, at):
        QTest.mouseMove(self.window.windowHandle(), widget.mapTo(self.window, _point(at)))

    def turn_wheel(self, widget, at, notches):
        at, turn = QPointF(widget.mapTo(self.window, _point(at))), QPoint(0, 120 * notches)
        QTest.wheelEvent(self.window.windowHandle(), at, turn)
        QApplication.processEvents()

    def press(self, *keys):
        for key in keys:
            QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(key))
            QApplication.processEvents()

    def type(self, field, text):
        field.selectAll()
        QTest.keyClicks(field, text)

    def pick(self, box, text):
        box.showPopup()
        box.view().setCurrentIndex(
            box.model().index(box.findText(text, Qt.MatchFlag.MatchStartsWith), 0)
        )
        QTest.keyClick(box.view(), Qt.Key.Key_Return)

    def pick_method(self, name):
        picker = self.window.toolbar.method
        self.click(picker)
        entry = picker.entries[name]
        family = next(owner for owner in entry.associatedObjects() if isinstance(owner, QMenu))
        for menu, action in ((picker.menu, family.menuAction()), (family, entry)):
            self.wait(menu.isVisible)
            self.click(menu, menu.actionGeometry(action).center().toTuple())
        self.come_back()

    def choose(self, command):
        """Clicks the command's entry in its menu."""
        action = self.window.menus.actions[command]
        menu = next(owner for owner in action.associatedObjects() if isinstance(owner, QMenu))
        menu.popup(QPoint(0, 0))
        self.click(menu, menu.actionGeometry(action).center().toTuple())
        self.come_back()

    def expect(self, kind, answer):
        """Answers the next dialog of this kind, which will hold up whatever opens it."""

        def look():
            if isinstance(dialog := QApplication.activeModalWidget(), kind):
                timer.stop()
                answer(dialog)

        timer = QTimer(self.window, interval=20, timeout=look)
        timer.start()

    def expect_to_name(self, path):
        def answer(dialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()

        self.expect(QFileDialog, answer)

    def choose_with_file(self, command, path):
        self.expect_to_name(path)
        self.choose(command)

    def open_dialog(self, command):
        self.window.menus.actions[command].trigger()
        self.wait(QApplication.activeModalWidget)
        return QApplication.activeModalWidget()

    def right_click(self, widget, at, title):
        """And then a click on the entry that begins with `title`."""
        point = _point(at)
        reason = QContextMenuEvent.Reason.Mouse
        QApplication.sendEvent(widget, QContextMenuEvent(reason, point, widget.mapToGlobal(point)))
        menu = QApplication.activePopupWidget()
        action = next(action for action in menu.actions() if action.text().startswith(title))
        self.click(menu, menu.actionGeometry(action).center().toTuple())
        self.come_back()

    def cell(self, variable, value):
        spots = self.canvas("domains").figure.spots
        return next(
            s.box.centre for s in spots if (s.subject, s.value) == (("variable", variable), value)
        )

    def answer(self):
        """The tool on show, once it has its answer."""
        tool = self.window.page.drawer.currentWidget()
        self.wait(lambda: not tool.background.is_busy)
        return tool

    def open_card(self, name):
        self.press("Ctrl+T")
        self.click(next(c for c in self.window.start_page.cards if c.example.name == name))
        self.wait_for_the_run()

    def drop(self, path):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path))])
        details, handle = (Qt.DropAction.CopyAction, data, LEFT, PLAIN), self.window.windowHandle()
        QApplication.sendEvent(handle, QDragEnterEvent(QPointF(300, 300), *details))
        QApplication.sendEvent(handle, QDropEvent(QPointF(300, 300), *details))

    def canvas(self, view):
        self.workspace.reveal(view)
        QApplication.processEvents()
        return self.workspace.panels[view].canvas

    def words(self, view):
        return [shape for shape in self.canvas(view).figure.shapes if isinstance(shape, Text)]

    def place_of(self, node):
        visible = self.workspace.main_canvas.drawing.visible
        return float(visible.x(node)), float(visible.y(node))


def _point(at):
    return QPoint(round(at[0]), round(at[1]))
