"""The tabs of the tools that are open."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from cpviz.ui.debug.tool import Tool
from cpviz.ui.widgets.style import close_button

if TYPE_CHECKING:
    from cpviz.ui.pages.run_page import RunPage

T = TypeVar("T", bound=Tool)


class Drawer(QTabWidget):
    def __init__(self, page: RunPage) -> None:
        super().__init__()
        self._page = page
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
        """One that is closed keeps what was typed into it."""
        if kind not in self._tools:
            self._tools[kind] = kind(self._page)
            self._tools[kind].setParent(self)
            self._tools[kind].hide()
        tool = self._tools[kind]
        assert isinstance(tool, kind)
        return tool

    @property
    def open_tools(self) -> list[Tool]:
        return [tool for tool in self._tools.values() if self.indexOf(tool) >= 0]

    def enable(self, usable: list[Tool]) -> None:
        for tool in self._tools.values():
            tool.setEnabled(tool in usable or self.indexOf(tool) < 0)

    def _close_current(self) -> None:
        if isinstance(tool := self.currentWidget(), Tool):
            self.removeTab(self.currentIndex())
            tool.stop()
        self.setVisible(self.count() > 0)
        self._page.setFocus()
