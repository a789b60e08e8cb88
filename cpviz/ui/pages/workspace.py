"""The panels of one run: one for each view, over the caption and the quiz."""

from dataclasses import replace
from itertools import chain

from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QVBoxLayout,
    QWidget,
)

from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import main_view, views_of
from cpviz.ui.pages.arrangement import Arrangement
from cpviz.ui.pages.caption_bar import CaptionBar
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.panels.domains import DomainsPanel
from cpviz.ui.panels.panel import Panel
from cpviz.ui.panels.registry import PANELS
from cpviz.ui.panels.tree import TreeCanvas
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.teaching.quiz import QuizBar

# A tree of more nodes gets the tabs of the overviews without being asked.
_READABLE_NODES = 3000


class Workspace(QWidget):
    """Everything that shows one trace: its panels, the caption bar and the quiz.

    A `RunPage` makes one as soon as its run has a cursor, and a new one for each run that follows
    in that tab. `panels` holds a `Panel` for each view that applies to the run, by the view's name.
    The workspace decides which panels there are, and its `Arrangement` decides where they stand.

    The page calls `refresh` after every change. All the panels then draw the same cursor, so none
    can contradict another, and those out of sight wait until they are shown.
    """

    def __init__(
        self, cursor: Cursor, appearance: Appearance, why: QAction, first_panel: str = ""
    ) -> None:
        super().__init__()
        self._cursor, self._appearance = cursor, appearance
        self._views = views_of(cursor.replay)
        if first_panel == "trail" and "trail" in self._views:
            # A lesson on the trail needs the domains that it restores in sight, and not in a tab.
            self._views["domains"] = self._views["domains"]._replace(place="picture")
        self.panels = {
            name: PANELS.get(name, Panel)(view, cursor, appearance)
            for name, view in self._views.items()
        }
        self._main_view = main_view(cursor.replay)
        self.arrangement = Arrangement(
            self.panels, self._views, self._main_view, appearance.preferences
        )
        self.caption_bar = CaptionBar(cursor, appearance, self.panels["timeline"], why)
        self.quiz = QuizBar(cursor)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.arrangement.widget, 1)
        column.addWidget(self.caption_bar)
        column.addWidget(self.quiz)
        self.arrangement.restore_sizes()
        if not cursor.trace.header.has_tree and self._main_view == "network":
            self.reveal("algorithm")

    def refresh(self, unit: str) -> None:
        self.caption_bar.refresh()
        if len(self._cursor.trace.nodes) > _READABLE_NODES:
            self.arrangement.offer_overviews()
        self.quiz.setVisible(self._appearance.is_quizzing)
        if self._appearance.is_quizzing:
            self.quiz.refresh(unit)
        for panel in self.panels.values():
            panel.refresh()

    @property
    def main_canvas(self) -> Canvas:
        """The tree, or what takes its place."""
        return self.panels[self._main_view].canvas

    @property
    def trees(self) -> list[TreeCanvas]:
        return [p.canvas for p in self.panels.values() if isinstance(p.canvas, TreeCanvas)]

    @property
    def active_view(self) -> str:
        """The panel under the pointer, else the one last clicked, else the tree."""
        shown = {name: p.canvas for name, p in self.panels.items() if p.isVisible()}
        pointed = (name for name, canvas in shown.items() if canvas.underMouse())
        clicked = (name for name, canvas in shown.items() if canvas.hasFocus())
        return next(chain(pointed, clicked, shown), self._main_view)

    def view_options(self) -> ViewOptions:
        """The filters and switches of all the panels, for an export."""
        own = {name: panel.canvas.own_options for name, panel in self.panels.items()}
        return replace(
            self.main_canvas.view_options(),
            width=0,
            height=0,
            lit=None,
            camera=None,
            name_filter=own.get("domains", ViewOptions()).name_filter,
            events=own["events"].events,
            rows_by=own.get("gantt", ViewOptions()).rows_by,
            span=own[self.active_view].span,
        )

    def reveal(self, name: str) -> None:
        """Bring the panel of a view to the front."""
        self.arrangement.reveal(name)

    def filter_variables(self) -> None:
        if isinstance(panel := self.panels.get("domains"), DomainsPanel):
            self.reveal("domains")
            panel.offer_filter()
