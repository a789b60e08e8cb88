"""Checks the user's own propagators, and opens the case of a fault."""

from functools import partial

from PySide6.QtCore import Signal

from cpviz.diagnose.checking.findings import CheckReport, Finding
from cpviz.diagnose.questions import check_source
from cpviz.ui.debug.tool import Tool, sentence_list
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.tab_state import TabState
from cpviz.words import capital


class CheckTool(Tool):
    """Lists the faults that checking finds in the model's own propagators."""

    title = "Check"
    # With the `Finding` to open in a new tab, and the `ModelSource` that it cites.
    case_wanted = Signal(object, object)

    def __init__(self, tab: TabState, appearance: Appearance) -> None:
        super().__init__(tab, appearance)
        self._findings: list[Finding] = []
        self.list = sentence_list("The faults")
        self.list.itemActivated.connect(self._open)
        self.column.addWidget(self.list, 1)
        (self.open_button,) = self.add_buttons(("Open this case at the guilty step", self._open))

    def start(self) -> None:
        self.list.clear()
        self.open_button.setEnabled(False)
        self.ask(partial(check_source, self.document.request), self._show)

    def _show(self, report: CheckReport) -> None:
        self._findings = report.findings
        self.message.setText(report.verdict)
        self.list.addItems([f"{capital(f.kind)}: {f.text}" for f in report.findings])
        self.list.setCurrentRow(0)
        self.open_button.setEnabled(bool(report.findings))

    def _open(self) -> None:
        self.case_wanted.emit(self._findings[self.list.currentRow()], self.tab.source)
