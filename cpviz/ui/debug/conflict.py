"""Why is there no solution? The constraints that conflict, and a way to switch one off."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cpviz.diagnose.core import core_source, core_verdict
from cpviz.figures.figure import Subject
from cpviz.model.serial import Json
from cpviz.ui.debug.tool import Tool, sentence_list

if TYPE_CHECKING:
    from cpviz.ui.run_page import RunPage


class ConflictTool(Tool):
    title = "Conflict"

    def __init__(self, page: RunPage) -> None:
        super().__init__(page)
        self._core: list[Json] = []
        self.list = sentence_list("The constraints that conflict")
        self.list.currentRowChanged.connect(self._light)
        self.column.addWidget(self.list, 1)
        (self.off_button,) = self.add_buttons(("Switch it off and run again", self._switch_off))

    def start(self) -> None:
        self.list.clear()
        self.off_button.setEnabled(False)
        self.ask(self.page.document.inquiry.core, self._show)

    def _show(self, core: list[Json]) -> None:
        self._core = core
        self.message.setText(core_verdict(core))
        self.list.addItems([f"{c['name']}\n{core_source(c)}" for c in core])
        self.list.setCurrentRow(0)
        self.off_button.setEnabled(bool(core and self.page.document.can_run_again))

    def _light(self, row: int) -> None:
        if row >= 0:
            self.run.light(Subject("constraint", self._core[row]["index"]))

    def _switch_off(self) -> None:
        self.page.main.switch_off(self._core[self.list.currentRow()]["name"])
