"""The tabs of the window: the start page, and after it the runs and comparisons."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabBar, QTabWidget

from cpviz.ui.compare.page import ComparePage
from cpviz.ui.pages.run_page import RunPage
from cpviz.ui.pages.start_page import StartPage
from cpviz.ui.state.document import distinct_titles
from cpviz.ui.widgets import style
from cpviz.words import shorten

Page = RunPage | ComparePage


class Tabs(QTabWidget):
    def __init__(self, start_page: StartPage, close: Callable[[Page], None]) -> None:
        super().__init__(elideMode=Qt.TextElideMode.ElideNone)
        self._close = close
        self.addTab(start_page, "Examples")
        self.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)

    @property
    def pages(self) -> list[Page]:
        widgets = map(self.widget, range(self.count()))
        return [widget for widget in widgets if isinstance(widget, Page)]

    @property
    def runs(self) -> list[RunPage]:
        return [page for page in self.pages if isinstance(page, RunPage)]

    def add(self, page: Page, in_front: bool = True) -> None:
        index = self.addTab(page, "")
        closer = style.close_button("Close this run", lambda: self._close(page))
        # Before PySide6 6.9, `setTabButton` does not take it from Python, which would delete it.
        closer.setParent(self.tabBar())
        self.tabBar().setTabButton(index, QTabBar.ButtonPosition.RightSide, closer)
        if in_front:
            self.setCurrentIndex(index)

    def remove(self, page: Page) -> None:
        self.removeTab(self.indexOf(page))
        page.shut()
        page.deleteLater()

    def show_titles(self) -> None:
        titles = distinct_titles([page.document for page in self.runs])
        for index, page in enumerate(self.pages, 1):
            title = titles[page.document] if isinstance(page, RunPage) else page.document.title
            if self.tabToolTip(index) != (tip := style.plain_tip(title)):
                self.setTabText(index, style.plain_title(shorten(title, 48)))
                self.setTabToolTip(index, tip)
