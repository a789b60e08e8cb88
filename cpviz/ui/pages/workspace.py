"""The panels of one run, over the caption and the quiz."""

from dataclasses import replace
from itertools import chain

from PySide6.QtCore import QPoint, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QVBoxLayout, QWidget

from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.layout.panes import in_front
from cpviz.figures.views import main_view, views_of
from cpviz.ui.docking.area import DockArea
from cpviz.ui.pages.caption_bar import CaptionBar
from cpviz.ui.pages.panel_set import PanelSet
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.panels.domains import DomainsPanel
from cpviz.ui.panels.panel import Panel
from cpviz.ui.panels.tree import TreeCanvas
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.arrangement import Arrangement
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.teaching.quiz import QuizBar


class Workspace(QWidget):
    """Everything that shows one trace: its panels, the caption bar and the quiz.

    A `RunPage` makes one as soon as its run has a cursor, and a new one for each run that follows
    in that tab. `panels` has a `Panel` for each view that applies to the run, by the view's name.
    The `arrangement` decides which of them are open and where, and the `area` puts them there.

    The page calls `refresh` after every change. All the panels then draw the same cursor, so none
    can contradict another, and those out of sight wait until they are shown.
    """

    # As those of a `Canvas`, from whichever panel.
    value_clicked = Signal(object)
    menu_wanted = Signal(object, QPoint)

    def __init__(
        self, cursor: Cursor, appearance: Appearance, why: QAction, first_panel: str = ""
    ) -> None:
        super().__init__()
        self._cursor, self._appearance = cursor, appearance
        self._was_finished, self._is_growing = cursor.trace.finished, False
        self.panels = PanelSet(views_of(cursor.replay), cursor, appearance, self._adopt)
        self.arrangement = Arrangement(cursor.replay, first_panel, appearance)
        self.area = DockArea(self.arrangement, self.panels.__getitem__, appearance)
        self.arrangement.on_change = self._rearranged
        cursor.layout_on_show = self.arrangement.to_json
        self.caption_bar = CaptionBar(cursor, appearance, self.panels["timeline"], why)
        self.caption_bar.timeline.show()
        self.quiz = QuizBar(cursor)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.area, 1)
        column.addWidget(self.caption_bar)
        column.addWidget(self.quiz)

    def refresh(self, unit: str, is_growing: bool) -> None:
        """`is_growing` while the solver is still at work."""
        cursor, self._is_growing = self._cursor, is_growing
        if cursor.trace.finished and not self._was_finished:
            self._was_finished = True
            self.panels.views = views_of(cursor.replay)
            self.arrangement.replan()
        if cursor.layout_to_recall is not None:
            self.arrangement.recall(cursor.layout_to_recall)
            cursor.layout_to_recall = None
        self.caption_bar.refresh(unit)
        self.quiz.setVisible(self._appearance.is_quizzing)
        if self._appearance.is_quizzing:
            self.quiz.refresh(unit)
        self.area.arrange()
        for panel in self.panels.made.values():
            if isinstance(panel.canvas, TreeCanvas):
                panel.canvas.is_growing = is_growing
            panel.refresh()

    @property
    def main_canvas(self) -> Canvas:
        """The tree, or what takes its place."""
        return self.panels[main_view(self._cursor.replay)].canvas

    @property
    def active_view(self) -> str:
        """The panel under the pointer, else the one last clicked, else the first."""
        shown = {name: self.panels[name].canvas for name in in_front(self.arrangement.shown)}
        headed = (h.pane.front for h in self.area.headings if h.isVisible() and h.underMouse())
        pointed = (name for name, canvas in shown.items() if canvas.underMouse())
        clicked = (name for name, canvas in shown.items() if canvas.hasFocus())
        return next(chain(headed, pointed, clicked, shown))

    def view_options(self) -> ViewOptions:
        """The filters and switches of all the panels, for an export."""
        own = {name: panel.canvas.own_options for name, panel in self.panels.made.items()}
        return replace(
            self.main_canvas.view_options(),
            width=0,
            height=0,
            lit=None,
            is_paged=False,
            name_filter=own.get("domains", ViewOptions()).name_filter,
            events=own.get("events", ViewOptions()).events,
            rows_by=own.get("gantt", ViewOptions()).rows_by,
            incumbent=own.get("gantt", ViewOptions()).incumbent,
            span=own[self.active_view].span,
            log_axes=own[self.active_view].log_axes,
        )

    def reveal(self, name: str) -> None:
        """Bring the panel of a view to the front."""
        self.arrangement.bring_to_front(name)

    def maximise_panel(self) -> None:
        self.arrangement.toggle_maximised(self.active_view)

    def close_panel(self) -> None:
        self.arrangement.close(self.active_view)

    def filter_variables(self) -> None:
        if isinstance(panel := self.panels.get("domains"), DomainsPanel):
            self.reveal("domains")
            panel.offer_filter()

    def _adopt(self, panel: Panel) -> None:
        panel.setParent(self.area)
        panel.hide()
        if isinstance(panel.canvas, TreeCanvas):
            panel.canvas.is_growing = self._is_growing
        panel.canvas.value_clicked.connect(self.value_clicked)
        panel.canvas.menu_wanted.connect(self.menu_wanted)
        panel.canvas.task_selected.connect(self._show_story)

    def _show_story(self) -> None:
        if "story" in self.panels:
            self.arrangement.show_beside("story", "gantt")

    def _rearranged(self) -> None:
        """A bookmark that is still being written follows the change."""
        cursor = self._cursor
        if cursor.position in cursor.unsaved_bookmarks and not self._appearance.is_presenting:
            cursor.keep_layout()
        cursor.on_change()
