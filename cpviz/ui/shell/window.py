"""The main window: a start page, and a tab for each run."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from cpviz.errors import CpvizError
from cpviz.runs.sources import Request, is_data
from cpviz.runs.sources.examples import Example
from cpviz.ui.compare.form import CompareForm
from cpviz.ui.compare.page import ComparePage
from cpviz.ui.pages.run_page import RunPage
from cpviz.ui.pages.start_page import StartPage
from cpviz.ui.panels.domains import DomainsPanel
from cpviz.ui.shell import unsaved
from cpviz.ui.shell.autosave import Autosave
from cpviz.ui.shell.file_dialogs import FileDialogs
from cpviz.ui.shell.guide import Guide
from cpviz.ui.shell.listening_bar import ListeningBar
from cpviz.ui.shell.menus import Menus
from cpviz.ui.shell.preferences import Preferences, settings_folder
from cpviz.ui.shell.recovery_bar import RecoveryBar
from cpviz.ui.shell.tabs import Page, Tabs
from cpviz.ui.shell.toolbar import Toolbar
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.document import Document
from cpviz.ui.state.draft import Draft
from cpviz.ui.teaching.tour import Tour
from cpviz.ui.widgets import forms, style
from cpviz.ui.widgets.banner import Banner
from cpviz.ui.widgets.player import Player

_POLL_MILLISECONDS = 40


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.preferences = Preferences.load()
        self.appearance: Appearance = Appearance(self.preferences)
        self.banner = Banner()
        self.listening_bar: ListeningBar = ListeningBar(self)
        self.autosave: Autosave = Autosave(
            recovery := settings_folder() / "recovery", self.banner.say
        )
        self.recovery_bar: RecoveryBar = RecoveryBar(self, recovery)
        self.start_page = StartPage(self.appearance)
        self.tabs: Tabs = Tabs(self.start_page, self.close_page)
        self.files: FileDialogs = FileDialogs(self)
        self.player = Player(self)
        self.menus = Menus(self)
        self.toolbar: Toolbar = Toolbar(self.menus.actions)
        self.tour: Tour = Tour(self)
        self._poller = QTimer(self, interval=_POLL_MILLISECONDS)
        self._assemble()
        self._connect()
        self._apply_theme()
        self._poller.start()
        self.recovery_bar.offer()
        self.start_page.search.setFocus()

    @property
    def page(self) -> RunPage | None:
        current = self.tabs.currentWidget()
        return current if isinstance(current, RunPage) else None

    @property
    def any_page(self) -> Page | None:
        current = self.tabs.currentWidget()
        return current if isinstance(current, Page) else None

    @property
    def comparison_page(self) -> ComparePage | None:
        current = self.tabs.currentWidget()
        return current if isinstance(current, ComparePage) else None

    def open(self, request: Request, is_remembered: bool = True) -> RunPage | None:
        try:
            page = self.add_run(request)
        except CpvizError as error:
            self.banner.say(str(error))
            return None
        self.banner.say("")
        if is_remembered and (path := Path(request.source)).is_file():
            self.remember(path)
            page.document.note_file(path)
            self.refresh()
        return page

    def add_run(self, request: Request) -> RunPage:
        self.tabs.add(page := RunPage(Document(request, self.refresh), self))
        return page

    def retire(self, document: Document) -> None:
        """For a run that another has replaced in its tab. One with notes gets a tab of its own."""
        if document.has_unsaved_notes:
            self.tabs.add(RunPage(document, self), in_front=False)
            self.refresh()
        else:
            self.autosave.forget(document)
            document.close()

    def open_files(self, names: list[str]) -> None:
        """Data files go with the models among them, or else with the model on show."""
        data = [name for name in names if is_data(name)]
        for name in (name for name in names if name not in data):
            self.open(Request(name, data=data))
        if data and data == names and self.page and self.page.document.can_run_again:
            self.run_again(self.page, replace(self.page.draft.request(), data=data))
        elif data and data == names:
            self.banner.say(
                f"{Path(data[0]).name} holds data. Open its model first, or both at once."
            )

    def open_example(self, example: Example) -> None:
        if page := self.open(Request(example.name, example.parameters, example.options)):
            page.document.unit, page.first_panel = example.unit, example.panel

    def run_draft(self) -> None:
        if self.page:
            self.run_again(self.page, self.page.draft.request())

    def run_again(self, old: RunPage, request: Request) -> None:
        """A run that left nothing to look at gives up its tab."""
        if old.document.cursor is None:
            old.run_in_place(request)
        elif page := self.open(request):
            page.document.take_over_from(old.document)
            old.draft = Draft(old.document)

    def reload(self) -> None:
        if (page := self.page) and unsaved.may_drop_notes(page):
            document = page.document
            if document.file and not document.can_run_again:
                page.run_in_place(Request(str(document.file.path), format="trace"))
            else:
                page.run_in_place(document.request)

    def switch_off(self, constraint: str | None) -> None:
        """With None, all are switched back on."""
        if page := self.page:
            request = page.document.request
            names = () if constraint is None else (*request.without, constraint)
            self.run_again(page, replace(request, without=names))
            # What the user wants to see is whether there is a solution now.
            if self.page is not page:
                self.page.opens_at_the_end = True

    def compare(self) -> None:
        if page := self.page:
            form = CompareForm(self.toolbar.buttons["compare"], page, self.tabs.runs)
            form.submitted.connect(lambda: self._open_comparison(form))
            form.drop_down()

    def close_page(self, page: Page | None = None) -> None:
        page = page or self.any_page
        if isinstance(page, RunPage):
            if not unsaved.may_close([page]):
                return
            self.autosave.leave(page)
        if page:
            self.tabs.remove(page)

    def quit(self) -> None:
        if unsaved.may_close(self.tabs.runs):
            self.close()

    def remember(self, path: Path) -> None:
        self.preferences.remember_file(str(path.absolute()))
        self.start_page.show_recent(self.preferences.recent)

    def edit_parameters(self) -> None:
        if (page := self.page) and page.document.live and page.document.can_run_again:
            anchor = self.toolbar.buttons["parameters"]
            self._offer(forms.parameters_form(anchor, page.draft, page.document.live.parameters))

    def edit_options(self) -> None:
        if page := self.page:
            self._offer(forms.options_form(self.toolbar.buttons["options"], page.draft))

    def reveal(self, view: str) -> None:
        if self.page and self.page.workspace and view in self.page.workspace.panels:
            self.page.workspace.reveal(view)

    def filter_variables(self) -> None:
        self.reveal("domains")
        if self.page and (panel := self.page.findChild(DomainsPanel)):
            panel.offer_filter()

    def prefer(self, name: str, value: object) -> None:
        setattr(self.preferences, name, value)
        self._apply_theme()

    def present(self, is_on: bool) -> None:
        self.appearance.is_presenting = is_on
        for chrome in (self.menuBar(), self.toolbar, self.tabs.tabBar()):
            chrome.setVisible(not is_on)
        others = self.windowState() & ~Qt.WindowState.WindowFullScreen
        self.setWindowState(others | Qt.WindowState.WindowFullScreen if is_on else others)
        self.refresh()

    def toggle_quiz(self) -> None:
        self.player.stop()
        self.appearance.is_quizzing = not self.appearance.is_quizzing
        self.refresh()

    def reset_layout(self) -> None:
        self.preferences.splitters.clear()
        for page in self.tabs.runs:
            if page.workspace:
                page.workspace.restore_layout()

    def show_guide(self) -> None:
        Guide(self).show()

    def colour_icons(self) -> None:
        self.menus.colour_icons(self.appearance.theme, self.player.is_playing)

    def refresh(self) -> None:
        if page := self.any_page:
            page.refresh()
        self.tabs.show_titles()
        self.setWindowTitle(f"{page.document.title} – cpviz" if page else "cpviz")
        self.toolbar.show_page(self.page)
        self.menus.refresh()
        self.tour.refresh()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.open_files([url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        if event.spontaneous() and not unsaved.may_close(self.tabs.runs):
            event.ignore()
            return
        self.player.stop()
        self._poller.stop()
        self.autosave.close(self.tabs.runs)
        self.recovery_bar.put_off()
        for page in self.tabs.pages:
            self.tabs.remove(page)
        self.listening_bar.shut()
        if not self.appearance.is_presenting:
            self.preferences.geometry = bytes(self.saveGeometry().toHex().data()).decode()
        self.preferences.save()

    def _assemble(self) -> None:
        self.setWindowIcon(style.icon("app"))
        self.addToolBar(self.toolbar)
        self.toolbar.speed.setValue(self.preferences.speed)
        self.start_page.show_recent(self.preferences.recent)
        self.setCentralWidget(centre := QWidget())
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.tour)
        column.addWidget(self.banner)
        column.addWidget(self.recovery_bar)
        column.addWidget(self.listening_bar)
        column.addWidget(self.tabs, 1)
        if not self.restoreGeometry(QByteArray.fromHex(self.preferences.geometry.encode())):
            self.resize(QSize(1560, 940).boundedTo(self.screen().availableSize() - QSize(4, 28)))

    def _connect(self) -> None:
        self._poller.timeout.connect(self._poll)
        self.tabs.currentChanged.connect(self._switched_tab)
        self.start_page.example_chosen.connect(self.open_example)
        self.start_page.file_chosen.connect(self.open)
        self.toolbar.method.chosen.connect(self._choose_method)
        self.toolbar.method.obstacle = lambda name: (
            self.page.draft.obstacle(name) if self.page else ""
        )
        self.toolbar.unit.activated.connect(self._choose_unit)
        self.toolbar.speed.valueChanged.connect(self.player.set_speed)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def _offer(self, form: forms.Form) -> None:
        form.submitted.connect(self.run_draft)
        form.drop_down()

    def _open_comparison(self, form: CompareForm) -> None:
        session = form.session(self.refresh)
        self.tabs.add(ComparePage(session, self.appearance, self.files.export_figure))

    def _choose_method(self, name: str) -> None:
        if self.page:
            self.page.draft.choose_method(name)

    def _choose_unit(self) -> None:
        self.player.choose_unit(self.toolbar.unit.currentData())

    def _switched_tab(self) -> None:
        self.player.stop()
        (self.any_page or self.start_page.search).setFocus()
        self.refresh()

    def _poll(self) -> None:
        self.autosave.poll(self.tabs.runs)
        self.listening_bar.poll()
        # What its ring is around may have moved.
        self.tour.refresh()
        for page in self.tabs.pages:
            page.poll()
        # Of the tabs of a file that was saved, one runs again: the one on show, else the newest.
        pages = sorted(self.tabs.runs, key=lambda page: page is self.page)
        saved = {p.source.path: p for p in pages if p.source and p.source.has_changed()}
        for page in saved.values():
            if page.document.has_unsaved_notes:
                self.run_again(page, page.document.request)
            else:
                page.run_in_place(page.document.request)

    def _apply_theme(self) -> None:
        self.appearance.theme_name = style.resolve_theme(self.preferences.theme)
        style.apply_theme(self.appearance.theme)
        self.colour_icons()
        self.refresh()
