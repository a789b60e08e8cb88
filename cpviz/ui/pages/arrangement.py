"""Where each panel of a run stands: a few groups of tabs, with splitters between them."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from cpviz.figures.views import View
from cpviz.ui.panels.panel import Panel
from cpviz.ui.state.preferences import Preferences

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical


class _Split(NamedTuple):
    splitter: QSplitter
    default_sizes: list[int]


class Arrangement:
    """Puts a workspace's panels into `widget`, each by the `place` of its view.

    Nothing else knows where a panel stands. The sizes that the user drags the splitters to are
    remembered for all runs with the same arrangement.
    """

    def __init__(
        self,
        panels: Mapping[str, Panel],
        views: Mapping[str, View],
        main_view: str,
        preferences: Preferences,
    ) -> None:
        self._panels, self._views, self._preferences = panels, views, preferences
        self._splits: dict[str, _Split] = {}
        self._main_group = self._group("main")
        self.side_group = self._group("tab")
        self._groups = [self._main_group, self.side_group]
        self.widget = self._arrange(main_view)
        # The overviews have no tabs until `offer_overviews`.
        for name in self._names_at("overview"):
            panels[name].setParent(self._main_group)
            panels[name].hide()

    @property
    def in_front(self) -> list[str]:
        """The name of the current tab of each group."""
        fronts = [group.currentWidget() for group in self._groups]
        return [name for name, panel in self._panels.items() if panel in fronts]

    def reveal(self, name: str) -> None:
        if self._views[name].place == "overview":
            self.offer_overviews()
        for group in self._groups:
            if group.indexOf(self._panels[name]) >= 0:
                group.setCurrentWidget(self._panels[name])

    def offer_overviews(self) -> None:
        for name in self._names_at("overview"):
            if self._main_group.indexOf(self._panels[name]) < 0:
                self._main_group.addTab(self._panels[name], self._views[name].title)

    def restore_sizes(self) -> None:
        for name, split in self._splits.items():
            split.splitter.setSizes(self._preferences.splitters.get(name, split.default_sizes))

    def _names_at(self, place: str) -> list[str]:
        return [name for name, view in self._views.items() if view.place == place]

    def _arrange(self, main_view: str) -> QWidget:
        tree, tabs = self._main_group, self.side_group
        if not self._names_at("picture"):
            return self._split("plain", _ACROSS, {tree: 62, tabs: 38})
        picture = self._group("picture")
        self._groups.append(picture)
        if "gantt" in self._panels:
            # A chart with its profiles needs all the height there is.
            left = self._split("chart-left", _DOWN, {tree: 50, tabs: 50})
            return self._split("chart", _ACROSS, {left: 46, picture: 54})
        if main_view == "cost":
            # The picture and the table of moves are the lesson. The curve reads well when low.
            left = self._split("moves-left", _DOWN, {picture: 60, tree: 40})
            return self._split("moves", _ACROSS, {left: 50, tabs: 50})
        right = self._split("picture-right", _DOWN, {picture: 48, tabs: 52})
        return self._split("picture", _ACROSS, {tree: 65, right: 35})

    def _group(self, place: str) -> QTabWidget:
        group = QTabWidget(tabBarAutoHide=True)
        group.setDocumentMode(place != "tab")
        group.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for name in self._names_at(place):
            group.addTab(self._panels[name], self._views[name].title)
        return group

    def _split(self, name: str, way: Qt.Orientation, shares: dict[QWidget, int]) -> QSplitter:
        """`shares` are percentages. `name` is the key of its sizes in the preferences."""
        splitter = QSplitter(way, handleWidth=1)
        for widget in shares:
            splitter.addWidget(widget)
        splitter.splitterMoved.connect(partial(self._remember, name))
        self._splits[name] = _Split(splitter, [share * 100 for share in shares.values()])
        return splitter

    def _remember(self, name: str, *moved: int) -> None:
        sizes = self._splits[name].splitter.sizes()
        self._preferences.splitters[name] = [size * 10 for size in sizes]
