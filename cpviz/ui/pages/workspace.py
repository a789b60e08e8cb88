"""The panels of one run: the tree, a picture and a group of tabs, over the caption and timeline."""

from dataclasses import replace
from functools import partial
from itertools import chain

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QPushButton,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import main_view, views_of
from cpviz.replay.presenters import caption
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.panels.panel import Panel
from cpviz.ui.panels.registry import PANELS
from cpviz.ui.panels.tree import TreeCanvas
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.teaching.quiz import QuizBar
from cpviz.ui.widgets.caption import Caption
from cpviz.ui.widgets.style import named, plain_label

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
_TIMELINE_HEIGHT = 44
# A tree of more nodes gets the tabs of the overviews without being asked.
_READABLE_NODES = 3000


class Workspace(QWidget):
    def __init__(self, cursor: Cursor, appearance: Appearance, why: QAction) -> None:
        super().__init__()
        self._cursor, self._appearance = cursor, appearance
        self._views = views_of(cursor.replay)
        self.panels = {
            name: PANELS.get(name, Panel)(view, cursor, appearance)
            for name, view in self._views.items()
        }
        self._main = main_view(cursor.replay)
        self.caption = Caption()
        self.note = named(Caption(), "note")
        self.note.setAccessibleName("The note of this bookmark")
        self.quiz = QuizBar(cursor)
        self.why_button = QPushButton("Why?")
        self.why_button.setToolTip(why.toolTip())
        self.why_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.why_button.clicked.connect(why.trigger)
        self.counter = plain_label(name="muted")
        self._splitters: dict[str, tuple[QSplitter, list[int]]] = {}
        self._groups: list[QTabWidget] = []
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._arrange(), 1)
        column.addWidget(self._foot())
        column.addWidget(self.quiz)
        self.restore_layout()
        if not cursor.trace.header.has_tree and self._main == "network":
            self.reveal("algorithm")

    def refresh(self, unit: str) -> None:
        cursor, zoom = self._cursor, self._appearance.zoom
        self.caption.say(caption(cursor.state), zoom)
        self._show_note()
        self.why_button.setVisible(bool(cursor.state.failure and cursor.trace.header.can_say_why))
        if len(cursor.trace.nodes) > _READABLE_NODES:
            self._offer_overviews()
        is_quizzing = self._appearance.is_quizzing
        self.quiz.setVisible(is_quizzing)
        for spoiler in (self.panels["timeline"], self.counter):
            spoiler.setVisible(not is_quizzing)
        if is_quizzing:
            self.quiz.refresh(unit)
        total = f"{cursor.last + 1:,}"
        self.counter.setText(f"step {cursor.position + 1:,} of {total}")
        self.counter.setFixedWidth(
            self.fontMetrics().horizontalAdvance(f"step {total} of {total}") + 6
        )
        self.panels["timeline"].canvas.setFixedHeight(round(_TIMELINE_HEIGHT * zoom))
        for panel in self.panels.values():
            panel.refresh()

    @property
    def tree(self) -> Canvas:
        """Or what takes its place."""
        return self.panels[self._main].canvas

    @property
    def trees(self) -> list[TreeCanvas]:
        return [p.canvas for p in self.panels.values() if isinstance(p.canvas, TreeCanvas)]

    @property
    def side_panels(self) -> list[QWidget]:
        """The group of tabs."""
        return [self._groups[1]]

    @property
    def in_front(self) -> list[str]:
        fronts = [group.currentWidget() for group in self._groups]
        return [name for name, panel in self.panels.items() if panel in fronts]

    @property
    def active_view(self) -> str:
        """The panel under the pointer, else the one last clicked, else the tree."""
        shown = {name: p.canvas for name, p in self.panels.items() if p.isVisible()}
        pointed = (name for name, canvas in shown.items() if canvas.underMouse())
        clicked = (name for name, canvas in shown.items() if canvas.hasFocus())
        return next(chain(pointed, clicked, shown), self._main)

    def view_options(self) -> ViewOptions:
        """The filters and switches of all the panels, for an export."""
        own = {name: panel.canvas.own for name, panel in self.panels.items()}
        return replace(
            self.tree.view_options(),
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
        if self._views[name].place == "overview":
            self._offer_overviews()
        for group in self._groups:
            if group.indexOf(self.panels[name]) >= 0:
                group.setCurrentWidget(self.panels[name])

    def restore_layout(self) -> None:
        for name, (splitter, shares) in self._splitters.items():
            splitter.setSizes(self._appearance.preferences.splitters.get(name, shares))

    def _offer_overviews(self) -> None:
        for name, panel in self.panels.items():
            if self._views[name].place == "overview" and self._groups[0].indexOf(panel) < 0:
                self._groups[0].addTab(panel, self._views[name].title)

    def _show_note(self) -> None:
        """Once a run has notes, their strip stays, so that the panels keep their size."""
        bookmarks, position = self._cursor.trace.bookmarks, self._cursor.position
        self.note.setVisible(any(bookmarks.values()))
        note = bookmarks.get(position, "")
        # This comes first, since it puts the font back.
        if self.note.property("empty") != (not note):
            self.note.setProperty("empty", not note)
            self.style().polish(self.note)
        self.note.say(note, self._appearance.zoom)

    def _arrange(self) -> QWidget:
        tree, tabs, picture = self._group("main"), self._group("tab"), self._group("picture")
        if not picture.count():
            return self._split("plain", _ACROSS, {tree: 62, tabs: 38})
        if "gantt" in self.panels:
            # A chart with its profiles needs all the height there is.
            left = self._split("chart-left", _DOWN, {tree: 50, tabs: 50})
            return self._split("chart", _ACROSS, {left: 46, picture: 54})
        right = self._split("picture-right", _DOWN, {picture: 48, tabs: 52})
        if self._main == "cost":
            return self._split("walk", _ACROSS, {tree: 54, right: 46})
        return self._split("picture", _ACROSS, {tree: 65, right: 35})

    def _group(self, place: str) -> QTabWidget:
        group = QTabWidget(tabBarAutoHide=True)
        group.setDocumentMode(place != "tab")
        group.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for name, panel in self.panels.items():
            if self._views[name].place == place:
                group.addTab(panel, self._views[name].title)
            elif (place, self._views[name].place) == ("main", "overview"):
                panel.setParent(self)
                panel.hide()
        if group.count():
            self._groups.append(group)
        return group

    def _split(self, name: str, way: Qt.Orientation, shares: dict[QWidget, int]) -> QSplitter:
        splitter = QSplitter(way, handleWidth=1)
        for widget in shares:
            splitter.addWidget(widget)
        splitter.splitterMoved.connect(partial(self._remember, name))
        self._splitters[name] = splitter, [share * 100 for share in shares.values()]
        return splitter

    def _remember(self, name: str, *moved: int) -> None:
        sizes = self._splitters[name][0].sizes()
        self._appearance.preferences.splitters[name] = [size * 10 for size in sizes]

    def _foot(self) -> QWidget:
        foot = named(QFrame(), "foot")
        grid = QGridLayout(foot)
        grid.setContentsMargins(4, 2, 14, 3)
        grid.setSpacing(0)
        for sentence in (self.caption, self.note):
            sentence.setIndent(11)
        self.counter.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        grid.addWidget(self.caption, 0, 0)
        grid.addWidget(self.why_button, 0, 1, Qt.AlignmentFlag.AlignRight)
        grid.addWidget(self.note, 1, 0, 1, 2)
        grid.addWidget(self.panels["timeline"], 2, 0)
        grid.addWidget(self.counter, 2, 1)
        grid.setColumnStretch(0, 1)
        return foot
