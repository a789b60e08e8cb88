"""How the domains differ between a marked node and wherever the cursor goes."""

from functools import partial

from cpviz.figures.debug.difference import draw_difference
from cpviz.figures.views import View
from cpviz.ui.debug.tool import Tool
from cpviz.ui.panels.panel import Panel
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.tab_state import TabState


class DifferenceTool(Tool):
    """Compares the domains at a marked step with those at the cursor."""

    title = "Difference"

    def __init__(self, tab: TabState, appearance: Appearance) -> None:
        super().__init__(tab, appearance)
        self.panel: Panel | None = None
        self.add_buttons(("Move the mark here", self.start))

    def start(self) -> None:
        self.mark(self.run_cursor.position)

    def mark(self, position: int) -> None:
        self.stop()
        marked = self.run_cursor.replay.at(position)
        where = marked.names.node(marked.node) if len(marked.levels) > 1 else "the root"
        self.message.setText(f"The mark is at {where}, event {position:,}. Go to another node.")
        view = View("Difference", "detail", partial(draw_difference, marked))
        self.panel = Panel(view, self.run_cursor, self.appearance)
        self.column.addWidget(self.panel, 1)

    def stop(self) -> None:
        if self.panel:
            self.panel.hide()
            self.panel.deleteLater()
        self.panel = None

    def refresh(self) -> None:
        if self.panel:
            self.panel.refresh()
