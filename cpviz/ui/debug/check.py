"""Checks the user's own propagators, and opens the case of a fault."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from cpviz.diagnose.checking.findings import CheckReport, Finding
from cpviz.diagnose.questions import check_source
from cpviz.files import naming_errors
from cpviz.runs.sources import Request
from cpviz.system.scratch import Scratch
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.debug.tool import Tool, sentence_list
from cpviz.words import capital

if TYPE_CHECKING:
    from cpviz.ui.pages.run_page import RunPage


class CheckTool(Tool):
    title = "Check"

    def __init__(self, page: RunPage) -> None:
        super().__init__(page)
        self._findings: list[Finding] = []
        self.list = sentence_list("The faults")
        self.list.itemActivated.connect(self._open)
        self.column.addWidget(self.list, 1)
        (self.open_button,) = self.add_buttons(("Open this case at the guilty step", self._open))

    def start(self) -> None:
        self.list.clear()
        self.open_button.setEnabled(False)
        self.ask(partial(check_source, self.page.document.request), self._show)

    def _show(self, report: CheckReport) -> None:
        self._findings = report.findings
        self.message.setText(report.verdict)
        self.list.addItems([f"{capital(f.kind)}: {f.text}" for f in report.findings])
        self.list.setCurrentRow(0)
        self.open_button.setEnabled(bool(report.findings))

    def _open(self) -> None:
        finding = self._findings[self.list.currentRow()]
        scratch = Scratch()
        with naming_errors("write", path := scratch.path / "case.cpviz"):
            path.write_bytes(finding.trace)
        page = self.page.main.open(Request(str(path)), is_remembered=False)
        if page and page.document.cursor:
            page.document.leftovers.callback(scratch.remove)
            page.document.unit = "call"
            page.document.cursor.go_to(finding.event)
            page.cited_source = self.page.source
            page.drawer.open(SourceTool)
