"""Every example's card, laid out at three sizes and in both modes, can be read."""

import pytest
from PySide6.QtGui import QFontInfo
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QWidget

from cpviz.figures.layout.panes import in_front
from cpviz.runs.sources.examples import examples
from cpviz.ui.panels.canvas import Canvas
from tests.figures.legibility import faults
from tests.ui.clipping import clipped_in

SCREENS = [(1024, 640), (1366, 768), (1920, 1080)]
# A window that is not full screen has a title bar.
TITLE_BAR = 28
SMALLEST_PRESENTED = 16
GROUPS = 4


def show_at(user, screen, is_presenting):
    window = user.window
    if window.appearance.is_presenting != is_presenting:
        user.press("F11")
        # The platform for tests has one small screen, which must not decide the size.
        window.showNormal()
    window.resize(screen[0], screen[1] - (0 if is_presenting else TITLE_BAR))
    QApplication.processEvents()
    QApplication.processEvents()
    assert window.width() == screen[0]
    assert window.height() <= screen[1]


def unreadable(user):
    window, appearance = user.window, user.window.appearance
    found = [f"{name} is clipped" for name in clipped_in(window)]
    smallest = SMALLEST_PRESENTED if appearance.is_presenting else 12
    for widget in filter(QWidget.isVisible, window.findChildren(QWidget)):
        if isinstance(widget, Canvas):
            own = faults(widget.make_figure(), smallest / appearance.zoom)
            found += [f"{widget.accessibleName()}: {fault}" for fault in own]
        elif isinstance(widget, QLabel | QAbstractButton) and widget.text():
            is_small = QFontInfo(widget.font()).pixelSize() < smallest
            if is_small or (widget.text().endswith("…") and isinstance(widget, QLabel)):
                found.append(f"{widget.text()!r} is too small, or cut short")
    return found


def moments(user):
    """A step early in the run, and its first failure or else its end."""
    user.press("Home", "PgDown", "PgDown", "PgDown")
    early = user.cursor.position
    user.press("Home", "Shift+Down")
    return early, user.cursor.position or user.cursor.last


@pytest.mark.parametrize("group", range(GROUPS))
def test_each_is_legible_at_three_sizes_in_both_modes(user, group):
    user.click(user.window.tour.skip)
    found = []
    for name in list(examples())[group::GROUPS]:
        show_at(user, SCREENS[0], False)
        user.open_card(name)
        positions = moments(user)
        for is_presenting in (False, True):
            for screen in SCREENS:
                show_at(user, screen, is_presenting)
                for position in positions:
                    user.cursor.go_to(position)
                    QApplication.processEvents()
                    where = f"{name}, {screen}, presenting: {is_presenting}, event {position}"
                    found += [f"{where}: {fault}" for fault in unreadable(user)]
                if screen == (1366, 768) and not is_presenting:
                    found += [f"{name} lacks {view}" for view in missing_from_a_search(user)]
        user.press("Esc", "Ctrl+W")
    assert found == []


def missing_from_a_search(user):
    """A search shows its tree, its picture, its domains and its pseudo-code together."""
    views, shown = user.workspace.arrangement.views, in_front(user.workspace.arrangement.shown)
    if lead := user.window.page.first_panel:
        return {lead} - set(shown)
    if "tree" not in views or "relaxation" in views or len(user.cursor.trace.nodes) == 1:
        return set()
    pictures = [name for name, view in views.items() if view.place == "picture"]
    return {"tree", *pictures[:1], "domains", "algorithm"} - set(shown)
