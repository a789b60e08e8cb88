"""The charts of a comparison, and whether all of the page can be read."""

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QLabel,
    QScrollArea,
    QTabBar,
    QWidget,
)

from cpviz.figures.compare.views import COMPARE_VIEWS
from cpviz.figures.core.shapes import Text
from cpviz.ui.panels.canvas import Canvas
from tests.figures.legibility import faults
from tests.ui.compare.test_compare import compare, words
from tests.ui.plots.on_screen import assert_shows, readout

CHARTS = ("table", "objective", "survival")


def unreadable(page, smallest):
    """The labels and controls that are cut short, off the page, or in a small font."""
    for widget in page.findChildren(QWidget):
        is_control = isinstance(widget, QAbstractButton | QComboBox | QTabBar)
        if not widget.isVisible() or not (is_control or isinstance(widget, QLabel)):
            continue
        name = f"{type(widget).__name__} {widget.accessibleName()} {widget.property('text')}"
        if widget.font().pixelSize() < smallest:
            yield f"{name} has a small font"
        if isinstance(widget, QLabel):
            wrap = Qt.TextFlag.TextWordWrap if widget.wordWrap() else 0
            needed = widget.fontMetrics().boundingRect(widget.rect(), wrap, widget.text())
            is_cut = needed.width() > widget.width() or needed.height() > widget.height()
        elif widget.objectName() == "switch":
            is_cut = widget.fontMetrics().horizontalAdvance(widget.text()) > widget.width() - 2
        else:
            is_cut = widget.sizeHint().width() > widget.width()
        if is_cut:
            yield f"{name} is cut short"
        is_scrolled = isinstance(widget.parent().parent(), QScrollArea)
        box = QRect(widget.mapTo(page, QPoint(0, 0)), widget.size())
        if not is_scrolled and not page.rect().contains(box):
            yield f"{name} is off the page"


def test_the_charts_are_as_exported_and_nothing_is_cut_short(user, tmp_path):
    user.open_card("knapsack")
    page = compare(user, "bt", "cbj", "lds", seeds="3")
    user.pick(page.pickers[1], "Conflict-directed")
    user.wait(lambda: page.lockstep.lockstep)
    page.lockstep.go_to(9)
    comparison = page.session.comparison

    for is_presenting in (False, True):
        user.window.view_settings.present(is_presenting)
        user.window.showNormal()
        for size in ((1024, 640), (1366, 768), (1920, 1080)):
            user.window.resize(*size)
            for name, panel in page.panels.items():
                page.views.setCurrentWidget(panel)
                for _ in range(3):
                    QApplication.processEvents()
                assert user.window.size().toTuple() == size
                assert list(unreadable(page, 16 if is_presenting else 12)) == [], (name, size)
                if name in (*CHARTS, "by-variable"):
                    for canvas in panel.findChildren(Canvas):
                        assert faults(canvas.make_figure()) == [], (name, size)
                if name in CHARTS:
                    options = panel.canvas.view_options()
                    assert_shows(panel.canvas, COMPARE_VIEWS[name].draw(comparison, options))
                if name == "repeats":
                    assert all("Wasted nodes" in words(c) for c in panel.findChildren(Canvas))
                if name in ("trees", "merged"):
                    assert all(c.drawing.viewport.shows_all for c in panel.findChildren(Canvas))
                if name == "merged":
                    keys = [key.split(":")[0] for key in words(panel.canvas) if ":" in key]
                    assert keys == [
                        "both",
                        *(f"only {comparison.titles[r]}" for r in comparison.pair),
                    ]
                    assert not panel.divergences.horizontalScrollBar().isVisible()
                    assert panel.divergences.columnWidth(0) >= 120

    user.window.view_settings.present(False)
    user.come_back()
    page.views.setCurrentWidget(page.panels["table"])
    canvas = page.panels["table"].canvas
    user.click(canvas.switch)
    assert_shows(canvas, canvas.make_figure())
    least, most, *_ = (summary.stats.nodes for summary in comparison.summaries)
    cell = next(s for s in canvas.figure.shapes if isinstance(s, Text) and s.text == str(most))
    user.hover(canvas, (cell.x + 2, cell.y))
    assert readout(canvas) == [
        comparison.titles[1],
        f"nodes: {most}",
        f"{most / least:.2f} times as many as Branch and bound",
    ]
    user.expect_to_name(path := tmp_path / "counts.svg")
    user.click(page.export_button)
    assert "bars on a log scale" in path.read_text(encoding="utf-8")
