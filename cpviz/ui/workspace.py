"""The panels of one run: the tree, a picture and a group of tabs, over the caption and timeline."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QSplitter, QTabWidget, QVBoxLayout, QWidget

from cpviz.figures.views import VIEWS, views_of
from cpviz.replay.captions import caption
from cpviz.ui.appearance import Appearance
from cpviz.ui.caption import Caption
from cpviz.ui.cursor import Cursor
from cpviz.ui.panels.panel import Panel
from cpviz.ui.panels.registry import PANELS
from cpviz.ui.panels.tree import TreeCanvas
from cpviz.ui.style import named, plain_label

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
_TIMELINE_HEIGHT = 44


class Workspace(QWidget):
    def __init__(self, cursor: Cursor, appearance: Appearance) -> None:
        super().__init__()
        self._cursor, self._appearance = cursor, appearance
        self.panels = {
            name: PANELS.get(name, Panel)(view, cursor, appearance)
            for name, view in views_of(cursor.replay).items()
        }
        tree = self.panels["tree"].canvas
        assert isinstance(tree, TreeCanvas)
        self.tree = tree
        self.caption = Caption()
        self.counter = plain_label(name="muted")
        self._splitters: dict[str, tuple[QSplitter, list[int]]] = {}
        self._groups: list[QTabWidget] = []
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._arrange(), 1)
        column.addWidget(self._foot())
        self.restore_layout()

    def refresh(self) -> None:
        cursor, zoom = self._cursor, self._appearance.zoom
        self.caption.say(caption(cursor.moment), zoom)
        total = f"{cursor.last + 1:,}"
        self.counter.setText(f"step {cursor.position + 1:,} of {total}")
        self.counter.setFixedWidth(
            self.fontMetrics().horizontalAdvance(f"step {total} of {total}") + 6
        )
        self.panels["timeline"].canvas.setFixedHeight(round(_TIMELINE_HEIGHT * zoom))
        for panel in self.panels.values():
            panel.refresh()

    @property
    def trees(self) -> list[TreeCanvas]:
        return [p.canvas for p in self.panels.values() if isinstance(p.canvas, TreeCanvas)]

    def reveal(self, name: str) -> None:
        for group in self._groups:
            if group.indexOf(self.panels[name]) >= 0:
                group.setCurrentWidget(self.panels[name])

    def restore_layout(self) -> None:
        for name, (splitter, shares) in self._splitters.items():
            splitter.setSizes(self._appearance.preferences.splitters.get(name, shares))

    def _arrange(self) -> QWidget:
        tree, tabs, picture = self._group("main"), self._group("tab"), self._group("picture")
        if not picture.count():
            return self._split("plain", _ACROSS, {tree: 62, tabs: 38})
        if "gantt" in self.panels:
            # A chart with its profiles needs all the height there is.
            left = self._split("chart-left", _DOWN, {tree: 50, tabs: 50})
            return self._split("chart", _ACROSS, {left: 46, picture: 54})
        right = self._split("picture-right", _DOWN, {picture: 48, tabs: 52})
        return self._split("picture", _ACROSS, {tree: 65, right: 35})

    def _group(self, place: str) -> QTabWidget:
        group = QTabWidget(tabBarAutoHide=True)
        group.setDocumentMode(place != "tab")
        group.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for name, panel in self.panels.items():
            if VIEWS[name].place == place:
                group.addTab(panel, VIEWS[name].title)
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
        self.caption.setIndent(11)
        self.counter.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        grid.addWidget(self.caption, 0, 0, 1, 2)
        grid.addWidget(self.panels["timeline"], 1, 0)
        grid.addWidget(self.counter, 1, 1)
        return foot
