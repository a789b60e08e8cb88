"""The tabs of the window: the start page, and after it the runs and comparisons."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabBar, QTabWidget

from cpviz.ui.compare.cursor import LockstepCursor
from cpviz.ui.compare.page import ComparePage
from cpviz.ui.pages.run_page import RunPage
from cpviz.ui.pages.start_page import StartPage
from cpviz.ui.state.document import Document, distinct_titles
from cpviz.ui.widgets import style
from cpviz.words import shorten

Page = RunPage | ComparePage


class Tabs(QTabWidget):
    """The open pages. Each `current_` property is None if the tab in front has no such thing."""

    # With the `Page` whose close button was clicked.
    close_wanted = Signal(object)

    def __init__(self, start_page: StartPage) -> None:
        super().__init__(elideMode=Qt.TextElideMode.ElideNone)
        self.addTab(start_page, "Examples")
        self.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)

    @property
    def pages(self) -> list[Page]:
        widgets = map(self.widget, range(self.count()))
        return [widget for widget in widgets if isinstance(widget, Page)]

    @property
    def runs(self) -> list[RunPage]:
        return [page for page in self.pages if isinstance(page, RunPage)]

    @property
    def current_page(self) -> Page | None:
        current = self.currentWidget()
        return current if isinstance(current, Page) else None

    @property
    def current_run(self) -> RunPage | None:
        current = self.currentWidget()
        return current if isinstance(current, RunPage) else None

    @property
    def current_document(self) -> Document | None:
        return self.current_run.document if self.current_run else None

    @property
    def current_lockstep(self) -> LockstepCursor | None:
        current = self.currentWidget()
        return current.lockstep if isinstance(current, ComparePage) else None

    def show_start_page(self) -> None:
        self.setCurrentIndex(0)

    def add(self, page: Page, in_front: bool = True) -> None:
        index = self.addTab(page, "")
        closer = style.close_button("Close this run", lambda: self.close_wanted.emit(page))
        # Before PySide6 6.9, `setTabButton` does not take it from Python, which would delete it.
        closer.setParent(self.tabBar())
        self.tabBar().setTabButton(index, QTabBar.ButtonPosition.RightSide, closer)
        if in_front:
            self.setCurrentIndex(index)

    def remove(self, page: Page) -> None:
        self.removeTab(self.indexOf(page))
        page.dispose()
        page.deleteLater()

    def show_titles(self) -> None:
        titles = distinct_titles([page.document for page in self.runs])
        for index, page in enumerate(self.pages, 1):
            title = titles[page.document] if isinstance(page, RunPage) else page.title
            if self.tabToolTip(index) != (tip := style.plain_tip(title)):
                self.setTabText(index, style.plain_title(shorten(title, 48)))
                self.setTabToolTip(index, tip)
