"""How the domains differ between a marked node and wherever the cursor goes."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from cpviz.figures.debug.difference import draw_difference
from cpviz.figures.views import View
from cpviz.ui.debug.tool import Tool
from cpviz.ui.panels.panel import Panel

if TYPE_CHECKING:
    from cpviz.ui.pages.run_page import RunPage


class DifferenceTool(Tool):
    title = "Difference"

    def __init__(self, page: RunPage) -> None:
        super().__init__(page)
        self.panel: Panel | None = None
        self.add_buttons(("Move the mark here", self.start))

    def start(self) -> None:
        self.mark(self.run.position)

    def mark(self, position: int) -> None:
        self.stop()
        marked = self.run.replay.at(position)
        where = marked.names.node(marked.node) if len(marked.levels) > 1 else "the root"
        self.message.setText(f"The mark is at {where}, step {position + 1:,}. Go to another node.")
        view = View("Difference", "tab", partial(draw_difference, marked))
        self.panel = Panel(view, self.run, self.page.appearance)
        self.column.addWidget(self.panel, 1)

    def stop(self) -> None:
        if self.panel:
            self.panel.hide()
            self.panel.deleteLater()
        self.panel = None

    def refresh(self) -> None:
        if self.panel:
            self.panel.refresh()
