"""The main window: a start page, and a tab for each run."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from cpviz.figures.core.room import Size
from cpviz.runs.sources import Request
from cpviz.ui.commands import FOR_PRESENTER
from cpviz.ui.commands.command import Targets
from cpviz.ui.compare.form import CompareForm
from cpviz.ui.compare.page import ComparePage
from cpviz.ui.controllers.autosave import Autosave
from cpviz.ui.controllers.closing import TabCloser
from cpviz.ui.controllers.exporter import Exporter
from cpviz.ui.controllers.file_dialogs import FileDialogs
from cpviz.ui.controllers.lesson import Lesson
from cpviz.ui.controllers.model_files import ModelFiles
from cpviz.ui.controllers.opener import Opener
from cpviz.ui.controllers.player import Player
from cpviz.ui.controllers.recoverer import Recoverer
from cpviz.ui.controllers.rerunner import Rerunner
from cpviz.ui.controllers.run_forms import RunForms
from cpviz.ui.controllers.trace_saver import TraceSaver
from cpviz.ui.controllers.view_settings import ViewSettings
from cpviz.ui.debug.check import CheckTool
from cpviz.ui.debug.conflict import ConflictTool
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.debug.tool import Tool
from cpviz.ui.debug.why import WhyTool
from cpviz.ui.pages.run_page import RunPage
from cpviz.ui.pages.start_page import StartPage
from cpviz.ui.pages.tabs import Tabs
from cpviz.ui.shell.menus import Menus
from cpviz.ui.shell.settings_file import load_preferences, save_preferences, settings_folder
from cpviz.ui.shell.targets import page_targets
from cpviz.ui.shell.toolbar import Toolbar
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.document import Document
from cpviz.ui.teaching.presenter_notes import PresenterNotes
from cpviz.ui.teaching.tour import GuidedTour, TourParts
from cpviz.ui.widgets import style
from cpviz.ui.widgets.banner import Banner
from cpviz.ui.widgets.guide import Guide
from cpviz.ui.widgets.listening_bar import ListeningBar
from cpviz.ui.widgets.recovery_bar import RecoveryBar

_POLL_MILLISECONDS = 40
# Stated, or else what the pages ask for would make the window outgrow a small screen.
_LEAST_SIZE = QSize(680, 440)


class Window(QMainWindow):
    """The main window, which makes every other part and connects them.

    No part knows this class. Each is given only the few objects and functions that it uses, and
    emits a signal for the rest, so this class is the place to see how they fit together. The work
    itself is done by the pages and the controllers. `application.launch` makes the window.

    Two methods drive everything. `_poll` runs on a timer, and lets each tab read what its child
    process has written. `refresh` is the `on_change` of every document and cursor: after any change
    it redraws the page in front, and brings the toolbar and the menus up to date. Closing the
    window ends every child process, and leaves a recovery copy of any unsaved work.
    """

    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.preferences = load_preferences()
        self.appearance = Appearance(self.preferences)
        self.banner = banner = Banner()
        self.listening_bar = ListeningBar()
        self.start_page = StartPage(self.appearance)
        self.tabs = tabs = Tabs(self.start_page)

        recovery_folder = settings_folder() / "recovery"
        dialogs = FileDialogs(self, lambda: [page.tab for page in tabs.runs])
        self.autosave = Autosave(recovery_folder, banner.say)
        self.view_settings = ViewSettings(self, self.appearance)
        self.player = Player(
            self, self.appearance, lambda: tabs.current_document, lambda: tabs.current_lockstep
        )
        self.saver = TraceSaver(
            lambda: tabs.current_document, dialogs, self.player, banner, self._remember
        )
        self.exporter = Exporter(tabs, dialogs, self.saver, self.player, self.appearance, banner)
        self.opener = Opener(self._add_run, banner, self._remember)
        self.closer = TabCloser(tabs, self.autosave, self.saver.save, self.close)
        self.rerunner = Rerunner(tabs, self.opener, self.closer)
        self.model_files = ModelFiles(tabs, dialogs, self.opener, self.rerunner, banner)
        recoverer = Recoverer(self._add_run, self.autosave, dialogs, banner, self.refresh)

        self.recovery_bar = RecoveryBar(recovery_folder, recoverer.recover, banner)
        self.menus = Menus(self.menuBar(), self, self._targets, self.preferences, self.open)
        self.toolbar = Toolbar(self.menus.actions)
        self.run_forms = RunForms(
            tabs, self.toolbar.buttons, self.rerunner.run_draft, self._add_comparison
        )
        self.tour = GuidedTour(self, self.preferences, self.tour_parts, self.menus.actions)
        self.guide = Guide(self, self.menus.actions)
        self.presenter_notes = PresenterNotes(
            self,
            [self.menus.actions[name] for name in FOR_PRESENTER],
            lambda: self.page.document.cursor if self.page else None,
        )
        self._poller = QTimer(self, interval=_POLL_MILLISECONDS)
        self._assemble()
        self._connect()
        self._apply_theme()
        self._poller.start()
        self.recovery_bar.offer()
        self.start_page.search.setFocus()

    @property
    def page(self) -> RunPage | None:
        """The tab in front, if it is a run's."""
        return self.tabs.current_run

    def open(self, request: Request, is_remembered: bool = True) -> RunPage | None:
        return self.opener.open(request, is_remembered)

    def refresh(self) -> None:
        if page := self.tabs.current_page:
            page.refresh()
        self.tabs.show_titles()
        self.setWindowTitle(f"{page.title} – cpviz" if page else "cpviz")
        self.toolbar.show_run(self.page.tab if self.page else None)
        self.toolbar.speed.setEnabled(self.player.can_step())
        self.menus.refresh()
        self.presenter_notes.refresh()
        self.tour.refresh()

    def tour_parts(self) -> TourParts | None:
        workspace = self.page.workspace if self.page else None
        if workspace is None or self.appearance.is_presenting:
            return None
        return TourParts(
            stepping=[self.toolbar.buttons["first"], self.toolbar.unit],
            caption=[workspace.caption_bar.caption, workspace.caption_bar.timeline],
            panels=[workspace.area],
            method=[self.toolbar.method, self.toolbar.buttons["compare"]],
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.appearance.window_size = Size(self.width(), self.height())
        if self.appearance.is_presenting:
            self.refresh()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        urls = event.mimeData().urls()
        self.model_files.open_files([url.toLocalFile() for url in urls if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        if event.spontaneous() and not self.closer.may_close(self.tabs.runs):
            event.ignore()
            return
        self.player.stop()
        self._poller.stop()
        self.autosave.close(self.tabs.runs)
        self.recovery_bar.postpone()
        for page in self.tabs.pages:
            self.tabs.remove(page)
        self.listening_bar.dispose()
        self.presenter_notes.dispose()
        if not self.appearance.is_presenting:
            self.preferences.geometry = bytes(self.saveGeometry().toHex().data()).decode()
        save_preferences(self.preferences)

    def _assemble(self) -> None:
        self.setWindowIcon(style.icon("app"))
        self.setMinimumSize(_LEAST_SIZE)
        self.addToolBar(self.toolbar)
        self.toolbar.speed.setValue(self.preferences.speed)
        self.start_page.show_recent(self.preferences.recent)
        centre = QWidget()
        self.setCentralWidget(centre)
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
        self.tabs.close_wanted.connect(self.closer.close)
        self.start_page.example_chosen.connect(self.opener.open_example)
        self.start_page.new_model_wanted.connect(self.menus.actions["new"].trigger)
        self.start_page.file_chosen.connect(self.open)
        self.listening_bar.trace_begun.connect(self.opener.open_received)
        self.listening_bar.changed.connect(self.refresh)
        self.toolbar.unit_chosen.connect(self.player.choose_unit)
        self.toolbar.speed.valueChanged.connect(self.player.set_speed)
        self.player.speed_changed.connect(self.toolbar.speed.setValue)
        self.player.started_or_stopped.connect(self._colour_icons)
        self.view_settings.preference_changed.connect(self._apply_theme)
        self.view_settings.presenting_changed.connect(self._apply_presenting)
        self.view_settings.quiz_toggled.connect(self.player.stop)
        self.view_settings.quiz_toggled.connect(self.refresh)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def _targets(self) -> Targets:
        """What the commands can act on at this moment."""
        parts = (
            self.closer,
            self.exporter,
            self.guide,
            self.listening_bar,
            self.model_files,
            self.player,
            self.presenter_notes,
            self.recovery_bar,
            self.rerunner,
            self.run_forms,
            self.saver,
            self.tabs,
            self.tour,
            self.view_settings,
        )
        targets = {type(part): part for part in parts} | page_targets(self.tabs.current_page)
        if self.page and (cursor := self.page.document.cursor):
            targets[Lesson] = Lesson(cursor, self.player, self.view_settings, self)
        return targets

    def _add_run(self, request: Request) -> RunPage:
        return self._add_page(Document(request, self.refresh))

    def _add_page(self, document: Document, in_front: bool = True) -> RunPage:
        page = RunPage(document, self.appearance, self.menus.actions)
        page.about_to_replace.connect(lambda page: self.autosave.update([page]))
        page.replaced.connect(self._close_or_keep)
        page.steering.new_run_wanted.connect(partial(self.rerunner.run_again, page))
        page.context_menu.switch_off_wanted.connect(self.rerunner.switch_off)
        page.drawer.tool_made.connect(self._connect_tool)
        self.tabs.add(page, in_front)
        return page

    def _connect_tool(self, tool: Tool) -> None:
        match tool:
            case CheckTool():
                tool.case_wanted.connect(self.opener.open_case)
            case ConflictTool():
                tool.switch_off_wanted.connect(self.rerunner.switch_off)
            case SourceTool():
                tool.copy_example_wanted.connect(self.model_files.copy_example)
                tool.save_as_wanted.connect(partial(self.model_files.save_source_as, tool))
            case WhyTool():
                tool.export_wanted.connect(self.exporter.export_figure)

    def _close_or_keep(self, document: Document) -> None:
        """For a run that another has replaced in its tab. One with notes gets a tab of its own."""
        if document.has_unsaved_notes:
            self._add_page(document, in_front=False)
            self.refresh()
        else:
            self.autosave.forget(document)
            document.close()

    def _add_comparison(self, form: CompareForm) -> None:
        session = form.session(self.refresh)
        self.tabs.add(ComparePage(session, self.appearance, self.exporter.export_figure))

    def _remember(self, path: Path) -> None:
        self.preferences.remember_file(str(path.absolute()))
        self.start_page.show_recent(self.preferences.recent)

    def _switched_tab(self) -> None:
        self.player.stop()
        (self.tabs.current_page or self.start_page.search).setFocus()
        self.refresh()

    def _poll(self) -> None:
        self.autosave.poll(self.tabs.runs)
        self.listening_bar.poll()
        # The widgets inside the tour's ring may have moved.
        self.tour.refresh()
        for page in self.tabs.pages:
            page.poll()
        self.rerunner.rerun_changed_models()

    def _apply_presenting(self) -> None:
        is_on = self.appearance.is_presenting
        for bar in (self.menuBar(), self.toolbar, self.tabs.tabBar()):
            bar.setVisible(not is_on)
        others = self.windowState() & ~Qt.WindowState.WindowFullScreen
        self.setWindowState(others | Qt.WindowState.WindowFullScreen if is_on else others)
        self.refresh()

    def _apply_theme(self) -> None:
        self.appearance.theme_name = style.resolve_theme(self.preferences.theme)
        style.apply_theme(self.appearance.theme)
        self._colour_icons()
        self.refresh()

    def _colour_icons(self) -> None:
        self.menus.colour_icons(self.appearance.theme, self.player.is_playing)
