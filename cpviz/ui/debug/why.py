"""Why is this value gone, and why did this node fail? As a graph and as sentences."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QSplitter, QWidget

from cpviz.diagnose.chains.chain import Chain
from cpviz.export.request import ExportRequest
from cpviz.figures.debug.chain import draw_chain
from cpviz.ui.debug.tool import Tool, sentence_list
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.tab_state import TabState


class WhyTool(Tool):
    """Shows the chain of inferences behind a removal or a failure, back to the decisions."""

    title = "Why"
    # With the `ExportRequest` for the graph.
    export_wanted = Signal(object)

    def __init__(self, tab: TabState, appearance: Appearance) -> None:
        super().__init__(tab, appearance)
        self.chain: Chain | None = None
        self.graph: Canvas | None = None
        self._scroller = QScrollArea(alignment=Qt.AlignmentFlag.AlignCenter)
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        self.sentences = sentence_list("The links of the chain")
        self.sentences.currentRowChanged.connect(self._go_to)
        splitter = QSplitter(Qt.Orientation.Vertical, handleWidth=1)
        for widget in (self._scroller, self.sentences):
            splitter.addWidget(widget)
        splitter.setSizes([6000, 4000])
        self.column.addWidget(splitter, 1)
        (self._export_button,) = self.add_buttons(("Export the graph…", self._export))

    def start(self) -> None:
        self._clear()
        self.message.setText("Click a value that is gone, or press W at a failure.")

    def stop(self) -> None:
        super().stop()
        self._clear()

    def explain(self, variable: int | None = None, value: int = 0) -> None:
        """Why a value is gone or, with no variable, why the cursor's node fails."""
        self._clear()
        self.ask(
            partial(self.document.inquiry.why, self.run_cursor.position, variable, value),
            self._show,
        )

    def refresh(self) -> None:
        if self.chain and self.graph:
            size, zoom = draw_chain(self.chain, -1), self.appearance.zoom
            self.graph.setFixedSize(round(size.width * zoom), round(size.height * zoom))
            self.graph.refresh()
            events = [link.event for link in self.chain.links]
            with QSignalBlocker(self.sentences):
                position = self.run_cursor.position
                self.sentences.setCurrentRow(events.index(position) if position in events else -1)

    def showEvent(self, event: QShowEvent) -> None:
        self._mark_decisions()

    def hideEvent(self, event: QHideEvent) -> None:
        self._mark_decisions()

    def _clear(self) -> None:
        self.chain = self.graph = None
        self._scroller.setWidget(QWidget())
        self.sentences.clear()
        self._export_button.setEnabled(False)
        self._mark_decisions()

    def _mark_decisions(self) -> None:
        """Mark the chain's decisions in the tree, but only while the chain is in sight."""
        if cursor := self.document.cursor:
            decisions = self.chain.decisions if self.chain and self.isVisible() else []
            cursor.blame({link.node for link in decisions})

    def _show(self, chain: Chain) -> None:
        self.chain = chain
        self.message.setText(" ".join([chain.question, chain.verdict, chain.caveat]).strip())
        self.sentences.addItems([f"{link.claim}: {link.reason}." for link in chain.links])
        self.graph = Canvas(
            "The chain",
            lambda state, view_options: draw_chain(chain, state.position),
            self.run_cursor,
            self.appearance,
        )
        self._scroller.setWidget(self.graph)
        self._export_button.setEnabled(True)
        self._mark_decisions()
        self.refresh()
        self._scroller.ensureVisible(
            self.graph.width(), self.graph.height() // 2, 0, self._scroller.height() // 2
        )

    def _go_to(self, row: int) -> None:
        if self.chain and row >= 0:
            self.run_cursor.go_to(self.chain.links[row].event)

    def _export(self) -> None:
        if self.chain:
            draw = partial(draw_chain, self.chain, -1)
            self.export_wanted.emit(ExportRequest(self.run_cursor.replay, ("why",), draw=draw))
