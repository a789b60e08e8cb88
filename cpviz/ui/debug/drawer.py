"""The tabs of the tools that are open."""

from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabWidget

from cpviz.ui.debug.tool import Tool
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.tab_state import TabState
from cpviz.ui.widgets.style import close_button

T = TypeVar("T", bound=Tool)


class Drawer(QTabWidget):
    """Makes the tools of one run's tab, and shows those that are open. It hides when none is."""

    # With a new `Tool`, so that its signals can be connected.
    tool_made = Signal(object)
    tool_closed = Signal()

    def __init__(self, tab: TabState, appearance: Appearance) -> None:
        super().__init__()
        self.tab, self._appearance = tab, appearance
        self._tools: dict[type[Tool], Tool] = {}
        self.setMinimumWidth(300)
        self.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.closer = close_button("Close this tool", self._close_current)
        self.setCornerWidget(self.closer)
        self.hide()

    def open(self, kind: type[T]) -> T:
        tool = self.tool(kind)
        is_new = self.indexOf(tool) < 0
        if is_new:
            self.addTab(tool, tool.title)
        self.setCurrentWidget(tool)
        self.show()
        if is_new:
            tool.start()
        tool.refresh()
        return tool

    def tool(self, kind: type[T]) -> T:
        """The one tool of this kind, open or not. A closed tool keeps what was typed into it."""
        if kind not in self._tools:
            made = self._tools[kind] = kind(self.tab, self._appearance)
            made.setParent(self)
            made.hide()
            self.tool_made.emit(made)
        tool = self._tools[kind]
        assert isinstance(tool, kind)
        return tool

    @property
    def open_tools(self) -> list[Tool]:
        return [tool for tool in self._tools.values() if self.indexOf(tool) >= 0]

    @property
    def usable_tools(self) -> list[Tool]:
        has_trace = self.tab.document.cursor is not None
        return [tool for tool in self.open_tools if has_trace or not tool.needs_trace]

    def start_tools(self) -> None:
        """For a new run in the tab."""
        usable = self.usable_tools
        for tool in self._tools.values():
            tool.setEnabled(tool in usable or self.indexOf(tool) < 0)
        for tool in usable:
            tool.start()

    def _close_current(self) -> None:
        if isinstance(tool := self.currentWidget(), Tool):
            self.removeTab(self.currentIndex())
            tool.stop()
        self.setVisible(self.count() > 0)
        self.tool_closed.emit()
