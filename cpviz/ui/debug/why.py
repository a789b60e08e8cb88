"""Why is this value gone, and why did this node fail? As a graph and as sentences."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QSplitter, QWidget

from cpviz.diagnose.chains.chain import Chain
from cpviz.export.request import ExportRequest
from cpviz.figures.debug.chain import draw_chain
from cpviz.ui.debug.tool import Tool, sentence_list
from cpviz.ui.panels.canvas import Canvas

if TYPE_CHECKING:
    from cpviz.ui.pages.run_page import RunPage


class WhyTool(Tool):
    title = "Why"

    def __init__(self, page: RunPage) -> None:
        super().__init__(page)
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
        self._clear()
        self.ask(
            partial(self.page.document.inquiry.why, self.run.position, variable, value), self._show
        )

    def refresh(self) -> None:
        if self.chain and self.graph:
            size, zoom = draw_chain(self.chain, -1), self.page.appearance.zoom
            self.graph.setFixedSize(round(size.width * zoom), round(size.height * zoom))
            self.graph.refresh()
            events = [link.event for link in self.chain.links]
            with QSignalBlocker(self.sentences):
                position = self.run.position
                self.sentences.setCurrentRow(events.index(position) if position in events else -1)

    def showEvent(self, event: QShowEvent) -> None:
        self._light_decisions()

    def hideEvent(self, event: QHideEvent) -> None:
        self._light_decisions()

    def _clear(self) -> None:
        self.chain = self.graph = None
        self._scroller.setWidget(QWidget())
        self.sentences.clear()
        self._export_button.setEnabled(False)
        self._light_decisions()

    def _light_decisions(self) -> None:
        """Only while the chain is in sight, or the marks would have nothing to explain them."""
        if cursor := self.page.document.cursor:
            cursor.blame(
                {link.node for link in self.chain.decisions}
                if self.chain and self.isVisible()
                else set()
            )

    def _show(self, chain: Chain) -> None:
        self.chain = chain
        self.message.setText(" ".join([chain.question, chain.verdict, chain.caveat]).strip())
        self.sentences.addItems([f"{link.claim}: {link.reason}." for link in chain.links])
        self.graph = Canvas(
            "The chain",
            lambda state, view_options: draw_chain(chain, state.position),
            self.run,
            self.page.appearance,
        )
        self._scroller.setWidget(self.graph)
        self._export_button.setEnabled(True)
        self._light_decisions()
        self.refresh()
        self._scroller.ensureVisible(
            self.graph.width(), self.graph.height() // 2, 0, self._scroller.height() // 2
        )

    def _go_to(self, row: int) -> None:
        if self.chain and row >= 0:
            self.run.go_to(self.chain.links[row].event)

    def _export(self) -> None:
        if self.chain:
            draw = partial(draw_chain, self.chain, -1)
            self.page.main.files.export_figure(ExportRequest(self.run.replay, ("why",), draw=draw))
